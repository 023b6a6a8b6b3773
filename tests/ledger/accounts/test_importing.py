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
