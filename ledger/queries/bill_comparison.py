"""Setting a bill beside the same bill in another state of the ledger or of the law."""

from dataclasses import dataclass

from events.bills import Amounts
from events.fields import Day, Frozen
from events.requests import BillRequest
from ledger.queries import asking
from ledger.state.as_of import AsOf, Position
from ledger.state.view import LedgerView
from projections.bills.bill import Bill
from projections.bills.sums import difference


class OtherTime(Frozen):
    """The state to compare with. What it leaves open is the same as for the first bill."""

    other_position: Position | None = None
    other_issued_by: Day | None = None

    def beside(self, bill: Bill) -> AsOf | None:
        """Return the other state, or None if no comparison is asked for."""
        if self.other_position is None and self.other_issued_by is None:
            return None
        return AsOf(
            position=bill.position if self.other_position is None else self.other_position,
            issued_by=self.other_issued_by or bill.issued_by,
        )


@dataclass(frozen=True)
class BillComparison:
    other: Bill
    difference: Amounts
    """The first bill less the other."""


def compare(bill: Bill, request: BillRequest, other_view: LedgerView) -> BillComparison:
    """Bill the request again in `other_view`, and subtract that from `bill`."""
    other = asking.bill(other_view, request)
    return BillComparison(other, difference(bill, other))
