"""The kernel against the single-bill code: the same cents, lines, warnings and refusals."""

import csv
from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from events.messages import Message
from events.metering import REGISTERS
from events.refusals import BadInput, Refusal
from ledger.bulk.job import Task
from ledger.bulk.options import RebillOptions
from ledger.bulk.rebill import rebill
from ledger.kernel.lines import COLUMNS
from ledger.kernel.runs import SplitPrice
from ledger.queries.questions import Quote
from projections.bills import assessment
from tests.desk import VAT, Desk, amendment, schedule
from tests.projections.model.naive import rounded

PRORATIONS = ["days/365", "days/actual", "months", "months+days/365", "months+days/actual"]
PRICES = ["1.01", "0.005", "-0.33", "0.0452", "0.125", "99.999999", "-0.005", "0", "168.3994"]
EXCISE = "slovakia/electricity-excise"
FIRST = date(2023, 11, 1)
V23 = "- {kind: tax, party: state, number: V23, rate: 23.5, from: 2024-03-10, replaces: [V20]}"


def compare(desk, folder, rows, **options):
    """Bill the rows both ways, and return how many took the fast path."""
    columns = list(dict.fromkeys(name for row in rows for name in row))
    with (folder / "usage.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, ["supply_point", *columns])
        writer.writeheader()
        writer.writerows(row | {"supply_point": n} for n, row in enumerate(rows))
    task = Task(*(folder / f"{name}.csv" for name in ("usage", "out", "lines", "rejects")))
    summary = rebill(desk.ledger, task, RebillOptions(**options))
    totals, lines, refused, warnings = [], [], [], Counter()
    for n, row in enumerate(rows):
        fields = {name: value for name, value in row.items() if name in ("from", "to", *REGISTERS)}
        attributes = {name: row[name] for name in row.keys() - fields.keys() - {"tariff"}}
        quote = Quote.model_validate(
            {"tariffs": row["tariff"].split("+"), "set": attributes, **fields, **options}
        )
        try:
            bill = desk.ledger.bill(quote).model_dump(mode="json")
        except Refusal:
            refused.append(str(n))
            continue
        totals.append([str(n), *(bill[name] for name in ("from", "to", "net", "vat", "gross"))])
        warnings.update(bill["warnings"])
        for line in bill["lines"]:
            line |= {
                "acts": "; ".join(line["acts"]),
                "vat_included": str(line["vat_included"]).lower(),
            }
            lines.append([str(n + 2), str(n), *(line[name] or "" for name in COLUMNS[2:])])
    assert read(task.result) == totals
    assert sorted(read(task.lines)) == sorted(lines)
    assert [row[2] for row in read(task.rejects)] == refused
    counted = {f"{text} (in {count} of {len(totals)} rows)" for text, count in warnings.items()}
    assert {text for text in summary.warnings if text.endswith(" rows)")} <= counted
    assert sum(text.endswith(" rows)") for text in summary.warnings) == min(len(counted), 50)
    return summary.rows - summary.one_by_one


def read(path):
    with path.open(newline="") as file:
        return list(csv.reader(file))[1:]


def day(random):
    found = FIRST + timedelta(random.randrange(200))
    return found.replace(day=1) if random.random() < 0.4 else found


def period(random):
    first, stop = sorted([day(random), day(random)])
    return {"from": str(first), "to": str(max(first, stop - timedelta(1)))}


@settings(max_examples=25)
@given(st.integers(0, 2**32).map(Random))
def test_random_tariffs_and_bills(tmp_path_factory, random):
    folder = tmp_path_factory.mktemp("kernel")
    desk = Desk(folder / "ledger.sqlite")

    def terms():
        return f"proration: {random.choice(PRORATIONS)}, vat_included: {random.random() < 0.4}"

    first = schedule("A", FIRST, random.choice(PRICES), fee=random.choice(PRICES), more=terms())
    fee = random.choice([None, *PRICES])
    second = schedule(
        "B", date(2024, 2, 20), random.choice(PRICES), fee=fee, more=f"{terms()}, replaces: [A]"
    )
    changes = [
        amendment(
            f"M{n}",
            random.choice("AB"),
            FIRST + timedelta(n),
            day(random),
            random.choice(PRICES),
            fee=random.choice([None, *PRICES]),
        )
        for n in range(4)
    ]
    kwh = ["0", "0.5", "1", "5", "100", "0.0009", "2500.123", "1234.567891", "9999.999"]
    rows = [{"tariff": "acme/T", **period(random), "kwh": random.choice(kwh)} for _ in range(40)]
    with desk.ledger:
        desk.record(VAT, V23, first, second, *changes)
        fast = compare(desk, folder, rows, vat_date=random.choice([None, None, "2024-04-01"]))
    # Only a bill under whole months, with a part month outside them, may leave the fast path.
    assert fast == len(read(folder / "out.csv")) or "proration: months," in first + second


LIMITS = [
    "price: 70, unit: EUR/MWh",
    "price: 0.943084, unit: multiple, relative: {by: times, unit: EUR/MWh, on: 2023-11-01}",
    "price: 31.24, unit: EUR/MWh, relative: {by: minus}",
    "price: 0.85, unit: multiple,"
    " relative: {by: times, unit: EUR/MWh, on: 2023-11-01, summed_with: [fee], pro_rata: true}",
    "price: 2, unit: EUR/MWh,"
    " relative: {by: plus, on: 2023-11-01, summed_with: [fee], at_most: 99, vat_included: true}",
    "price: 70, unit: EUR/MWh, on_mean: true",
]


@pytest.mark.parametrize("limit", LIMITS)
@pytest.mark.parametrize("seed", range(2))
def test_each_shape_of_cap_on_random_bills(desk, tmp_path, limit, seed):
    random = Random(f"{limit}{seed}")
    energy = ["0.0597123", "0.1234567", "0.1099999"]
    more = f"""vat_included: {bool(seed)},
        tariffs: [{{code: T, activity: supply, approved_for: {{kw: 97, kwh: 510007}}}}]"""
    desk.record(
        V23,
        schedule("A", FIRST, random.choice(energy), fee="14.0333", more=more),
        amendment("M", "A", FIRST, "2024-01-20", random.choice(energy[1:]), fee="15.77"),
        f"""- {{kind: cap, party: state, number: C, from: 2024-01-01, to: 2024-04-15,
             prices: [{{tariff: "*/electricity-supply", component: energy, {limit}}}]}}""",
    )
    kwh = ["0", "0.0009", "5", "2500.123", "1234.567891", "99999.999"]
    rows = [{"tariff": "acme/T", **period(random), "kwh": random.choice(kwh)} for _ in range(40)]
    fast = compare(desk, tmp_path, rows)
    assert (
        desk.bill("2024-02-01", "2024-02-29", kwh="1000")
        .lines[-1 if "mean" in limit else 0]
        .acts[0]
        == "C"
    )
    # A ratio of two prices can have more digits than 64 bits hold, and a mean is not linear.
    assert fast > 0 if "pro_rata" in limit or "on_mean" in limit else fast == len(rows)


@given(st.fractions(0, 1000, max_denominator=10**18), st.integers(-(10**3), 10**10))
def test_a_split_price_rounds_as_the_exact_one(price, quantity):
    split = SplitPrice.of(price)
    rest = abs(quantity) * split.rest // split.divisor * (1 if quantity > 0 else -1)
    found = Fraction(quantity * split.numerator + rest, split.denominator)
    assert rounded(found, 0) == rounded(price * quantity, 0)


def test_whole_household_bills_stay_on_the_fast_path(stocked, tmp_path):
    customer = {"area": "ZSD", "level": "jedna-energia", "household": "yes"}
    rows = [
        {"tariff": tariff, "from": f"2022-{month:02}-01", "to": "2022-12-31", "kwh": kwh} | customer
        for tariff in ("spp/DD2+zsd/D2", "spp/DD1", "spp/DD2+urso/tps")
        for month, kwh in [(1, "2500"), (3, "1234.567"), (12, "0")]
    ]
    assert compare(stocked, tmp_path, rows, whole=True) == len(rows)


@pytest.mark.parametrize("sign", ["", "-"])
def test_constructed_ties(desk, tmp_path, sign):
    """Each of these lands on a half: of a cent in a line or in VAT, or of a thousandth of a kWh."""
    desk.record(schedule("A", "2024-01-01", f"{sign}1.01", fee=f"{sign}0.01"))
    desk.record(amendment("M", "A", "2024-01-01", "2024-04-16", f"{sign}5", fee=f"{sign}0.03"))
    desk.record(V23.replace("23.5", "10"))
    quantities = ["0.5", "1.5", "0.001", "0.003", "0.01", "0.05", "1.001"]
    periods = [
        ("2024-04-01", "2024-04-30"),
        ("2024-04-01", "2024-04-15"),
        ("2024-04-16", "2024-04-16"),
    ]
    rows = [
        {"tariff": "acme/T", "from": a, "to": b, "kwh": q}
        for (a, b), q in product(periods, quantities)
    ]
    assert compare(desk, tmp_path, rows) == len(rows)
    # 0.25 * 1.01, 0.25 * 5, half of 0.01 and half of 0.03: 0.25 + 1.25 + 0.01 + 0.02
    assert read(tmp_path / "out.csv")[0][3:5] == [f"{sign}1.53", f"{sign}0.15"]


@pytest.mark.parametrize("price", ["0.0452", "99999.999999", "0." + "1" * 25, "9" * 25])
def test_what_could_overflow_goes_to_the_single_bill_code(desk, tmp_path, price):
    desk.record(schedule("A", "2000-01-01", price, fee=price))
    desk.record(amendment("M", "A", "2024-01-01", "2024-02-01", "0.5"))
    quantities = [f"{'9' * digits}.999" for digits in range(1, 30)] + ["0.0000001"]
    rows = [
        {"tariff": "acme/T", "from": "2024-01-01", "to": "2024-12-31", "kwh": q} for q in quantities
    ]
    rows += [
        {"tariff": "acme/T", "from": "2000-01-01", "to": to, "kwh": "7"}
        for to in ("2099-12-31", "2100-01-01")
    ]
    assert compare(desk, tmp_path, rows) < 12


def test_joined_tariffs_attributes_and_breakers_stay_on_the_fast_path(stocked, tmp_path):
    random, rows = Random(1), []
    for _ in range(40):
        first = date(2026, 1, 1) + timedelta(random.randrange(200))
        customer = {
            "tariff": f"energetika-slovensko/DD{random.choice('345')}-total+{EXCISE}",
            "area": random.choice(["ZSD", "SSD", "VSD"]),
            "breaker_a": random.choice(["16", "25", "32.5"]),
            "phases": random.choice("13"),
            "aid": random.choice(["yes", "no"]),
            "distribution_rate": "D4",
            "household": random.choice(["yes", "no"]),
        }
        rows.append(
            customer
            | {"from": str(first), "to": "2026-12-31", "kwh_vt": "900.5", "kwh_nt": "11000"}
        )
    for annual in ("1", "1000000", "31", "29999.5"):
        rows.append(
            {"tariff": "zse-energia/DMP1+urso/tps+government/nuclear-fund", "household": "no"}
            | {"annual_kwh": annual, "kwh_two_years_before": annual}
            | {"from": "2019-03-05", "to": "2020-03-04", "kwh": "3000"}
        )
    unmetered = {"tariff": "zse-energia/DMP9", "use": "steady", "installed_w": "35"}
    rows.append(unmetered | {"from": "2017-03-05", "to": "2018-03-04"})
    assert compare(stocked, tmp_path, rows) == len(rows)


@pytest.mark.parametrize("strict", [False, True])
def test_odd_rows_get_the_single_bill_codes_answer(stocked, tmp_path, strict):
    tariffs = [
        "zse-energia/DD2", "zse-energia/DD4", "zse-energia/DD44", "urso/tps", "energoblok/water",
        "energoblok/heat", "energoblok/electricity+urso/tss",
        "government/nuclear-fund+slovakia/gas-excise",
    ]  # fmt: skip
    periods = [
        ("2017-12-01", "2018-01-31"),
        ("2021-12-01", "2022-03-31"),
        ("2022-04-01", "2022-04-30"),
    ]
    periods += [("2022-04-01", "2022-04-29"), ("2023-01-01", "2023-01-31")]
    quantities = [
        {},
        {"kwh": "10"},
        {"kwh_vt": "1"},
        {"kwh_vt": "1", "kwh_nt": "2"},
        {"kwh": "1", "m3": "2"},
        {"m3": "2"},
    ]
    customers = [
        {},
        {"household": "yes"},
        {"household": "no", "annual_kwh": "1000001"},
        {"use": "social", "ordered_kwh": "9"},
    ]
    rows = [
        {"tariff": tariff, "from": first, "to": last, **quantity, **customer}
        for tariff, (first, last), quantity, customer in product(
            tariffs, periods, quantities, customers
        )
    ]
    assert compare(stocked, tmp_path, rows, strict=strict) > 5


def test_rival_tariffs_are_warned_of_on_the_fast_path(stocked, tmp_path):
    year = {"from": "2018-01-01", "to": "2018-12-31", "kwh": "1000"}
    tariffs = ["zse-energia/DD2+zse-energia/DD1", "zse-energia/DD2"]
    assert compare(stocked, tmp_path, [{"tariff": tariff, **year} for tariff in tariffs]) == 2


def test_a_new_refusal_or_warning_of_the_single_bill_reaches_bulk(desk, tmp_path, monkeypatch):
    def breaches(context):
        if date(2024, 3, 1) in context.request.period:
            raise BadInput("empty")
        yield Message("missing")

    monkeypatch.setattr(assessment, "breaches", breaches)
    desk.record(schedule("A", "2024-01-01", "1"), amendment("M", "A", FIRST, "2024-03-01", "2"))
    days = [("2024-01-01", "2024-02-29"), ("2024-01-01", "2024-03-01")]
    rows = [{"tariff": "acme/T", "from": first, "to": last, "kwh": "1"} for first, last in days]
    assert compare(desk, tmp_path, rows) == 1
    assert len(read(tmp_path / "rejects.csv")) == 1


def test_a_disputed_day_is_warned_of_only_in_the_bills_that_have_it(desk, tmp_path):
    dispute = "conflicts: [{from: 2024-01-01, to: 2024-01-31, about: It names two first days.}]"
    desk.record(schedule("A", "2024-01-01", "1", more=dispute))
    days = ["2024-01-31", "2024-02-01"]
    rows = [{"tariff": "acme/T", "from": day, "to": "2024-03-01", "kwh": "1"} for day in days]
    assert compare(desk, tmp_path, rows) == 2
