"""A bill that was just issued or corrected."""

from api.cli.render.bills import render_bill
from api.cli.render.printout import Heading, Printout
from api.cli.wording import label
from ledger.accounts.issuing import IssuedBill


def render_issued_bill(bill: IssuedBill) -> Printout:
    yield from render_bill(bill)
    yield Heading(_outcome(bill))
    if bill.outcome == "corrected":
        for change in bill.changes:
            before, after = (value or label("none") for value in (change.before, change.after))
            yield f"  {change.input}: {before} → {after}"


def _outcome(bill: IssuedBill) -> str:
    names = {"bill": bill.number, "supply_point": bill.supply_point}
    if bill.outcome == "unchanged":
        return label(
            "Nothing is new: bill {bill} for {supply_point} is on record already.", **names
        )
    if bill.outcome == "corrected":
        return label(
            "Corrected the inputs of bill {bill} for {supply_point}. "
            "`settle` records the difference.",
            **names,
        )
    return label("Issued bill {bill} for {supply_point}, dated {day}.", day=bill.date, **names)
