"""Finding the issued bills that later acts or inputs changed, and recording their notes.

A settlement commits a batch of bills at a time. Each commit stands by itself, so one that is cut
short is simply run again.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from datetime import date
from fractions import Fraction
from functools import partial

from events.accounts import NoteIssued
from events.bills import Amounts
from events.envelope import EncodedEvent
from events.fields import Day, Frozen, Listed, Text
from events.kinds import Event
from events.messages import Message
from events.notices import Notice, Warned
from events.numbering import NOTE_PREFIX, NumberSeries
from events.refusals import Unavailable
from ledger.accounts.settled_mark import SettledMark, open_since
from ledger.accounts.settling_part import PartSettler, SettledPart
from ledger.application import Ledger
from ledger.output.counted_warnings import CountedWarnings
from ledger.output.listing import Listing
from ledger.processes.second import worked_ahead
from ledger.reviewing.reviewers import Reviewers
from ledger.reviewing.selection import Batch, Unseen, batches, billed_tariffs, parties_recording
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf
from ledger.state.view import LedgerView
from ledger.store import index
from ledger.store.committing import Decision
from ledger.store.history import History, Reader
from projections.accounts.dates import refuse_far_ahead
from projections.accounts.notes import NoteKind, kind_of_note
from projections.accounts.reach import first_days_reached
from projections.accounts.review import Unsettled
from projections.bills.sums import amounts

_BILLS_NAMED = 20
_MOST_ROUNDS = 3


class SettleOptions(Frozen):
    date: Day | None = None
    supply_point: Text | None = None
    series: NumberSeries | None = None
    """The series to number the notes in, such as a year."""
    dry_run: bool = False
    allow_uncertain: bool = False
    mismatches: bool = False


class DueNote(NoteIssued):
    type: NoteKind
    variable_symbol: str


class Settlement(Amounts, Warned):
    """The amounts are those of the new notes."""

    position: int
    dry_run: bool
    bills: int
    """How many it covers."""
    documents: Listed[DueNote]
    unsettled: Listed[Unsettled]
    notices: tuple[Notice, ...]


def settle(ledger: Ledger, options: SettleOptions, author: str) -> Settlement:
    """Record a note for each bill that is due one."""
    refuse_far_ahead(options.date, ledger.today())
    run = _Settling(ledger, options, author)
    if options.supply_point:
        return run.of_supply_point(options.supply_point)
    return run.of_all()


class _Settling:
    """One settlement in the making."""

    def __init__(self, ledger: Ledger, options: SettleOptions, author: str) -> None:
        self._ledger, self._log, self._options, self._author = ledger, ledger.log, options, author
        self._history, self._head = self._log.mark()
        self._settler = self._settler_at(self._head)
        self._law_checked_at = self._head
        self._has_law_changed = False
        self._own_commits: list[range] = []
        self._dry_numbers = self._accounts.new_numbers(NOTE_PREFIX, options.series)
        self._notes, self._totals = Listing[DueNote](), [0, 0]
        self._counted, self._remarks = CountedWarnings(), Listing[Message]()
        self._begin_round()

    def of_supply_point(self, supply_point: str) -> Settlement:
        count = len(self._accounts.existing(supply_point).bills)
        self._settle([Batch(supply_points=[supply_point])])
        return self._answer(count, [])

    def of_all(self) -> Settlement:
        """Settle what is new since the last settlement, and then what has come in meanwhile."""
        first = mark = SettledMark.of(self._log)
        mark = mark if mark.position <= self._head else SettledMark()
        for _ in range(_MOST_ROUNDS):
            upto, self._has_law_changed = self._head, False
            now = self._ledger.view(AsOf(position=upto))
            self._begin_round()
            self._settle(
                batches(self._log, partial(open_since, self._log, now, mark.position), mark.left)
            )
            mark = SettledMark(upto, self._left)
            if is_done := self._options.dry_run or not self._has_news_since(upto):
                break
        if not self._options.dry_run:
            if is_done and self._log.last_position(index.PUBLIC, self._head) <= upto:
                mark = mark._replace(position=self._head)
            if (mark.position, list(mark.left)) != (first.position, list(first.left)):
                mark.keep(self._log)
        return self._answer(
            self._accounts.bill_count(), [] if is_done else [Message("ledger_kept_changing")]
        )

    @property
    def _accounts(self) -> AccountRepository:
        return AccountRepository(self._log, self._head)

    def _begin_round(self) -> None:
        """Forget the bills that were left, since a round looks at them again."""
        self._unsettled, self._left, self._unseen = Listing[Unsettled](), array("q"), Unseen()

    def _settle(self, chosen: Iterable[Batch]) -> None:
        """Settle batches in turn. A second process works some out ahead, as they stand now."""
        since, today = self._head, self._ledger.today()
        now = self._ledger.view(AsOf(position=since))
        setup = partial(_settling_ahead, self._history, now, self._options, today)
        with closing(worked_ahead(setup, chosen)) as all_batches:
            for batch, ahead in all_batches:
                part_at = partial(self._part, batch, ahead, since)
                if self._options.dry_run:
                    part = part_at(self._head)
                    self._notes.add(part.notes(self._dry_numbers, self._head), _due_note)
                else:
                    part = self._commit(part_at)
                self._count(part)

    def _part(self, batch: Batch, ahead: SettledPart | None, since: int, head: int) -> SettledPart:
        """Settle a batch at `head`. What was worked out at `since` serves if that is the same."""
        self._follow_law(head)
        if (
            ahead
            and not self._has_law_changed
            and self._unseen.includes(ahead.not_plain)
            and not self._log.filed(list(map(index.bill, ahead.bills)), head, since)
        ):
            return ahead
        bills = self._unseen.among(batch.read(self._log, head))
        if any(max(bill.events) > self._settler.reviewers.now.position for bill in bills):
            self._settler = self._settler_at(head)
        return self._settler.settle(bills)

    def _commit(self, part_at: Callable[[int], SettledPart]) -> SettledPart:
        def decide(head: int) -> Decision[SettledPart]:
            self._refuse_other_history()
            part, accounts = part_at(head), AccountRepository(self._log, head)
            notes = part.notes(accounts.new_numbers(NOTE_PREFIX, self._options.series), head)
            return Decision(notes, part, partial(self._survives, part))

        part, self._head = self._ledger.commit(decide, self._author)
        start, count = self._head - len(part.drafts), len(part.drafts)
        self._own_commits.append(range(start + 1, self._head + 1))
        self._notes.add_source(count, partial(_notes_in, self._history, start, self._head))
        return part

    def _survives(self, part: SettledPart, after: int, upto: int) -> bool:
        """New acts void no note: it names its position, and the next round takes them up."""
        return not self._log.filed([index.NOTES, *map(index.bill, part.bills)], upto, after)

    def _count(self, part: SettledPart) -> None:
        self._unseen.mark(part.not_plain)
        self._totals = [self._totals[0] + part.net, self._totals[1] + part.vat]
        self._unsettled.add(part.unsettled, lambda left: left)
        self._left.extend(part.left)
        self._remarks.add(part.remarks, lambda remark: remark)
        self._counted.merge(part.warnings)

    def _follow_law(self, head: int) -> None:
        """Go on under the newest acts, if they can change a bill."""
        if self._log.last_position(index.PUBLIC, head) > self._law_checked_at:
            old, tariffs = self._settler.reviewers.now, billed_tariffs(self._log)
            new = old.at(head, None)
            parties = parties_recording(new, old.position, tariffs)
            if first_days_reached(old, new, parties, tariffs):
                self._settler, self._has_law_changed = self._settler_at(head), True
        self._law_checked_at = head

    def _has_news_since(self, position: int) -> bool:
        """Say whether other writers have changed the law, or a bill's inputs."""
        self._head = self._log.head()
        self._refuse_other_history()
        self._follow_law(self._head)
        starts = [position, *(own.stop - 1 for own in self._own_commits if own.start > position)]
        stops = [*(own.start - 1 for own in self._own_commits if own.start > position), self._head]
        return self._has_law_changed or any(
            self._log.last_position(subject, upto) > after
            for after, upto in zip(starts, stops, strict=True)
            for subject in (index.TO_REVIEW, index.IMPORTED)
            if upto > after
        )

    def _refuse_other_history(self) -> None:
        """Stop if the store was restored, since the bills were chosen by their positions."""
        if self._log.history is not self._history:
            raise Unavailable("ledger_replaced_while_settling", ledger=str(self._log.location))

    def _settler_at(self, head: int) -> PartSettler:
        now = self._ledger.view(AsOf(position=head))
        return _settler(self._log, now, self._options, self._ledger.today())

    def _answer(self, bills: int, notices: list[Message]) -> Settlement:
        named = [
            Message(
                "bill_not_settled",
                bill=left.bill,
                supply_point=left.supply_point,
                reason=left.message,
            )
            for left in self._unsettled[:_BILLS_NAMED]
        ]
        named += self._remarks[: _BILLS_NAMED - len(named)]
        if more := len(self._unsettled) + len(self._remarks) - len(named):
            named.append(Message("more_such_bills", count=more))
        return Settlement(
            **dict(amounts(*(Fraction(cents, 100) for cents in self._totals))),
            position=self._head,
            dry_run=self._options.dry_run,
            bills=bills,
            documents=self._notes.finished(),
            unsettled=self._unsettled.finished(),
            notices=(*notices, *named, *self._counted.notices(bills, "in_bills")),
        )


def _settler(log: Reader, now: LedgerView, options: SettleOptions, today: date) -> PartSettler:
    reviewers = Reviewers(
        now, allow_uncertain=options.allow_uncertain, mismatches=options.mismatches
    )
    return PartSettler(log, reviewers, options.date, today)


def _settling_ahead(
    log: Reader, now: LedgerView, options: SettleOptions, today: date
) -> Callable[[Batch], SettledPart]:
    settler = _settler(log, now, options, today)
    return lambda batch: settler.settle(batch.read(log, now.position))


def _notes_in(history: History, after: int, upto: int) -> Iterator[DueNote]:
    return (_due_note(envelope.data) for envelope in history.read(after, upto))


def _due_note(event: Event | EncodedEvent) -> DueNote:
    note = event.decoded() if isinstance(event, EncodedEvent) else event
    assert isinstance(note, NoteIssued)
    return DueNote.model_construct(
        **dict(note), type=kind_of_note(note.gross, note.due), variable_symbol=note.symbol
    )
