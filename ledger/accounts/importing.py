"""Deciding which event another system's bill or note becomes, or why it is refused."""

from datetime import date

from events.accounts import BillImported, Document, NoteImported
from events.bills import Amounts, Payable
from events.refusals import BadInput, Conflict
from events.requests import BillRequest
from ledger.accounts.pending import IssueResult, PendingEvents
from ledger.state import names
from projections.accounts.dates import date_after_bill, refuse_far_ahead
from projections.accounts.overlaps import is_same_request
from projections.accounts.recomputing import bill_under
from projections.bills.advances import advance_lines, odd_advances
from projections.bills.sums import agree


def import_bill(
    pending: PendingEvents,
    supply_point: str,
    number: str,
    day: date | None,
    request: BillRequest,
    amounts: Amounts,
) -> IssueResult:
    refuse_far_ahead(day, pending.today)
    law = names.checked_law(pending.law, request.all_tariffs, request.all_settings, request.whole)
    account = pending.account(supply_point)
    if known := _on_record(pending, number):
        if not (
            isinstance(known, BillImported)
            and (known.supply_point, known.date) == (supply_point, day)
            and agree(known.figures, amounts)
            and is_same_request(known.request, request)
        ):
            raise Conflict("bill_differs_from_record", number=number)
        return IssueResult(account.bills[number], "unchanged")
    if amounts.gross < 0 and not ((ours := bill_under(pending.law, request)) and ours.gross < 0):
        raise BadInput("negative_bill", number=number, gross=amounts.gross)
    pending.check_customer(request.customer)
    advances = advance_lines(law, request)
    warnings = [*pending.check_overlaps(supply_point, request), *odd_advances(request, advances)]
    pending.add(
        BillImported(
            supply_point=supply_point,
            number=number,
            date=day,
            request=request,
            figures=Payable(**dict(amounts), advance_lines=advances),
            position=pending.repository.position,
        )
    )
    return IssueResult(account.bills[number], "imported", warnings=warnings)


def import_note(
    pending: PendingEvents,
    supply_point: str | None,
    number: str,
    day: date,
    bill: str,
    amounts: Amounts,
) -> IssueResult:
    history = pending.bill(bill, supply_point)
    note = NoteImported(
        **dict(amounts),
        supply_point=history.bill.supply_point,
        number=number,
        date=date_after_bill(history, day, pending.today),
        bill=bill,
    )
    if (known := _on_record(pending, number)) is None:
        pending.add(note)
    elif known != note:
        raise Conflict("note_differs_from_record", number=number)
    return IssueResult(history, "unchanged" if known else "imported")


def _on_record(pending: PendingEvents, number: str) -> Document | None:
    if pending.is_own_number(number):
        raise BadInput("number_like_our_own", number=number)
    return pending.document(number)
