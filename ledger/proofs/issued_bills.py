"""Computing the issued bills again, from the acts that the check itself has read."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from events.accounts import BillIssued
from events.bills import Computed
from events.envelope import Envelope, PublicEnvelope, decode
from events.kinds import KINDS
from events.messages import Message
from events.numbers import in_euros
from events.packing import Json
from events.refusals import BadInput, Conflict, NoAnswer
from events.stopping import stop_if_asked
from ledger.proofs.findings import FAILURES_KEPT, Findings
from ledger.proofs.reading import ReadEvent
from ledger.reviewing import reviewers
from ledger.state import names
from ledger.state.event_cache import EventCache
from ledger.state.view import LedgerView
from ledger.store import index
from ledger.store.history import Reader
from projections.bills.bill import ARITHMETIC, bill_of
from projections.bills.sums import Cents

if TYPE_CHECKING:
    from ledger.kernel.bills import BulkBiller
    from ledger.kernel.layouts import Layout

_BILLS_IN_A_BATCH = 4000
_BYTES_IN_A_BATCH = 2**23
_STATES_KEPT = 64
_LINES = b'"lines":'
_LINE_FIGURES = (
    *("tariff", "component", "band", "start", "end", "quantity", "quantity_unit"),
    *("price", "unit", "amount", "vat_rate", "vat_included", "outside_vat"),
)


_Bill = tuple[int, bytes, Json, str, Sequence[Json]]
"""A bill that waits for its batch: its position, bytes, request, `_amounts` and advance lines."""


class _SeenActs:
    """Finds public events by subject, without the store's index."""

    def __init__(self, log: Reader) -> None:
        self._read = lru_cache(_STATES_KEPT)(log.at)
        self._positions: dict[str, list[int]] = {}

    def add(self, envelope: PublicEnvelope) -> None:
        for subject in index.subjects(envelope.data):
            self._positions.setdefault(subject, []).append(envelope.position)

    def about(self, subject: str, upto: int, after: int = 0) -> Iterator[Envelope]:
        positions = self._positions.get(subject, [])
        start, stop = bisect_right(positions, after), bisect_right(positions, upto)
        return map(self._read, positions[start:stop])

    def last_change(self, position: int) -> int:
        """Find the last public event up to a position, where the law was the same as there."""
        positions = self._positions.get(index.PUBLIC, [])
        return positions[place - 1] if (place := bisect_right(positions, position)) else 0


class IssuedBills:
    """Compares each bill of this arithmetic with what the acts at its position give.

    Give it every event of a sound log with `add`, and then call `finish`.
    """

    def __init__(self, log: Reader) -> None:
        self._acts = _SeenActs(log)
        self._law = lru_cache(_STATES_KEPT)(LedgerView(EventCache(self._acts), 0).at)
        self._batch: dict[tuple[int, str | None], list[_Bill]] = {}
        self._differing: list[tuple[int, str]] = []
        self._checked = self._older = self._bytes = 0

    def add(self, event: ReadEvent) -> None:
        if KINDS[event.kind] is not BillIssued:
            if isinstance(event.envelope, PublicEnvelope):
                self._acts.add(event.envelope)
            return
        figures = event.data["figures"]
        if figures["arithmetic"] != ARITHMETIC:
            self._older += 1
            return
        self._checked, self._bytes = self._checked + 1, self._bytes + len(event.stored)
        if figures["position"] < event.stamp.commit.first:
            law = figures["position"], figures.get("issued_by")
            advances = figures.get("advance_lines", [])
            bill = event.position, event.stored, event.data["request"], _amounts(event), advances
            self._batch.setdefault(law, []).append(bill)
        elif len(self._differing) < FAILURES_KEPT:
            self._differing.append((event.position, event.data["number"]))
        if self._checked % _BILLS_IN_A_BATCH == 0 or self._bytes > _BYTES_IN_A_BATCH:
            self._check_batch()

    def finish(self, findings: Findings) -> None:
        self._check_batch()
        for _, number in sorted(self._differing):
            findings.fail(Message("issued_bill_differs", bill=number))
        if self._checked:
            findings.proved.append(Message("issued_bills_reproduced", count=self._checked))
        if self._older:
            findings.not_proved.append(Message("older_bills_not_proved", count=self._older))

    def _check_batch(self) -> None:
        by_law: dict[tuple[int, str | None], list[_Bill]] = {}
        for (position, issued_by), bills in self._batch.items():
            by_law.setdefault((self._acts.last_change(position), issued_by), []).extend(bills)
        self._batch, self._bytes = {}, 0
        for (position, issued_by), bills in by_law.items():
            view = self._law(position, date.fromisoformat(issued_by) if issued_by else None)
            for own, stored, *_ in self._left_by_the_kernel(view, bills):
                if len(self._differing) < FAILURES_KEPT and (number := _differing(view, stored)):
                    self._differing.append((own, number))

    def _left_by_the_kernel(self, view: LedgerView, bills: Sequence[_Bill]) -> Sequence[_Bill]:
        """Return the bills that are not just as the kernel would store them. It condemns none."""
        if len(bills) < reviewers.FEWEST_FOR_THE_KERNEL:
            return bills
        from ledger.kernel.advances import AdvanceSplitter
        from ledger.kernel.requests import plain_request

        split = AdvanceSplitter(view).lines
        again = self._biller.bill(view, [plain_request(bill[2]) for bill in bills])
        results = zip(bills, again.totals, again.layouts, again.stored_lines(), strict=True)
        return [
            bill
            for bill, totals, layout, lines in results
            if not (totals and layout and lines and _is_stored(bill, totals, layout, lines))
            or split(bill[2]) != bill[4]
        ]

    @cached_property
    def _biller(self) -> BulkBiller:
        from ledger.kernel.bills import BulkBiller

        return BulkBiller()


def _amounts(event: ReadEvent) -> str:
    """Spell a bill's totals, and in a plain one, each rate with its net and VAT.

    Return nothing for a bill that the kernel cannot vouch for.
    """
    figures, request = event.data["figures"], event.data["request"]
    spelt = f"{figures['net']} {figures['vat']} {figures['gross']}"
    if event.kind != BillIssued.kind:
        return spelt
    if event.envelope or _days(figures) != _days(request):
        return ""
    spelt += ":"
    for tax in figures["taxes"]:
        spelt += f" {tax.get('rate')} {tax['net']} {tax['vat']}"
    return spelt


def _days(fields: Json) -> tuple[str | None, ...]:
    return fields["from"], fields["to"], fields.get("vat_date")


def _is_stored(bill: _Bill, totals: Cents, layout: Layout, lines: str) -> bool:
    """Say whether the bill has these figures, spelt the same."""
    (_, stored, _, amounts, _), (net, vat, by_rate) = bill, totals
    spelt = f"{in_euros(net)} {in_euros(vat)} {in_euros(net + vat)}"
    if amounts == spelt:
        return True
    spelt += ":"
    for rate, _ in layout.taxes:
        net, vat = by_rate.get(rate, (0, 0)) if by_rate else (0, 0)
        spelt += f" {rate} {in_euros(net)} {in_euros(vat)}"
    # Only texts and numbers come before a plain bill's lines, so the first such key is theirs.
    return amounts == spelt and stored.startswith(lines.encode(), stored.find(_LINES) + len(_LINES))


def _differing(view: LedgerView, stored: bytes) -> str | None:
    """Compute one bill again, and return its number unless it comes out the same.

    Of version 1, which earlier releases wrote, only the totals count.
    """
    stop_if_asked()
    envelope = decode(stored)
    bill = envelope.data
    assert isinstance(bill, BillIssued)
    try:
        again = bill_of(names.law_for(view, bill.request.all_tariffs), bill.request)
    except (BadInput, Conflict, NoAnswer):
        return bill.number
    compared = _figures if envelope.kind == BillIssued.kind else _totals
    return None if compared(again) == compared(bill.figures) else bill.number


def _totals(bill: Computed) -> object:
    return bill.net, bill.vat, bill.gross


def _figures(bill: Computed) -> object:
    """Return all that a bill charges, but no sentence, no act and no order of lines."""
    taxes = Counter((tax.rate, tax.net, tax.vat) for tax in bill.taxes)
    lines = Counter(tuple(getattr(line, name) for name in _LINE_FIGURES) for line in bill.lines)
    return _totals(bill), bill.start, bill.end, bill.vat_date, taxes, lines, bill.advance_lines
