"""How far the last whole settlement came, so that the next looks only at what is new.

The mark is derived, like the index. Without it, a settlement merely reads more bills.
"""

from collections.abc import Sequence
from typing import NamedTuple

import orjson

from events.accounts import BillIssued
from ledger.reviewing.selection import IndexRange, changed_since
from ledger.state.view import LedgerView
from ledger.store import index
from ledger.store.log import EventLog
from projections.bills.bill import ARITHMETIC

_NAME = f"settled by arithmetic {ARITHMETIC}"
_MOST_LEFT = 200_000


class SettledMark(NamedTuple):
    position: int = 0
    """Every bill equalled a fresh one at this position,"""
    left: Sequence[int] = ()
    """except for the bills at these."""

    @classmethod
    def of(cls, log: EventLog) -> "SettledMark":
        return next((cls(p, orjson.loads(left)) for p, left in log.derived(_NAME)), cls())

    def keep(self, log: EventLog) -> None:
        if self.position and len(self.left) <= _MOST_LEFT:
            log.keep(_NAME, self.position, orjson.dumps(list(self.left)).decode())


def open_since(log: EventLog, now: LedgerView, settled: int) -> list[IndexRange]:
    """Select the bills that may have become due a note after the position `settled`."""
    ranges = [IndexRange([index.TO_REVIEW, index.IMPORTED], settled, now.position)]
    firsts = [log.first_position(subject) for subject in (index.BILLS, index.IMPORTED)]
    if not settled and firsts[0] and _is_of_other_arithmetic(log, firsts[0]):
        return [*ranges, IndexRange([index.BILLS], 0, now.position)]
    first_bill = min(filter(None, firsts), default=now.position)
    return ranges + changed_since(log, now, max(settled, first_bill))


def _is_of_other_arithmetic(log: EventLog, position: int) -> bool:
    bill = log.at(position).data
    return isinstance(bill, BillIssued) and bill.figures.arithmetic != ARITHMETIC
