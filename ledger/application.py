"""The ledger: it loads what a command or a question needs, and saves what was decided.

A method imports what only it needs, since start-up is most of the time that a price takes.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack, closing
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING, Self, TypeVar

from events.acts import is_qualified
from events.days import ZONE
from events.refusals import Conflict
from ledger.queries import asking
from ledger.state import names
from ledger.state.as_of import AsOf
from ledger.state.event_cache import EventCache, Excerpt
from ledger.state.view import LedgerView, position_for
from ledger.store import index
from ledger.store.committing import Committed, Decision, commit
from ledger.store.history import History
from ledger.store.log import EventLog
from projections.prices.attributes import Vocabulary
from projections.prices.law import Law, split_tariff

if TYPE_CHECKING:
    from ledger.intake.act_files import Submission
    from ledger.queries.feed import Feed
    from ledger.queries.questions import (
        CustomerQuestion,
        DiffQuestion,
        FeedQuestion,
        ListQuestion,
        PriceQuestion,
        Quote,
        RangeQuestion,
    )
    from ledger.recording.receipts import Receipt
    from projections.answers.act_history import ActHistory
    from projections.answers.acts import ActList
    from projections.answers.catalogue import Catalogue
    from projections.answers.check import Report
    from projections.answers.diff import Diff
    from projections.answers.price import PriceAnswer
    from projections.answers.schedule import TariffSchedule
    from projections.answers.tariff_history import TariffHistory
    from projections.bills.bill import Bill

T = TypeVar("T")
Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


class Ledger:
    """An open ledger."""

    def __init__(self, log: EventLog, clock: Clock = system_clock) -> None:
        self.log, self._clock = log, clock
        self.location = log.location

    @classmethod
    def open(cls, location: str, clock: Clock = system_clock) -> Self:
        log = EventLog(location)
        with ExitStack() as on_failure:
            on_failure.callback(log.close)
            log.mark().history.kept(_checked_cache)
            on_failure.pop_all()
        return cls(log, clock)

    @classmethod
    def create(
        cls, location: str, first: Submission, author: str, clock: Clock = system_clock
    ) -> Receipt:
        """Make a new ledger whose first commit records `first`."""
        from ledger.recording.pending_commit import PendingCommit
        from ledger.recording.receipts import receipt_for

        with closing(EventLog(location, new=True)) as log:
            pending = PendingCommit.of(LedgerView(EventCache(Excerpt(())), 0), first)
            receipt = receipt_for(pending, dry_run=False)
            log.create(pending.events, author, clock())
        return receipt

    @staticmethod
    def reindex(location: str) -> int:
        """Rebuild the index from the events alone, and return the head."""
        with closing(EventLog(location)) as log:
            log.reindex()
            return log.head()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.log.close()

    @property
    def _cache(self) -> EventCache:
        return self.log.history.kept(_checked_cache)

    def today(self) -> date:
        return self._clock().astimezone(ZONE).date()

    def commit(self, decide: Callable[[int], Decision[T]], author: str) -> Committed[T]:
        return commit(self.log, decide, author, self._clock)

    def record(
        self,
        submission: Submission,
        author: str,
        *,
        dry_run: bool = False,
        expected: int | None = None,
        sees_accounts: bool = True,
    ) -> Receipt:
        """Record acts in one commit.

        With nothing new to record, `expected` is not held against the head, so a retry is safe.
        """
        from ledger.recording.pending_commit import PendingCommit
        from ledger.recording.receipts import receipt_for
        from ledger.reviewing.preview import effects_of

        def has_no_new_acts(after: int, head: int) -> bool:
            return expected is None and self.log.last_position(index.PUBLIC, head) <= after

        def decide(head: int) -> Decision[Receipt]:
            pending = PendingCommit.of(LedgerView(self._cache, head), submission)
            if expected not in (None, head) and (pending.events or pending.faults):
                raise Conflict("unexpected_position", position=head, expected=expected)
            receipt = receipt_for(pending, dry_run=dry_run)
            if not dry_run:
                return Decision(pending.events, receipt, has_no_new_acts)
            effects = effects_of(pending.events, pending.view, self.log if sees_accounts else None)
            return Decision((), receipt.model_copy(update={"effects": effects}))

        receipt, position = self.commit(decide, author)
        return receipt.model_copy(update={"position": position})

    def view(self, as_of: AsOf, supposed: Submission | None = None) -> LedgerView:
        """Fix the state to answer from. `supposed` acts are validated, and taken as recorded."""
        position, events = position_for(self.log, as_of), None
        if supposed:
            from ledger.recording.pending_commit import PendingCommit
            from ledger.recording.validation import validate_commit

            pending = PendingCommit.of(LedgerView(self._cache, position), supposed)
            validate_commit(pending)
            events = pending.events
        return LedgerView(self._cache, position, as_of.issued_by, events)

    def price(
        self, tariff: str, question: PriceQuestion, supposed: Submission | None = None
    ) -> PriceAnswer:
        return asking.price(self.view(question, supposed), tariff, question)

    def bill(self, quote: Quote, supposed: Submission | None = None) -> Bill:
        return asking.bill(self.view(quote, supposed), quote)

    def tariffs(self, question: ListQuestion) -> Catalogue:
        from projections.answers.catalogue import catalogue

        if question.party and is_qualified(question.party):
            return catalogue(names.law_for(self.view(question), [question.party]), [question.party])
        law = self._law_of_parties(question)
        return catalogue(law, law.tariffs())

    def acts(self, question: ListQuestion) -> ActList:
        from projections.answers.acts import act_list

        return act_list(self._law_of_parties(question))

    def check(self, question: ListQuestion) -> Report:
        from projections.answers.check import check

        return check(self._law_of_parties(question))

    def tariff_history(self, tariff: str, question: CustomerQuestion) -> TariffHistory:
        from projections.answers.tariff_history import tariff_history

        law = names.checked_law(self.view(question), [tariff], question.attributes.items())
        return tariff_history(law, tariff, question.attributes)

    def schedule(self, tariff: str, question: RangeQuestion) -> TariffSchedule:
        from projections.answers.schedule import schedule_of

        law = names.checked_law(self.view(question), [tariff], question.attributes.items())
        return schedule_of(law, tariff, question.attributes, question.period)

    def act_history(self, name: str, as_of: AsOf) -> ActHistory:
        from projections.answers.act_history import act_history

        view = self.view(as_of)
        party, number = names.find_act(view, name)
        return act_history(view.law([party]), party, number, view.events_of(party))

    def history(self, name: str, question: CustomerQuestion) -> TariffHistory | ActHistory:
        if question.attributes or names.is_tariff(self.view(question), name):
            return self.tariff_history(name, question)
        return self.act_history(name, question)

    def diff(self, question: DiffQuestion) -> Diff:
        from projections.answers.diff import diff_of

        new = old = self.view(question)
        if question.before is not None:
            old = self.view(AsOf(position=question.before, issued_by=question.issued_by))
        found = (t for name in question.tariff for t in names.tariffs_for((old, new), name))
        tariffs = list(dict.fromkeys(found))
        parties = {split_tariff(tariff)[0] for tariff in tariffs}
        old_law, new_law = old.law(parties), new.law(parties)
        Vocabulary([*old_law.priced_acts(), *new_law.priced_acts()]).check(
            question.attributes.items()
        )
        old_day, new_day = question.days()
        return diff_of((old_law, old_day), (new_law, new_day), tariffs, question.attributes)

    def feed(self, question: FeedQuestion) -> Feed:
        from ledger.queries.feed import feed_page

        return feed_page(self.log, self.view(AsOf()), question)

    def _law_of_parties(self, question: ListQuestion) -> Law:
        view = self.view(question)
        return view.law(names.parties_for(view, question.party))


def _checked_cache(history: History) -> EventCache:
    history.check()
    return EventCache(history)
