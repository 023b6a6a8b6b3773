"""Issuing or importing every row of a usage file, in one commit."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from events.bills import Amounts
from events.messages import Message
from events.notices import Notice, Warned
from ledger.accounts.issuer import BillIssuer
from ledger.accounts.pending import IssueOptions, PendingEvents
from ledger.application import Ledger
from ledger.intake.faults import FileFaults, refusing
from ledger.intake.options import FileOptions
from ledger.state.as_of import AsOf
from ledger.store.committing import Decision
from projections.bills.sums import amounts

if TYPE_CHECKING:  # They bring Polars, which the other commands on accounts must not pay for.
    from ledger.accounts.file_commit import FileCommit, Source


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


def issue_all(
    ledger: Ledger, path: Path, options: BatchOptions, author: str, advances: Path | None = None
) -> BatchReceipt:
    from ledger.accounts.file_issue import FileIssue

    def start(source: Source, pending: PendingEvents) -> FileIssue:
        return FileIssue(ledger.log, source, pending, BillIssuer(ledger, pending, options))

    return _commit(ledger, path, advances, options, author, start, imported=False)


def import_all(
    ledger: Ledger, path: Path, options: BatchOptions, author: str, advances: Path | None = None
) -> BatchReceipt:
    from ledger.accounts.file_import import FileImport

    def start(source: Source, pending: PendingEvents) -> FileImport:
        return FileImport(ledger.log, source, pending)

    return _commit(ledger, path, advances, options, author, start, imported=True)


def _commit(
    ledger: Ledger,
    path: Path,
    advances: Path | None,
    options: BatchOptions,
    author: str,
    start: Callable[[Source, PendingEvents], FileCommit[Any]],
    *,
    imported: bool,
) -> BatchReceipt:
    from ledger.accounts.advance_table import AdvanceTable
    from ledger.accounts.file_commit import Source
    from ledger.intake.usage import UsageFile

    def decide(head: int) -> Decision[FileCommit[Any]]:
        (rows := start(source, PendingEvents(ledger, head, options))).read()
        if file.faults:
            raise FileFaults(*file.faults)
        return Decision(() if options.dry_run else rows.pending.events, rows, rows.survives)

    with refusing(Message("nothing_recorded")):
        file = UsageFile(
            path,
            options,
            [ledger.view(options)],
            imported=imported,
            is_recorded=True,
            may_name_files=True,
        )
        source = Source(file, options, AdvanceTable(advances, options) if advances else None)
        done, position = file.reading(lambda: ledger.commit(decide, author))
    unused = [Message("billed_columns_unused")] if file.has_billed and not imported else []
    return BatchReceipt(
        **dict(amounts(Fraction(done.net, 100), Fraction(done.vat, 100))),
        position=position,
        dry_run=options.dry_run,
        recorded=len(done.pending.events),
        notes=done.notes,
        unchanged=done.rows - len(done.pending.events),
        first=done.first,
        last=done.last,
        notices=(*file.warnings, *unused, *done.warnings.notices(done.rows, "in_rows")),
    )
