"""Importing the rows of a usage file: another system's bills, and then its notes."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from events.accounts import BillImported
from events.fields import Day, Frozen, Label
from events.packing import Json
from events.refusals import BadInput, NoAnswer
from ledger.accounts.file_commit import FileCommit, Source
from ledger.accounts.importing import import_bill, import_note
from ledger.accounts.neighbours import Neighbour, Neighbours
from ledger.accounts.pending import IssueResult, PendingEvents
from ledger.accounts.plain_rows import ImportedCells, PlainRow
from ledger.intake.tables.table import Row
from ledger.kernel.advances import AdvanceSplitter
from ledger.kernel.decoding import Decoded
from ledger.kernel.planning import CustomerKind
from ledger.state import names
from ledger.state.lookalikes import folded
from ledger.store import index
from ledger.store.log import EventLog
from projections.accounts.dates import refuse_far_ahead


class _BillHeading(Frozen):
    supply_point: Label
    number: Label
    date: Day | None = None


class _NoteHeading(Frozen):
    supply_point: Label | None = None
    number: Label
    date: Day
    corrects: Label


class FileImport(FileCommit[ImportedCells | None]):
    def __init__(self, log: EventLog, source: Source, pending: PendingEvents) -> None:
        super().__init__(log, source, pending)
        self._splitter = AdvanceSplitter(pending.law)
        self._is_known = lru_cache(2**14)(self._is_known_kind)
        self._is_near = lru_cache(2**14)(self._is_near_date)
        self._taken: set[str] = set()
        """The numbers of the batch, folded, that are in use or are like one that is."""

    def read(self) -> None:
        """Decide the bills first, so that a note may stand above its bill."""
        super().read()
        for frame in self._frames() if "corrects" in self._file.names else ():
            cells = frame.cells.to_series(self._file.names.index("corrects"))
            for row in map(frame.row, cells.fill_null("").ne("").arg_true()):
                if self._file.is_note(row) and (result := self._singly(self._decide_note, row)):
                    note = result.history.notes[-1]
                    self._count_single(note.number, note)
                    self.notes += 1

    def _prepare(
        self, decoded: Decoded, rows: Sequence[PlainRow | None]
    ) -> list[ImportedCells | None]:
        cells, repository = self._plain.imported(decoded), self.pending.repository
        if "corrects" in decoded.columns:
            for place in decoded.columns["corrects"].fill_null("").ne("").arg_true():
                cells[place] = None
        numbers = [each.number for each in cells if each]
        recorded = self._log.filed(list(map(index.bill, numbers)), repository.position)
        self._taken = {folded(row[0].removeprefix(index.bill(""))) for row in recorded}
        self._taken.update(map(folded, repository.numbers.suspects(numbers)))
        self._taken.update(
            e.number or "" for e in self.pending.events.find("number", map(folded, numbers))
        )
        return cells

    def _take(self, row: PlainRow, prepared: ImportedCells | None, neighbours: Neighbours) -> bool:
        if prepared is None or not (
            self._is_known(row.request.kind) and self._is_near(prepared.date)
        ):
            return False
        (point, _, request), (number, day, billed) = row, prepared
        if (advances := self._splitter.lines(request)) is None:
            return False
        key, figures = (
            folded(point),
            billed.stored() | ({"advance_lines": advances} if advances else {}),
        )
        bill = Neighbour(request["from"], request["to"], request, number, day, figures)
        if (number_key := folded(number)) in self._taken:
            return bill in neighbours.repeated(row)
        if (
            self.pending.is_own_number(number)
            or billed.net + billed.vat < 0
            or not neighbours.is_clear(row, key)
        ):
            return False
        data: Json = {
            "supply_point": point,
            "number": number,
            "request": request,
            "figures": figures,
        }
        data |= {"position": self.pending.repository.position} | ({"date": day} if day else {})
        self._add(BillImported.kind, data, key, billed)
        self._taken.add(number_key)
        neighbours.add(point, key, bill)
        return True

    def _decide(self, row: Row) -> IssueResult | None:
        usage = self._file.usage(row)
        if not (usage and usage.billed and (heading := self._file.heading(_BillHeading, row))):
            return None
        point, number = heading.supply_point, heading.number
        self._taken.add(folded(number))
        request = self._request_of(usage, point)
        return import_bill(self.pending, point, number, heading.date, request, usage.billed)

    def _decide_note(self, row: Row) -> IssueResult | None:
        amounts = self._file.billed(row)
        if not (amounts and (heading := self._file.heading(_NoteHeading, row))):
            return None
        point, number = heading.supply_point, heading.number
        return import_note(self.pending, point, number, heading.date, heading.corrects, amounts)

    def _is_known_kind(self, kind: CustomerKind) -> bool:
        try:
            names.checked_law(self.pending.law, kind.tariffs, kind.attributes, kind.whole)
        except (BadInput, NoAnswer):
            return False
        return True

    def _is_near_date(self, day: str | None) -> bool:
        try:
            refuse_far_ahead(date.fromisoformat(day) if day else None, self.pending.today)
        except BadInput:
            return False
        return True
