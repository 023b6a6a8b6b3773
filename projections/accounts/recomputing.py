"""Computing an issued bill again under some state of the law, and comparing the results."""

from collections import Counter
from collections.abc import Sequence

from events.bills import Computed, Line
from events.messages import Message
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import BillRequest
from projections.bills.bill import Bill, bill_of
from projections.bills.sums import sum_by_rate
from projections.prices.law import Law, split_tariff
from projections.prices.state import LawState


def law_for(state: LawState, request: BillRequest) -> Law:
    law = state.law(split_tariff(tariff)[0] for tariff in request.all_tariffs)
    for tariff in request.all_tariffs:
        if not law.has_tariff(tariff):
            raise unknown_tariff(tariff, state.position)
    return law.for_bills(request.whole)


def unknown_tariff(tariff: str, position: int, hint: Message | None = None) -> NoAnswer:
    return NoAnswer("unknown_tariff", tariff=tariff, position=position, hint=hint)


def bill_under(state: LawState, request: BillRequest) -> Bill | None:
    """The bill in an earlier or imagined state, or None if that state refuses it.

    Its attributes are not checked, since a later act may be the first to use one.
    """
    try:
        return bill_of(law_for(state, request), request)
    except (BadInput, Conflict, NoAnswer):
        return None


def outcome_of(bill: Computed | None) -> object:
    """What a bill charges and leaves unjudged, whichever acts it cites."""
    if bill is None:
        return None
    return {*map(_charge, bill.lines)}, sum_by_rate(bill.taxes), bill.not_judged, bill.advance_lines


def lines_only_in(lines: Sequence[Line], others: Sequence[Line]) -> tuple[Line, ...]:
    """Return the lines that moved. One that cites other acts for the same amount has not."""
    kept, moved = Counter(map(_charge, others)), []
    for line in lines:
        kept[_charge(line)] -= 1
        if kept[_charge(line)] < 0:
            moved.append(line)
    return tuple(moved)


def _charge(line: Line) -> object:
    what = line.tariff, line.component, line.band, line.period
    return *what, line.amount, line.vat_rate, line.vat_included, line.outside_vat
