"""One consumption is billed once, however its tariffs and its supply point are written."""

from pathlib import Path

import pytest

from tests.desk import schedule
from tests.ledger.accounts.office import JANUARY

YEAR = "--from 2018-01-01 --to 2018-12-31 --kwh 1000"
DD1, DD2 = (f"zse-energia/{code} {YEAR}" for code in ("DD1", "DD2"))
RIVAL = schedule("R", "2023-01-01", "0.50").replace("acme", "rival")


def test_two_tariffs_of_one_supplier_are_refused_for_the_same_days(new_office):
    new_office.issue(bill=DD2)
    ran = new_office.issue(bill=DD1)
    assert (ran.status, "B-000001 already charges P for zse-energia/DD2" in ran.err) == (1, True)
    allowed = new_office.issue(bill=f"{DD1} --allow-overlap").json
    assert (allowed["number"], "DD1 charges for energy" in allowed["warnings"][0]) == (
        "B-000002",
        True,
    )
    # The overlap was accepted once, so it does not stand in the way of a new reading.
    assert new_office.issue(bill="--kwh 900 --corrects B-000002").json["outcome"] == "corrected"


def test_a_change_of_tariff_must_not_share_its_day(new_office):
    new_office.issue(bill=DD2.replace("12-31", "07-01"))
    assert "on 2018-07-01" in new_office.issue(bill=DD1.replace("01-01", "07-01")).err
    assert new_office.issue(bill=DD1.replace("01-01", "07-02")).json["warnings"] == []
    assert "on 2018-07-01" in new_office.issue(bill="--from 2018-07-01 --corrects B-000002").err


def test_two_tariffs_of_one_supplier_are_refused_on_one_bill(new_office):
    assert "both charge for energy" in new_office.issue(bill=f"zse-energia/DD1 {DD2}").err


def test_an_imported_bill_and_the_rows_of_a_file_are_held_to_the_same(cli, new_office):
    row = "F1,2019-01-15,P,zse-energia/DD2,2018-01-01,2018-12-31,1000,53.00,10.60,"
    rows = row, row.replace("F1", "F2").replace("DD2", "DD1")
    assert "old.csv:3: Bill F1 already charges P" in new_office.take_over(*rows).err
    assert "old.csv:3: Bill B-000001 already charges P" in cli("issue old.csv").err
    assert new_office.take_over(*rows, options="--allow-overlap").json["recorded"] == 2


def test_a_bill_imported_before_its_prices_are_known_still_overlaps(office):
    office.record(schedule("B", "2023-01-01", "0.50").replace("tariff: T", "tariff: U"))
    row = "F1,2022-02-01,P,acme/T,2022-01-01,2022-01-31,1,1.00,0.20,"
    assert (
        "already charges" in office.take_over(row, row.replace("F1", "F2").replace("/T", "/U")).err
    )


@pytest.mark.parametrize("order", [1, -1])
def test_a_tariff_and_one_that_it_includes_are_refused_on_separate_bills(office, order):
    office.record(
        RIVAL.replace("energy", "all").replace(
            "from:", "tariffs: [{code: T, includes: [acme/T]}], from:"
        )
    )
    first, second = [f"{JANUARY} --kwh 1", f"{JANUARY.replace('acme', 'rival')} --kwh 1"][::order]
    office.issue(bill=first)
    assert "charges for acme/T again" in office.issue(bill=second).err


def test_another_supplier_warns_and_a_levy_or_another_commodity_does_not(office):
    gas = schedule("G", "2023-01-01", "0.04", more="commodity: gas").replace(
        "tariff: T", "tariff: G"
    )
    office.record(RIVAL, gas)
    office.issue()
    for tariff, warnings in [("government/nuclear-fund", 0), ("acme/G", 0), ("rival/T", 1)]:
        issued = office.issue(bill=JANUARY.replace("acme/T", f"{tariff} --kwh 1")).json
        assert sum("already charges" in text for text in issued["warnings"]) == warnings


@pytest.mark.parametrize("typed", ["om-001", "'OM -001'", "'OM-0\u200b01'", "\uff2f\uff2d-001"])
def test_an_id_that_differs_only_in_case_or_spaces_is_refused(office, typed):
    for point in ("OM-000", "OM-001", "OM-0011", "Om-002", "'O M'", "om-0"):
        assert office.issue(point).status == 0
    assert "differs from 'OM-001' only" in office.issue(typed).err


def test_such_an_id_is_found_among_many_and_within_a_file(cli, office):
    def usage(*points):
        rows = (f"{point},acme/T,2023-01-01,2023-01-31,1" for point in points)
        Path("usage.csv").write_text("\n".join(["supply_point,tariff,from,to,kwh", *rows]))
        return cli("issue usage.csv")

    assert usage(*(f"Old {n}" for n in range(30))).status == 0
    faults = usage(*(f"New {n}" for n in range(30)), "old7", "NEW 3").err
    assert "from 'Old 7'" in faults
    assert "from 'New 3'" in faults
    assert "Did you mean 'Old 7'?" in cli("statement OLD7").err


def test_an_imported_number_must_not_look_like_another(office):
    row = "F1,2023-02-01,P,acme/T,2023-01-01,2023-01-31,1,1.00,0.20,"
    office.take_over(row)
    assert "from 'F1' only" in office.take_over(row.replace("F1", "f 1").replace(",P,", ",Q,")).err
    assert "own numbers" in office.take_over(row.replace("F1", "b-000001")).err


def test_a_repeat_is_known_whatever_the_order_of_its_tariffs(office):
    days = "--from 2023-01-01 --to 2023-01-31 --kwh 1"
    office.issue(bill=f"acme/T government/nuclear-fund {days}")
    again = office.issue(bill=f"government/nuclear-fund acme/T {days} --strict").json
    assert (again["number"], again["outcome"]) == ("B-000001", "unchanged")


def test_days_that_a_correction_gave_up_can_be_billed(office):
    office.issue()
    office.issue(bill="--kwh 90 --corrects B-000001")
    again = office.issue().json
    assert (again["outcome"], "since been corrected" in again["warnings"][0]) == ("unchanged", True)
    office.issue(bill="--from 2023-02-01 --to 2023-02-28 --corrects B-000001")
    assert office.issue().json["number"] == "B-000002"
