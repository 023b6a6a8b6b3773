from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from api.messages.words import Words
from events.days import parse_day, parse_moment
from events.messages import InvalidValue
from events.numbers import DoubtfulNumber, cents, parse_number, plain, shortest
from events.periods import Period, union
from events.units import Unit


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        ("9,99", "9.99"),
        ("1\u00a0234,56", "1234.56"),
        ("1,234.56", "1234.56"),
        ("0.6500", "0.6500"),
        ("5e-05", "0.00005"),
        ("1,234525E+04", "12345.25"),
        ("0,012", "0.012"),
        ("\u22120,33", "-0.33"),
        ("-0.00", "0.00"),
        ("0.00000001", "0.00000001"),
    ],
)
def test_a_number_keeps_its_written_digits(text, digits):
    assert plain(parse_number(text)) == digits


@pytest.mark.parametrize(
    "text", ["", "NaN", "inf", "1.23457E+11", "1_000", "1.2.3", "12 34", "9" * 41]
)
def test_what_is_not_plain_digits_is_no_number(text):
    with pytest.raises(ValueError, match="number"):
        parse_number(text)


def test_three_digits_after_the_other_mark_are_doubtful_until_the_user_decides():
    with pytest.raises(DoubtfulNumber, match=r"1\.234 or 1234"):
        parse_number("1.234", ",")
    assert parse_number("1.234", ",", certain=True) == 1234


@pytest.mark.parametrize(
    ("value", "rounded"),
    [("0.505", "0.51"), ("0.525", "0.53"), ("-0.505", "-0.51"), ("-0.004", "0.00")],
)
def test_a_half_cent_goes_away_from_zero(value, rounded):
    assert str(cents(Fraction(value))) == rounded


@given(st.decimals(-1000, 1000, places=3))
def test_rounding_agrees_with_the_decimal_module(value):
    assert cents(Fraction(value)) == value.quantize(Decimal("0.01"), ROUND_HALF_UP)


def test_a_derived_figure_has_ten_decimals_at_most():
    assert plain(shortest(Fraction(2, 3))) == "0.6666666667"
    assert plain(shortest(Fraction(1200))) == "1200"


@pytest.mark.parametrize("text", ["2017-07-01", "1. 7. 2017", "01.07.2017", "2017-07-01 00:00:00"])
def test_days_are_read_in_iso_and_slovak_form(text):
    assert parse_day(text) == date(2017, 7, 1)


def test_a_day_that_reads_two_ways_is_refused():
    with pytest.raises(ValueError, match="day or the month comes first"):
        parse_day("03/04/2021")


def test_a_bare_date_is_the_end_of_a_bratislava_day():
    assert parse_moment("2026-07-01").isoformat() == "2026-07-01T21:59:59.999999+00:00"
    assert parse_moment("2026-01-01").isoformat() == "2026-01-01T22:59:59.999999+00:00"


def test_the_repeated_autumn_hour_needs_an_offset():
    with pytest.raises(ValueError, match="clocks changed"):
        parse_moment("2025-10-26T02:30")


def test_units_have_other_spellings():
    assert Unit("€ / MWh") is Unit.PER_MWH


days = st.dates(date(2024, 1, 1), date(2024, 3, 1))
periods = st.builds(lambda a, b: Period(*sorted((a, b))), days, days)


def days_of(*runs):
    return [run.first + timedelta(n) for run in runs for n in range(run.days)]


def test_a_period_cannot_run_backwards():
    with pytest.raises(ValueError, match="before it starts"):
        Period(date(2024, 1, 2), date(2024, 1, 1))


@given(periods, st.lists(days))
def test_splitting_a_period_loses_and_repeats_no_day(period, edges):
    assert days_of(*period.split(edges)) == days_of(period)


@given(st.lists(periods))
def test_a_union_has_each_day_once(runs):
    assert days_of(*union(runs)) == sorted(set(days_of(*runs)))


@pytest.mark.parametrize(
    ("parse", "text", "code", "slovak"),
    [
        (parse_number, "1,234", "ambiguous_number", "„1,234“ môže znamenať 1,234 aj 1234"),
        (parse_day, "30. 2. 2023", "no_such_day", "deň „30. 2. 2023“ v kalendári nie je"),
    ],
)
def test_an_invalid_value_has_a_code_and_reads_in_slovak(parse, text, code, slovak):
    with pytest.raises(InvalidValue) as raised:
        parse(text)
    assert (raised.value.message.code, Words("sk").say(raised.value.message)) == (code, slovak)
