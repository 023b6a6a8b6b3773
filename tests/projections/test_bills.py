"""The rules of docs/reference/arithmetic.md. Each expected value is worked in a comment."""

import pytest

from events.refusals import BadInput, NoAnswer
from tests.desk import amendment, amounts, schedule, totals

JANUARY = ("2023-01-01", "2023-01-31")
V23 = "- {kind: tax, party: state, number: V23, rate: 23, from: 2025-01-01, replaces: [V20]}"
BANDED = """
- kind: decision
  party: acme
  number: A
  from: 2023-01-01
  prices:
    - {tariff: T, component: energy, band: VT, price: 200, unit: EUR/MWh}
    - {tariff: T, component: energy, band: NT, price: 0.1, unit: EUR/kWh}
    - {tariff: U, component: losses, price: 0.01, unit: EUR/kWh}
"""


def test_a_fee_cut_in_mid_month_never_costs_more(desk):
    desk.record(schedule("A", "2023-01-01", None, fee="100"))
    desk.record(amendment("M", "A", "2023-01-02", "2023-01-16", fee="99"))
    assert amounts(desk.bill(*JANUARY)) == ["48.39", "51.10"]  # 100 * 15/31, 99 * 16/31


def test_a_price_that_starts_on_the_first_day_makes_one_line(desk):
    desk.record(schedule("A", "2022-01-01", "0.10"))
    desk.record(amendment("M", "A", "2022-12-01", "2023-01-01", "0.11"))
    assert amounts(desk.bill(*JANUARY, kwh=100)) == ["11.00"]


def test_an_act_that_changes_no_figure_changes_no_bill(desk):
    desk.record(schedule("A", "2023-01-01", "1.01"))
    desk.record(schedule("B", "2023-01-16", "1010", more="replaces: [A]").replace("kWh", "MWh"))
    [line] = desk.bill(*JANUARY, kwh="0.5").lines
    assert (str(line.amount), line.acts) == ("0.51", ("A", "B"))  # 0.505, a half going up


def test_quantities_are_differences_of_rounded_running_totals(desk):
    desk.record(schedule("A", "2023-01-01", "1"))
    desk.record(amendment("M", "A", "2023-01-01", "2023-01-02", "2", more="to: 2023-01-02"))
    lines = desk.bill("2023-01-01", "2023-01-03", kwh="1.0004").lines
    assert [str(line.quantity) for line in lines] == ["0.333", "0.334", "0.3334"]


@pytest.mark.parametrize(
    ("proration", "amount"),
    [
        ("days/365", "1282.19"),  # 39 days * 12/365
        ("days/actual", "1278.69"),  # 39 days * 12/366
        ("months+days/365", "1328.77"),  # February, and 10 days * 12/365
        ("months+days/actual", "1327.87"),  # February, and 10 days * 12/366
    ],
)
def test_a_fee_follows_its_acts_proration(desk, proration, amount):
    desk.record(schedule("A", "2024-01-01", None, fee="1000", more=f"proration: {proration}"))
    assert amounts(desk.bill("2024-02-01", "2024-03-10")) == [amount]


def test_a_part_month_is_refused_where_there_is_no_day_rule(desk):
    yearly = schedule("A", "2024-01-01", None, fee="120", more="proration: months")
    desk.record(yearly.replace("EUR/month", "EUR/year"))
    assert amounts(desk.bill("2024-02-01", "2024-03-31")) == ["20.00"]
    with pytest.raises(BadInput, match="only part of the month from 2024-03-01"):
        desk.bill("2024-02-01", "2024-03-10")


def test_vat_is_rounded_once_on_the_sum(desk):
    desk.record(V23, schedule("A", "2025-01-01", "55.55", fee="11.11"))
    bill = desk.bill("2025-01-01", "2025-01-31", kwh=1)
    assert totals(bill) == ("66.66", "15.33", "81.99")  # line by line it would be 15.34


def test_each_day_has_its_own_vat_rate_unless_one_day_is_named(desk):
    desk.record(V23, schedule("A", "2024-01-01", "1"))
    days = ("2024-12-01", "2025-01-31")
    assert totals(desk.bill(*days, kwh=200)) == ("200.00", "43.00", "243.00")
    assert totals(desk.bill(*days, kwh=200, vat_date="2025-01-31")) == ("200.00", "46.00", "246.00")


def test_a_price_with_vat_becomes_a_net_price_at_another_rate(desk):
    desk.record(V23, schedule("A", "2024-01-01", "1.20", more="vat_included: true"))
    bill = desk.bill("2024-12-01", "2025-01-31", kwh=200)
    assert [(str(line.price), line.vat_included) for line in bill.lines] == [
        ("1.20", True),
        ("1", False),
    ]
    assert totals(bill) == ("200.00", "43.00", "243.00")
    [row] = desk.price("2025-01-01").prices
    assert (str(row.price), str(row.net), str(row.gross)) == ("1.20", "1.00", "1.23")


def test_a_price_without_a_band_applies_to_the_sum_of_both(desk):
    desk.record(BANDED)
    bill = desk.bill(*JANUARY, ["acme/T", "acme/U"], kwh_vt=100, kwh_nt=300)
    assert amounts(bill) == ["20.00", "30.00", "4.00"]


@pytest.mark.parametrize("tariff", ["acme/T", "acme/U"])
def test_an_empty_band_is_not_zero(desk, tariff):
    desk.record(BANDED)
    with pytest.raises(BadInput, match="NT quantity is missing"):
        desk.bill(*JANUARY, [tariff], kwh_vt=100)


def test_consumption_is_never_billed_at_zero_for_want_of_a_price(desk):
    desk.record(schedule("A", "2023-01-01", "0.10", fee="1"))
    withdrawal = "withdraws: [{tariff: T, component: energy}]"
    desk.record(amendment("M", "A", "2023-01-01", "2023-01-16", more=withdrawal))
    with pytest.raises(NoAnswer, match="no price for kWh from 2023-01-16"):
        desk.bill(*JANUARY, kwh=100)


def test_an_indicative_figure_warns_and_strict_refuses_it(desk):
    desk.record(schedule("A", "2023-01-01", "0.10", more="indicative: true"))
    assert "indicative" in desk.bill(*JANUARY, kwh=1).warnings[0]
    with pytest.raises(BadInput, match="indicative"):
        desk.bill(*JANUARY, kwh=1, strict=True)
