"""Working out the law and the inputs behind what a customer has been charged so far."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from events.accounts import BillIssued
from events.bills import Computed
from events.requests import BillRequest
from projections.accounts.account import BillHistory
from projections.accounts.recomputing import bill_under
from projections.bills.bill import Bill
from projections.bills.sums import agree
from projections.prices.state import LawState

_STATES_KEPT = 256
_REVISIONS_TRIED = 10


@dataclass(frozen=True)
class Baseline:
    """What a bill's last document rests on. A note explains the step from here to today."""

    state: LawState
    request: BillRequest
    bill: Bill | None
    """As today's arithmetic computes it. None if it has no price in that state."""

    def explains(self, history: BillHistory) -> bool:
        """Whether it comes to exactly what the customer has been charged."""
        return self.bill is not None and agree(self.bill, history.standing)


class Baselines:
    def __init__(self, now: LawState) -> None:
        self._now = now
        self._at = lru_cache(_STATES_KEPT)(self._state)

    def of(self, history: BillHistory) -> Baseline:
        basis = history.basis
        request = history.requests[basis.corrections]
        usual = _baseline(self._at(basis.position, basis.issued_by), request)
        if basis.position is not None or usual.explains(history):
            return usual
        return next((other for other in self._others(history) if other.explains(history)), usual)

    def _others(self, history: BillHistory) -> Iterator[Baseline]:
        """What else another system may have used: later inputs, or records since revised.

        When the bill was imported plays no part, so the order of recording decides nothing.
        """
        basis = history.basis
        for request in history.requests[basis.corrections :]:
            earlier = self._now.before_revisions(request.all_tariffs)[:_REVISIONS_TRIED]
            for position in (None, *earlier):
                yield _baseline(self._at(position, basis.issued_by), request)

    def _state(self, position: int | None, issued_by: date | None) -> LawState:
        if position is None:
            return self._now.as_issued_by(issued_by)
        return self._now.at(position, issued_by)


def charged_lines(history: BillHistory, baseline: Baseline) -> Computed | None:
    """The bill whose lines the customer was last charged: as stored, or else as recomputed."""
    stored = history.bill.figures if isinstance(history.bill, BillIssued) else None
    return stored if stored and len(history.bases) == 1 else baseline.bill or stored


def _baseline(state: LawState, request: BillRequest) -> Baseline:
    return Baseline(state, request, bill_under(state, request))
