"""Which figure a customer gets."""

import pytest

from events.refusals import BadInput, NoAnswer
from ledger.queries.questions import CustomerQuestion, DiffQuestion
from tests.desk import amendment, amounts, annulment, correction, schedule

VARIANTS = """
- kind: price_list
  party: acme
  number: L
  from: 2023-01-01
  proration: months
  defaults: {aid: no, bonus: no}
  prices:
    - {tariff: T, component: energy, when: {aid: no, area: east}, price: 0.20, unit: EUR/kWh}
    - {tariff: T, component: energy, when: {aid: no, area: west}, price: 0.30, unit: EUR/kWh}
    - {tariff: T, component: energy, when: {aid: yes, area: east}, price: 0.10, unit: EUR/kWh}
    - {tariff: T, component: bonus, when: {bonus: yes}, optional: true, price: -1, unit: EUR/month}
    - {tariff: U, component: energy, price: 0.012345, unit: EUR/kWh}
"""
JANUARY = ("2023-01-01", "2023-01-31")


def figures(answer):
    return [str(row.price) for row in answer.prices]


def test_all_variants_are_listed_until_an_attribute_is_set(desk):
    desk.record(VARIANTS)
    assert figures(desk.price("2023-01-01")) == ["0.20", "0.30", "0.10", "-1"]
    assert figures(desk.price("2023-01-01", set=["bonus=no"])) == ["0.20", "0.30"]
    assert figures(desk.price("2023-01-01", set=["area=east", "bonus=yes"])) == ["0.20", "-1"]


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("Aid=yes", "Did you mean aid"),
        ("bonus=true", "it can be no or yes"),
        ("x=1", "in use: aid"),
    ],
)
def test_an_unknown_attribute_or_value_is_never_ignored(desk, setting, message):
    desk.record(VARIANTS)
    with pytest.raises(BadInput, match=message):
        desk.price("2023-01-01", set=[setting])


def test_an_attribute_that_only_this_tariff_does_not_need_is_ignored(desk):
    desk.record(VARIANTS)
    assert figures(desk.price("2023-01-01", "acme/U", set=["area=east"])) == ["0.012345"]


def test_a_missing_attribute_is_refused_with_its_values(desk):
    desk.record(VARIANTS)
    with pytest.raises(BadInput, match=r"area \(east or west\)"):
        desk.bill(*JANUARY, kwh=1)


def test_no_fitting_variant_is_a_refusal(desk):
    desk.record(VARIANTS)
    with pytest.raises(NoAnswer, match="no price for energy"):
        desk.bill(*JANUARY, kwh=1, set={"aid": "yes", "area": "west"})


def test_a_list_within_the_decision_is_billed(desk):
    desk.record(schedule("D", "2023-01-01", "0.12"))
    desk.record(schedule("L", "2023-01-01", "0.10", kind="price_list"))
    answer = desk.price("2023-01-01")
    [row] = answer.prices
    assert (row.act, str(row.price), str(row.approved.price)) == ("L", "0.10", "0.12")
    assert answer.warnings == ()


def test_a_decision_cut_below_the_list_is_billed_and_both_are_shown(desk):
    desk.record(schedule("D", "2023-01-01", "0.12"))
    desk.record(schedule("L", "2023-01-01", "0.10", kind="price_list"))
    desk.record(amendment("M", "D", "2023-03-01", "2023-01-01", "0.09"))
    [row] = desk.price("2023-01-01").prices
    assert (row.set_by, str(row.price), str(row.listed.price)) == ("M", "0.09", "0.10")
    bill = desk.bill(*JANUARY, kwh=100)
    assert (amounts(bill), bill.lines[0].price) == (["9.00"], row.price)
    assert "above" in bill.warnings[0]


@pytest.mark.parametrize(("gross", "billed"), [("0.120", "L"), ("0.121", "D")])
def test_a_list_with_vat_is_held_against_the_decision_net(desk, gross, billed):
    desk.record(schedule("D", "2023-01-01", "0.10"))
    desk.record(schedule("L", "2023-01-01", gross, kind="price_list", more="vat_included: true"))
    assert desk.price("2023-01-01").prices[0].act == billed


def test_the_decision_applies_with_a_warning_once_the_list_lapses(desk):
    desk.record(schedule("D", "2022-01-01", "0.12"))
    desk.record(schedule("L", "2023-01-01", "0.10", kind="price_list", more="to: 2023-12-31"))
    assert desk.price("2022-12-31").warnings == ()
    assert desk.figure("2024-01-01") == "0.12"
    assert "L has lapsed" in desk.price("2024-01-01").warnings[0]


def test_the_derived_figure_is_null_without_a_vat_rate(untaxed):
    untaxed.record(schedule("D", "2023-01-01", "0.12"))
    [row] = untaxed.price("2023-01-01").prices
    assert (str(row.net), row.gross) == ("0.12", None)
    with pytest.raises(NoAnswer, match="no VAT rate for electricity"):
        untaxed.bill(*JANUARY, kwh=1)


def test_a_gap_names_its_days_and_the_nearest_acts(desk):
    desk.record(schedule("A", "2023-01-01", "0.10", more="to: 2023-01-10"))
    desk.record(schedule("B", "2023-01-20", "0.10"))
    with pytest.raises(NoAnswer, match=r"from 2023-01-11 to 2023-01-19.*decision A.*decision B"):
        desk.bill(*JANUARY, kwh=1)


def test_a_history_has_every_day_with_a_price_or_a_reason(desk):
    desk.record(schedule("A", "2023-01-01", "0.10", more="to: 2023-01-10"))
    desk.record(schedule("B", "2023-01-20", "0.20"))
    periods = desk.ledger.tariff_history("acme/T", CustomerQuestion()).periods
    assert [(str(p.start), str(p.end), figures(p), bool(p.refusal)) for p in periods] == [
        ("2023-01-01", "2023-01-10", ["0.10"], False),
        ("2023-01-11", "2023-01-19", [], True),
        ("2023-01-20", "None", ["0.20"], False),
    ]


def test_two_positions_are_compared_across_units(desk):
    before = desk.record(schedule("A", "2023-01-01", "0.10", fee="1")).position
    per_mwh = schedule("A", "2023-01-01", "90", fee="1.00").replace("kWh", "MWh")
    desk.record(correction("A", per_mwh))
    diff = desk.ledger.diff(DiffQuestion(tariff=["acme"], on="2023-01-01", before=before))
    [change] = diff.changes
    assert (str(change.difference), str(change.percent), diff.unchanged) == ("-10", "-10.00", 1)


def test_a_list_with_no_band_is_held_against_each_band_of_the_decision(desk):
    rows = "0.10, band: VT, unit: EUR/kWh}, {tariff: T, component: energy, band: NT, price: 0.05"
    desk.record(
        schedule("D", "2023-01-01", rows), schedule("L", "2023-01-01", "0.08", kind="price_list")
    )
    assert amounts(desk.bill(*JANUARY, kwh_vt=1000, kwh_nt=1000)) == ["80.00", "50.00"]


def test_a_fee_held_down_by_the_decision_never_costs_more(desk):
    desk.record(schedule("D", "2023-01-01", None, fee="99.5", more="proration: days/365"))
    desk.record(schedule("L", "2023-01-01", None, fee="100", kind="price_list"))
    assert amounts(desk.bill(*JANUARY)) == ["99.50"]


def test_a_component_that_lapses_with_its_own_act_warns(desk):
    desk.record(schedule("A", "2023-01-01", "0.10"))
    desk.record(schedule("B", "2023-01-01", None, fee="5", more="to: 2023-06-30"))
    assert desk.price("2023-06-30").warnings == ()
    assert "no act prices its fee" in desk.price("2023-07-01").warnings[0]


def test_a_list_whose_maximum_was_annulled_warns(desk):
    desk.record(
        schedule("D", "2023-01-01", "0.10"), schedule("L", "2023-01-01", "0.2", kind="price_list")
    )
    desk.record(
        amendment("M", "D", "2023-01-02", "2023-01-01", "0.12"), annulment("N", "M", revives=False)
    )
    assert "not held against the maximum" in desk.price("2023-01-01").warnings[0]
