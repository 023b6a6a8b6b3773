"""Advances, and what is left to pay or to get back. The expected figures are worked by hand."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from tests.desk import schedule
from tests.ledger.accounts.office import CUT, THE_BILL

WINTER = "acme/T --from 2024-12-01 --to 2025-01-31 --kwh 0"
"""10.00 at 20 % and 10.00 at 19 %, which makes 23.90."""


def paid(answer):
    return *answer["advances"].values(), answer["due"]


def rows(office, command, *names):
    assert office.cli(f"{command} --out out.csv").status == 0
    with Path("out.csv").open(encoding="utf-8") as file:
        return [[row[name] for name in names] for row in csv.DictReader(file)]


def test_each_advance_has_its_own_rounded_vat(supplier):
    """35.00 holds 5.83, so twelve hold 69.96, and not a sixth of 420.00."""
    advances = " ".join(f"--advance 2024-{month:02}-15=35" for month in range(1, 13))
    bill = supplier.issue(bill=f"{THE_BILL} {advances}").json
    assert (bill["gross"], *paid(bill)) == ("1344.00", "350.04", "69.96", "420.00", "924.00")


def test_an_advance_bears_the_rate_of_its_own_day(supplier):
    advances = "--advance 2024-12-15=12 --advance 2025-01-15=23.80 --vat-date 2025-01-31"
    bill = supplier.issue(bill=f"{WINTER} {advances}").json
    assert (bill["gross"], *paid(bill)) == ("23.80", "30.00", "5.80", "35.80", "-12.00")
    assert rows(supplier, "bills", "vat_rate", "net", "advances_net", "advances_vat", "due") == [
        ["19", "20.00", "20.00", "3.80", "0.00"],
        ["20", "0.00", "10.00", "2.00", "-12.00"],
    ]


def test_notes_for_prices_corrections_and_a_cancellation_keep_what_is_due_right(supplier):
    supplier.issue(bill=f"{THE_BILL} --advance 2024-06-15=1200")
    supplier.record(CUT)
    assert [note["due"] for note in supplier.settle()] == ["-120.00"]
    assert supplier.cli("bill --issue --corrects B-000001 --advance 2024-06-15=1260").status == 0
    [note] = supplier.settle()
    assert (note["gross"], *paid(note)) == ("0.00", "50.00", "10.00", "60.00", "-60.00")
    assert supplier.cli("statement P --json").json["due"] == "-36.00"
    supplier.cli("cancel B-000001")
    assert [note["due"] for note in supplier.settle()] == ["36.00"]
    assert rows(supplier, "notes", "type", "gross", "due", "variable_symbol") == [
        ["credit_note", "-120.00", "-120.00", "2000000001"],
        ["credit_note", "0.00", "-60.00", "2000000002"],
        ["credit_note", "-1224.00", "36.00", "2000000003"],
    ]
    assert supplier.cli("verify").status == 0


def test_a_reversal_gives_a_corrected_advance_back(supplier):
    supplier.issue(bill=f"{THE_BILL} --advance 2024-06-15=1200")
    supplier.cli("bill --issue --corrects B-000001 --unset advance")
    assert [note["due"] for note in supplier.settle()] == ["1200.00"]
    supplier.cli("reverse N-000001")
    assert supplier.cli("statement P --json").json["due"] == "144.00"


def test_advances_against_a_capped_price_with_vat(new_office):
    """The cap's 0.06 with VAT makes 600.00, and the fees 144.00."""
    listed = schedule(
        "L", "2023-01-01", "0.12", fee="12", kind="price_list", more="vat_included: true"
    )
    cap = """
- {kind: cap, party: rival, number: C, from: 2024-01-01, vat_included: true,
   prices: [{tariff: acme/T, component: energy, price: 0.06, unit: EUR/kWh}]}"""
    new_office.record(listed, cap)
    bill = new_office.issue(bill=f"{THE_BILL} --advance 2024-06-15=600").json
    assert (bill["gross"], *paid(bill)) == ("744.00", "500.00", "100.00", "600.00", "144.00")


def usage(*cells, header="supply_point,tariff,from,to,kwh,zaplatené zálohy"):
    Path("usage.csv").write_text("\n".join([header, *cells]), encoding="utf-8")


def test_a_total_that_would_need_two_rates_is_refused_until_it_is_dated(supplier):
    usage("P,acme/T,2024-12-01,2025-01-31,0,35.80")
    assert "20" in (ran := supplier.cli("issue usage.csv")).err
    assert ran.status == 1
    Path("paid.csv").write_text("supply_point,day,gross\nP,2024-12-15,12\nP,2025-01-15,23.80\n")
    assert supplier.cli("issue usage.csv --advances paid.csv").status == 0
    assert paid(supplier.cli("show B-000001 --json").json) == ("30.00", "5.80", "35.80", "-11.90")


@pytest.mark.parametrize(
    ("advance", "cause"),
    [
        ("", "paid.csv: has no rows"),
        ("P,2024-06-15,100.01", "100.01"),
        ("P,2024-06-15,100\nQ,2024-06-15,5", "paid.csv:3"),
        ("P,2024-06-15,100\nP,2025-01-05,5", "paid.csv:3"),
        ("P,2024-06-15,99.999\nP,2024-06-16,0.001", "cents"),
        ("P,2024-06-15,110\nP,2024-06-16,-10", "negative"),
    ],
)
def test_no_dated_advance_is_lost_or_bent(supplier, advance, cause):
    usage("P,acme/T,2024-01-01,2024-12-31,1,100")
    Path("paid.csv").write_text(f"supply_point,day,gross\n{advance}\n")
    ran = supplier.cli("issue usage.csv --advances paid.csv --decimal point")
    assert (ran.status, cause in ran.err) == (1, True), ran.err
    assert supplier.cli("show B-000001").status == 1


def test_an_imported_bill_keeps_its_advances_through_a_note(supplier):
    header = "number,supply_point,tariff,from,to,kwh,billed_net,billed_vat,advances,customer"
    usage("F1,P,acme/T,2024-01-01,2024-12-31,10000,1120,224,1200,C1", header=header)
    assert supplier.cli("import usage.csv").status == 0
    supplier.record(CUT)
    assert [(note["due"], note["customer"]) for note in supplier.settle()] == [("-120.00", "C1")]
    assert supplier.cli("statement --customer C1 --json").json["due"] == "24.00"
    assert "Statement of customer C1 at position" in supplier.cli("statement --customer C1").out
    assert "Výpis odberateľa C1 k pozícii" in supplier.cli("--lang sk statement --customer C1").out


def test_many_bills_with_advances_are_exported_and_verified(supplier):
    usage(*(f"P{n},acme/T,2024-01-01,2024-12-31,10000,{12 * n}" for n in range(200)))
    assert supplier.cli("issue usage.csv").status == 0
    found = rows(supplier, "bills", "advances_vat", "due")
    assert [list(map(Decimal, row)) for row in found] == [
        [2 * n, 1344 - 12 * n] for n in range(200)
    ]
    assert supplier.cli("verify").status == 0
