"""Judging one invoice. The bulk audit gives the same verdicts for the rows that it takes."""

from typing import NamedTuple

from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import BillRequest
from projections.accounts.recomputing import law_for
from projections.audit.billed import Billed, rounding_allowed
from projections.audit.diagnosis import Diagnosis, RightBill, diagnosis
from projections.audit.mistakes import Mistake, Mistakes
from projections.bills.bill import Bill, bill_of


class Judgement(NamedTuple):
    right: Bill
    diagnosis: Diagnosis | None
    """None if the invoice is right."""


def judge(mistakes: Mistakes, request: BillRequest, billed: Billed) -> Judgement:
    """Hold an invoice against its right bill. Refuse where that bill is not known in full."""
    right = bill_of(law_for(mistakes.now, request), request)
    if not any(excess := billed.less(right)):
        return Judgement(right, None)
    if right.not_judged:
        first = right.not_judged[0]
        raise NoAnswer("differs_but_not_judged", component=first.component, reason=first.reason)
    candidates = mistakes.of(request.all_tariffs, request.whole, request.end)
    fitting = [mistake for mistake in candidates if gives(mistake, request, billed)]
    allowed = rounding_allowed(len(right.lines))
    is_rounding = all(abs(cents) <= most for cents, most in zip(excess, allowed, strict=True))
    found = diagnosis(mistakes.now, request, RightBill.of(right), fitting, is_rounding)
    return Judgement(right, found)


def gives(mistake: Mistake, request: BillRequest, billed: Billed) -> bool:
    """Say whether billing with the mistake comes to the invoice's amounts, to the cent."""
    try:
        return not any(billed.less(bill_of(*mistake.applied_to(request))))
    except (BadInput, Conflict, NoAnswer):
        return False
