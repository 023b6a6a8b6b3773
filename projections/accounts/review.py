"""Whether one issued bill is due a note, and what the note says."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from events.accounts import BillImported, BillIssued, NoteIssued
from events.bills import Line, TaxLine
from events.fields import Frozen
from events.numbers import cents, exact_sum
from events.requests import BillRequest
from projections.accounts.account import Billed
from projections.accounts.causes import causes
from projections.bills.bill import ARITHMETIC, Bill, bill_of
from projections.bills.sums import agree, difference, total_of
from projections.prices.book import Law
from projections.refusals import BadInput, Conflict, NoAnswer

Laws = Callable[[int, date | None, list[str]], Law]
"""The law for some tariffs, at a position and by a day of issue."""


class Unsettled(Frozen):
    supply_point: str
    bill: str
    cause: Literal["no_price", "uncertain", "mismatch"]
    message: str


@dataclass(frozen=True)
class Settler:
    laws: Laws
    position: int
    date: date
    allow_uncertain: bool = False
    mismatches: bool = False
    """Also settle imported bills that differ from ours although nothing changed."""

    def review(self, billed: Billed, number: str) -> NoteIssued | Unsettled | None:
        try:
            now = None if billed.cancelled else self._now(billed.request)
        except (BadInput, Conflict, NoAnswer) as refusal:
            return _unsettled(billed, "no_price", " ".join(str(refusal).splitlines()))
        if agree(now or total_of([]), billed.standing):
            return None
        then = self._then(billed)
        if now and then and agree(now, then):
            if isinstance(billed.bill, BillIssued) or billed.notes:
                return None  # Only the arithmetic has changed, and a release causes no note.
            if not self.mismatches:
                message = (
                    f"It was billed {billed.standing.gross} and the ledger gives {now.gross}, "
                    "though no act or input has changed since. --mismatches settles it."
                )
                return _unsettled(billed, "mismatch", message)
        if now and now.uncertain and not self.allow_uncertain:
            message = "It rests on inferred or indicative figures. --allow-uncertain settles it."
            return _unsettled(billed, "uncertain", message)
        return self._note(billed, number, then, now)

    def _now(self, request: BillRequest) -> Bill:
        law = self.laws(self.position, None, request.all_tariffs)
        law.vocabulary.check(request.all_settings)
        return bill_of(law, request)

    def _then(self, billed: Billed) -> Bill | None:
        """What today's arithmetic makes of the law and inputs that the bill was squared with."""
        basis = billed.basis
        try:
            law = self.laws(basis.position, basis.issued_by, basis.request.all_tariffs)
            return bill_of(law, basis.request)
        except (BadInput, Conflict, NoAnswer):
            return None

    def _note(self, billed: Billed, number: str, then: Bill | None, now: Bill | None) -> NoteIssued:
        basis, request = billed.basis, billed.request
        old, new = (bill.lines if bill else () for bill in (then, now))
        before, after = _only_in(old, new), _only_in(new, old)
        acts: tuple[str, ...] = ()
        if now:
            old_law = self.laws(basis.position, basis.issued_by, [])
            new_law = self.laws(self.position, None, request.all_tariffs)
            taxes = [tax for bill in (then, now) if bill for tax in bill.taxes]
            acts = causes(old_law, new_law, [*before, *after], taxes)
        return NoteIssued(
            **dict(difference(now or total_of([]), billed.standing)),
            supply_point=billed.bill.supply_point,
            number=number,
            date=self.date,
            bill=billed.bill.number,
            start=request.start,
            end=request.end,
            position=self.position,
            arithmetic=ARITHMETIC,
            vat_date=request.vat_date,
            taxes=tuple(_tax_differences(billed, then, now)),
            acts=acts,
            inputs=tuple(
                field.alias or name
                for name, field in BillRequest.model_fields.items()
                if getattr(request, name) != getattr(basis.request, name)
            ),
            cancels=billed.cancelled,
            unexplained=(difference(then, billed.standing).gross or None) if then and now else None,
            lines_before=before,
            lines_after=after,
        )


def _unsettled(
    billed: Billed, cause: Literal["no_price", "uncertain", "mismatch"], message: str
) -> Unsettled:
    bill = billed.bill
    return Unsettled(supply_point=bill.supply_point, bill=bill.number, cause=cause, message=message)


def _only_in(lines: Sequence[Line], others: Sequence[Line]) -> tuple[Line, ...]:
    """A line that cites other acts for the same amount has not moved."""

    def charge(line: Line) -> object:
        what = line.tariff, line.component, line.band, line.period
        return *what, line.amount, line.vat_rate, line.vat_included

    kept = set(map(charge, others))
    return tuple(line for line in lines if charge(line) not in kept)


def _tax_differences(billed: Billed, then: Bill | None, now: Bill | None) -> Iterator[TaxLine]:
    charged = [tax for note in billed.notes for tax in note.taxes]
    if isinstance(billed.bill, BillImported):
        # It came with totals only. They can be put to a rate if its days had just one.
        rates = {tax.rate for bill in (then, now) if bill for tax in bill.taxes}
        known = len(rates) == 1 and all(tax.rate in rates for tax in charged)
        rate = rates.pop() if known else None
        left = difference(now or total_of([]), billed.standing)
        yield TaxLine(rate=rate, net=left.net, vat=left.vat)
        return
    signed = [(-1, tax) for tax in (*billed.bill.figures.taxes, *charged)]
    signed += [(1, tax) for tax in (now.taxes if now else ())]
    for rate in sorted({tax.rate or Decimal() for _, tax in signed}):
        net = exact_sum(sign * tax.net for sign, tax in signed if tax.rate == rate)
        vat = exact_sum(sign * tax.vat for sign, tax in signed if tax.rate == rate)
        if net or vat:
            yield TaxLine(rate=rate, net=cents(net), vat=cents(vat))
