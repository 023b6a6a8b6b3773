"""Readings, weights and interval data in place of the even split."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from events.metering import Metering
from events.periods import DAY, Period
from events.refusals import BadInput, Conflict, NoAnswer
from projections.metering.consumption import Consumption
from tests.desk import amendment, amounts, schedule

DAYS = ("2025-01-01", "2025-01-04")
SPRING, AUTUMN = "2025-03-30", "2025-10-26"
TARIFFS = """
- kind: decision
  party: acme
  number: B
  from: 2025-01-01
  prices:
    - {tariff: BANDS, component: energy, band: VT, price: 1, unit: EUR/kWh}
    - {tariff: BANDS, component: energy, band: NT, price: 1, unit: EUR/kWh}
    - {tariff: SPOT, component: energy, price: 10, unit: EUR/MWh, rule: {plus: state/spot}}
"""


@pytest.fixture
def meter(desk):
    """T costs 1 a kWh on the first of January, and 2 after it."""
    desk.record(
        schedule("A", "2025-01-01", "1"), amendment("M", "A", "2025-01-01", "2025-01-02", "2")
    )
    desk.record(TARIFFS)
    return desk


def quantities(bill):
    return [str(line.quantity) for line in bill.lines]


def readings(*pairs):
    return [{"day": day, "kwh": kwh} for day, kwh in pairs]


def intervals(day, count, minutes=15, kwh=lambda n: 1):
    zone = ZoneInfo("Europe/Bratislava")
    midnight = datetime.fromisoformat(day).replace(tzinfo=zone).astimezone(UTC)
    starts = ((midnight + timedelta(minutes=minutes * n)).astimezone(zone) for n in range(count))
    return [{"start": start.isoformat(), "kwh": kwh(n)} for n, start in enumerate(starts)]


def test_a_reading_at_the_change_of_price_replaces_the_estimate(meter):
    read = readings(("2024-12-31", 1000), ("2025-01-01", 1070), ("2025-01-04", 1100))
    assert quantities(meter.bill(*DAYS, kwh=100)) == ["25", "75"]
    assert quantities(meter.bill(*DAYS, readings=read)) == ["70", "30"]
    assert quantities(meter.bill(*DAYS, kwh=100, readings=read[:2])) == ["70", "30"]


def test_between_readings_the_split_is_even(meter):
    read = readings(("2024-12-31", 0), ("2025-01-02", 80), ("2025-01-04", 100))
    assert quantities(meter.bill(*DAYS, readings=read)) == ["40", "60"]


def test_a_falling_reading_is_refused_unless_the_meter_was_changed(meter):
    read = readings(("2024-12-31", 99900), ("2025-01-01", 99990), ("2025-01-04", 15))
    with pytest.raises(BadInput, match="falls from 99990 on 2025-01-01 to 15"):
        meter.bill(*DAYS, readings=read)
    read[1]["new_meter"] = {"kwh": 5}
    assert quantities(meter.bill(*DAYS, readings=read)) == ["90", "10"]


def test_weights_share_a_total(meter):
    weights = [{"day": f"2025-01-0{n}", "weight": w} for n, w in enumerate([4, 1, 1, 0], 1)]
    assert quantities(meter.bill(*DAYS, kwh=100, weights=weights)) == ["66.667", "33.333"]
    with pytest.raises(BadInput, match="weight of 2025-01-04 is missing"):
        meter.bill(*DAYS, kwh=100, weights=weights[:3])


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"readings": readings(("2025-01-01", 0), ("2025-01-04", 9))}, "on 2025-01-01 is missing"),
        ({"readings": readings(("2025-01-01", 0)), "kwh": 9}, "One reading"),
        ({"readings": readings(("2024-12-31", 0), ("2025-01-04", 9)), "kwh": 8}, "adds up to 9"),
        ({"readings": readings(("2024-12-30", 0), ("2025-01-02", 9)), "kwh": 8}, "overlap in part"),
        ({"kwh": 1, "totals": [{"from": DAYS[0], "to": DAYS[1], "kwh_vt": 5}]}, "add up to 5"),
        ({"intervals": intervals(DAYS[0], 96 * 3)}, "on 2025-01-04 is missing"),
        ({"intervals": intervals(DAYS[0], 96) + intervals(DAYS[1], 96), "kwh": 999}, "2025-01-02"),
    ],
)
def test_data_that_is_short_or_contradicts_itself_is_refused(meter, fields, cause):
    with pytest.raises(BadInput, match=cause):
        meter.bill(*DAYS, **fields)


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(0, 10**6)), min_size=1), st.data())
def test_the_parts_of_any_readings_add_up_to_the_whole(steps, data):
    day, shown, read = datetime.fromisoformat("2024-12-31").date(), 0, []
    for days, kwh in [(0, 0), *steps]:
        day, shown = day + DAY * days, shown + kwh
        read.append({"day": day, "kwh": shown})
    whole = Period(read[0]["day"] + DAY, day)
    fields = {"from": whole.first, "to": whole.last, "readings": read}
    consumption = Consumption(Metering.model_validate(fields))
    parts = whole.split(data.draw(st.lists(st.dates(whole.first, whole.last))))
    assert sum(consumption.used("kwh", part) for part in parts) == shown


@pytest.mark.parametrize(("day", "count"), [(SPRING, 92), (AUTUMN, 100)])
@pytest.mark.parametrize("length", [None, 16], ids=["with offsets", "as on the clock"])
def test_each_quarter_hour_of_a_clock_change_is_billed_once(meter, day, count, length):
    rows = [row | {"start": row["start"][:length]} for row in intervals(day, count)]
    assert quantities(meter.bill(day, day, intervals=rows)) == [str(count)]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda rows: rows[:13] + rows[14:], r"2025-10-26T02:15\+01:00 is missing"),
        (lambda rows: rows + rows[9:10], r"2025-10-26T02:15\+02:00 is repeated"),
        (lambda rows: [*rows, {"start": f"{AUTUMN}T05:07", "kwh": 1}], "no quarter-hour starts at"),
        (lambda rows: [*rows, {"start": f"{SPRING}T02:15", "kwh": 1}], "no quarter-hour starts at"),
    ],
)
def test_a_missing_or_repeated_interval_is_named(meter, change, cause):
    with pytest.raises(BadInput, match=cause):
        meter.bill(AUTUMN, AUTUMN, intervals=change(intervals(AUTUMN, 100)))


@pytest.mark.parametrize(
    ("day", "count", "low"), [("2025-10-25", 96, "32"), (SPRING, 92, "28"), (AUTUMN, 100, "36")]
)
def test_bands_follow_the_clock(meter, day, count, low):
    fields = {"intervals": intervals(day, count), "low_band": [{"from": "22:00", "to": "6:00"}]}
    assert quantities(meter.bill(day, day, ["acme/BANDS"], **fields)) == ["64", low]


def test_a_weekend_band_runs_into_monday(meter):
    weekend = [
        {"days": ["fri", "sat"], "from": "15:00", "to": "15:00"},
        {"days": "sun", "from": "15:00", "to": "06:00"},
    ]
    fields = {"intervals": intervals("2025-01-06", 168, 60), "low_band": weekend}
    assert quantities(meter.bill("2025-01-06", "2025-01-12", ["acme/BANDS"], **fields)) == [
        "105",
        "63",
    ]


def test_the_datas_own_bands_prevail_and_none_is_guessed(meter):
    rows = intervals(SPRING, 23, 60)
    banded = [row | {"band": "NT" if n < 3 else "VT"} for n, row in enumerate(rows)]
    late = [{"from": "22:30", "to": "06:00"}]
    bill = meter.bill(SPRING, SPRING, ["acme/BANDS"], intervals=banded, low_band=late)
    assert quantities(bill) == ["20", "3"]
    with pytest.raises(BadInput, match="changes inside it"):
        meter.bill(SPRING, SPRING, ["acme/BANDS"], intervals=rows, low_band=late)
    with pytest.raises(BadInput, match="low_band"):
        meter.bill(SPRING, SPRING, ["acme/BANDS"], intervals=rows)


def spot(number="S", **days):
    values = ", ".join(f"{day}: {figures}" for day, figures in days.items())
    return f"""- {{kind: series, party: state, number: {number}, name: spot, unit: EUR/MWh,
        values: {{{values}}}}}"""


HOURLY, QUARTERLY = [100] * 23 + [-200], [40, 40, 40, 400] + [0] * 92


def test_each_interval_has_its_own_price_when_the_market_moves_to_quarter_hours(meter):
    meter.record(spot(**{"2025-01-01": HOURLY, "2025-01-02": QUARTERLY}))
    rows = intervals("2025-01-01", 192, kwh=lambda n: {0: 1000, 95: 2000, 99: 4000}.get(n, 0))
    [line] = meter.bill("2025-01-01", "2025-01-02", ["acme/SPOT"], intervals=rows).lines
    # 100 - 2 * 200 + 4 * 400 = 1300, and a margin of 7 * 10
    assert (str(line.amount), str(line.price), line.acts) == (
        "1370.00",
        "195.7142857143",
        ("B", "S"),
    )


def test_each_month_is_a_line_and_a_negative_price_keeps_its_sign(meter):
    meter.record(spot(**{"2025-01-31": HOURLY, "2025-02-01": HOURLY}))
    rows = intervals("2025-01-31", 48, 60, kwh=lambda n: 1000 if n in (23, 24) else 0)
    bill = meter.bill("2025-01-31", "2025-02-01", ["acme/SPOT"], intervals=rows)
    assert (amounts(bill), str(bill.vat)) == (["-190.00", "110.00"], "-16.00")


def test_the_repeated_hour_has_two_prices(meter):
    meter.record(spot(**{AUTUMN: [0, 0, 90, 190] + [0] * 21}))
    rows = intervals(AUTUMN, 100, kwh=lambda n: {8: 1000, 12: 3000}.get(n, 0))
    assert amounts(meter.bill(AUTUMN, AUTUMN, ["acme/SPOT"], intervals=rows)) == ["700.00"]


def test_hours_against_quarter_hour_prices_are_split_with_a_warning(meter):
    meter.record(spot(**{"2025-01-01": QUARTERLY}))
    rows = intervals("2025-01-01", 24, 60, kwh=lambda n: 0 if n else 1000)
    bill = meter.bill("2025-01-01", "2025-01-01", ["acme/SPOT"], intervals=rows)
    assert (amounts(bill), "split evenly" in bill.warnings[0]) == (["140.00"], True)


def test_a_spot_price_is_never_guessed(meter):
    meter.record(spot(**{"2025-01-01": HOURLY}))
    with pytest.raises(BadInput, match="needs interval data"):
        meter.bill("2025-01-01", "2025-01-01", ["acme/SPOT"], kwh=1)
    with pytest.raises(NoAnswer, match="state/spot is not on record from 2025-01-02 to 2025-01-04"):
        meter.bill(*DAYS, ["acme/SPOT"], intervals=intervals(DAYS[0], 96, 60))
    assert "only a margin" in meter.price(DAYS[0], "acme/SPOT").warnings[0]


def test_a_series_cannot_disagree_with_itself(meter):
    meter.record(spot(**{"2025-01-01": HOURLY}), spot("SAME", **{"2025-01-01": HOURLY}))
    with pytest.raises(Conflict, match="give different figures for state/spot"):
        meter.record(spot("OTHER", **{"2025-01-01": 5}))
    with pytest.raises(BadInput, match="has 24 figures, and that day takes 1, 23 or 92"):
        meter.record(spot("SHORT", **{SPRING: HOURLY}))
