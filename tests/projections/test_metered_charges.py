"""Peaks, reactive energy, energy fed in, named bands, days and GJ. All prices are made up."""

from datetime import date, timedelta

import pytest

from events.refusals import BadInput, NoAnswer
from tests.desk import amendment, amounts, charged
from tests.projections.test_metering import intervals

FEBRUARY = ("2026-02-01", "2026-02-28")
ACT = """
- kind: price_list
  party: acme
  number: L
  from: 2023-01-01
  outside_vat: [feed_in]
  attributes: [{name: reserved_kw, unit: kW}]
  tariffs:
    - code: FOUR
      bands:
        - {name: weekend, hours: [{days: [sat, sun, holiday]}]}
        - {name: peak, hours: [{from: "7:00", to: "9:30"}]}
        - {name: night, hours: [{from: "22:00", to: "6:00"}]}
        - {name: day}
  prices:
    - {tariff: T, component: energy, price: 0.10, unit: EUR/kWh}
    - {tariff: TWO, component: wires, band: VT, price: 0.02, unit: EUR/kWh}
    - {tariff: TWO, component: wires, band: NT, price: 0.01, unit: EUR/kWh}
    - {tariff: FOUR, component: energy, band: weekend, price: 0.05, unit: EUR/kWh}
    - {tariff: FOUR, component: energy, band: peak, price: 0.30, unit: EUR/kWh}
    - {tariff: FOUR, component: energy, band: night, price: 0.08, unit: EUR/kWh}
    - {tariff: FOUR, component: energy, band: day, price: 0.20, unit: EUR/kWh}
    - {tariff: PEAK, component: overrun, price: 33.1939, unit: EUR/kW,
       rule: {period: month, count: {of: kW, above: reserved_kw}}}
    - {tariff: SOLAR, component: feed_in, price: -40, unit: EUR/MWh, rule: {fed_in: true}}
    - {tariff: COILS, component: reactive, price: 0.02, unit: EUR/kVArh,
       rule: {period: month, count: {of: kVArh, above: [0.33, kWh]}}}
    - {tariff: COILS, component: capacitive, price: 48.5, unit: EUR/MVArh, rule: {fed_in: true}}
    - {tariff: HEAT, component: energy, price: 20.01, unit: EUR/GJ}
    - {tariff: HEAT, component: fee, price: 0.115, unit: EUR/day}
"""


@pytest.fixture
def bill(desk):
    desk.record(ACT)

    def of(codes, *days, **fields):
        tariffs = [f"acme/{code}" for code in codes.split("+")]
        return desk.bill(*(days or FEBRUARY), tariffs=tariffs, **fields)

    return of


def february(per_day=96, highest="13.1"):
    """Each interval has 1 kWh, but for one on the tenth."""
    days = (str(date(2026, 2, 1) + timedelta(n)) for n in range(28))
    rows = [row for day in days for row in intervals(day, per_day, 24 * 60 // per_day)]
    rows[9 * per_day + 5]["kwh"] = highest
    return rows


def by_band(bill):
    return {line.band: str(line.quantity) for line in bill.lines}


def test_a_months_highest_quarter_hour_pays_for_what_is_over_the_reserve(bill):
    """13.1 kWh in a quarter-hour is 52.4 kW, and 2.4 × 33.1939 is 79.66536."""
    found = bill("PEAK", intervals=february(), set={"reserved_kw": "50"})
    [line] = found.lines
    assert (str(line.quantity), line.quantity_unit, str(line.amount)) == ("2.4", "kW", "79.67")
    assert not bill("PEAK", intervals=february(), set={"reserved_kw": "52.4"}).lines
    assert amounts(bill("PEAK", peak_kw="52.4", set={"reserved_kw": "50"})) == ["79.67"]


@pytest.mark.parametrize(
    ("first", "fields", "reason"),
    [
        ("2026-02-01", {"intervals": february(24, "99")}, "is hourly"),
        ("2026-02-01", {"kwh": 99999}, "needs quarter-hours"),
        ("2026-02-02", {"intervals": february()[1:]}, "2026-02-01T00:00+01:00 is missing"),
        ("2026-02-01", {"intervals": february(), "peak_kw": 51}, "reach 52.4 kW"),
        ("2026-01-01", {"kwh": 1, "peak_kw": 99}, "exactly the period"),
    ],
)
def test_a_peak_is_never_guessed(bill, first, fields, reason):
    found = bill("T+PEAK", first, FEBRUARY[1], set={"reserved_kw": "50"}, **fields)
    assert [*charged(found)] == ["energy"]
    assert reason in str(found.not_judged[-1].reason)


def test_an_attribute_named_kw_is_still_an_attribute(desk):
    desk.record("""
    - {kind: price_list, party: acme, number: K, from: 2026-01-01, proration: months,
       attributes: [{name: kw, unit: kW}], prices: [
       {tariff: T, component: fee, price: 2, unit: EUR/month, rule: {count: {of: kw}}}]}""")
    assert amounts(desk.bill(*FEBRUARY, set={"kw": "7"})) == ["14.00"]


def test_reactive_energy_each_way(bill):
    found = bill("T+COILS", kwh=1000, kvarh=500, fed_in_kvarh=200)
    assert charged(found) == {"energy": "100.00", "reactive": "3.40", "capacitive": "9.70"}
    assert not found.warnings
    with pytest.raises(BadInput, match="kVArh fed in is missing"):
        bill("T+COILS", kwh=1000, kvarh=500)


def test_energy_fed_in_is_credited_apart_from_consumption(bill):
    found = bill("T+SOLAR", kwh=1000, fed_in_kwh=300)
    assert charged(found) == {"energy": "100.00", "feed_in": "-12.00"}
    assert (str(found.net), str(found.vat), found.warnings) == ("88.00", "20.00", ())
    assert "price per kWh, so none" in bill("SOLAR", kwh=1000, fed_in_kwh=300).warnings[0]


@pytest.mark.parametrize(
    ("field", "words"),
    [
        ("fed_in_kwh", "7 kWh fed in"),
        ("kvarh", "7 kVArh from"),
        ("fed_in_kvarh", "7 kVArh fed in"),
        ("peak_kw", "peak of 7 kW"),
    ],
)
def test_a_quantity_that_nothing_bills_is_warned_of(bill, field, words):
    assert words in bill("T", kwh=1, **{field: 7}).warnings[0]


def test_so_are_the_days_on_which_nothing_bills_it(bill):
    changes = [{"from": "2026-02-08", "tariffs": ["acme/T"]}]
    found = bill("T+SOLAR", kwh=1, fed_in_kwh=280, changes=changes)
    assert charged(found, "feed_in") == {"feed_in": "-2.80"}
    assert "210 kWh fed in from 2026-02-08" in found.warnings[0]


WORKDAY = {"weekend": "0", "peak": "10", "night": "32", "day": "54"}
DAY_OFF = {"weekend": "96", "peak": "0", "night": "0", "day": "0"}


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        ("2026-01-05", WORKDAY),
        ("2026-01-06", DAY_OFF),  # Epiphany, a Tuesday.
        ("2026-01-10", DAY_OFF),  # A Saturday.
        ("2026-04-03", DAY_OFF),  # Good Friday.
        ("2023-09-01", DAY_OFF),  # Constitution Day, until it stopped being a day of rest.
        ("2025-09-01", WORKDAY),
        ("2025-11-17", WORKDAY),
        ("2025-05-08", DAY_OFF),
        ("2026-05-08", WORKDAY),
        ("2026-09-15", WORKDAY),
    ],
)
def test_a_tariffs_own_hours_sort_intervals_into_its_bands(bill, day, expected):
    assert by_band(bill("FOUR", day, day, intervals=intervals(day, 96))) == expected


def test_two_tariffs_on_one_bill_each_have_their_own_bands(bill):
    day = "2026-01-05"
    low = [{"from": "0:00", "to": "8:00"}]
    found = bill("FOUR+TWO", day, day, intervals=intervals(day, 96), low_band=low)
    assert by_band(found) == WORKDAY | {"VT": "64", "NT": "32"}
    marked = [row | {"band": "VT"} for row in intervals(day, 96)]
    assert by_band(bill("FOUR+TWO", day, day, intervals=marked)) == WORKDAY | {
        "VT": "96",
        "NT": "0",
    }


def test_the_low_band_can_name_the_holidays_on_which_people_work(bill):
    day, low = "2025-09-01", [{"days": ["holiday", "working_holiday"]}]
    found = bill("TWO", day, day, intervals=intervals(day, 96), low_band=low)
    assert by_band(found) == {"VT": "0", "NT": "96"}


def test_totals_by_band(bill):
    bands = {"weekend": 100, "peak": 10, "night": 50, "day": 200}
    assert amounts(bill("FOUR", bands=bands)) == ["5.00", "3.00", "4.00", "40.00"]
    assert amounts(bill("T", bands=bands)) == ["36.00"]


@pytest.mark.parametrize(
    ("code", "fields", "cause"),
    [
        ("FOUR", {"kwh": 9}, "band weekend are missing"),
        ("FOUR", {"bands": {"weekend": 1, "peak": 1, "night": 1}}, "band day are missing"),
        ("FOUR", {"bands": dict.fromkeys([*WORKDAY, "dusk"], 1)}, "no price for dusk"),
        ("FOUR", {"intervals": february(24)}, "quarter-hours are needed"),
        ("TWO", {"kwh_vt": 1, "kwh_nt": 1, "bands": {"peak": 1}}, "no price for peak"),
        ("T", {"bands": {"peak": 1}}, "Only one band"),
    ],
)
def test_no_bands_consumption_is_lost(bill, code, fields, cause):
    with pytest.raises((BadInput, NoAnswer), match=cause):
        bill(code, **fields)


def test_gigajoules_and_days_are_exact(bill):
    """0.5 × 20.01 is a tie, which any rounding of the kWh could tip. 28 × 0.115 is 3.22."""
    found = bill("HEAT", gj="0.5")
    shown = [(str(line.quantity), line.quantity_unit, str(line.amount)) for line in found.lines]
    assert shown == [("0.5", "GJ", "10.01"), ("28", "day", "3.22")]
    assert charged(bill("HEAT", kwh=2500), "energy") == {"energy": "180.09"}
    assert amounts(bill("T", gj=9)) == ["250.00"]


def test_gigajoules_are_split_at_a_change_of_price(bill, desk):
    desk.record(amendment("M", "L", "2026-01-01", "2026-02-15", "0.2"))
    assert amounts(bill("T", gj=18)) == ["250.00", "500.00"]


@pytest.mark.parametrize(
    ("price", "cause"),
    [
        ("unit: EUR/kW", "needs a `period` and a `count`"),
        ("unit: EUR/kW, rule: {period: month, count: {of: kwh}}", "needs a `period` and a `count`"),
        ("unit: EUR/kVArh, rule: {period: month, count: {of: kwh}}", "must be of kVArh"),
        ("unit: EUR/kWh, band: VTT", "'VTT' is not VT or NT"),
        ("unit: EUR/day, rule: {fed_in: true}", "only for a price of energy"),
        ("unit: EUR/kWh, band: VT, rule: {fed_in: true}", "that has no band"),
        ("unit: EUR/kWh, rule: {fed_in: true, plus: state/spot}", "not `fed_in`"),
    ],
)
def test_a_price_that_could_not_be_billed_is_not_recorded(desk, price, cause):
    with pytest.raises(BadInput, match=cause):
        desk.record(f"""
        - {{kind: price_list, party: acme, number: X, from: 2026-01-01,
           prices: [{{tariff: T, component: c, price: 1, {price}}}]}}""")


def cap(*prices):
    listed = ", ".join(f"{{{price}}}" for price in prices)
    return f"- {{kind: cap, party: state, number: C, from: 2026-01-01, prices: [{listed}]}}"


EACH_BAND = dict.fromkeys(WORKDAY, 100)


@pytest.mark.parametrize(
    ("band", "expected"),
    [("", ["5.00", "15.00", "8.00", "15.00"]), ("band: peak,", ["5.00", "15.00", "8.00", "20.00"])],
)
def test_a_cap_limits_named_bands(bill, desk, band, expected):
    desk.record(cap(f"tariff: acme/FOUR, component: energy, {band} price: 150, unit: EUR/MWh"))
    assert amounts(bill("FOUR", bands=EACH_BAND)) == expected


@pytest.mark.parametrize(
    ("code", "price"),
    [
        ("FOUR", "component: energy, band: VT, price: 150, unit: EUR/MWh"),
        ("FOUR", "component: energy, band: Peak, price: 150, unit: EUR/MWh"),
        ("HEAT", "component: fee, price: 1, unit: EUR/month"),
    ],
)
def test_a_cap_in_other_bands_or_by_the_month_is_never_passed_over(bill, desk, code, price):
    desk.record(cap(f"tariff: acme/{code}, {price}"))
    with pytest.raises(NoAnswer, match="cap C"):
        bill(code, bands=EACH_BAND)


def test_a_cap_per_kwh_limits_a_price_per_gigajoule(bill, desk):
    desk.record(cap("tariff: acme/HEAT, component: energy, price: 0.036, unit: EUR/kWh"))
    assert charged(bill("HEAT", gj=9), "energy") == {"energy": "90.00"}


def test_a_list_with_one_price_is_split_into_its_decisions_bands(desk):
    desk.record(
        ACT.replace("kind: price_list", "kind: decision"),
        """- {kind: price_list, party: acme, number: P, from: 2026-01-01,
              prices: [{tariff: FOUR, component: energy, price: 0.10, unit: EUR/kWh}]}""",
    )
    day = "2026-01-05"
    found = desk.bill(day, day, ["acme/FOUR"], intervals=intervals(day, 96))
    assert amounts(found) == ["0.00", "1.00", "2.56", "5.40"]


def test_gross_prices_per_gigajoule_and_day_across_a_change_of_vat(untaxed):
    untaxed.record("""
    - {kind: tax, party: state, number: V, rate: 20, from: 2024-01-01, to: 2024-12-31}
    - {kind: tax, party: state, number: W, rate: 19, from: 2025-01-01}
    - {kind: price_list, party: acme, number: G, from: 2024-01-01, vat_included: true, prices: [
       {tariff: T, component: energy, price: 24, unit: EUR/GJ},
       {tariff: T, component: fee, price: 1.20, unit: EUR/day}]}""")
    found = untaxed.bill("2024-12-30", "2025-01-02", gj=18)
    assert amounts(found) == ["216.00", "180.00", "2.40", "2.00"]
    assert (str(found.net), str(found.vat)) == ("364.00", "70.98")
