"""Made-up caps that name no party or are worked out from other prices, and levies that end."""

from decimal import Decimal

import pytest

from events.refusals import BadInput, NoAnswer
from ledger.queries.questions import FeedQuestion
from tests.desk import amendment, annulment, correction, schedule, submission

SUPPLY = "activity: supply"
THEN = schedule("A", "2022-01-01", "0.10", more=f"to: 2022-12-31, {SUPPLY}")
NOW = schedule("B", "2023-01-01", "0.50")
V10 = "- {kind: tax, party: state, number: V10, rate: 10, from: 2023-07-01, replaces: [V20]}"


def cap(price, market="*/electricity-supply", more=""):
    return f"""
- {{kind: cap, party: state, number: C, from: 2023-01-01, {more}
   prices: [{{tariff: "{market}", component: energy, {price}}}]}}"""


def times(more=""):
    relative = f"{{by: times, unit: EUR/kWh, on: 2022-12-31, {more}}}"
    return cap(f"price: 1.5, unit: multiple, relative: {relative}")


def codes(answer):
    return [notice.code for notice in answer.notices]


def test_a_market_cap_reaches_only_its_own_activity_and_commodity(desk):
    desk.record(NOW, cap("price: 0.2, unit: EUR/kWh"))
    assert desk.figure("2023-01-01") == "0.50"
    desk.record(THEN)
    assert desk.figure("2023-01-01") == "0.2"
    for other in ("activity: distribution", f"{SUPPLY}, commodity: gas"):
        desk.record(
            correction("A", schedule("A", "2022-01-01", "0.10", more=f"to: 2022-12-31, {other}")),
            correction("B", schedule("B", "2023-01-01", "0.50", more=other)),
        )
        assert desk.figure("2023-01-01") == "0.50"


def test_a_market_cap_gives_no_price_to_a_day_that_has_none(desk):
    desk.record(THEN, cap("price: 0.2, unit: EUR/kWh", more="stands_alone: true,"))
    with pytest.raises(NoAnswer, match="no act in force"):
        desk.figure("2023-01-01")


def test_a_missing_reference_is_refused_until_another_tariff_is_named(desk):
    desk.record(schedule("B", "2023-01-01", "0.50", more=SUPPLY), times())
    with pytest.raises(NoAnswer, match="no price for energy of acme/T is on record for 2022-12-31"):
        desk.figure("2023-01-01")
    other = THEN.replace("acme", "other")
    desk.ledger.record(submission("parties: [{id: other, name: Other}]"), "tester")
    named = f"{SUPPLY}, tariffs: [{{code: T, reference_tariff: other/T}}]"
    desk.record(other, correction("B", schedule("B", "2023-01-01", "0.50", more=named)))
    assert desk.figure("2023-01-01") == "0.15"
    head = desk.head
    desk.record(amendment("M", "A", "2024-01-01", "2022-12-01", "0.08").replace("acme", "other"))
    assert desk.figure("2023-01-01") == "0.12"
    [changes] = desk.ledger.feed(FeedQuestion(after=head)).changes
    assert {entry.tariff for entry in changes.tariffs} == {"other/T", "acme/T"}


def test_the_reference_is_net_and_the_limit_follows_a_change_of_vat(desk):
    gross = schedule(
        "A", "2022-01-01", "0.12", more=f"to: 2022-12-31, {SUPPLY}, vat_included: true"
    )
    desk.record(gross, NOW, times(), V10)
    bill = desk.bill("2023-06-30", "2023-07-01", kwh="200")
    assert [(line.amount, line.vat_rate, line.acts) for line in bill.lines] == [
        (15, 20, ("C", "A", "B")),
        (15, 10, ("C", "A", "B")),
    ]


@pytest.mark.parametrize(
    ("acts", "why"),
    [
        ([THEN.replace("decision", "price_list"), times()], "that of price list A is taken"),
        ([THEN, times("tariffs: [D1]")], "this tariff's own price is taken"),
        ([THEN.replace("kWh}", "kWh, evidence: inferred, reason: A guess.}"), times()], "A guess."),
        (
            [
                THEN.replace("0.10", "0.09"),
                amendment("M", "A", "2022-05-01", "2022-06-01", "0.10"),
                times("since: 2022-01-01"),
            ],
            "changed between 2022-01-01 and 2022-12-31",
        ),
    ],
)
def test_a_limit_that_rests_on_an_assumption_makes_the_bill_uncertain(desk, acts, why):
    desk.record(*acts, NOW)
    bill = desk.bill("2023-01-01", "2023-01-31", kwh="100")
    assert (bill.net, bill.uncertain) == (15, True)
    assert [warning for warning in bill.warnings if why in warning]


def test_a_reference_with_variants_asks_for_their_attribute(desk):
    variants = (
        "{tariff: T, component: energy, when: {zone: x}, price: 0.1, unit: EUR/kWh},"
        "{tariff: T, component: energy, when: {zone: y}, price: 0.2, unit: EUR/kWh}"
    )
    old = "{tariff: T, component: energy, price: 0.10, unit: EUR/kWh}"
    desk.record(THEN.replace(old, variants), NOW, times())
    listed = {row.when["zone"]: str(row.price) for row in desk.price("2023-01-01").prices}
    assert listed == {"x": "0.15", "y": "0.30"}
    with pytest.raises(BadInput, match="zone"):
        desk.bill("2023-01-01", "2023-01-31", kwh="100")
    nets = [desk.bill("2023-01-01", "2023-01-31", kwh="100", set={"zone": z}).net for z in "xy"]
    assert nets == [15, 30]


def test_a_tariff_cannot_slip_past_a_cap_by_its_names(desk):
    for_homes = cap("price: 0.2, unit: EUR/kWh, when: {household: 'yes'}")
    own = schedule("B", "2023-01-01", "0.50", more=f"{SUPPLY}, defaults: {{household: ano}}")
    desk.record(own.replace("energy", "commodity"), for_homes)
    with pytest.raises(BadInput, match="Cap C cannot tell whether it applies"):
        desk.bill("2023-01-01", "2023-01-31", kwh="1")
    with pytest.raises(NoAnswer, match="has none of that name, but has commodity"):
        desk.bill("2023-01-01", "2023-01-31", kwh="1", set={"household": "yes"})
    assert desk.bill("2023-01-01", "2023-01-31", kwh="2", set={"household": "no"}).net == 1


@pytest.mark.parametrize(("high", "credits"), [("100", []), ("200", []), ("600", ["-20.00"])])
def test_a_limit_on_the_mean_takes_off_only_what_the_whole_bill_is_above_it(desk, high, credits):
    """The limit is 0.15 + 0.05. With 600 and 200 kWh, the lines come to 170, and it to 160."""
    bands = (
        "{tariff: T, component: energy, band: VT, price: 0.25, unit: EUR/kWh},"
        "{tariff: T, component: energy, band: NT, price: 0.15, unit: EUR/kWh}"
    )
    old = "{tariff: T, component: energy, price: 0.50, unit: EUR/kWh}"
    limit = "price: 0.10, unit: EUR/kWh, on_mean: true, relative: {by: plus, on: 2022-12-31}"
    desk.record(THEN, NOW.replace(old, bands), cap(limit))
    bill = desk.bill("2023-01-01", "2023-01-31", kwh_vt=high, kwh_nt="200")
    assert [str(line.amount) for line in bill.lines[2:]] == credits
    assert desk.price("2023-01-01").prices[0].mean_limit.net == Decimal("0.20")


def test_a_limit_on_the_mean_of_a_spot_price_across_a_change_of_vat(desk):
    spot = """- {kind: series, party: state, number: S, name: spot, unit: EUR/MWh,
                 values: {2023-06: 90, 2023-07: 290}}"""
    listed = schedule("L", "2023-01-01", "0.01", kind="price_list")
    maximum = NOW.replace("0.50, unit: EUR/kWh", "0.15, unit: EUR/kWh, on_mean: true")
    desk.record(spot, V10, maximum, listed.replace("kWh}", "kWh, rule: {plus: state/spot}}"))
    bill = desk.bill("2023-06-30", "2023-07-01", kwh="200")
    # The mean is 0.20, so 0.05 comes off each kWh.
    assert [(line.amount, line.vat_rate) for line in bill.lines] == [
        (10, 20),
        (30, 10),
        (-5, 20),
        (-5, 10),
    ]


def test_a_levy_that_ends_costs_nothing_after_it_and_leaves_no_gap(desk):
    desk.record(schedule("A", "2023-01-11", "0.10", more="introduces: true"))
    repeal = (
        "- {kind: repeal, party: acme, number: R, repeals: A, from: 2023-01-21, abolishes: true}"
    )
    desk.record(repeal)
    assert desk.bill("2023-01-01", "2023-01-30", kwh="300").net == 10
    with pytest.raises(NoAnswer, match="does not exist then"):
        desk.price("2023-01-21")
    desk.record(annulment("X", "R"))
    assert desk.bill("2023-01-01", "2023-01-30", kwh="300").net == 20


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (cap("price: 1, unit: EUR/kWh", "*/gas-suply"), r"Did you mean \*/gas-supply"),
        (cap("price: 1, unit: EUR/kWh, relative: {by: times}"), "`times` goes with"),
        (cap("price: 1, unit: multiple, relative: {by: times}"), "needs the `unit`"),
        (cap("price: 1, unit: EUR/kWh, relative: {by: plus, on: 2024-01-01}"), "reference day"),
        (cap("price: 1, unit: EUR/kWh, relative: {by: plus, pro_rata: true}"), "summed_with"),
        (cap("price: 1, unit: EUR/month, on_mean: true"), "only a price for consumption"),
        (NOW.replace("kWh}", "kWh, relative: {by: minus}}"), "cap"),
        (schedule("B", "2023-01-01", "1", more="activity: levy"), "only one activity"),
        (schedule("B", "2023-01-01", "1", more="url: 'javascript:alert(1)'"), "not a web address"),
        (
            amendment("M", "A", "2022-01-01", "2022-01-01", "1", more="changes_no_price: true"),
            "does",
        ),
    ],
)
def test_what_cannot_be_applied_is_not_recorded(desk, act, cause):
    desk.record(THEN)
    with pytest.raises(BadInput, match=cause):
        desk.record(act)
