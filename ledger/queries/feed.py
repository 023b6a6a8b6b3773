"""The log for readers that keep a copy: its events in order, and what each commit changed."""

from events.envelope import Commit, PublicEnvelope
from events.fields import Frozen
from ledger.queries.questions import FeedQuestion
from ledger.state.view import LedgerView, refuse_past_head
from ledger.store import index
from ledger.store.log import EventLog
from projections.answers.impact import TouchedTariff, touched_tariffs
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
    commits = dict.fromkeys(e.commit for e in events if isinstance(e, PublicEnvelope))
    changes = tuple(_changes(log, now.at(commit.last, None), commit) for commit in commits)
    return Feed(position=head, next=last, events=tuple(events), changes=changes)


def _changes(log: EventLog, new: LedgerView, commit: Commit) -> CommitChanges:
    envelopes = log.read(commit.first - 1, commit.last)
    parties = dict.fromkeys(e.data.party_id for e in envelopes if isinstance(e, PublicEnvelope))
    changed = changed_days(new.at(commit.first - 1, None), new, parties, citations=True)
    return CommitChanges(position=commit.last, tariffs=touched_tariffs(changed))


def recent_commits(log: EventLog, upto: int, count: int) -> list[list[PublicEnvelope]]:
    """The last commits of acts up to a position, the latest first."""
    commits: list[list[PublicEnvelope]] = []
    while len(commits) < count and (last := log.last(index.PUBLIC, upto)):
        upto = last.commit.first - 1
        events = log.read(upto, last.position)
        commits.append([event for event in events if isinstance(event, PublicEnvelope)])
    return commits
