"""Finding the issued bills that later acts or inputs changed, and recording their notes."""

from collections.abc import Iterator
from datetime import date

from events.accounts import AccountEvent, NoteIssued
from events.bills import Amounts
from events.fields import Day, Frozen, Text
from events.messages import Message
from events.notices import Notice, Warned
from ledger.application import Ledger
from ledger.output.counted_warnings import CountedWarnings
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf
from projections.accounts.account import BillHistory
from projections.accounts.dates import date_after_bill, odd_dates, refuse_far_ahead
from projections.accounts.notes import NoteKind, kind_of_note, note_for
from projections.accounts.review import Reviewer, Unsettled
from projections.bills.sums import total_of
from projections.prices.state import LawState

_BILLS_NAMED = 20


class SettleOptions(Frozen):
    date: Day | None = None
    supply_point: Text | None = None
    dry_run: bool = False
    allow_uncertain: bool = False
    mismatches: bool = False


class DueNote(NoteIssued):
    type: NoteKind


class Settlement(Amounts, Warned):
    """The amounts are those of the new notes."""

    position: int
    dry_run: bool
    bills: int
    """How many were looked at."""
    documents: tuple[DueNote, ...]
    unsettled: tuple[Unsettled, ...]
    notices: tuple[Notice, ...]


def settle(ledger: Ledger, options: SettleOptions, author: str) -> Settlement:
    refuse_far_ahead(options.date, ledger.today())

    def decide(head: int) -> tuple[list[AccountEvent], Settlement]:
        repository, point = AccountRepository(ledger.log, head), options.supply_point
        run = _Settling(ledger.view(AsOf(position=head)), repository, options, ledger.today())
        for account in [repository.existing(point)] if point else repository.accounts():
            for history in account.bills.values():
                run.settle(history)
        events: list[AccountEvent] = [] if options.dry_run else [*run.notes]
        return events, Settlement(
            **dict(total_of(run.notes)),
            position=head + len(events),
            dry_run=options.dry_run,
            bills=run.bills,
            documents=tuple(DueNote(**dict(n), type=kind_of_note(n)) for n in run.notes),
            unsettled=tuple(run.unsettled),
            notices=tuple(run.warnings()),
        )

    return ledger.commit(decide, author)


class _Settling:
    """One settlement in the making."""

    def __init__(
        self, now: LawState, repository: AccountRepository, options: SettleOptions, today: date
    ) -> None:
        self._reviewer = Reviewer(
            now, allow_uncertain=options.allow_uncertain, mismatches=options.mismatches
        )
        self._numbers, self._date, self._today = repository.note_numbers(), options.date, today
        self._counted = CountedWarnings()
        self._outdated: list[Message] = []
        self.bills = 0
        self.notes: list[NoteIssued] = []
        self.unsettled: list[Unsettled] = []

    def settle(self, history: BillHistory) -> None:
        self.bills += 1
        review = self._reviewer.review(history)
        warnings = list(review.fresh.notices) if review.fresh else []
        if review.unsettled:
            self.unsettled.append(review.unsettled)
        elif review.due_since:
            day = date_after_bill(history, self._date, self._today)
            note = note_for(review, review.due_since, self._reviewer, next(self._numbers), day)
            self.notes.append(note)
            warnings += odd_dates(day, self._today, dict(self._followed_by(note, history)))
        elif review.warning:
            self._outdated.append(review.warning)
        self._counted.add(warnings)

    def warnings(self) -> list[Message]:
        named = [
            Message(
                "bill_not_settled",
                bill=left.bill,
                supply_point=left.supply_point,
                reason=left.message,
            )
            for left in self.unsettled
        ]
        named += (
            Message("note_partly_unexplained", bill=note.bill, gross=note.unexplained)
            for note in self.notes
            if note.unexplained
        )
        named += self._outdated
        if (more := len(named) - _BILLS_NAMED) > 0:
            named[_BILLS_NAMED:] = [Message("more_such_bills", count=more)]
        return [*named, *self._counted.notices(self.bills, "in_bills")]

    def _followed_by(
        self, note: NoteIssued, history: BillHistory
    ) -> Iterator[tuple[Message, date]]:
        if history.notes:
            yield Message("date_of_last_note"), history.notes[-1].date
        now = self._reviewer.now
        for party in now.parties_behind(history.request.all_tariffs):
            for act in filter(None, map(now.book(party).lineage.acts.get, note.acts)):
                if act.issued:
                    yield Message("date_of_act", act=act.number), act.issued
