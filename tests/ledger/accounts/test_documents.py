"""Showing a bill or a note by its number, and reversing a note."""

import csv
from pathlib import Path

import pytest

from tests.desk import amendment, annulment
from tests.ledger.accounts.office import CUT, THE_BILL
from tests.served import assert_problem, serving


@pytest.fixture
def credited(supplier):
    supplier.issue(bill=THE_BILL)
    supplier.record(CUT)
    supplier.settle("--date 2025-09-15")
    return supplier


def test_a_bill_is_shown_as_issued_and_a_note_with_the_lines_that_moved(cli, credited):
    bill, note = (cli(f"show {number} --json").json for number in ("B-000001", "N-000001"))
    assert [line["amount"] for line in bill["lines"]] == ["1000.00", "120.00"]
    assert (bill["kind"], bill["gross"], bill["notes"]) == ("bill", "1344.00", ["N-000001"])
    assert [line["amount"] for line in note["lines"]] == ["-1000.00", "900.00"]
    assert (note["kind"], note["bill"], note["acts"]) == ("credit_note", "B-000001", ["CUT"])
    assert "Because of: CUT." in cli("show N-000001").out
    assert "1000.00" in cli("show B-000001").out


def test_each_of_many_notes_is_found_and_no_other(cli, supplier):
    for point in "PQRST":
        supplier.issue(point, THE_BILL)
    supplier.record(CUT)
    head = cli("checkpoint").json["size"]
    supplier.settle()
    found = [cli(f"show N-00000{n} --json").json["supply_point"] for n in range(1, 6)]
    assert found == list("PQRST")
    for asked in ("N-000000", "N-000006", "N-0000001", f"N-000001 --position {head}"):
        assert "No bill or note" in cli(f"show {asked}").err


def test_an_imported_document_has_only_its_totals(cli, supplier):
    bill = "2025/1,2025-01-15,P,acme/T,2024-01-01,2024-12-31,10000,1120,224,"
    supplier.take_over(bill, "C1,2025-09-15,,,,,,-100,-20,2025/1")
    assert [cli(f"show {n} --json").json["gross"] for n in ("2025/1", "C1")] == [
        "1344.00",
        "-120.00",
    ]
    assert "only its totals" in cli("show C1").out


def test_a_reversed_note_is_as_if_it_had_not_been_issued(cli, credited):
    reversal = cli("reverse N-000001 --date 2025-09-16 --json").json
    assert (reversal["number"], reversal["gross"]) == ("N-000002", "120.00")
    assert "due a note of -120.00" in reversal["warnings"][0]
    assert cli("reverse N-000001 --json").json["outcome"] == "unchanged"
    assert cli("show N-000001 --json").json["reversed_by"] == "N-000002"
    assert [(n["number"], n["gross"], n["acts"]) for n in credited.settle()] == [
        ("N-000003", "-120.00", ["CUT"])
    ]
    cli("notes --out notes.csv")
    with Path("notes.csv").open(newline="") as file:
        rows = [(row["type"], row["vat_rate"], row["inputs"]) for row in csv.DictReader(file)]
    assert rows[1] == ("debit_note", "20", "reverses N-000001")
    assert cli("verify --json").json["ok"]


def test_nothing_is_due_after_a_reversal_whose_cause_is_gone(cli, credited):
    credited.record(annulment("COURT", "CUT", "2025-10-01"))
    assert cli("reverse N-000001 --json").json["warnings"] == credited.settle() == []
    assert cli("statement P --json").json["balance"]["gross"] == "1344.00"


def test_only_a_bills_last_note_can_be_reversed(cli, credited):
    credited.record(amendment("M", "D1", "2025-10-01", "2024-01-01", "0.08"))
    credited.settle()
    assert "N-000002 builds on N-000001" in cli("reverse N-000001").err
    assert [cli(f"reverse N-00000{n}").status for n in (2, 3, 1)] == [0, 1, 0]
    assert "is a bill, not a note" in cli("reverse B-000001").err
    assert "is reversed" in cli("cancel N-000001").err
    assert credited.nets() == ["-200.00"]


def test_both_work_over_http_under_a_token(cli, credited):
    scopes = "--scope accounts:read --scope accounts:write"
    token = {"Authorization": f"Bearer {cli(f'token create t {scopes} --json').json['token']}"}
    with serving("tariff-ledger.sqlite") as http:
        assert http.get("/v1/documents/B-000001").status_code == 401
        reversal = http.post("/v1/reversals", json={"note": "N-000001"}, headers=token).json()
        shown = http.get(f"/v1/documents/{reversal['number']}", headers=token).json()
        assert shown == cli("show N-000002 --json").json
        assert http.get("/v1/notes", headers=token).json()["notes"][1]["reverses"] == "N-000001"
        assert_problem(http.get("/v1/documents/N-000009", headers=token), 404, "No bill or note")
        days = {"tariffs": ["acme/T"], "from": "2024-01-01", "to": "2024-06-30"}
        kept = http.post("/v1/bills", json=days | {"corrects": "B-000001"}, headers=token).json()
        # The 10,000 kWh stay, at 0.09, with six fees.
        assert kept["net"] == "960.00"
        assert_problem(http.post("/v1/bills", json=days, headers=token), 422, "supply point")
