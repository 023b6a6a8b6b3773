"""A bill that was just issued or corrected."""

from api.cli.render.bills import render_bill
from api.cli.render.printout import Heading, Printout
from ledger.accounts.issuing import IssuedBill


def render_issued_bill(bill: IssuedBill) -> Printout:
    name = f"bill {bill.number} for {bill.supply_point}"
    yield from render_bill(bill)
    if bill.outcome == "unchanged":
        yield Heading(f"Nothing is new: {name} is on record already.")
    elif bill.outcome == "corrected":
        yield Heading(f"Corrected the inputs of {name}. `settle` records the difference.")
        for change in bill.changes:
            yield f"  {change.input}: {change.before or 'none'} → {change.after or 'none'}"
    else:
        yield Heading(f"Issued {name}, dated {bill.date}.")
