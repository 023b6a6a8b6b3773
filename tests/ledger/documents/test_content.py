"""What a document says, before it is given a format."""

from ledger.application import Ledger
from tests.ledger.accounts.office import CUT, THE_BILL
from tests.ledger.documents.samples import content


def test_a_note_takes_back_the_old_line_and_names_its_act(supplier):
    supplier.issue(bill=f"{THE_BILL} --customer C1 --advance 2024-06-15=1200")
    supplier.record(CUT)
    supplier.settle("--date 2025-09-10")
    with Ledger.open("tariff-ledger.sqlite") as ledger:
        bill, note = content(ledger, "B-000001"), content(ledger, "N-000001")
    assert [(str(tax.net), str(tax.vat)) for tax in bill.taxes_due] == [("120.00", "24.00")]
    assert [(line.side, str(line.net)) for line in note.lines] == [
        ("before", "-1000.00"),
        ("after", "900.00"),
    ]
    assert [cause.act.number for cause in note.causes] == ["CUT"]
    assert (bill.variable_symbol, note.variable_symbol) == ("1000000001", "2000000001")
