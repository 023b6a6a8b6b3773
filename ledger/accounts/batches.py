"""Issuing or importing every row of a usage file, in one commit."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from events import limits
from events.accounts import AccountEvent, BillImported, BillIssued, NoteImported
from events.bills import Amounts
from events.fields import Day, Frozen, Label
from events.messages import Message
from events.notices import Notice, Warned
from events.refusals import BadInput, Conflict, NoAnswer
from ledger.accounts.importing import import_bill, import_note
from ledger.accounts.issuer import BillIssuer
from ledger.accounts.pending import IssueOptions, IssueResult, PendingEvents
from ledger.application import Ledger
from ledger.intake.faults import FileFaults, refusing
from ledger.intake.options import FileOptions
from ledger.intake.tables.table import Row
from ledger.output.counted_warnings import CountedWarnings
from ledger.state.as_of import AsOf
from projections.bills.sums import total_of

if TYPE_CHECKING:
    from ledger.intake.usage import UsageFile


class BatchOptions(IssueOptions, FileOptions, AsOf):
    dry_run: bool = False


class BatchReceipt(Amounts, Warned):
    """The amounts are those of the new documents."""

    position: int
    dry_run: bool
    recorded: int
    notes: int
    """How many of those are another system's notes."""
    unchanged: int
    first: str | None
    last: str | None
    notices: tuple[Notice, ...]


class _BillHeading(Frozen):
    supply_point: Label


class _ImportedHeading(_BillHeading):
    number: Label
    date: Day | None = None


class _NoteHeading(Frozen):
    supply_point: Label | None = None
    number: Label
    date: Day
    corrects: Label


_Take = Callable[[Row], IssueResult | None]
"""Decides one row. None if it has faults, which are then added to the file's."""


def issue_all(ledger: Ledger, path: Path, options: BatchOptions, author: str) -> BatchReceipt:
    def results(file: "UsageFile", pending: PendingEvents) -> Iterator[IssueResult]:
        issuer = BillIssuer(ledger, pending, options)

        def take(row: Row) -> IssueResult | None:
            if (usage := file.usage(row)) and (heading := file.heading(_BillHeading, row)):
                return issuer.issue(heading.supply_point, usage.request)
            return None

        return _each(file, file.rows(), take)

    return _commit(ledger, path, options, author, results, imported=False)


def import_all(ledger: Ledger, path: Path, options: BatchOptions, author: str) -> BatchReceipt:
    def results(file: "UsageFile", pending: PendingEvents) -> Iterator[IssueResult]:
        """The bills come first, so that a note may stand above its bill."""
        bills = (row for row in file.rows() if not file.is_note(row))
        yield from _each(file, bills, lambda row: _import_bill(file, row, pending))
        notes = filter(file.is_note, file.rows() if "corrects" in file.names else ())
        yield from _each(file, notes, lambda row: _import_note(file, row, pending))

    return _commit(ledger, path, options, author, results, imported=True)


def _import_bill(file: "UsageFile", row: Row, pending: PendingEvents) -> IssueResult | None:
    usage = file.usage(row)
    if not (usage and usage.billed and (heading := file.heading(_ImportedHeading, row))):
        return None
    point, number = heading.supply_point, heading.number
    return import_bill(pending, point, number, heading.date, usage.request, usage.billed)


def _import_note(file: "UsageFile", row: Row, pending: PendingEvents) -> IssueResult | None:
    amounts = file.billed(row)
    if not (amounts and (heading := file.heading(_NoteHeading, row))):
        return None
    point, number = heading.supply_point, heading.number
    return import_note(pending, point, number, heading.date, heading.corrects, amounts)


def _each(file: "UsageFile", rows: Iterator[Row], take: _Take) -> Iterator[IssueResult]:
    for row in rows:
        try:
            if result := take(row):
                yield result
        except (BadInput, Conflict, NoAnswer) as refusal:
            file.fault(row.line, "", refusal.message)


def _commit(
    ledger: Ledger,
    path: Path,
    options: BatchOptions,
    author: str,
    results: Callable[["UsageFile", PendingEvents], Iterator[IssueResult]],
    *,
    imported: bool,
) -> BatchReceipt:
    from ledger.intake.usage import UsageFile  # It brings Polars, which `price` must not pay for.

    def decide(head: int) -> tuple[list[AccountEvent], BatchReceipt]:
        pending, rows, counted = PendingEvents(ledger, head, options), 0, CountedWarnings()
        for result in results(file, pending):
            rows += 1
            counted.add([*(result.computed.notices if result.computed else ()), *result.warnings])
        if file.faults:
            raise FileFaults(*file.faults)
        new = [e for e in pending.events if isinstance(e, BillIssued | BillImported | NoteImported)]
        events = [] if options.dry_run else pending.events
        unused = [Message("billed_columns_unused")]
        unused *= file.has_billed and not imported
        return events, BatchReceipt(
            **dict(total_of(e if isinstance(e, NoteImported) else e.figures for e in new)),
            position=head + len(events),
            dry_run=options.dry_run,
            recorded=len(new),
            notes=sum(isinstance(event, NoteImported) for event in new),
            unchanged=rows - len(new),
            first=new[0].number if new else None,
            last=new[-1].number if new else None,
            notices=(*file.warnings, *unused, *counted.notices(rows, "in_rows")),
        )

    with refusing(Message("nothing_recorded")):
        file = UsageFile(path, options, [ledger.view(options)], imported=imported)
        if file.has_more_rows_than(limits.BILLS_IN_A_COMMIT):
            raise BadInput("too_many_bills", most=limits.BILLS_IN_A_COMMIT)
        return file.reading(lambda: ledger.commit(decide, author))
