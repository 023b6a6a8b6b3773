"""Deciding which account events a bill becomes, or why it is refused."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

from events.accounts import AccountEvent, BillCorrected, BillImported, BillIssued
from events.bills import Amounts, Computed
from events.fields import Day, Frozen
from events.requests import BillRequest
from ledger import asking, names
from ledger.accounts.archive import BILL_PREFIX, NOTE_PREFIX, Archive
from ledger.application import Ledger
from ledger.questions import AsOf
from ledger.snapshot import Snapshot
from projections.accounts.account import Account, Billed
from projections.bills.bill import Bill
from projections.refusals import BadInput, Conflict

Outcome = Literal["issued", "imported", "corrected", "unchanged"]


class IssueOptions(Frozen):
    date: Day | None = None
    """Today, unless given."""
    allow_uncertain: bool = False


@dataclass(frozen=True)
class Taken:
    billed: Billed
    outcome: Outcome
    computed: Bill | None = None


class Counter:
    """One commit of account events in the making."""

    def __init__(self, archive: Archive, law: Snapshot, day: date, options: IssueOptions) -> None:
        self._archive, self._law, self._options = archive, law, options
        self._day = options.date or day
        self._accounts: dict[str, Account] = {}
        self._numbers: Iterator[str] = archive.bill_numbers()
        self._imported: dict[str, BillImported] = {}
        self.events: list[AccountEvent] = []

    def compute(self, request: BillRequest) -> Bill:
        return asking.bill(self._law, request)

    def issue(self, supply_point: str, request: BillRequest) -> Taken:
        account = self._account(supply_point)
        if same := account.same_as(request):
            return Taken(same, "unchanged")
        account.refuse_overlap(request)
        bill = self._certain(self.compute(request))
        figures = Computed.model_construct(**{n: getattr(bill, n) for n in Computed.model_fields})
        number = next(self._numbers)
        self._emit(
            BillIssued(
                supply_point=supply_point,
                number=number,
                date=self._day,
                request=request,
                figures=figures,
            )
        )
        return Taken(account.bills[number], "issued", bill)

    def take_over(
        self,
        supply_point: str,
        number: str,
        day: date | None,
        request: BillRequest,
        billed: Amounts,
    ) -> Taken:
        if re.fullmatch(rf"({BILL_PREFIX}|{NOTE_PREFIX})\d{{6,}}", number):
            raise BadInput(f"{number} has the form of the ledger's own numbers; give it a prefix.")
        names.checked_law(self._law, request.all_tariffs, request.all_settings)
        event = BillImported(
            supply_point=supply_point,
            number=number,
            date=day,
            request=request,
            figures=billed,
            position=self._archive.position,
        )
        account = self._account(supply_point)
        if known := self._imported.get(number) or self._archive.bill(number):
            if known.model_copy(update={"position": event.position}) != event:
                raise Conflict(f"Bill {number} is on record with other content.")
            return Taken(account.bills[number], "unchanged")
        account.refuse_overlap(request)
        self._imported[number] = event
        self._emit(event)
        return Taken(account.bills[number], "imported")

    def correct(self, supply_point: str, number: str, request: BillRequest) -> Taken:
        account = self._account(supply_point)
        if (billed := account.bills.get(number)) is None:
            holder = self._archive.holder_of(number).supply_point
            raise Conflict(f"Bill {number} is for {holder}. Cancel it, and issue a new one.")
        if billed.cancelled:
            raise Conflict(f"Bill {number} is cancelled. Issue a new one.")
        bill = self._certain(self.compute(request))
        if request == billed.request:
            return Taken(billed, "unchanged", bill)
        account.refuse_overlap(request, but=number)
        self._emit(
            BillCorrected(supply_point=supply_point, bill=number, date=self._day, request=request)
        )
        return Taken(billed, "corrected", bill)

    def _certain(self, bill: Bill) -> Bill:
        reasons = "".join(f"\n{warning}" for warning in bill.warnings)
        if bill.not_judged and not bill.lines:
            raise BadInput(f"No charge of the bill could be judged, so it is not issued.{reasons}")
        if bill.uncertain and not self._options.allow_uncertain:
            raise BadInput(
                "The bill rests on inferred or indicative figures, or leaves consumption unpriced. "
                f"To issue it all the same, give --allow-uncertain.{reasons}"
            )
        return bill

    def _account(self, supply_point: str) -> Account:
        if supply_point not in self._accounts:
            self._accounts[supply_point] = self._archive.account(supply_point)
        return self._accounts[supply_point]

    def _emit(self, event: AccountEvent) -> None:
        self._account(event.supply_point).apply(event)
        self.events.append(event)


def counter_at(ledger: Ledger, head: int, as_of: AsOf, options: IssueOptions) -> Counter:
    pinned = as_of.position is not None or as_of.recorded_by
    law = ledger.snapshot(as_of if pinned else AsOf(position=head, issued_by=as_of.issued_by))
    return Counter(Archive(ledger.log, head), law, ledger.today(), options)
