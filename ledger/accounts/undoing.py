"""Taking a document back by a further event: cancelling a bill, and reversing a note."""

from datetime import date
from typing import Literal

from events.accounts import AccountEvent, BillCancelled
from events.fields import Day, Frozen
from ledger.accounts.archive import Archive
from ledger.application import Ledger
from projections.accounts.dates import date_after_bill


class DocumentDate(Frozen):
    date: Day | None = None
    """Today, unless given."""


class Cancellation(Frozen):
    number: str
    supply_point: str
    outcome: Literal["cancelled", "unchanged"]


def cancel(ledger: Ledger, number: str, day: date | None, author: str) -> Cancellation:
    def decide(head: int) -> tuple[list[AccountEvent], Cancellation]:
        billed = Archive(ledger.log, head).existing_bill(number)
        point = billed.bill.supply_point
        if billed.cancelled:
            return [], Cancellation(number=number, supply_point=point, outcome="unchanged")
        dated = date_after_bill(billed, day, ledger.today())
        event = BillCancelled(supply_point=point, bill=number, date=dated)
        return [event], Cancellation(number=number, supply_point=point, outcome="cancelled")

    return ledger.commit(decide, author)
