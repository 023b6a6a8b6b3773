"""A charge that cannot be judged is unknown, and unknown is never zero."""

from pathlib import Path

import pytest

from tests.desk import amendment, annulment, correction

BLOCKS = """- {kind: decision, party: acme, number: D, from: 2023-01-01, proration: days/365,
  prices: [
    {tariff: T, component: first, price: 0.10, unit: EUR/kWh,
     rule: {period: month, count: {of: kwh, up_to: 100}}},
    {tariff: T, component: rest, price: 0.20, unit: EUR/kWh,
     rule: {period: month, count: {of: kwh, above: 100}}}]}"""
WITH_FEE = BLOCKS.replace("[", "[{tariff: T, component: fee, price: 1, unit: EUR/month},")
TWENTY_DAYS = "acme/T --from 2024-01-01 --to 2024-01-20 --kwh 150"


@pytest.mark.parametrize("options", ["", "--strict", "--allow-uncertain"])
def test_a_bill_with_nothing_judged_is_not_issued(cli, new_office, options):
    new_office.record(BLOCKS)
    ran = new_office.issue(bill=f"{TWENTY_DAYS} {options}")
    assert (ran.status, "first and rest could not be judged" in ran.err) == (1, True)
    assert "Bill for acme/T from" in cli(f"bill {TWENTY_DAYS}").out


def test_a_bill_of_only_its_fee_is_uncertain(cli, new_office):
    new_office.record(WITH_FEE)
    assert "kWh consumed from 2024-01-01 to 2024-01-20 are not on" in cli(f"bill {TWENTY_DAYS}").err
    assert (
        cli(f"bill {TWENTY_DAYS} --strict").status == new_office.issue("P", TWENTY_DAYS).status == 1
    )
    # 20 days of 12/365 of a month, at 1.00.
    assert new_office.issue("P", f"{TWENTY_DAYS} --allow-uncertain").json["net"] == "0.66"
    # 100 kWh at 0.10, 50 at 0.20, and 31 days of the fee.
    whole = TWENTY_DAYS.replace("01-20", "01-31")
    assert new_office.issue("Q", f"{whole} --strict").json["net"] == "21.02"


CALORIFIC = [
    f"""- {{kind: series, party: acme, number: {month}, name: heat, unit: kWh/m3,
        values: {{{month}: 10}}}}"""
    for month in ("2023-01", "2023-02", "2023-03")
]
GAS = """- {kind: decision, party: acme, number: G, from: 2023-01-01, commodity: gas,
    attributes: [{name: factor, unit: ratio}, {name: limit, unit: kWh}], defaults: {factor: "1"},
    tariffs: [{code: T, conversion: {factor: factor, calorific_value: acme/heat}}], prices: [
    {tariff: T, component: gas, price: 0.10, unit: EUR/kWh},
    {tariff: T, component: overrun, price: 1, unit: EUR/kWh,
     rule: {period: quarter, count: {of: kwh, above: limit}}}]}"""
QUARTER = """{tariffs: [acme/T], from: 2023-03-01, to: 2023-03-31, set: {limit: 2500}, totals: [
    {from: 2023-01-01, to: 2023-01-31, m3: 100}, {from: 2023-02-01, to: 2023-02-28, m3: 100},
    {from: 2023-03-01, to: 2023-03-31, m3: 100}]}"""


@pytest.fixture
def overrun(new_office):
    """March's 1,000 kWh at 0.10, and 500 kWh over the quarter's limit at 1.00."""
    new_office.record(*CALORIFIC, GAS)
    Path("march.yaml").write_text(QUARTER)
    assert new_office.issue(bill="--request march.yaml").json["net"] == "600.00"
    return new_office


@pytest.mark.parametrize("options", ["", "--allow-uncertain"])
def test_a_charge_that_can_no_longer_be_judged_is_not_credited(cli, overrun, options):
    [named] = overrun.preview(annulment("N", "2023-01"))
    assert (named["cause"], named["delta_gross"]) == ("uncertain", None)
    overrun.record(annulment("N", "2023-01"))
    assert overrun.left(options) == ["uncertain"]
    ran = cli(f"settle {options}")
    assert (ran.status, "overrun cannot be judged" in ran.err) == (1, True)
    assert [bill["number"] for bill in cli("impact N --json").json["bills"]] == ["B-000001"]


def test_it_is_settled_once_the_figures_are_back(overrun):
    overrun.record(annulment("N", "2023-01"))
    overrun.record(CALORIFIC[0].replace("number: 2023-01", "number: again").replace("10}", "9}"))
    # January now has 900 kWh, so the overrun is 400 kWh.
    assert [(note["net"], note["acts"]) for note in overrun.settle()] == [
        ("-100.00", ["again", "N"])
    ]


def test_a_series_from_before_the_bill_moves_its_judged_charge(cli, overrun):
    lower = correction("2023-01", CALORIFIC[0].replace("10}", "9}"))
    assert [bill["delta_gross"] for bill in overrun.preview(lower)] == ["-120.00"]
    overrun.record(lower)
    assert len(cli("impact acme/2023-01 --json").json["bills"]) == 1
    assert [(note["net"], note["acts"]) for note in overrun.settle()] == [("-100.00", ["2023-01"])]


def test_a_new_charge_that_cannot_be_judged_leaves_the_bill_unless_allowed(overrun):
    price = """{tariff: T, component: peak, price: 1, unit: EUR/kWh,
        rule: {period: month, count: {of: kwh, peaks: 1, above: limit}}},
        {tariff: T, component: gas, price: 0.09, unit: EUR/kWh}"""
    overrun.record(amendment("M", "G", "2023-06-01", "2023-01-01").replace("[]", f"[{price}]"))
    assert overrun.left() == ["uncertain"]
    assert overrun.nets("--allow-uncertain") == ["-10.00"]
    assert overrun.left() == []


def test_a_running_charge_that_becomes_a_block_is_not_credited_on_a_part_month(supplier):
    supplier.issue(bill=TWENTY_DAYS)
    supplier.record(correction("D1", WITH_FEE.replace("number: D", "number: D1")))
    assert supplier.left("--allow-uncertain") == ["uncertain"]


def test_the_surcharge_on_bundled_gas_is_not_credited_when_a_calorific_value_is_annulled(
    cli, new_office
):
    months = [f"2022-{month:02}" for month in range(3, 13)]
    series = "kind: series, party: spp-distribucia, name: calorific-value, unit: kWh/m3"
    new_office.record(*(f"- {{{series}, number: {m}, values: {{{m}: 10}}}}" for m in months))
    Path(
        "december.yaml"
    ).write_text("""{tariffs: [energoblok/gas], from: 2022-12-01, to: 2022-12-31,
        m3: 8000, totals: [{from: 2022-03-01, to: 2022-11-30, m3: 72000}],
        contract: {from: 2022-03-01, to: 2022-12-31},
        set: {group: 8, conversion_factor: 1, entry_share: 0.1, group_8_max_kwh: 641400}}""")
    issued = new_office.issue(bill="--request december.yaml --allow-uncertain").json
    assert "capacity_surcharge" in {line["component"] for line in issued["lines"]}
    new_office.record(annulment("N", "2022-03").replace("acme", "spp-distribucia"))
    assert new_office.left() == new_office.left("--allow-uncertain") == ["uncertain"]
