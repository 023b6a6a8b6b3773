"""Dated attributes, changes of tariff, and who may have a tariff."""

import pytest

from events.refusals import BadInput
from tests.desk import amounts

YEAR = ("2019-01-01", "2019-12-31")


def test_aid_granted_from_may(stocked):
    changes = [{"from": "2026-05-01", "set": {"aid": "yes"}}]
    bill = stocked.bill(
        "2026-01-01", "2026-12-31", ["energetika-slovensko/DD2"], kwh=3650, changes=changes
    )
    assert amounts(bill) == ["21.48", "176.04", "268.52"]  # 1200 * 0.1467, 2450 * 0.1096


def test_a_later_attribute_is_checked_like_the_first(stocked):
    changes = [{"from": "2019-05-01", "set": {"aid": "yes"}}]
    with pytest.raises(BadInput, match="attribute 'aid'"):
        stocked.bill(*YEAR, ["zse-energia/DD2"], kwh=1, changes=changes)


def change_of_tariff(desk, **fields):
    readings = [
        {"day": "2018-12-31", "kwh": 0},
        {"day": "2019-04-15", "kwh": 1000, "new_meter": {"kwh_vt": 0, "kwh_nt": 0}},
        {"day": "2019-12-31", "kwh_vt": 500, "kwh_nt": 2000},
    ]
    changes = [{"from": "2019-04-16", "tariffs": ["zse-energia/DD4"]}]
    return desk.bill(*YEAR, ["zse-energia/DD2"], readings=readings, changes=changes, **fields)


def test_a_change_of_tariff_shares_its_month(stocked):
    # 3.5 and 8.5 months at 0.65; 1000 * 0.0452; 500 * 0.0522; 2000 * 0.0292
    assert amounts(change_of_tariff(stocked)) == ["2.28", "45.20", "5.53", "26.10", "58.40"]


@pytest.mark.parametrize(
    ("since", "attributes", "warns"),
    [
        ("2018-04-15", {}, False),
        ("2018-04-16", {}, False),
        ("2018-04-17", {}, True),
        ("2018-04-17", {"use_changed": "yes"}, False),
    ],
)
def test_a_tariff_is_kept_for_twelve_months(stocked, since, attributes, warns):
    bill = change_of_tariff(stocked, tariff_since=since, set=attributes)
    assert ["12 months" in warning for warning in bill.warnings] == [True] * warns


@pytest.mark.parametrize(
    ("tariff", "attributes", "warns"),
    [
        ("kordservice/DD2", {}, False),
        ("kordservice/DD2", {"distribution_rate": "D1"}, False),
        ("kordservice/DD2", {"distribution_rate": "D3"}, True),
        ("kordservice/DMP1", {"distribution_rate": "C2"}, True),
        ("zse-energia/DMP1", {"kwh_two_years_before": "29999"}, False),
        ("zse-energia/DMP1", {"kwh_two_years_before": "30000"}, False),
        ("zse-energia/DMP1", {"kwh_two_years_before": "30000.1"}, True),
        ("zse-energia/DMP1", {"supplied_all_that_year": "no"}, True),
        ("zse-energia/DD2", {"household": "no"}, True),
    ],
)
def test_a_breach_that_the_inputs_show_warns_and_changes_no_amount(
    stocked, tariff, attributes, warns
):
    plain, bill = (stocked.bill(*YEAR, [tariff], kwh=100, set=given) for given in ({}, attributes))
    assert ["breaks a condition" in warning for warning in bill.warnings] == [True] * warns
    assert bill.lines == plain.lines


def test_a_service_that_no_tariff_offers_is_refused(stocked):
    services = [{"component": "reconnection", "day": "2019-02-01"}]
    with pytest.raises(BadInput, match="exactly one fee for reconnection"):
        stocked.bill(*YEAR, ["zse-energia/DD2"], kwh=1, services=services)
