"""Customers' ids, and the numbers and symbols of their documents."""

from pathlib import Path

import pytest

from tests.ledger.accounts.office import CUT, THE_BILL

HALVES = "--from 2024-01-01 --to 2024-06-30", "--from 2024-07-01 --to 2024-12-31"


def test_two_tenants_of_one_point_have_their_own_balances(supplier):
    for customer, days, kwh in zip(("C1", "C2"), HALVES, (1000, 2000), strict=True):
        supplier.issue(bill=f"acme/T {days} --kwh {kwh} --customer {customer}")
    supplier.record(CUT)
    supplier.settle()
    own = supplier.cli("statement --customer C2 --json").json
    assert [entry["number"] for entry in own["documents"]] == ["B-000002", "N-000002"]
    assert own["due"] == "288.00"
    assert "2 customers" in supplier.cli("statement P --json").json["warnings"][0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{THE_BILL} --supply-point Q --customer c1", "letter case"),
        (f"{THE_BILL} --supply-point Q --customer 'Vzorový Odberateľ'", "looks like a name"),
        ("--corrects B-000001 --customer C2", "another customer"),
        ("--corrects B-000001 --unset customer", "another customer"),
    ],
)
def test_a_doubtful_customer_is_refused(supplier, line, cause):
    supplier.issue(bill=f"{THE_BILL} --customer C1")
    ran = supplier.cli(f"bill {line} --issue")
    assert (ran.status, cause in ran.err) == (1, True), ran.err


def test_each_series_is_without_gaps_and_no_symbol_repeats(supplier):
    rows = (f"R{n},acme/T,2024-01-01,2024-12-31,100" for n in range(150))
    Path("usage.csv").write_text("\n".join(["supply_point,tariff,from,to,kwh", *rows]))
    supplier.issue("P", THE_BILL)
    assert supplier.cli("issue usage.csv --series 2026").status == 0
    supplier.issue("Q", THE_BILL)
    supplier.issue("S", f"{THE_BILL} --series 2026")
    supplier.record(CUT)
    assert supplier.settle("--series 2026")[-1]["number"] == "N-2026-000153"
    supplier.cli("reverse N-2026-000007")
    symbols = {
        "B-000001": "1000000001",
        "B-2026-000001": "1000000002",
        "B-2026-000150": "1000000151",
        "B-000002": "1000000152",
        "B-2026-000151": "1000000153",
        "N-2026-000007": "2000000007",
        "N-000001": "2000000154",
    }
    assert {n: supplier.cli(f"show {n} --json").json["variable_symbol"] for n in symbols} == symbols
    assert supplier.cli("verify").status == 0
    assert supplier.cli("reindex").status == 0
    assert supplier.issue("T", f"{THE_BILL} --series 2026").json["number"] == "B-2026-000152"


def test_a_series_that_another_system_used_is_refused(supplier):
    supplier.take_over("B-2026-000009,,Q,acme/T,2024-01-01,2024-12-31,0,120,24,")
    assert "another series" in supplier.issue(bill=f"{THE_BILL} --series 2026").err


@pytest.mark.parametrize(("point", "count"), [("24ZZS0000000001V", 0), ("24ZZS0000000002V", 1)])
def test_a_wrong_check_character_earns_a_warning(supplier, point, count):
    assert sum("EIC" in text for text in supplier.issue(point, THE_BILL).json["warnings"]) == count
    Path("usage.csv").write_text(
        f"supply_point,tariff,from,to,kwh\n{point},acme/T,2023-01-01,2023-12-31,1"
    )
    assert sum("EIC" in w for w in supplier.cli("issue usage.csv --json").json["warnings"]) == count
