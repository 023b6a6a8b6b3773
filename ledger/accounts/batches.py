"""Issuing or importing every row of a usage file, in one commit."""

import collections
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from events import limits
from events.accounts import AccountEvent
from events.bills import Amounts
from events.fields import Day, Frozen, Label
from ledger.accounts.counter import Counter, IssueOptions, Taken, counter_at
from ledger.application import Ledger
from ledger.intake.faults import Unreadable, refusing
from ledger.questions import AsOf, FileOptions
from projections.bills.sums import total_of
from projections.refusals import BadInput, Conflict, NoAnswer

if TYPE_CHECKING:
    from ledger.intake.usage import Usage, UsageFile


class BatchOptions(IssueOptions, FileOptions, AsOf):
    dry_run: bool = False


class BatchReceipt(Amounts):
    """The amounts are those of the new bills."""

    position: int
    dry_run: bool
    recorded: int
    unchanged: int
    first: str | None
    last: str | None
    warnings: tuple[str, ...]


class _Heading(Frozen):
    """What a row says of its bill, besides the request."""

    supply_point: Label
    number: Label | None = None
    date: Day | None = None


_Take = Callable[[Counter, _Heading, "Usage"], Taken]


def issue_all(ledger: Ledger, path: Path, options: BatchOptions, author: str) -> BatchReceipt:
    def take(counter: Counter, heading: _Heading, usage: "Usage") -> Taken:
        return counter.issue(heading.supply_point, usage.request)

    return _commit(ledger, path, options, author, take, imported=False)


def import_all(ledger: Ledger, path: Path, options: BatchOptions, author: str) -> BatchReceipt:
    def take(counter: Counter, heading: _Heading, usage: "Usage") -> Taken:
        if heading.number is None or usage.billed is None:
            raise BadInput("An imported bill needs its number and its amounts.")
        point, number = heading.supply_point, heading.number
        return counter.take_over(point, number, heading.date, usage.request, usage.billed)

    return _commit(ledger, path, options, author, take, imported=True)


def _commit(
    ledger: Ledger, path: Path, options: BatchOptions, author: str, take: _Take, *, imported: bool
) -> BatchReceipt:
    from ledger.intake.usage import UsageFile  # It brings Polars, which `price` must not pay for.

    def decide(head: int) -> tuple[list[AccountEvent], BatchReceipt]:
        counter = counter_at(ledger, head, options, options)
        new, rows, warned = [], 0, collections.Counter[str]()
        for taken in _taken(file, counter, take, imported):
            rows += 1
            new += [] if taken.outcome == "unchanged" else [taken.billed.bill]
            warned.update(taken.computed.warnings if taken.computed else ())
        if file.faults:
            raise Unreadable(*file.faults)
        events = [] if options.dry_run else counter.events
        counted = (f"{text} (in {count} of {rows} rows)" for text, count in warned.most_common(50))
        unused = ["billed_net and billed_vat are not used; `import` takes those."]
        return events, BatchReceipt(
            **dict(total_of(bill.figures for bill in new)),
            position=head + len(events),
            dry_run=options.dry_run,
            recorded=len(new),
            unchanged=rows - len(new),
            first=new[0].number if new else None,
            last=new[-1].number if new else None,
            warnings=(*file.warnings, *unused * (file.has_billed and not imported), *counted),
        )

    with refusing("Nothing was recorded"):
        file = UsageFile(path, options, [ledger.snapshot(options)], imported=imported)
        return file.reading(lambda: ledger.commit(decide, author))


def _taken(file: "UsageFile", counter: Counter, take: _Take, imported: bool) -> Iterator[Taken]:
    names = list(_Heading.model_fields) if imported else ["supply_point"]
    for count, row in enumerate(file.rows(), 1):
        if count > limits.BILLS_IN_A_COMMIT:
            raise BadInput(
                f"One commit takes at most {limits.BILLS_IN_A_COMMIT} bills; split the file."
            )
        if usage := file.usage(row):
            cells = {n: text for n, text in (file.cells(row) or {}).items() if n in names and text}
            try:
                if heading := file.fit(_Heading, row.line, cells):
                    yield take(counter, heading, usage)
            except (BadInput, Conflict, NoAnswer) as refusal:
                file.fault(row.line, "", str(refusal))
