import pytest

from events.refusals import BadInput, NoAnswer, Refusal
from ledger.queries.questions import RangeQuestion
from tests.desk import amounts, schedule

YEAR = ("2023-01-01", "2023-12-31")


def cap(price, more="", tariff="acme/T", component="energy", unit="EUR/kWh"):
    return f"""
- {{kind: cap, party: state, number: C, issued: 2023-06-01, from: 2023-07-01, to: 2023-12-31,
   prices: [{{tariff: {tariff}, component: {component}, price: {price}, unit: {unit}, {more}}}]}}"""


@pytest.fixture
def priced(desk):
    desk.record(schedule("D", "2023-01-01", "0.30", fee="10"))
    return desk


def test_a_cap_suspends_a_higher_price_without_repealing_it(priced):
    before = priced.head
    priced.record(cap("0.10"))
    days = ["2023-06-30", "2023-07-01", "2024-01-01"]
    assert [priced.figure(day) for day in days] == ["0.30", "0.10", "0.30"]
    assert priced.figure("2023-07-01", issued_by="2023-05-31") == "0.30"
    assert priced.figure("2023-07-01", position=before) == "0.30"
    bill = priced.bill(*YEAR, kwh=365)
    assert (amounts(bill), bill.lines[1].acts) == (["54.30", "18.40", "120.00"], ("C", "D"))


@pytest.mark.parametrize("figure", ["0.30", "0.31"])
def test_a_cap_raises_no_price(priced, figure):
    priced.record(cap(figure))
    assert priced.price("2023-07-01").prices[0].act == "D"


def test_a_capped_list_shows_all_three_figures(priced):
    priced.record(schedule("L", "2023-01-01", "0.20", kind="price_list"), cap("0.10"))
    [row] = priced.price("2023-07-01").prices
    assert [str(x.price) for x in (row, row.listed, row.approved)] == ["0.10", "0.20", "0.30"]


def test_a_cap_covers_only_the_customers_that_it_names(priced):
    priced.record(cap("0.10", "when: {household: yes}"))
    rows = priced.price("2023-07-01").prices[:2]
    assert [(r.when["household"], str(r.price)) for r in rows] == [("no", "0.30"), ("yes", "0.10")]
    assert priced.figure("2023-07-01", set=["household=no"]) == "0.30"
    with pytest.raises(BadInput, match=r"household \(no or yes\)"):
        priced.bill(*YEAR, kwh=1)


def test_a_cap_can_name_customers_by_a_range(priced):
    small = cap("0.10", "when: {size: {up_to: 30}}")
    priced.record(small.replace("prices:", "attributes: [{name: size, unit: MWh}], prices:"))
    rows = priced.price("2023-07-01").prices[:2]
    assert [(str(r.when["size"]), str(r.price)) for r in rows] == [
        ("up to 30", "0.10"),
        ("above 30", "0.30"),
    ]


def test_a_cap_is_amended_and_repealed_like_any_price(priced):
    priced.record(
        cap("0.10"),
        """- {kind: amendment, party: state, number: M, amends: C, from: 2023-09-01,
              prices: [{tariff: acme/T, component: energy, price: 0.15, unit: EUR/kWh}]}""",
        "- {kind: repeal, party: state, number: R, repeals: C, from: 2023-11-01}",
    )
    days = ["2023-08-31", "2023-09-01", "2023-11-01"]
    assert [priced.figure(day) for day in days] == ["0.10", "0.15", "0.30"]


def test_a_capped_fee_keeps_its_acts_proration(priced):
    priced.record(cap("4", component="fee", unit="EUR/month"))
    assert amounts(priced.bill(*YEAR, kwh=0))[1:] == ["60.00", "24.00"]


def test_a_cap_with_no_band_limits_each_band(stocked):
    both = cap("0.04", tariff="zse-energia/DD4").replace("state", "government")
    stocked.record(both.replace("2023", "2019"))
    rows = stocked.price("2019-07-01", "zse-energia/DD4").prices[1:]
    assert [(row.band, str(row.price)) for row in rows] == [("VT", "0.04"), ("NT", "0.0292")]


def test_a_cap_that_cannot_be_compared_is_never_passed_over(priced):
    priced.record(cap("0.10", unit="EUR/m3"))
    with pytest.raises(NoAnswer, match="cannot be held against cap C"):
        priced.price("2023-07-01")


def test_a_cap_is_no_price_where_there_is_none(desk):
    desk.record(schedule("D", "2023-01-01", "0.30", more="to: 2023-06-30"), cap("0.10"))
    with pytest.raises(NoAnswer):
        desk.price("2023-07-01")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"tariff": "acme/X"}, "acme/X is not on record"),
        ({"more": "when: {aid: true}"}, "spelt both 'true' and 'yes'"),
        ({"tariff": "T"}, "must be party/tariff"),
        ({"component": "enrgy"}, "it has energy and fee"),
    ],
)
def test_a_cap_on_nothing_is_refused(priced, fields, cause):
    priced.record(schedule("L", "2023-01-01", "0.2, when: {aid: yes}", kind="price_list"))
    with pytest.raises(Refusal, match=cause):
        priced.record(cap("0.10", **fields))


GAS_VAT = """- {kind: tax, party: state, number: G, rate: 23, commodity: gas, from: 2000-01-01,
    to: 2023-09-30}
- {kind: tax, party: state, number: H, rate: 5, commodity: gas, from: 2023-10-01}"""


@pytest.mark.parametrize(
    ("own", "of_cap"),
    [
        (schedule("D", "2022-01-01", "0.30", more="to: 2022-12-31, commodity: gas"), ""),
        (schedule("D", "2024-01-01", "0.30", more="commodity: gas"), ""),
        (schedule("D", "2023-01-01", None, more="tariffs: [T], commodity: gas"), ""),
        (schedule("D", "2023-01-01", None, more="tariffs: [T]"), "commodity: gas,"),
    ],
)
def test_a_cap_that_stands_alone_is_taxed_as_its_tariff(desk, own, of_cap):
    desk.record(
        GAS_VAT, own, cap("0.04").replace("prices:", f"stands_alone: true, {of_cap} prices:")
    )
    # 36,500 kWh at 0.04 are 1,460.00, and 23 % of that is 335.80.
    bill = desk.bill("2023-07-01", "2023-09-30", kwh=36500, issued_by="2023-06-01")
    assert str(bill.vat) == "335.80"
    days = RangeQuestion.model_validate({"from": "2023-07-01", "to": "2023-12-31"})
    periods = desk.ledger.schedule("acme/T", days).periods
    assert [str(period.prices[0].gross) for period in periods] == ["0.0492", "0.042"]


def test_a_tariff_that_only_a_cap_prices_still_includes_what_it_did(desk):
    levy = schedule("U", "2022-01-01", "0.01").replace("tariff: T", "tariff: U")
    more = "to: 2022-12-31, tariffs: [{code: T, includes: [acme/U]}]"
    alone = cap("0.04").replace("prices:", "stands_alone: true, prices:")
    desk.record(levy, schedule("D", "2022-01-01", "0.30", more=more), alone)
    with pytest.raises(BadInput, match="already includes acme/U"):
        desk.bill("2023-07-01", "2023-07-31", ["acme/T", "acme/U"], kwh=1)
