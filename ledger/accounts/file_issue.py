"""Issuing the rows of a usage file through the kernel."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import orjson

from events.accounts import BillIssued
from events.fields import Frozen, Label
from events.numbering import BILL_PREFIX, numbered
from events.numbers import in_euros
from events.packing import Json
from ledger.accounts.file_commit import FileCommit, Source
from ledger.accounts.issuer import BillIssuer
from ledger.accounts.neighbours import Neighbour, Neighbours
from ledger.accounts.pending import IssueResult, PendingEvents
from ledger.accounts.plain_rows import PlainRow
from ledger.intake.tables.table import Row
from ledger.kernel.advances import AdvanceSplitter
from ledger.kernel.bills import BulkBiller
from ledger.kernel.decoding import Decoded
from ledger.kernel.layouts import Layout
from ledger.reviewing.selection import parties_recording
from ledger.state.accounts import AccountRepository
from ledger.state.lookalikes import folded
from ledger.store import index
from ledger.store.log import EventLog
from projections.accounts.reach import first_days_reached
from projections.bills.bill import ARITHMETIC
from projections.bills.sums import Cents

_MOST_LOOKS_AT_THE_LAW = 3

_Billed = tuple[Cents | None, Layout | None, str | None]
"""A row's totals, its layout and its stored lines, where the kernel has proved them."""


class _Heading(Frozen):
    supply_point: Label


class FileIssue(FileCommit[_Billed]):
    def __init__(
        self, log: EventLog, source: Source, pending: PendingEvents, issuer: BillIssuer
    ) -> None:
        super().__init__(log, source, pending)
        self._issuer, self._biller, options = issuer, BulkBiller(), source.options
        self._splitter = AdvanceSplitter(issuer.law)
        self._date, self._looks = issuer.date.isoformat(), 0
        self._first_serial = pending.repository.last_serial(index.BILLS) + 1
        self._alike = Counter[tuple[Layout, str | None]]()
        law = issuer.law
        self._shared: Json = {"arithmetic": ARITHMETIC, "position": law.position, "not_judged": ()}
        self._shared |= {"issued_by": law.issued_by} if law.issued_by else {}
        self._shared |= {"vat_date": options.vat_date} if options.vat_date else {}

    def read(self) -> None:
        super().read()
        self._count_warnings()

    def survives(self, after: int, head: int) -> bool:
        """Other bills only shift the numbers. New acts void the bills if they can change one."""
        if not super().survives(after, head) or self._has_law_changed(after, head):
            return False
        accounts = AccountRepository(self._log, head)
        if (first := accounts.last_serial(index.BILLS) + 1) == self._first_serial:
            return True
        if (
            self.pending.options.series
            or self.pending.names_a_new_bill
            or accounts.named_series(BILL_PREFIX)
        ):
            return False
        self.pending.events.renumbering = self._first_serial, first
        last = first + len(self.pending.events) - 1
        self.first, self.last = numbered(BILL_PREFIX, first), numbered(BILL_PREFIX, last)
        return True

    def _has_law_changed(self, after: int, head: int) -> bool:
        """Compare the law, but only a few times, or a busy recorder could hold the commit off.

        The bills name their position, so the next settlement takes up whatever is missed.
        """
        old, new = (self.pending.law.at(position, None) for position in (after, head))
        parties = parties_recording(new, after, self.tariffs)
        self._looks += bool(parties)
        is_due = parties and self._looks <= _MOST_LOOKS_AT_THE_LAW
        return bool(is_due and first_days_reached(old, new, parties, self.tariffs))

    def _prepare(self, decoded: Decoded, rows: Sequence[PlainRow | None]) -> list[_Billed]:
        self._count_warnings()
        bills = self._biller.bill(self._issuer.law, [row.request if row else None for row in rows])
        return list(zip(bills.totals, bills.layouts, bills.stored_lines(), strict=True))

    def _take(self, row: PlainRow, prepared: _Billed, neighbours: Neighbours) -> bool:
        if neighbours.has_any(row) and any(neighbours.repeated(row)):
            return True
        totals, layout, lines = prepared
        point, _, request = row
        if not (totals and layout and lines and neighbours.is_clear(row, key := folded(point))):
            return False
        if layout.is_uncertain and not self.pending.options.allow_uncertain:
            return False
        if (advances := self._splitter.lines(request)) is None:
            return False
        first, last, (number, serial) = request["from"], request["to"], next(self._issuer.numbers)
        figures = {**self._shared, **totals.stored(), "from": first, "to": last}
        figures["lines"], figures["taxes"] = orjson.Fragment(lines), _taxes(totals, layout)
        figures["uncertain"] = layout.is_uncertain
        data: Json = {
            "supply_point": point,
            "number": number,
            "date": self._date,
            "request": request,
            "figures": figures,
        }
        if advances:
            figures["advance_lines"] = advances
        self._add(BillIssued.kind, data | {"serial": serial} if serial else data, key, totals)
        neighbours.add(point, key, Neighbour(first, last, request, None))
        self._alike[
            layout, first if first > self._date and self.pending.options.date else None
        ] += 1
        return True

    def _decide(self, row: Row) -> IssueResult | None:
        if (usage := self._file.usage(row)) and (heading := self._file.heading(_Heading, row)):
            point = heading.supply_point
            return self._issuer.issue(point, self._request_of(usage, point))
        return None

    def _count_warnings(self) -> None:
        for (layout, later), count in self._alike.items():
            odd = self._issuer.odd_dates(date.fromisoformat(later or self._date))
            if layout.notices or odd:
                self.warnings.add([*layout.notices, *odd], count)
        self._alike.clear()


def _taxes(totals: Cents, layout: Layout) -> list[Json]:
    taxes, by_rate = [], totals.by_rate or {}
    for rate, acts in layout.taxes:
        net, vat = by_rate.get(rate, (0, 0))
        taxes.append({"acts": acts, "net": in_euros(net), "rate": rate, "vat": in_euros(vat)})
    return taxes
