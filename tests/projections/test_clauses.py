"""Each clause of the bundled documents, worked by hand at and beside its thresholds.

The series, the contracts and the bounds of the gas groups are made up.
"""

import pytest

from events.refusals import BadInput, NoAnswer
from tests.desk import charged

MARCH = ("2022-03-01", "2022-03-31")
APRIL = ("2022-04-01", "2022-04-30")
DECEMBER = ("2022-12-01", "2022-12-31")
SECOND_QUARTER = ("2022-04-01", "2022-06-30")


def flat_series(party, name, unit, figure):
    values = ", ".join(f"2022-{month:02}: {figure}" for month in range(1, 13))
    return f"""- {{kind: series, party: {party}, number: S, name: {name}, unit: {unit},
        values: {{{values}}}}}"""


@pytest.fixture
def site(stocked):
    stocked.record(
        flat_series("okte", "day-ahead", "EUR/MWh", 100),
        flat_series("spp-distribucia", "calorific-value", "kWh/m3", 10),
    )
    return stocked


@pytest.mark.parametrize(
    ("watts", "amount"), [("9.9", "0.65"), ("10", "0.65"), ("10.1", "1.30"), ("1000", "65.00")]
)
@pytest.mark.parametrize("year", [2017, 2019])
def test_unmetered_supply_pays_for_each_started_ten_watts(stocked, year, watts, amount):
    use = {"use": "steady", "installed_w": watts}
    bill = stocked.bill(f"{year}-01-01", f"{year}-01-31", ["zse-energia/DMP9"], set=use)
    assert charged(bill) == {"monthly_fee": amount}


@pytest.mark.parametrize("watts", ["0", "-5", "many", "1000.1"])
def test_unmetered_supply_has_a_range(stocked, watts):
    use = {"use": "steady", "installed_w": watts}
    with pytest.raises((BadInput, NoAnswer), match="installed_w"):
        stocked.bill("2019-01-01", "2019-01-31", ["zse-energia/DMP9"], set=use)


def end_price(desk, code, **fields):
    tariffs = [f"energetika-slovensko/{code}-total"]
    return desk.bill("2026-01-01", "2026-12-31", tariffs, kwh_vt=365, kwh_nt=3650, **fields)


def test_ssd_moves_to_a_fee_by_amperes_in_july(stocked):
    bill = end_price(stocked, "DD3", set={"area": "SSD", "breaker_a": "25", "phases": "3"})
    assert [(line.component, str(line.start), str(line.amount)) for line in bill.lines] == [
        ("monthly_fee", "2026-01-01", "90.64"),  # 15.2320 * 12 * 181/365
        ("monthly_fee", "2026-07-01", "10.80"),  # 1.7850 * 12 * 184/365
        ("energy", "2026-01-01", "38.52"),  # 181 * 0.2128
        ("energy", "2026-07-01", "40.31"),  # 184 * 0.2191
        ("energy", "2026-01-01", "273.13"),  # 1810 * 0.1509
        ("energy", "2026-07-01", "296.61"),  # 1840 * 0.1612
        ("breaker_fee", "2026-07-01", "67.37"),  # 0.1485 * 75 * 12 * 184/365
    ]


def test_a_changed_breaker_starts_a_new_line(stocked):
    changes = [{"from": "2026-07-01", "set": {"breaker_a": "32"}}]
    bill = end_price(stocked, "DD5", set={"area": "VSD", "breaker_a": "25"}, changes=changes)
    fees = [str(line.amount) for line in bill.lines if line.component == "breaker_fee"]
    assert fees == ["52.29", "68.04"]  # 0.3515 * 12 * (25 * 181/365, 32 * 184/365)


def test_the_distribution_rate_is_needed_only_where_two_fit(stocked):
    breaker = {"breaker_a": "25", "phases": "1"}
    with pytest.raises(BadInput, match="distribution_rate"):
        end_price(stocked, "DD4", set={"area": "SSD", **breaker})
    blind = end_price(stocked, "DD4", set={"area": "VSD", "blind": "yes", **breaker})
    assert charged(blind, "monthly", "breaker") == {"monthly_fee": "10.68", "breaker_fee": "58.95"}
    with pytest.raises(NoAnswer, match="area=ZSD"):
        end_price(stocked, "DD6", set={"area": "ZSD", **breaker})


def electricity(desk, period, kwh, annual="120000", **fields):
    contract = {"annual_kwh": annual, "quarter_kwh": "30000"}
    return desk.bill(*period, ["energoblok/electricity"], kwh=kwh, set=contract, **fields)


def test_a_month_of_electricity(site):
    services = [
        {"component": "disconnection_order", "day": "2022-04-05", "count": 2},
        {"component": "reconnection", "day": "2022-04-07"},
    ]
    assert charged(electricity(site, APRIL, 10000, services=services)) == {
        "energy": "1070.00",
        "tss": "62.98",
        "tps": "159.00",
        "distribution": "768.20",
        "losses": "53.19",
        "nuclear_fund": "32.70",
        "excise": "13.20",
        "disconnection_order": "20.00",
        "reconnection": "30.00",
    }


@pytest.mark.parametrize(
    ("annual", "amount"), [("999999", "159.00"), ("1000000", "159.00"), ("1000000.1", "119.00")]
)
def test_tps_goes_by_the_yearly_volume(site, annual, amount):
    assert charged(electricity(site, APRIL, 10000, annual))["tps"] == amount


@pytest.mark.parametrize(
    ("kwh", "expected"),
    [
        ("24000", {"shortfall": "180.00"}),
        ("26999", {"shortfall": "90.03"}),
        ("27000", {}),
        ("27001", {}),
        ("34499", {}),
        ("34500", {}),
        ("34501", {"excess": "45.01"}),
        ("36000", {"excess": "60.00"}),
    ],
)
def test_a_quarter_is_held_against_its_contract(site, kwh, expected):
    bill = electricity(site, SECOND_QUARTER, kwh)
    judged = [line for line in bill.lines if line.component in ("shortfall", "excess")]
    assert {line.component: str(line.amount) for line in judged} == expected
    assert {(str(line.start), str(line.end)) for line in judged} <= {("2022-06-30", "2022-06-30")}
    assert (bill.not_judged, bool(bill.warnings)) == ((), "excess" in expected)


def test_a_quarter_is_judged_only_with_data_for_all_of_it(site):
    june = ("2022-06-01", "2022-06-30")
    for period in (APRIL, june, ("2022-03-01", "2022-06-30")):
        bill = electricity(site, period, 8000)
        assert {entry.component for entry in bill.not_judged} == {"shortfall", "excess"}
        assert "shortfall and excess could not be judged" in bill.warnings[0]
    earlier = [{"from": "2022-04-01", "to": "2022-05-31", "kwh": 16000}]
    assert charged(electricity(site, june, 8000, totals=earlier))["shortfall"] == "180.00"


def gas(desk, period, group, attributes=(), **fields):
    contract = {"group": str(group), "conversion_factor": "1", "entry_share": "0.1"}
    return desk.bill(*period, ["energoblok/gas"], set=contract | dict(attributes), **fields)


def test_a_month_of_gas(site):
    # 1000 m3 * 1.02 * 10 kWh/m3 = 10200 kWh
    assert charged(gas(site, APRIL, 3, {"conversion_factor": "1.02"}, m3=1000)) == {
        "energy": "216.24",
        "excise": "13.46",
        "entry_capacity": "121.73",  # 1100 * 1.328 / 12
        "monthly_fee": "7.64",
        "distribution": "80.58",
    }


def test_gas_is_given_in_m3_or_in_kwh_and_never_in_both(site):
    assert charged(gas(site, APRIL, 3, kwh=1000))["energy"] == "21.20"
    with pytest.raises(BadInput, match="one or the other"):
        gas(site, APRIL, 3, kwh=5, m3=1000)


def test_each_month_of_gas_has_its_own_mean_calorific_value(stocked):
    april = ", ".join(f"2022-04-{day:02}: {13 if day == 1 else 10}" for day in range(1, 31))
    series = "kind: series, party: spp-distribucia, name: calorific-value, unit: kWh/m3"
    stocked.record(f"- {{{series}, number: S, values: {{{april}, 2022-05: 11}}}}")
    energy = gas(stocked, ("2022-04-01", "2022-05-31"), 3, m3=610).lines[0]
    assert (energy.quantity, energy.acts[-1]) == (6440, "S")  # 300 * 10.1 + 310 * 11
    with pytest.raises(NoAnswer, match="calorific-value is not on record from 2022-03-01"):
        gas(stocked, MARCH, 3, m3=610)


@pytest.mark.parametrize(
    ("capacity", "expected"),
    [
        ("999988", {"capacity": "535826.90"}),
        ("1000000", {"capacity": "535833.33"}),
        ("1000120", {"capacity": "535833.33", "capacity_above_1m": "1.00"}),
    ],
)
def test_capacity_has_two_tiers(site, capacity, expected):
    assert charged(gas(site, APRIL, 9, {"capacity_m3": capacity}, m3=0), "capacity") == expected


def daily(period, peaks):
    days = [f"{period[0][:8]}{day:02}" for day in range(1, int(period[1][8:]) + 1)]
    volumes = [500, *peaks] + [500] * len(days)
    return [{"from": day, "to": day, "m3": m3} for day, m3 in zip(days, volumes, strict=False)]


@pytest.mark.parametrize(
    ("month", "peaks", "expected"),
    [  # 6.43 * 1.4 = 9.002 and 6.43 * 1.8 = 11.574
        (MARCH, [1049], {}),
        (MARCH, [1050], {}),
        (MARCH, [1051], {"overrun_5_to_10": "9.00"}),
        (MARCH, [1099], {"overrun_5_to_10": "441.10"}),
        (MARCH, [1100], {"overrun_5_to_10": "450.10"}),
        (MARCH, [1101], {"overrun_5_to_10": "450.10", "overrun_above_10": "11.57"}),
        (MARCH, [1140, 1200, 1150], {"overrun_5_to_10": "900.20", "overrun_above_10": "1736.10"}),
        (APRIL, [1099], {}),
        (APRIL, [1100], {}),
        (APRIL, [1101], {"overrun_above_10": "11.57"}),
    ],
)
def test_the_two_highest_overruns_are_charged_by_season(site, month, peaks, expected):
    bill = gas(site, month, 9, {"capacity_m3": "1000"}, totals=daily(month, peaks))
    assert charged(bill, "overrun") == expected


@pytest.mark.parametrize(
    ("peaks", "amount"),
    [([1154], None), ([1155], None), ([1156], "12.00"), ([1190, 1200], "540.00")],
)
def test_the_highest_overrun_of_the_entry_point_is_charged_six_times(site, peaks, amount):
    bill = gas(site, APRIL, 3, {"entry_overrun_rate": "2"}, totals=daily(APRIL, peaks))
    assert charged(bill).get("entry_overrun") == amount  # above 1.05 * 1100 m3


def test_an_overrun_without_its_rate_is_named(site):
    [entry, *_] = gas(site, APRIL, 3, totals=daily(APRIL, [1200])).not_judged
    assert (entry.component, "entry_overrun_rate" in str(entry.reason)) == ("entry_overrun", True)


BOUNDS = {3: 40000, 4: 60000, 5: 80000, 6: 100000, 7: 300000, 8: 700000}


def contract_end(desk, group, m3, household="no"):
    bounds = {f"group_{g}_max_kwh": str(kwh) for g, kwh in BOUNDS.items()}
    contract = {"from": "2022-03-01", "to": "2022-12-31"}
    attributes, totals = bounds | {"household": household}, [contract | {"m3": m3}]
    bill = gas(desk, DECEMBER, group, attributes, m3=0, totals=totals, contract=contract)
    return charged(bill, "group", "capacity")


@pytest.mark.parametrize(
    ("group", "m3", "household", "expected"),
    [  # Ten months of the difference in fees, and 6.43 for each 70 m3.
        (3, 3999, "no", {}),
        (3, 4000, "no", {}),
        (3, 4001, "no", {"group_surcharge": "47.20"}),
        (3, 9000, "no", {"group_surcharge": "431.40"}),
        (3, 9000, "yes", {}),
        (3, 76999, "no", {"group_surcharge": "2756.90"}),
        (3, 77000, "no", {"group_surcharge": "2756.90"}),
        (3, 77001, "no", {"group_surcharge": "2756.90", "capacity_surcharge": "7073.09"}),
        (3, 77000, "yes", {}),
        (3, 77001, "yes", {"group_surcharge": "2756.90", "capacity_surcharge": "7073.09"}),
        (4, 77001, "no", {"group_surcharge": "2709.70"}),
        (8, 77001, "no", {"capacity_surcharge": "7073.09"}),
    ],
)
def test_outgrowing_a_group(site, group, m3, household, expected):
    assert contract_end(site, group, m3, household) == expected


def amend(desk, start, price):
    desk.record(
        "- {kind: amendment, party: energoblok, number: M, amends: unnumbered-list-2022,"
        f" from: {start}, prices: [{{tariff: gas, {price}}}]}}"
    )


def test_a_surcharge_sums_the_fees_that_each_month_had(site):
    amend(
        site,
        "2022-11-01",
        "component: monthly_fee, when: {group: 4}, price: 13.36, unit: EUR/month",
    )
    assert contract_end(site, 3, 4001) == {"group_surcharge": "49.20"}  # 8 * 4.72 + 2 * 5.72


def test_an_amended_figure_keeps_its_rule_and_moves_its_multiples(site):
    amend(site, "2022-04-01", "component: capacity, when: {group: 9}, price: 12, unit: EUR/year")
    fields = {"attributes": {"capacity_m3": "1000"}, "totals": daily(APRIL, [1110])}
    now, before = (gas(site, APRIL, 9, **fields, **t) for t in ({}, {"issued_by": "2022-03-31"}))
    assert charged(now, "capacity", "over") == {"capacity": "1000.00", "overrun_above_10": "216.00"}
    assert charged(before, "capacity", "over") == {
        "capacity": "535.83",
        "overrun_above_10": "115.74",
    }


@pytest.mark.parametrize(
    ("year", "excess"),
    [  # 25001 kWh * 3564 / (5300 * 3386) = 4.96515 kW, at 168.3994
        (524999, {}),
        (525000, {}),
        (525001, {"excess": "37.50", "excess_power": "836.13"}),
    ],
)
def test_heat_pays_for_its_power_and_for_all_excess_beyond_five_percent(stocked, year, excess):
    totals = [{"from": "2022-01-01", "to": "2022-12-31", "kwh": year}]
    fields = {"kwh": 80000, "totals": totals, "set": {"ordered_kwh": "500000"}}
    bill = stocked.bill(*DECEMBER, ["energoblok/heat"], **fields)
    assert charged(bill) == {"energy": "3672.00", "power": "1393.49", **excess}


def test_technological_water_costs_more_and_sewage_the_same(stocked):
    bill = stocked.bill(*APRIL, ["energoblok/water"], m3=100, set={"use": "technological"})
    assert charged(bill) == {"water": "114.36", "sewage": "126.21"}


LEVIES = ["urso/tps", "urso/tss", "government/nuclear-fund", "slovakia/electricity-excise"]


@pytest.mark.parametrize(
    ("year", "customer", "expected"),
    [
        (2022, {"household": "yes"}, ["15.90", "6.30", "3.27", "0.00"]),
        (2022, {"household": "no", "annual_kwh": "1000000"}, ["15.90", "6.30", "3.27", "1.32"]),
        (2023, {"household": "yes"}, ["15.90", "6.30", "3.27", "0.00"]),
    ],
)
def test_levies_join_a_bill(stocked, year, customer, expected):
    bill = stocked.bill(f"{year}-01-01", f"{year}-12-31", LEVIES, kwh=1000, set=customer)
    assert list(charged(bill).values()) == expected


@pytest.mark.parametrize(
    ("tariff", "day", "figure"),
    [
        ("government/nuclear-fund", "2018-06-30", "3.21"),
        ("government/nuclear-fund", "2018-07-01", "3.27"),
        ("urso/tps", "2019-12-31", "25.9880"),
        ("urso/tps", "2020-01-01", "23.6210"),
        ("urso/tss", "2019-12-31", "5.9434"),
        ("urso/tss", "2020-01-01", "6.2121"),
    ],
)
def test_each_levy_has_its_years(stocked, tariff, day, figure):
    assert {str(row.price) for row in stocked.price(day, tariff).prices} == {figure}


def test_the_real_cap_shows_the_approved_and_the_billed_price(stocked):
    [row] = stocked.price("2023-06-01", "urso/tps", set=["household=yes"]).prices
    assert (str(row.price), row.act, row.capped) == ("15.9000", "465/2022", True)
    assert str(row.approved.price) == "25.4807"


def test_two_supply_tariffs_on_the_same_days_are_warned_of(stocked):
    year, dd1, dd2 = ("2018-01-01", "2018-12-31"), "zse-energia/DD1", "zse-energia/DD2"
    joined = stocked.bill(*year, [dd2, dd1], kwh=1000)
    assert joined.warnings == (f"{dd1} and {dd2} both charge energy on the same kWh.",)
    changed = stocked.bill(*year, [dd1], kwh=1, changes=[{"from": "2018-07-01", "tariffs": [dd2]}])
    assert changed.warnings == ()


def test_a_levy_cannot_join_a_tariff_that_includes_it(site):
    with pytest.raises(BadInput, match="already includes urso/tss"):
        site.bill(*APRIL, ["energoblok/electricity", "urso/tss"], kwh=1, set={"annual_kwh": "1"})
