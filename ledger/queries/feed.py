"""The log for readers that keep a copy: its events in order, and what each commit changed."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from events.envelope import PublicEnvelope
from events.fields import Frozen
from events.kinds import PublicEvent
from ledger.queries.questions import FeedQuestion
from ledger.state.view import LedgerView, refuse_past_head
from ledger.store import index
from ledger.store.log import EventLog
from projections.acts.lineage import Lineage
from projections.answers.impact import TouchedTariff, touched_tariffs
from projections.prices.book import Book
from projections.prices.changes import changed_days


class Withheld(Frozen):
    """An event of a customer's account."""

    position: int


class CommitChanges(Frozen):
    position: int
    """The commit's last."""
    tariffs: tuple[TouchedTariff, ...]
    """No other tariff's prices differ, and none on other days."""


class Feed(Frozen):
    position: int
    """The head of the ledger."""
    next: int
    """The `after` of the next page."""
    events: tuple[PublicEnvelope | Withheld, ...]
    changes: tuple[CommitChanges, ...]
    """One for each commit of acts on this page."""


def feed_page(log: EventLog, now: LedgerView, question: FeedQuestion) -> Feed:
    """Read the events after a position, and work out what each commit of acts changed."""
    head = now.position
    refuse_past_head(question.after, head)
    last = min(question.after + question.limit, head)
    if last and isinstance(envelope := log.at(last), PublicEnvelope):
        last = envelope.commit.last
    events = [
        entry if isinstance(entry, PublicEnvelope) else Withheld(position=entry.position)
        for entry in log.read(question.after, last)
    ]
    public = [entry for entry in events if isinstance(entry, PublicEnvelope)]
    if public:
        begun = log.read(public[0].commit.first - 1, public[0].position - 1)
        public[:0] = (entry for entry in begun if isinstance(entry, PublicEnvelope))
    return Feed(
        position=head, next=last, events=tuple(events), changes=tuple(_changes(now, public))
    )


def _changes(now: LedgerView, envelopes: Iterable[PublicEnvelope]) -> Iterator[CommitChanges]:
    """Follow whole commits one after another. Each party's book starts from the one before it."""
    books: dict[str, Book] = {}
    for commit, own in groupby(envelopes, key=lambda envelope: envelope.commit):
        old = now.at(commit.first - 1, None).with_books(books)
        by_party: dict[str, list[PublicEvent]] = {}
        for event in (envelope.data for envelope in own):
            by_party.setdefault(event.party_id, []).append(event)
        for party, events in by_party.items():
            books[party] = Book(Lineage(old.register(party).after(events)))
            books[party].inherit(old.book(party))
        new = now.at(commit.last, None).with_books(books)
        changed = changed_days(old, new, by_party, citations=True)
        yield CommitChanges(position=commit.last, tariffs=touched_tariffs(changed))


def recent_commits(log: EventLog, upto: int, count: int) -> list[list[PublicEnvelope]]:
    """The last commits of acts up to a position, the latest first."""
    commits: list[list[PublicEnvelope]] = []
    while len(commits) < count and (last := log.last(index.PUBLIC, upto)):
        upto = last.commit.first - 1
        events = log.read(upto, last.position)
        commits.append([event for event in events if isinstance(event, PublicEnvelope)])
    return commits
