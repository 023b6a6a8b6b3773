"""Another system's bills and notes."""

import pytest

from tests.desk import amendment, correction, schedule
from tests.ledger.accounts.office import CUT, D1


def bill(net="1120.00", vat="224.00", number="F1", point="P", date="2025-01-15"):
    return f"{number},{date},{point},acme/T,2024-01-01,2024-12-31,10000,{net},{vat},"


@pytest.mark.parametrize("decision_first", [True, False])
def test_a_wrong_bill_is_a_mismatch_whenever_its_decision_is_recorded(new_office, decision_first):
    new_office.record(schedule("OLD", "2020-01-01", "1.00", more="to: 2022-12-31"))
    steps = [
        lambda: new_office.record(D1),
        lambda: new_office.take_over(bill("10120", "2024")).json,
    ]
    for step in steps if decision_first else reversed(steps):
        step()
    assert new_office.left() == ["mismatch"]
    [note] = new_office.settle("--mismatches")
    assert (note["gross"], note["unexplained"], note["acts"]) == ("-10800.00", "-10800.00", [])


@pytest.mark.parametrize("correction_first", [True, False])
def test_a_bill_that_followed_our_own_mistake_is_settled_by_its_correction(
    supplier, correction_first
):
    right = correction("D1", D1.replace("0.10", "0.09"))
    steps = [lambda: supplier.record(right), lambda: supplier.take_over(bill()).json]
    for step in steps if correction_first else reversed(steps):
        step()
    assert [(note["net"], note["acts"]) for note in supplier.settle()] == [("-100.00", ["D1"])]


def test_a_wrong_bill_does_not_ride_on_an_act(supplier):
    supplier.take_over(bill(vat="0.00"))
    assert [effect["cause"] for effect in supplier.preview(CUT)] == ["mismatch"]
    supplier.record(CUT)
    assert supplier.left() == ["mismatch"]
    [note] = supplier.settle("--mismatches")
    assert (note["gross"], note["unexplained"], note["acts"]) == ("104.00", "224.00", ["CUT"])


def test_a_small_error_is_settled_with_the_act_and_named(supplier):
    supplier.take_over(bill(net='"1 120,01 €"', vat='"224,00 €"'))
    supplier.record(CUT)
    settlement = supplier.settlement()
    assert [(n["gross"], n["unexplained"]) for n in settlement["documents"]] == [
        ("-120.01", "-0.01")
    ]
    assert "-0.01 is due to no act" in settlement["warnings"][0]


def test_a_note_on_an_imported_bill_is_split_by_rate(supplier):
    # December at 20 % and January at 19 %, each with 310 kWh and a fee: 41.00 net.
    supplier.take_over("F1,2025-02-05,P,acme/T,2024-12-01,2025-01-31,620,82.00,15.99,")
    supplier.record(amendment("M", "D1", "2025-09-01", "2024-01-01", "0.20"))
    [note] = supplier.settle()
    assert [(tax["rate"], tax["net"], tax["vat"]) for tax in note["taxes"]] == [
        ("19", "31.00", "5.89"),
        ("20", "31.00", "6.20"),
    ]


CREDIT = "C1,2025-09-15,P,acme/T,2024-01-01,2024-12-31,10000,-100.00,-20.00,F1"


@pytest.mark.parametrize("rows", [[bill(), CREDIT], ["C1,2025-09-15,,,,,,-100,-20,F1", bill()]])
def test_a_cut_that_the_other_system_credited_is_not_credited_again(cli, supplier, rows):
    supplier.record(CUT)
    receipt = supplier.take_over(*rows).json
    assert (receipt["recorded"], receipt["notes"], receipt["gross"]) == (2, 1, "1224.00")
    assert (supplier.take_over(*rows).json["unchanged"], supplier.left()) == (2, [])
    supplier.record(amendment("M", "D1", "2025-10-01", "2024-01-01", "0.08"))
    [note] = supplier.settle()
    assert (note["net"], note["acts"], note["unexplained"]) == ("-100.00", ["M"], None)
    entries = cli("statement P --json").json["documents"]
    assert [(e["number"], e["imported"], e["balance"]) for e in entries] == [
        ("F1", True, "1344.00"),
        ("C1", True, "1224.00"),
        ("N-000001", False, "1104.00"),
    ]
    assert cli("notes --out notes.csv --json").json["notes"] == 1
    assert cli("verify --json").json["ok"]


def test_a_credit_given_by_both_systems_is_a_mismatch(supplier):
    supplier.take_over(bill())
    supplier.record(CUT)
    assert supplier.nets() == ["-100.00"]
    supplier.take_over(CREDIT)
    assert supplier.left() == ["mismatch"]


def test_an_imported_note_for_a_new_reading_is_explained_once_that_is_recorded(supplier):
    supplier.take_over(bill(), CREDIT.replace("2025-09-15", "2025-02-15"))
    assert supplier.left() == ["mismatch"]
    supplier.issue(bill="--kwh 9000 --corrects F1")
    assert supplier.left() == []
    supplier.record(CUT)
    assert [(n["net"], n["inputs"], n["acts"]) for n in supplier.settle()] == [
        ("-90.00", [], ["CUT"])
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (bill("-100.00", "-20.00", "C1", "Q"), "name its bill in the column `corrects`"),
        (CREDIT.replace("2025-09-15", "2025-01-14"), "before bill F1"),
        (CREDIT.replace("2025-09-15", ""), "date: is missing"),
        (CREDIT.replace(",F1", ",F9"), "No bill or note 'F9'"),
        (CREDIT.replace(",P,", ",Q,"), "Bill F1 is for P, not for Q"),
        (CREDIT.replace("C1", "F1"), "F1 is on record with other content"),
    ],
)
def test_a_note_that_does_not_fit_its_bill_is_refused(supplier, row, cause):
    ran = supplier.take_over(bill(), row)
    assert (ran.status, cause in ran.err) == (1, True), ran.err


def test_a_file_with_notes_is_not_issued_as_bills(cli, supplier):
    supplier.take_over(bill(), CREDIT, options="--dry-run")
    assert "only an import takes those" in cli("issue old.csv").err
