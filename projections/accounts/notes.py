"""Writing a note: the one that a review finds due, or one that reverses another."""

from datetime import date
from decimal import Decimal
from typing import Any, Literal

from events.accounts import NoteImported, NoteIssued, NoteReversed
from events.bills import Amounts, TaxLine
from events.numbering import NewNumber
from events.refusals import Conflict
from events.requests import BillRequest
from projections.accounts.account import BillHistory
from projections.accounts.baseline import Baseline, charged_lines
from projections.accounts.recomputing import lines_only_in
from projections.accounts.review import Review, Reviewer
from projections.bills.advances import negated, netted
from projections.bills.bill import ARITHMETIC, Bill
from projections.bills.sums import difference, sum_by_rate, total_of

NoteKind = Literal["credit_note", "debit_note"]


def kind_of_note(gross: Decimal, due: Decimal) -> NoteKind:
    """Tell a note's kind by its gross, or if only its advances have changed, by what is due."""
    return "credit_note" if (gross or due) < 0 else "debit_note"


def note_for(
    review: Review,
    baseline: Baseline,
    reviewer: Reviewer,
    number: NewNumber,
    day: date,
    position: int,
) -> NoteIssued:
    history, fresh, request = review.history, review.fresh, review.history.request
    old, new = (bill.lines if bill else () for bill in (charged_lines(history, baseline), fresh))
    return NoteIssued(
        **dict(review.difference),
        **_heading(history, number, day, position),
        taxes=_taxes(history, baseline.bill, fresh),
        advance_lines=netted(
            [*map(negated, history.standing_advances), *(fresh.advance_lines if fresh else ())]
        ),
        acts=reviewer.causes(review),
        inputs=tuple(
            field.alias or name
            for name, field in BillRequest.model_fields.items()
            if getattr(request, name) != getattr(baseline.request, name)
        ),
        cancels=history.cancelled,
        unexplained=_unexplained(history, baseline, fresh).gross or None,
        lines_before=lines_only_in(old, new),
        lines_after=lines_only_in(new, old),
    )


def reversal_of(
    note: NoteIssued | NoteImported,
    history: BillHistory,
    number: NewNumber,
    day: date,
    position: int,
) -> NoteReversed:
    """Write a note with the opposite amounts, so that the bill stands as it did without `note`."""
    if isinstance(note, NoteReversed):
        raise Conflict("reversal_is_final", note=note.number, reverses=note.reverses)
    if history.basis.document != note.number:
        raise Conflict("later_note_first", later=history.basis.document, note=note.number)
    own = note if isinstance(note, NoteIssued) else None
    days = {"start": own.start, "end": own.end, "vat_date": own.vat_date} if own else {}
    return NoteReversed(
        **dict(difference(total_of([]), note)),
        **_heading(history, number, day, position) | days,
        reverses=note.number,
        taxes=sum_by_rate((), less=own.taxes if own else [TaxLine(net=note.net, vat=note.vat)]),
        advance_lines=netted(map(negated, own.advance_lines)) if own else (),
        acts=(),
        inputs=(),
        cancels=False,
        lines_before=own.lines_after if own else (),
        lines_after=own.lines_before if own else (),
    )


def _heading(history: BillHistory, number: NewNumber, day: date, position: int) -> dict[str, Any]:
    return {
        "supply_point": history.bill.supply_point,
        **number._asdict(),
        "customer": history.request.customer,
        "date": day,
        "bill": history.bill.number,
        "start": history.request.start,
        "end": history.request.end,
        "vat_date": history.request.vat_date,
        "position": position,
        "arithmetic": ARITHMETIC,
    }


def _unexplained(history: BillHistory, baseline: Baseline, fresh: Bill | None) -> Amounts:
    """The part of a note that no act or input accounts for."""
    is_foreign = history.basis.position is None
    if fresh and (ours := baseline.bill or (fresh if is_foreign else None)):
        return difference(ours, history.standing)
    return total_of([])


def _taxes(history: BillHistory, then: Bill | None, fresh: Bill | None) -> tuple[TaxLine, ...]:
    charged = history.standing_by_rate
    if charged is None:
        # Another system gave totals only. They are taken to be split as ours were, and what is
        # left over has a rate only if the bill had just one.
        ours = then or fresh
        taxes = ours.taxes if ours else ()
        rest = difference(history.standing, ours or total_of([]))
        rate = taxes[0].rate if len(taxes) == 1 else None
        charged = (*taxes, TaxLine(rate=rate, net=rest.net, vat=rest.vat))
    return sum_by_rate(fresh.taxes if fresh else (), less=charged)
