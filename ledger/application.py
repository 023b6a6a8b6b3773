"""The ledger: it loads what a command or a question needs, and saves what was decided."""

import random
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from datetime import UTC, date, datetime
from itertools import count
from typing import Self, TypeVar

from events.acts import is_qualified
from events.days import ZONE
from events.kinds import Event, PartyRegistered
from events.notices import Notice, Warned
from events.refusals import Conflict, Unavailable
from ledger.intake.act_files import Submission
from ledger.queries import asking
from ledger.queries.effects import Effects, effects_of
from ledger.queries.feed import Feed, feed_page
from ledger.queries.questions import (
    CustomerQuestion,
    DiffQuestion,
    FeedQuestion,
    ListQuestion,
    PriceQuestion,
    Quote,
    RangeQuestion,
)
from ledger.recording.pending_commit import ActOutcome, PendingCommit
from ledger.recording.validation import validate_commit
from ledger.state import names
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf
from ledger.state.event_cache import EventCache, Excerpt
from ledger.state.view import LedgerView, position_for
from ledger.store.history import History
from ledger.store.log import EventLog
from ledger.store.recorder import Overtaken
from projections.answers.act_history import ActHistory, act_history
from projections.answers.acts import ActList, act_list
from projections.answers.catalogue import Catalogue, catalogue
from projections.answers.check import Report, check
from projections.answers.diff import Diff, diff_of
from projections.answers.price import PriceAnswer
from projections.answers.schedule import TariffSchedule, schedule_of
from projections.answers.tariff_history import TariffHistory, tariff_history
from projections.bills.bill import Bill
from projections.prices.attributes import Vocabulary
from projections.prices.law import Law, split_tariff

T = TypeVar("T")
Clock = Callable[[], datetime]

WRITE_TIMEOUT_S = 120
_LEAST_ATTEMPTS = 3


class Receipt(Warned):
    position: int
    """The head after the commit; after a dry run, the unchanged head."""
    events: int
    dry_run: bool
    parties: tuple[str, ...]
    """The parties that it registers or renames."""
    acts: tuple[ActOutcome, ...]
    effects: Effects | None = None
    """What a dry run would change."""
    notices: tuple[Notice, ...]


def system_clock() -> datetime:
    return datetime.now(UTC)


class Ledger:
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
        with closing(EventLog(location, new=True)) as log:
            commit = PendingCommit.of(LedgerView(EventCache(Excerpt(())), 0), first)
            receipt = _receipt(commit, dry_run=False)
            log.create(commit.events, author, clock())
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

    def commit(self, decide: Callable[[int], tuple[Sequence[Event], T]], author: str) -> T:
        """Save what `decide` makes of the head. If another writer gets in first, ask it again."""
        deadline = time.monotonic() + WRITE_TIMEOUT_S
        for attempt in count(1):
            head = self.log.mark()
            events, answer = decide(head.position)
            try:
                if self.log.history is not head.history:
                    raise Overtaken  # `decide` has read the head again, and met a restored store.
                if events:
                    self.log.append(events, head, author, self._clock())
            except Overtaken:
                if attempt >= _LEAST_ATTEMPTS and time.monotonic() > deadline:
                    break
                time.sleep(random.uniform(0, 0.01 * min(attempt, 20)))
            else:
                return answer
        raise Unavailable("overtaken_too_often")

    def record(
        self,
        submission: Submission,
        author: str,
        *,
        dry_run: bool = False,
        expected: int | None = None,
        sees_accounts: bool = True,
    ) -> Receipt:
        """With nothing new to record, `expected` is not held against the head: a retry is safe."""

        def decide(head: int) -> tuple[Sequence[Event], Receipt]:
            commit = PendingCommit.of(LedgerView(self._cache, head), submission)
            if expected not in (None, head) and (commit.events or commit.faults):
                raise Conflict("unexpected_position", position=head, expected=expected)
            receipt = _receipt(commit, dry_run=dry_run)
            if not dry_run:
                return commit.events, receipt
            accounts = AccountRepository(self.log, head).accounts() if sees_accounts else None
            effects = effects_of(commit.events, commit.view, accounts)
            return (), receipt.model_copy(update={"effects": effects})

        return self.commit(decide, author)

    def view(self, as_of: AsOf, supposed: Submission | None = None) -> LedgerView:
        """The acts in `supposed` are judged as for recording, and then taken as recorded."""
        position, events = position_for(self.log, as_of), None
        if supposed:
            commit = PendingCommit.of(LedgerView(self._cache, position), supposed)
            validate_commit(commit)
            events = commit.events
        return LedgerView(self._cache, position, as_of.issued_by, events)

    def price(
        self, tariff: str, question: PriceQuestion, supposed: Submission | None = None
    ) -> PriceAnswer:
        return asking.price(self.view(question, supposed), tariff, question)

    def bill(self, quote: Quote, supposed: Submission | None = None) -> Bill:
        return asking.bill(self.view(quote, supposed), quote)

    def tariffs(self, question: ListQuestion) -> Catalogue:
        if question.party and is_qualified(question.party):
            return catalogue(names.law_for(self.view(question), [question.party]), [question.party])
        law = self._law_of_parties(question)
        return catalogue(law, law.tariffs())

    def acts(self, question: ListQuestion) -> ActList:
        return act_list(self._law_of_parties(question))

    def check(self, question: ListQuestion) -> Report:
        return check(self._law_of_parties(question))

    def tariff_history(self, tariff: str, question: CustomerQuestion) -> TariffHistory:
        law = names.checked_law(self.view(question), [tariff], question.attributes.items())
        return tariff_history(law, tariff, question.attributes)

    def schedule(self, tariff: str, question: RangeQuestion) -> TariffSchedule:
        law = names.checked_law(self.view(question), [tariff], question.attributes.items())
        return schedule_of(law, tariff, question.attributes, question.period)

    def act_history(self, name: str, as_of: AsOf) -> ActHistory:
        view = self.view(as_of)
        party, number = names.find_act(view, name)
        return act_history(view.law([party]), party, number, view.events_of(party))

    def history(self, name: str, question: CustomerQuestion) -> TariffHistory | ActHistory:
        if question.attributes or names.is_tariff(self.view(question), name):
            return self.tariff_history(name, question)
        return self.act_history(name, question)

    def diff(self, question: DiffQuestion) -> Diff:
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
        return feed_page(self.log, self.view(AsOf()), question)

    def _law_of_parties(self, question: ListQuestion) -> Law:
        view = self.view(question)
        return view.law(names.parties_for(view, question.party))


def _checked_cache(history: History) -> EventCache:
    history.check()
    return EventCache(history)


def _receipt(commit: PendingCommit, *, dry_run: bool) -> Receipt:
    warnings = validate_commit(commit)
    return Receipt(
        position=commit.view.position + (0 if dry_run else len(commit.events)),
        events=len(commit.events),
        dry_run=dry_run,
        parties=tuple(e.party_id for e in commit.events if isinstance(e, PartyRegistered)),
        acts=tuple(commit.outcomes),
        notices=tuple(dict.fromkeys(warnings)),
    )
