"""A seller who is not registered for VAT, and a charge that bears none."""

from pathlib import Path

import pytest

from tests.desk import act_file, amendment, schedule
from tests.ledger.accounts.office import CUT, THE_BILL, YEAR

UNTAXED_FEE = schedule("D1", "2023-01-01", "0.10", fee="10", more="outside_vat: [fee]")
GROSS = schedule("G", "2023-01-01", "0.12", fee="10", more="vat_included: true, outside_vat: [fee]")


def totals(answer):
    return answer["net"], answer["vat"], answer["gross"]


def test_a_seller_without_vat_charges_none_on_a_bill_or_its_note(supplier):
    bill = supplier.issue(bill=f"{THE_BILL} --no-vat --advance 2024-06-15=1200").json
    assert totals(bill) == ("1120.00", "0.00", "1120.00")
    assert (bill["advances"]["vat"], bill["due"]) == ("0.00", "-80.00")
    assert all(line["outside_vat"] for line in bill["lines"])
    assert bill["taxes"][0]["acts"] == []
    supplier.record(CUT)
    assert list(map(totals, supplier.settle())) == [("-100.00", "0.00", "-100.00")]


def test_a_bill_with_vat_does_not_borrow_the_lines_of_one_without(supplier):
    for option, vat in [("--no-vat", "0.00"), ("", "224.00"), ("--no-vat", "0.00")]:
        assert supplier.cli(f"bill {YEAR} --kwh 10000 {option} --json").json["vat"] == vat


def test_a_price_with_vat_is_refused_for_such_a_seller(new_office):
    new_office.record(GROSS)
    ran = new_office.cli(f"bill {YEAR} --kwh 1 --no-vat")
    assert ran.status == 1
    assert "not registered" in ran.err


@pytest.mark.parametrize("act", [UNTAXED_FEE, GROSS])
def test_a_fee_outside_vat_stands_beside_taxed_energy(new_office, act):
    new_office.record(act)
    bill = new_office.issue(bill=THE_BILL).json
    assert [(tax["rate"], tax["net"], tax["vat"]) for tax in bill["taxes"]] == [
        ("0", "120.00", "0.00"),
        ("20", "1000.00", "200.00"),
    ]
    shown = new_office.cli("show B-000001 --json").json
    assert {line["component"]: line["outside_vat"] for line in shown["lines"]} == {
        "energy": False,
        "fee": True,
    }
    prices = new_office.cli("price acme/T --on 2024-01-01 --json").json["prices"]
    assert [(p["net"], p["gross"]) for p in prices if p["component"] == "fee"] == [("10", "10")]


def test_it_stays_outside_through_an_amendment_and_a_change_of_vat(new_office):
    new_office.record(UNTAXED_FEE, amendment("UP", "D1", "2024-01-01", "2024-12-01", fee="11"))
    bill = new_office.cli("bill acme/T --from 2024-12-01 --to 2025-01-31 --kwh 0 --json").json
    assert totals(bill) == ("22.00", "0.00", "22.00")


def test_a_ceiling_that_would_tax_it_is_a_conflict(new_office):
    listed = schedule(
        "L", "2023-01-01", "0.10", fee="12", kind="price_list", more="outside_vat: [fee]"
    )
    new_office.record(schedule("D", "2023-01-01", "0.10", fee="10"), listed)
    assert "only one of them puts it outside VAT" in new_office.cli(f"bill {YEAR} --kwh 1").err


def test_a_misspelt_component_is_refused(supplier):
    act = schedule("X", "2030-01-01", "1", fee="1", more="outside_vat: [fees]")
    Path("x.yaml").write_text(act_file(act))
    assert "fees, which this act does not price" in supplier.cli("record x.yaml").err


@pytest.mark.parametrize(("option", "vat"), [("--no-vat", "0.00"), ("", "60000.00")])
def test_many_bills_are_taxed_as_one_is(new_office, option, vat):
    new_office.record(UNTAXED_FEE)
    rows = (f"P{n},acme/T,2024-01-01,2024-12-31,10000" for n in range(300))
    Path("usage.csv").write_text("\n".join(["supply_point,tariff,from,to,kwh", *rows]))
    for command in ("rebill usage.csv --out bills.csv", "issue usage.csv --date 2025-01-15"):
        answer = new_office.cli(f"{command} {option} --json").json
        assert totals(answer)[:2] == ("336000.00", vat)
    new_office.record(CUT)
    credited = "-100.00" if option else "-120.00"
    assert {note["gross"] for note in new_office.settle()} == {credited}
    assert new_office.cli("verify").status == 0
