"""One commit of account events in the making, and the accounts as it would leave them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from events.accounts import AccountEvent, BillImported, BillIssued, Document, NoteImported
from events.envelope import EncodedEvent
from events.fields import Day, Frozen
from events.messages import Message
from events.numbering import BILL_PREFIX, NOTE_PREFIX, NumberSeries, OwnNumber, stem_of
from events.refusals import BadInput, Conflict
from events.requests import BillRequest
from ledger.accounts.spool import Spool, SpooledEvent
from ledger.application import Ledger
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf
from ledger.state.lookalikes import folded
from projections.accounts.account import Account, BillHistory
from projections.accounts.corrections import InputChange
from projections.accounts.dates import refuse_far_ahead
from projections.accounts.overlaps import Overlap, overlaps
from projections.bills.bill import Bill

Outcome = Literal["issued", "imported", "corrected", "unchanged"]

_ACCOUNTS_KEPT = 64


class IssueOptions(Frozen):
    date: Day | None = None
    """Today, unless given."""
    series: NumberSeries | None = None
    """The series to number new bills in, such as a year."""
    allow_uncertain: bool = False
    allow_overlap: bool = False
    """Accept a bill that charges for the same consumption as another."""


@dataclass(frozen=True)
class IssueResult:
    history: BillHistory
    outcome: Outcome
    computed: Bill | None = None
    warnings: Sequence[Message] = ()
    """Beyond the computed bill's own."""
    changes: Sequence[InputChange] = ()


class PendingEvents:
    """The accounts at `head`, with the events that are to follow."""

    def __init__(self, ledger: Ledger, head: int, options: IssueOptions) -> None:
        self.options, self.today = options, ledger.today()
        refuse_far_ahead(options.date, self.today)
        self.repository = AccountRepository(ledger.log, head)
        self.law = ledger.view(AsOf(position=head))
        self.events = Spool()
        self.names_a_new_bill = False
        """Whether a warning has named a bill of this commit, whose number must then stay."""
        self._accounts: dict[str, Account] = {}

    def add(self, event: AccountEvent) -> None:
        self.account(event.supply_point).apply(event)
        number = folded(event.number) if isinstance(event, BillImported | NoteImported) else None
        customer = event.request.customer if isinstance(event, BillIssued | BillImported) else None
        self.events.add(
            [
                SpooledEvent(
                    folded(event.supply_point),
                    number,
                    customer and folded(customer),
                    *EncodedEvent.of(event),
                )
            ]
        )

    def add_encoded(self, events: Sequence[SpooledEvent]) -> None:
        """Add events that need no check, since they are clear of all others."""
        if events and self._accounts:
            points = {event.point for event in events}
            self._accounts = {p: a for p, a in self._accounts.items() if folded(p) not in points}
        self.events.add(events)

    def account(self, supply_point: str) -> Account:
        """Return a supply point's account. It may be new, unless its id is a near miss."""
        account = self._accounts.pop(supply_point, None) or self._load(supply_point)
        self._accounts[supply_point] = account
        if len(self._accounts) > _ACCOUNTS_KEPT:
            del self._accounts[next(iter(self._accounts))]
        return account

    def _load(self, supply_point: str) -> Account:
        account, like = self.repository.account(supply_point), None
        for event in self._spooled("point", supply_point):
            if event.supply_point == supply_point:
                account.apply(event)
            else:
                like = event.supply_point
        if not account.events and (
            like := like or self.repository.supply_points.like(supply_point)
        ):
            raise Conflict("lookalike_supply_point", typed=supply_point, recorded=like)
        return account

    def is_own_number(self, number: str) -> bool:
        """Say whether a number is like those of a series that the ledger gives out."""
        own = OwnNumber.read(folded(number).upper())
        return own is not None and (not own.series or stem_of(*own[:2]) in self._named_series)

    @cached_property
    def _named_series(self) -> set[str]:
        return {
            stem
            for each in (BILL_PREFIX, NOTE_PREFIX)
            for stem in self.repository.named_series(each)
        }

    def check_customer(self, customer: str | None) -> None:
        """Refuse a customer's id that looks like a name, or is a near miss of another's."""
        if customer and looks_like_a_name(customer):
            raise BadInput("customer_looks_like_name", customer=customer)
        if customer and not self.repository.has_customer(customer):
            like = self.events.spellings([folded(customer)]).get(folded(customer))
            if like != customer and (like := like or self.repository.customers.like(customer)):
                raise Conflict("lookalike_customer", typed=customer, recorded=like)

    def document(self, number: str) -> Document | None:
        """Return what has this number, if anything. A near miss of another number is refused."""
        new = self._new_documents(number)
        known = new.get(number) or self.repository.document(number)
        if not known and (like := next(iter(new), None) or self.repository.numbers.like(number)):
            raise Conflict("lookalike_number", typed=number, recorded=like)
        return known

    def bill(self, number: str, supply_point: str | None) -> BillHistory:
        new = self._new_documents(number).get(number)
        bill = new if isinstance(new, BillImported) else self.repository.existing_bill(number).bill
        if supply_point not in (None, bill.supply_point):
            raise Conflict(
                "bill_of_other_supply_point",
                bill=number,
                recorded=bill.supply_point,
                given=supply_point,
            )
        return self.account(bill.supply_point).bills[number]

    def _new_documents(self, like: str) -> dict[str, Document]:
        return {e.number: e for e in self._spooled("number", like) if isinstance(e, Document)}

    def _spooled(self, column: Literal["point", "number"], like: str) -> Iterator[AccountEvent]:
        found = self.events.find(column, [folded(like)])
        return (EncodedEvent(each.kind, each.data).decoded() for each in found)

    def check_overlaps(
        self, supply_point: str, request: BillRequest, corrects: BillHistory | None = None
    ) -> list[Message]:
        """Refuse to charge for a consumption twice, and return warnings where that may be so."""
        account, but = self.account(supply_point), corrects.bill.number if corrects else None
        accepted = set(overlaps(self.law, account, corrects.request, but)) if corrects else set()
        found = [o for o in overlaps(self.law, account, request, but) if o not in accepted]
        for overlap in found:
            if overlap.is_certain and not self.options.allow_overlap:
                code = "billed_already" if overlap.bill else "tariffs_overlap"
                raise Conflict(code, overlap=_described(overlap, supply_point))
        self.names_a_new_bill |= any(o.bill and not self.repository.document(o.bill) for o in found)
        return [_described(overlap, supply_point) for overlap in _first_of_each_pair(found)]


def looks_like_a_name(customer: str) -> bool:
    """Say whether an id is several words with no digit. A name must never enter the log."""
    return " " in customer and not any(map(str.isdigit, customer))


def _first_of_each_pair(found: Iterable[Overlap]) -> Iterable[Overlap]:
    firsts: dict[object, Overlap] = {}
    for overlap in found:
        firsts.setdefault((overlap.tariff, overlap.bill, overlap.other), overlap)
    return firsts.values()


def _described(overlap: Overlap, supply_point: str) -> Message:
    tariff, other, days, subject = overlap.tariff, overlap.other, overlap.days, overlap.subject
    if overlap.bill is None:
        return Message("overlap_in_bill", tariff=tariff, other=other, subject=subject, days=days)
    same = Message(
        "overlap_with_bill", bill=overlap.bill, supply_point=supply_point, other=other, days=days
    )
    if tariff == other:
        return same
    return Message("overlap_of_charge_with_bill", **same.params, tariff=tariff, subject=subject)
