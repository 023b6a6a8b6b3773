"""One supply point's bills, each with its corrections and notes: the fold of its events."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from events.accounts import (
    AccountEvent,
    BillCancelled,
    BillCorrected,
    BillImported,
    BillIssued,
    NoteIssued,
)
from events.bills import Amounts
from events.periods import Period
from events.requests import BillRequest
from projections.bills.sums import total_of
from projections.refusals import Conflict


@dataclass(frozen=True)
class Basis:
    """The law and the inputs that a bill was last squared with."""

    position: int
    issued_by: date | None
    request: BillRequest


@dataclass
class Billed:
    bill: BillIssued | BillImported
    basis: Basis
    requests: list[BillRequest]
    """As issued, and then as each correction gave them."""
    notes: list[NoteIssued] = field(default_factory=list)
    cancelled: bool = False

    @property
    def request(self) -> BillRequest:
        return self.requests[-1]

    @property
    def standing(self) -> Amounts:
        """What the customer has been charged: the bill and its notes."""
        return total_of([self.bill.figures, *self.notes])

    def days_of(self, tariff: str) -> list[Period]:
        return [] if self.cancelled else days_of(self.request, tariff)


@dataclass
class Account:
    supply_point: str
    bills: dict[str, Billed] = field(default_factory=dict)
    events: list[AccountEvent] = field(default_factory=list)

    @classmethod
    def of(cls, supply_point: str, events: Iterable[AccountEvent]) -> "Account":
        account = cls(supply_point)
        for event in events:
            account.apply(event)
        return account

    def apply(self, event: AccountEvent) -> None:
        self.events.append(event)
        match event:
            case BillIssued():
                basis = Basis(event.figures.position, event.figures.issued_by, event.request)
                self.bills[event.number] = Billed(event, basis, [event.request])
            case BillImported():
                # The other system cannot have known the acts that were issued after its bill.
                basis = Basis(event.position, event.date or event.request.end, event.request)
                self.bills[event.number] = Billed(event, basis, [event.request])
            case BillCorrected():
                self.bills[event.bill].requests.append(event.request)
            case BillCancelled():
                self.bills[event.bill].cancelled = True
            case NoteIssued():
                billed = self.bills[event.bill]
                billed.notes.append(event)
                billed.basis = Basis(event.position, None, billed.request)

    def same_as(self, request: BillRequest) -> Billed | None:
        """The bill that stands and has, or has had, these inputs."""
        same = (b for b in self.bills.values() if not b.cancelled and request in b.requests)
        return next(same, None)

    def refuse_overlap(self, request: BillRequest, but: str | None = None) -> None:
        for tariff in request.all_tariffs:
            for number, billed in self.bills.items():
                shared = (a & b for a in days_of(request, tariff) for b in billed.days_of(tariff))
                if number != but and (days := next(filter(None, shared), None)):
                    raise Conflict(
                        f"Bill {number} already charges {self.supply_point} for {tariff} {days}. "
                        "Correct or cancel that bill instead."
                    )


def days_of(request: BillRequest, tariff: str) -> list[Period]:
    return [phase.period for phase in request.phases(request.period) if tariff in phase.tariffs]
