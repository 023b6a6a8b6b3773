"""Finding the issued bills that later acts or inputs changed, and recording their notes."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache
from typing import Literal

from events.accounts import AccountEvent, NoteIssued
from events.bills import Amounts
from events.fields import Day, Frozen, Text
from ledger import names
from ledger.accounts.archive import Archive
from ledger.application import Ledger
from ledger.questions import AsOf
from ledger.snapshot import Snapshot
from projections.accounts.account import Account, Billed
from projections.accounts.review import Settler, Unsettled
from projections.answers.statement import kind_of_note
from projections.bills.sums import total_of
from projections.prices.book import Law

_SNAPSHOTS_KEPT = 256
_WARNINGS_SHOWN = 20


class SettleOptions(Frozen):
    date: Day | None = None
    supply_point: Text | None = None
    dry_run: bool = False
    allow_uncertain: bool = False
    mismatches: bool = False


class Document(NoteIssued):
    type: Literal["credit_note", "debit_note"]


class Settlement(Amounts):
    """The amounts are those of the new notes."""

    position: int
    dry_run: bool
    bills: int
    """How many were looked at."""
    documents: tuple[Document, ...]
    unsettled: tuple[Unsettled, ...]
    warnings: tuple[str, ...]


def settle(ledger: Ledger, options: SettleOptions, author: str) -> Settlement:
    def decide(head: int) -> tuple[list[AccountEvent], Settlement]:
        archive, point = Archive(ledger.log, head), options.supply_point
        accounts = [archive.existing(point)] if point else archive.accounts()
        results = list(reviews(ledger, archive, accounts, options))
        notes = [result for result in results if isinstance(result, NoteIssued)]
        left = [result for result in results if isinstance(result, Unsettled)]
        warnings = [f"Bill {u.bill} of {u.supply_point} is not settled. {u.message}" for u in left]
        warnings += (
            f"Of the note on bill {note.bill}, {note.unexplained} is due to no act or input: the "
            "bill differed from ours already."
            for note in notes
            if note.unexplained
        )
        if len(warnings) > _WARNINGS_SHOWN:
            more = f"So it is with {len(warnings) - _WARNINGS_SHOWN} more bills; --json lists all."
            warnings[_WARNINGS_SHOWN:] = [more]
        events: list[AccountEvent] = [] if options.dry_run else [*notes]
        return events, Settlement(
            **dict(total_of(notes)),
            position=head + len(events),
            dry_run=options.dry_run,
            bills=len(results),
            documents=tuple(Document(**dict(n), type=kind_of_note(n.gross)) for n in notes),
            unsettled=tuple(left),
            warnings=tuple(warnings),
        )

    return ledger.commit(decide, author)


def reviews(
    ledger: Ledger, archive: Archive, accounts: Iterable[Account], options: SettleOptions
) -> Iterator[NoteIssued | Unsettled | None]:
    """One for each bill."""
    now = ledger.snapshot(AsOf(position=archive.position))
    snapshot_at = lru_cache(_SNAPSHOTS_KEPT)(now.at)

    def laws(position: int, issued_by: date | None, tariffs: list[str]) -> Law:
        return names.law_for(snapshot_at(position, issued_by), tariffs)

    day = options.date or ledger.today()
    settler = Settler(laws, now.position, day, options.allow_uncertain, options.mismatches)
    numbers = archive.note_numbers()
    number = next(numbers)
    for billed in (billed for account in accounts for billed in account.bills.values()):
        result = settler.review(billed, number) if _may_have_changed(billed, now) else None
        if isinstance(result, NoteIssued):
            number = next(numbers)
        yield result


def _may_have_changed(billed: Billed, now: Snapshot) -> bool:
    basis = billed.basis
    return (
        billed.cancelled
        or basis.issued_by is not None
        or basis.request is not billed.request
        or now.last_change(basis.request.all_tariffs) > basis.position
    )
