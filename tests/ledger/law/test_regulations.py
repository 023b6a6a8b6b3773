"""The bundled caps on made-up suppliers. Each limit is worked by hand from its regulation."""

from decimal import Decimal

import pytest

from events.refusals import BadInput, NoAnswer
from tests.desk import Desk, submission

SELECTED, SMALL, HOME = {"selected": "yes"}, {"small": "yes"}, {"household": "yes"}
BUSINESS = {"household": "no"}
MWH, MONTH = "EUR/MWh", "EUR/month"
PER_KW = "rule: {count: {of: kw, unit: kW}}"


def act(party, number, start, end, prices, more=""):
    rows = ", ".join(
        f"{{tariff: {tariff}, component: {component}, price: {price}, unit: {unit}}}"
        for tariff, component, price, unit in prices
    )
    return f"""
  - {{kind: decision, party: {party}, number: {number}, from: {start}, to: {end},
      proration: months+days/365, attributes: [{{name: kw, unit: kW}}],
      prices: [{rows}], {more}}}"""


def in_2022_and_later(party, more, *prices):
    """Each price is a tariff, a component, the figure of 2022, the later one, and the unit."""
    then, later = ([(*p[:2], p[n], p[4]) for p in prices] for n in (2, 3))
    return act(party, "A", "2022-01-01", "2022-12-31", then, more) + act(
        party, "B", "2023-01-01", "2027-12-31", later, more
    )


def heat(number, start, end, energy, power, kw, kwh):
    prices = [(t, "energy", e, MWH) for t, e in zip(("H", "DEAR"), energy, strict=True)]
    prices += [(t, "power", power, f"EUR/year, {PER_KW}") for t in ("H", "DEAR")]
    size = f"approved_for: {{kw: {kw}, kwh: {kwh}}}"
    more = (
        f"commodity: heat, activity: supply, tariffs: [{{code: H, {size}}}, {{code: DEAR, {size}}}]"
    )
    return act("heat", number, start, end, prices, more)


ACTS = "".join(
    [
        in_2022_and_later(
            "power",
            "activity: supply",
            ("DMP1", "energy", 80, 400, MWH),
            ("DMP1", "monthly_fee", 1, 2, MONTH),
            ("DMP4", "energy, band: VT", 90, 250, MWH),
            ("DMP4", "energy, band: NT", 50, 150, MWH),
            ("DD2", "energy", 60, 70, MWH),
        ),
        in_2022_and_later(
            "gas",
            "activity: supply, commodity: gas",
            ("D2", "energy", 30, 120, MWH),
            ("D2", "monthly_fee", 1, 2, MONTH),
            ("D2", "transport", 2, 4, MWH),
        ),
        in_2022_and_later(
            "grid",
            "activity: distribution",
            ("D", "breaker_fee", 4, 5, MONTH),
            ("D", "distribution", 13, 12, MWH),
            ("D", "losses", 11, 50, MWH),
        ),
        in_2022_and_later(
            "lines",
            "activity: transmission",
            ("T", "capacity", 3000, 3500, f"EUR/year, {PER_KW}"),
            ("T", "transmission", 1, 3, MWH),
            ("T", "losses", 2, 9, MWH),
        ),
        *(
            act("pipes", n, start, end, prices, "activity: distribution, commodity: gas")
            for n, start, end, fee, rate in [
                ("A", "2023-01-01", "2023-12-31", 5, 9),
                ("B", "2024-01-01", "2026-12-31", 6, 10),
            ]
            for prices in [[("G", "fixed", fee, MONTH), ("G", "variable", rate, MWH)]]
        ),
        # The fixed part is 150 × 1,000 / 5,000 = 30 EUR/MWh, and later 200 × 900 / 4,500 = 40.
        heat("A", "2022-01-01", "2022-12-31", (60, 130), 150, 1000, 5_000_000),
        heat("B", "2023-01-01", "2027-12-31", (150, 200), 200, 900, 4_500_000),
    ]
)


@pytest.fixture(scope="module")
def made_up(bundled_file, tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("law") / "ledger.sqlite", copy_of=bundled_file)
    names = "power", "gas", "grid", "lines", "pipes", "heat"
    parties = ", ".join(f"{{id: {name}, name: Made up {name}}}" for name in names)
    with desk.ledger:
        desk.ledger.record(submission(f"parties: [{parties}]\nacts:{ACTS}"), "tester")
        yield desk


def figures(desk, tariff, day, customer, issued_by=None):
    settings = [f"{name}={value}" for name, value in customer.items()]
    return [row.net for row in desk.price(day, tariff, set=settings, issued_by=issued_by).prices]


def decimals(text):
    return list(map(Decimal, text.split()))


@pytest.mark.parametrize(
    ("tariff", "day", "customer", "issued_by", "expected"),
    [
        # 465/2022 § 1, 463/2023 § 3 and 384/2024 § 3: 1.043084 × 80, 90 and 50.
        ("power/DMP1", "2022-12-31", SELECTED, None, "80 1"),
        ("power/DMP1", "2023-01-01", SELECTED, None, "83.44672 1.50"),
        ("power/DMP4", "2023-12-31", SELECTED, None, "93.87756 52.1542"),
        ("power/DMP1", "2024-01-01", SELECTED, "2023-12-11", "400 2"),
        ("power/DMP1", "2024-01-01", SELECTED, "2023-12-12", "83.44672 1.50"),
        ("power/DMP1", "2025-12-31", SELECTED, "2024-12-19", "400 2"),
        ("power/DMP1", "2025-12-31", SELECTED, "2024-12-20", "83.44672 1.50"),
        # 359/2025 § 1(5): 31.24 off each band.
        ("power/DMP1", "2026-01-01", SELECTED, "2025-12-12", "400 2"),
        ("power/DMP1", "2026-01-01", SELECTED, "2025-12-13", "368.76 1.50"),
        ("power/DMP4", "2026-12-31", SELECTED, None, "218.76 118.76"),
        ("power/DMP1", "2027-01-01", SELECTED, None, "400 2"),
        ("power/DMP1", "2023-06-01", BUSINESS, None, "400 2"),
        # 19/2023 § 3: 199 in each band, and the approved fee.
        ("power/DMP1", "2023-01-01", SMALL, "2023-01-16", "400 2"),
        ("power/DMP1", "2023-01-01", SMALL, "2023-01-17", "199 2"),
        ("power/DMP4", "2023-12-31", SMALL, None, "199 150"),
        ("power/DMP4", "2024-01-01", SMALL, None, "250 150"),
        ("power/DMP1", "2023-06-01", SMALL | SELECTED, None, "83.44672 1.50"),
        # Gas is 1.15 × 30 for households to 2025 and for selected customers to 2026.
        ("gas/D2", "2023-01-01", HOME, "2023-01-16", "120 2 4"),
        ("gas/D2", "2023-01-01", HOME, "2023-01-17", "34.50 1.50 4"),
        ("gas/D2", "2023-01-01", SELECTED, "2023-01-01", "34.50 1.50 4"),
        ("gas/D2", "2023-12-31", SMALL, None, "99 1.50 4"),
        ("gas/D2", "2024-01-01", SMALL, None, "120 2 4"),
        ("gas/D2", "2024-01-01", BUSINESS, None, "120 2 4"),
        ("gas/D2", "2024-12-31", HOME, None, "34.50 1.50 4"),
        ("gas/D2", "2024-12-31", SELECTED, None, "34.50 1.50 4"),
        # 384/2024 §§ 1(4) and 5(4): transport.
        ("gas/D2", "2025-01-01", HOME | {"distribution_group": "1"}, None, "34.50 1.50 2.03"),
        ("gas/D2", "2025-12-31", HOME | {"distribution_group": "2"}, None, "34.50 1.50 2.86"),
        ("gas/D2", "2025-12-31", SELECTED | {"distribution_group": "1"}, None, "34.50 1.50 2.03"),
        ("gas/D2", "2026-01-01", HOME, None, "120 2 4"),
        ("gas/D2", "2026-12-31", SELECTED, None, "34.50 1.50 4"),
        # 465/2022 § 3 and its amendments: losses as in 2022.
        ("grid/D", "2023-01-01", HOME, "2023-01-01", "5 12 11"),
        ("grid/D", "2023-01-01", BUSINESS | SELECTED, "2023-01-01", "5 12 11"),
        ("grid/D", "2023-04-30", BUSINESS, "2023-09-14", "5 12 50"),
        ("grid/D", "2023-05-01", BUSINESS, "2023-09-14", "5 12 11"),
        ("grid/D", "2023-04-30", BUSINESS, "2023-09-15", "5 12 11"),
        # 472/2023 § 1, and § 6, by which the lower approved 12 stands.
        ("grid/D", "2024-01-01", {}, "2023-12-12", "5 12 50"),
        ("grid/D", "2024-12-31", {}, "2023-12-13", "4 12 11"),
        ("grid/D", "2025-01-01", {}, None, "5 12 50"),
        # 472/2023 § 4: the sum of 1 and 2, split as 3 to 9.
        ("lines/T", "2023-12-31", {}, None, "3500 3 9"),
        ("lines/T", "2024-01-01", {}, None, "3000 0.75 2.25"),
        # 472/2023 § 5 for everyone, and 386/2024 for some.
        ("pipes/G", "2024-01-01", {}, None, "5 9"),
        ("pipes/G", "2025-01-01", BUSINESS, None, "6 10"),
        ("pipes/G", "2025-01-01", HOME, "2024-12-19", "6 10"),
        ("pipes/G", "2025-01-01", HOME, "2024-12-20", "5 9"),
        ("pipes/G", "2025-12-31", SELECTED, None, "5 9"),
        ("pipes/G", "2026-01-01", HOME, None, "6 10"),
    ],
)
def test_electricity_and_gas(made_up, tariff, day, customer, issued_by, expected):
    assert figures(made_up, tariff, day, customer, issued_by) == decimals(expected)


@pytest.mark.parametrize(
    ("tariff", "day", "building", "issued_by", "expected"),
    [
        # 2022's one-part price is 90, or 108 gross. 128 / 1.2 - 40:
        ("H", "2023-01-01", "housing", None, "66.6666666667"),
        ("H", "2023-12-31", "care", None, "150"),
        # For DEAR it is 160, or 192 gross, so the limit is 199. 199 / 1.2 - 40:
        ("DEAR", "2023-12-31", "housing", None, "125.8333333333"),
        ("H", "2024-01-01", "housing", "2023-12-07", "66.6666666667"),
        ("H", "2024-01-01", "housing", "2023-12-08", "150"),
        ("H", "2024-01-01", "care", "2023-12-13", "66.6666666667"),
        ("H", "2024-12-31", "other", None, "150"),
        # 128 / 1.23 - 40, and 199 / 1.23 - 40:
        ("H", "2025-01-01", "housing", "2024-12-19", "150"),
        ("H", "2025-01-01", "housing", "2024-12-20", "64.0650406504"),
        ("DEAR", "2025-12-31", "care", None, "121.7886178862"),
        # 2026 has no ceiling of 199. 212 / 1.23 - 40:
        ("DEAR", "2026-01-01", "care", None, "132.3577235772"),
        ("H", "2026-01-01", "housing", None, "150"),
        ("H", "2026-01-01", "public-housing", "2026-01-14", "150"),
        ("H", "2026-01-01", "public-housing", "2026-01-15", "64.0650406504"),
        ("H", "2027-01-01", "care", None, "150"),
    ],
)
def test_heat(made_up, tariff, day, building, issued_by, expected):
    found = figures(made_up, f"heat/{tariff}", day, {"building": building}, issued_by)
    assert found == decimals(f"{expected} 200")


def test_heat_before_the_fixed_rise_replaced_the_percentage(stocked):
    early = heat("B", "2023-01-01", "2023-12-31", (150, 200), 200, 900, 4_500_000)
    acts = heat("A", "2022-01-01", "2022-12-31", (60, 130), 150, 1000, 5_000_000)
    acts += early.replace("number: B,", "number: B, issued: 2022-12-01,")
    stocked.ledger.record(submission(f"parties: [{{id: heat, name: H}}]\nacts:{acts}"), "tester")
    days = "2022-12-19", "2022-12-20", "2022-12-30", "2022-12-31"
    found = [figures(stocked, "heat/H", "2023-01-01", {"building": "housing"}, d)[0] for d in days]
    # 90 × 1.15 - 40
    assert found == decimals("150 63.5 63.5 66.6666666667")


def test_the_answer_shows_the_approved_price_the_cap_and_its_working(made_up):
    answer = made_up.price("2023-06-01", "power/DMP1", set=["selected=yes"])
    row = answer.prices[0]
    assert (row.capped, row.act, row.approved.price, row.place) == (True, "465/2022", 400, "§ 1(2)")
    assert str(row.basis) == "1.043084 × 80.00 EUR/MWh on 2022-12-31 under A"
    assert {"A", "B", "465/2022"} <= {each.number for each in answer.acts}


def test_a_plain_listing_tells_of_the_caps_that_it_leaves_out(made_up):
    answer = made_up.price("2023-06-01", "power/DMP1")
    assert [row.price for row in answer.prices] == [400, 2]
    assert "caps under 465/2022 and 19/2023" in answer.warnings[0]


def test_a_gas_bill_must_say_whether_it_is_a_households(made_up):
    with pytest.raises(BadInput, match="household"):
        made_up.bill("2024-01-01", "2024-01-31", ["gas/D2"], kwh="1000")


def test_the_days_before_19_2023_took_effect_are_inferred(made_up):
    def is_uncertain(day):
        return made_up.bill(day, day, ["gas/D2"], kwh="1", set=HOME).uncertain

    assert (is_uncertain("2023-01-17"), is_uncertain("2023-01-18")) == (True, False)


def test_a_tariff_that_is_no_small_business_rate_must_name_its_reference(made_up):
    with pytest.raises(NoAnswer, match="Name DMP1 or DMP4 in this one's `reference_tariff`"):
        figures(made_up, "power/DD2", "2023-06-01", SELECTED)
