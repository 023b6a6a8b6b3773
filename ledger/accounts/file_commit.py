"""Turning the rows of a usage file into the events of one commit, a batch at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from events.accounts import BillImported, NoteIssued
from events.bills import Amounts
from events.envelope import canonical
from events.messages import Message
from events.packing import Json
from events.progress import report_progress
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import Advance, BillRequest
from ledger.accounts.advance_table import AdvanceTable
from ledger.accounts.eic import is_mistyped_eic
from ledger.accounts.neighbours import Neighbours, TariffPairs
from ledger.accounts.pending import IssueResult, PendingEvents
from ledger.accounts.plain_rows import PlainRow, PlainRows
from ledger.accounts.spool import SpooledEvent
from ledger.intake.faults import stop_if_hopeless
from ledger.intake.options import FileOptions
from ledger.intake.tables.frames import Frame
from ledger.intake.tables.table import Row
from ledger.intake.usage import Usage, UsageFile
from ledger.kernel.decoding import Decoded
from ledger.output.counted_warnings import CountedWarnings
from ledger.state.lookalikes import folded
from ledger.store import index
from ledger.store.log import EventLog
from projections.bills.sums import Cents

Prepared = TypeVar("Prepared")

BATCH_BYTES = 2**18

_POSITIONS_IN_A_WINDOW = 2500


class Source(NamedTuple):
    """The files that a commit is made from."""

    file: UsageFile
    options: FileOptions
    advances: AdvanceTable | None


class FileCommit(ABC, Generic[Prepared]):
    """A plain row that is clear of all others takes a short way. The rest go one by one."""

    def __init__(self, log: EventLog, source: Source, pending: PendingEvents) -> None:
        self._log, self.pending = log, pending
        self._file, self._options, self._advances = source
        if self._advances:
            self._advances.start_again()
        self._plain, self._pairs = PlainRows(self._file, self._options), TariffPairs(pending.law)
        self._unspooled: list[SpooledEvent] = []
        self.rows = self.notes = self.net = self.vat = 0
        self.first: str | None = None
        self.last: str | None = None
        """The numbers of the new documents."""
        self._mistyped: Message | None = None
        self.tariffs: set[str] = set()
        self.warnings = CountedWarnings()

    def read(self) -> None:
        """Decide every row. Faults are added to the file's."""
        for frame in self._frames():
            decoded = self._plain.decoder.decode(frame)
            rows = self._plain.read(decoded)
            if self._advances:
                _add_advances(self._advances, rows, frame.lines.tolist())
            neighbours = Neighbours(self._log, self.pending, self._pairs, [r for r in rows if r])
            for place, (row, prepared) in enumerate(
                zip(rows, self._prepare(decoded, rows), strict=True)
            ):
                if row and self._take(row, prepared, neighbours):
                    self.rows += 1
                elif any((cells := frame.row(place)).cells) and not self._file.is_note(cells):
                    self._take_bill_singly(cells, neighbours)
            self.tariffs.update(*{row.request.kind.tariffs for row in rows if row})
            self._spool()
        if self._advances and not self._file.faults:
            self._file.faults += self._advances.unused()

    @abstractmethod
    def _prepare(self, decoded: Decoded, rows: Sequence[PlainRow | None]) -> Sequence[Prepared]:
        """Do for a whole batch what `_take` needs for each of its rows."""

    @abstractmethod
    def _take(self, row: PlainRow, prepared: Prepared, neighbours: Neighbours) -> bool:
        """Add the row's event, or find it on record. Return False to leave it to `_decide`."""

    @abstractmethod
    def _decide(self, row: Row) -> IssueResult | None:
        """Decide one row by the rules for single bills. Return None if it has faults."""

    def survives(self, after: int, head: int) -> bool:
        """Say whether another writer's events between two positions leave these rows alone."""
        subjects = [index.BILLS, index.IMPORTED, index.TO_REVIEW]
        for start in range(after, head, _POSITIONS_IN_A_WINDOW):
            rows = self._log.filed(subjects, min(start + _POSITIONS_IN_A_WINDOW, head), start)
            events = self._log.small_events(list({row[1] for row in rows})).values()
            if not all(events):
                return False
            found = [each["data"] for each in events if each and each["kind"] != NoteIssued.kind]
            spool = self.pending.events
            if spool.find("point", (folded(data["supply_point"]) for data in found)):
                return False
            if spool.find("number", (folded(data.get("number", "")) for data in found)):
                return False
            customers = {data.get("request", {}).get("customer") for data in found} - {None}
            if {*spool.spellings(map(folded, customers)).values()} - customers:
                return False
        return True

    def _frames(self) -> Iterator[Frame]:
        done, frames = 0, self._file.frames
        for batch in frames.batches(BATCH_BYTES):
            yield batch.parse()
            report_progress(done := done + batch.progress, frames.extent)

    def _add(self, kind: str, data: Json, key: str, totals: Cents) -> None:
        """Add a bill, given as its JSON. `key` is its supply point, folded."""
        number, customer = data["number"], data["request"].get("customer")
        keys = (
            key,
            folded(number) if kind == BillImported.kind else None,
            customer and folded(customer),
        )
        self._unspooled.append(SpooledEvent(*keys, kind, canonical(data)))
        self._count(number, totals.net, totals.vat)
        self._check_eic(data["supply_point"])

    def _check_eic(self, supply_point: str) -> None:
        if is_mistyped_eic(supply_point):
            self._mistyped = self._mistyped or Message(
                "eic_check_characters", supply_point=supply_point
            )
            self.warnings.add([self._mistyped])

    def _request_of(self, usage: Usage, supply_point: str) -> BillRequest:
        """Give a row's request the dated advances that belong to it."""
        request = usage.request
        if not self._advances:
            return request
        totals = (each.model_dump(mode="json", exclude_none=True) for each in request.advances)
        days = str(request.start), str(request.end)
        found = self._advances.take(supply_point, *days, next(totals, None), usage.line)
        return request.model_copy(update={"advances": tuple(map(Advance.model_validate, found))})

    def _count(self, number: str, net: int, vat: int) -> None:
        self.first, self.last = self.first or number, number
        self.net += net
        self.vat += vat

    def _spool(self) -> None:
        self.pending.add_encoded(self._unspooled)
        self._unspooled = []

    def _take_bill_singly(self, row: Row, neighbours: Neighbours) -> None:
        if result := self._singly(self._decide, row):
            bill = result.history.bill
            self._count_single(bill.number, bill.figures)
            self.tariffs.update(bill.request.all_tariffs)
            self._check_eic(bill.supply_point)
            neighbours.add_single(bill)

    def _singly(self, decide: Callable[[Row], IssueResult | None], row: Row) -> IssueResult | None:
        """Decide one row, and return the result if it has added an event."""
        self._spool()
        stop_if_hopeless(self._file.faults)
        try:
            result = decide(row)
        except (BadInput, Conflict, NoAnswer) as refusal:
            self._file.fault(row.line, "", refusal.message)
            return None
        if result:
            self.rows += 1
            self.warnings.add(
                [*(result.computed.notices if result.computed else ()), *result.warnings]
            )
        return result if result and result.outcome != "unchanged" else None

    def _count_single(self, number: str, amounts: Amounts) -> None:
        self._count(number, int(Fraction(amounts.net) * 100), int(Fraction(amounts.vat) * 100))


def _add_advances(table: AdvanceTable, rows: list[PlainRow | None], lines: Sequence[int]) -> None:
    table.load(row.supply_point for row in rows if row)
    for place, (row, line) in enumerate(zip(rows, lines, strict=True)):
        if row:
            stored = row.stored
            total = stored["advances"][0] if "advances" in stored else None
            try:
                if found := table.take(row.supply_point, stored["from"], stored["to"], total, line):
                    stored["advances"] = found
            except BadInput:
                rows[place] = None  # It is refused again when it is read singly.
