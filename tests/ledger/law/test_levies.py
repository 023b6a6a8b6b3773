"""The levies, excise and VAT on record. Each expected figure is taken from the act's own text."""

from decimal import Decimal

import pytest

from events.refusals import NoAnswer
from ledger.queries.questions import Quote

GWH = 1_000_000
HOME = {"household": "yes"}


def business(kwh=100_000, **more):
    return {"household": "no", "annual_kwh": str(kwh), **more}


def rate(ledger, tariff, day, customer, issued_by=None):
    """Bill 1 MWh on one day, and return the price on its one line, or None for a refusal."""
    asked = {"tariffs": [tariff], "from": day, "to": day, "kwh": "1000", "issued_by": issued_by}
    try:
        [line] = ledger.bill(Quote.model_validate(asked | {"set": customer})).lines
    except NoAnswer:
        return None
    return str(line.price)


@pytest.mark.parametrize(
    ("day", "customer", "issued_by", "expected"),
    [
        ("2017-06-01", {}, None, "26.203"),
        ("2018-12-31", {}, None, "26.2011"),
        ("2021-01-01", {}, None, "23.7405"),
        ("2022-12-31", business(GWH), None, "15.9000"),
        ("2022-12-31", business(GWH + 1), None, "11.9000"),
        ("2022-12-31", business(100 * GWH), None, "11.9000"),
        ("2022-12-31", business(100 * GWH + 1), None, "1.1870"),
        # 465/2022 § 5(1): households, and selected customers up to 100 GWh.
        ("2023-01-01", HOME, "2023-01-01", "15.9000"),
        ("2023-01-01", business(), "2023-01-01", "25.4807"),
        ("2023-01-01", business(GWH, selected="yes"), "2023-01-01", "15.9000"),
        ("2023-01-01", business(GWH + 1, selected="yes"), "2023-01-01", "11.9000"),
        ("2023-01-01", business(100 * GWH, selected="yes"), "2023-01-01", "11.9000"),
        ("2023-01-01", business(100 * GWH + 1, selected="yes"), "2023-01-01", "1.8910"),
        # 139/2023, promulgated on 26 April: everyone, from 1 May.
        ("2023-05-01", business(), "2023-04-25", "25.4807"),
        ("2023-05-01", business(), "2023-04-26", "15.9000"),
        ("2023-04-30", business(), "2023-04-26", "25.4807"),
        ("2023-05-01", business(GWH + 1), "2023-04-25", "19.0705"),
        ("2023-05-01", business(GWH + 1), None, "11.9000"),
        ("2023-05-01", business(100 * GWH + 1), None, "1.1870"),
        # 361/2023, promulgated on 15 September: back to 1 January.
        ("2023-01-01", business(), "2023-09-14", "25.4807"),
        ("2023-01-01", business(), "2023-09-15", "15.9000"),
        ("2023-04-30", business(100 * GWH), None, "11.9000"),
        ("2023-04-30", business(100 * GWH + 1, selected="yes"), None, "1.1870"),
        # 472/2023 § 3, promulgated on 13 December.
        ("2024-01-01", HOME, "2023-12-12", None),
        ("2024-01-01", HOME, "2023-12-13", "15.9000"),
        ("2024-12-31", business(GWH), None, "15.9000"),
        ("2024-12-31", business(GWH + 1), None, "11.9000"),
        ("2024-12-31", business(100 * GWH), None, "11.9000"),
        ("2024-12-31", business(100 * GWH + 1), None, "1.1870"),
        ("2025-01-01", HOME, None, None),
        ("2026-01-01", business(GWH), None, "14.071"),
        ("2026-01-01", business(GWH + 1), None, None),
        ("2027-01-01", HOME, None, None),
    ],
)
def test_system_operation(bundled, day, customer, issued_by, expected):
    assert rate(bundled, "urso/tps", day, customer, issued_by) == expected


@pytest.mark.parametrize(
    ("day", "customer", "issued_by", "expected"),
    [
        ("2017-01-01", {}, None, "7.049"),
        ("2018-01-01", {}, None, "6.8919"),
        ("2021-06-01", {}, None, None),
        ("2023-01-01", HOME, "2022-12-19", None),
        ("2023-01-01", HOME, "2022-12-20", "6.2976"),
        ("2023-01-01", business(selected="yes"), "2022-12-20", "6.2976"),
        # What was approved for the others is not on record.
        ("2023-04-30", business(), "2023-09-14", None),
        ("2023-05-01", business(), "2023-09-14", "6.2976"),
        ("2023-04-30", {}, "2023-09-15", "6.2976"),
        # 457/2023 § 5d, promulgated on 8 December: back to 1 October.
        ("2023-09-30", {"steady_load": "yes"}, None, "6.2976"),
        ("2023-10-01", {"steady_load": "yes"}, "2023-12-07", "6.2976"),
        ("2023-10-01", {"steady_load": "yes"}, "2023-12-08", "0.62976"),
        ("2023-12-31", {}, None, "6.2976"),
        # 472/2023 § 2.
        ("2024-01-01", HOME, None, "6.2976"),
        ("2024-01-01", business(100 * GWH), None, "6.2976"),
        ("2024-01-01", business(100 * GWH + 1), None, "0.62976"),
        ("2024-12-31", {"steady_load": "yes"}, None, "0.62976"),
        ("2025-01-01", HOME, None, None),
        ("2026-12-31", HOME, None, "10.9796"),
    ],
)
def test_system_services(bundled, day, customer, issued_by, expected):
    assert rate(bundled, "urso/tss", day, customer, issued_by) == expected


@pytest.mark.parametrize(
    ("day", "customer", "issued_by", "expected"),
    [
        ("2010-12-31", {}, None, None),
        ("2011-01-01", {}, "2010-11-11", None),
        ("2011-01-01", {}, "2010-11-12", "3.00"),
        ("2011-12-31", {}, None, "3.00"),
        ("2012-01-01", {}, None, None),
        ("2018-06-30", {}, None, "3.21"),
        ("2019-01-31", {"levy_share": "70"}, None, "3.27"),
        ("2019-02-01", {}, None, "3.27"),
        ("2019-02-01", {"levy_share": "70"}, "2019-01-18", "2.289"),
        ("2019-02-01", {"levy_share": "25"}, None, "0.8175"),
    ],
)
def test_the_nuclear_fund(bundled, day, customer, issued_by, expected):
    assert rate(bundled, "government/nuclear-fund", day, customer, issued_by) == expected


@pytest.mark.parametrize("tariff", ["slovakia/electricity-excise", "slovakia/gas-excise"])
def test_excise(bundled, tariff):
    days = "2008-06-30", "2008-07-01", "2009-12-31", "2010-01-01"
    rates = [rate(bundled, tariff, day, {"household": "no"}) for day in days]
    assert (rates, rate(bundled, tariff, "2010-01-01", HOME)) == (
        [None, "0.66", "0.66", "1.32"],
        "0",
    )


@pytest.mark.parametrize(
    ("day", "percent", "act"),
    [
        ("2010-12-31", 19, "222/2004 §27 gas 2004"),
        ("2011-01-01", 20, "222/2004 §85j gas"),
        ("2014-12-31", 20, "222/2004 §85j gas"),
        ("2015-01-01", 20, "222/2004 §27 gas 2015"),
        ("2025-01-01", 23, "222/2004 §27 gas"),
    ],
)
def test_vat(stocked, day, percent, act):
    bill = stocked.bill(day, day, ["slovakia/gas-excise"], kwh="1", set=HOME)
    assert [(tax.rate, tax.acts) for tax in bill.taxes] == [(Decimal(percent), (act,))]
