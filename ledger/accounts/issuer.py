"""Deciding which event a new or corrected bill becomes, or why it is refused."""

import datetime
from collections.abc import Sequence

from events.accounts import BillCorrected, BillIssued
from events.bills import Computed
from events.messages import Message
from events.numbering import BILL_PREFIX
from events.refusals import BadInput, Conflict
from events.requests import BillRequest
from ledger.accounts.pending import IssueResult, PendingEvents
from ledger.application import Ledger
from ledger.queries import asking
from ledger.state import names
from ledger.state.as_of import AsOf
from projections.accounts.corrections import changes, corrected
from projections.accounts.dates import date_after_bill, odd_dates
from projections.accounts.overlaps import is_same_request, repeated_bill
from projections.bills.bill import Bill


class BillIssuer:
    def __init__(self, ledger: Ledger, pending: PendingEvents, as_of: AsOf) -> None:
        """Bill by the law of `as_of`. The accounts are always those at the head."""
        self._pending = pending
        self.numbers = pending.repository.new_numbers(BILL_PREFIX, pending.options.series)
        self.date = pending.options.date or pending.today
        is_pinned = as_of.position is not None or as_of.recorded_by
        self.law = ledger.view(as_of) if is_pinned else pending.law.as_issued_by(as_of.issued_by)

    def compute(self, request: BillRequest) -> Bill:
        return asking.bill(self.law, request)

    def issue(self, supply_point: str, request: BillRequest) -> IssueResult:
        pending = self._pending
        account = pending.account(supply_point)
        if same := repeated_bill(pending.law, account, request):
            stale = Message("inputs_corrected_since", bill=same.bill.number)
            is_current = is_same_request(request, same.request)
            return IssueResult(same, "unchanged", warnings=[] if is_current else [stale])
        bill = self._fit_to_issue(request)
        pending.check_customer(request.customer)
        warnings = pending.check_overlaps(supply_point, request)
        figures = Computed.model_construct(**{n: getattr(bill, n) for n in Computed.model_fields})
        number, day = next(self.numbers), self.date
        pending.add(
            BillIssued(
                supply_point=supply_point,
                **number._asdict(),
                date=day,
                request=request,
                figures=figures,
            )
        )
        warnings += self.odd_dates(request.start)
        return IssueResult(account.bills[number.number], "issued", bill, warnings)

    def odd_dates(self, first_day: datetime.date) -> list[Message]:
        """Warn of a date that was given, if it is in the future or before a bill's first day."""
        follows, pending = {Message("first_day_billed"): first_day}, self._pending
        return list(odd_dates(self.date, pending.today, follows)) if pending.options.date else []

    def correct(
        self, supply_point: str | None, number: str, given: BillRequest, unset: Sequence[str]
    ) -> IssueResult:
        """Change the inputs that were set in `given`, and drop those in `unset`."""
        pending = self._pending
        history = pending.bill(number, supply_point)
        point, old = history.bill.supply_point, history.request
        if history.cancelled:
            raise Conflict("bill_is_cancelled", bill=number)
        tariffs = [*given.all_tariffs, *(t for change in old.changes for t in change.tariffs or ())]
        law = names.law_for(self.law, tariffs).for_bills(old.whole or given.whole)
        request = corrected(history, given, unset, law.vocabulary)
        bill = self._fit_to_issue(request)
        if is_same_request(request, old):
            return IssueResult(history, "unchanged", bill)
        warnings = pending.check_overlaps(point, request, corrects=history)
        day = date_after_bill(history, pending.options.date, pending.today)
        pending.add(BillCorrected(supply_point=point, bill=number, date=day, request=request))
        return IssueResult(history, "corrected", bill, warnings, list(changes(old, request)))

    def _fit_to_issue(self, request: BillRequest) -> Bill:
        bill = self.compute(request)
        if bill.not_judged and not bill.lines:
            raise BadInput("nothing_judged_to_issue", reasons=bill.notices)
        if bill.uncertain and not self._pending.options.allow_uncertain:
            raise BadInput("too_uncertain_to_issue", reasons=bill.notices)
        return bill
