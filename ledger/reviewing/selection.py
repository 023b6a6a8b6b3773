"""Choosing through the index the bills that must be looked at, and cutting them into batches."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from datetime import date
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeVar

from events.envelope import Commit
from events.progress import report_progress
from events.stopping import stop_if_asked
from ledger.processes.second import worked_ahead
from ledger.reviewing.stored_bills import StoredBill, bills_at, bills_of
from ledger.state.view import LedgerView
from ledger.store import index
from ledger.store.history import Reader
from projections.accounts.reach import first_days_reached

BILLS_IN_A_BATCH = 2048

_POSITIONS_IN_A_WINDOW = 50_000
_COMMITS_COMPARED = 20

T = TypeVar("T")

Review = Callable[[list[StoredBill]], list[T]]


class Batch(NamedTuple):
    """Some bills, named by their events or by their supply points."""

    positions: Sequence[int] = ()
    supply_points: Sequence[str] = ()

    def read(self, log: Reader, upto: int) -> list[StoredBill]:
        """Read them as they stand at a position."""
        if self.positions:
            return bills_at(log, self.positions, upto)
        return bills_of(log, self.supply_points, upto)


class IndexRange(NamedTuple):
    """The events under some subjects between two positions."""

    subjects: Sequence[str]
    after: int
    upto: int
    reaching: date | None = None
    """Leave out the bills that end before this day."""


def billed_tariffs(log: Reader) -> list[str]:
    prefix = index.bills_for("")
    return [subject.removeprefix(prefix) for subject in log.subjects(prefix, are_few=True)]


def parties_recording(now: LedgerView, after: int, tariffs: Iterable[str]) -> list[str]:
    """List the parties behind these tariffs that have recorded anything after a position."""
    trails = ((party, now.events_of(party)) for party in now.parties_behind(tariffs))
    return [party for party, events in trails if events and events[-1].position > after]


def ranges_for(first_days: Mapping[str, date], upto: int) -> list[IndexRange]:
    """Select the bills up to a position that reach the day which each tariff is given."""
    by_day: dict[date, list[str]] = {}
    for tariff, day in first_days.items():
        by_day.setdefault(day, []).append(index.bills_for(tariff))
    return [IndexRange(subjects, 0, upto, day) for day, subjects in by_day.items()]


def changed_since(log: Reader, now: LedgerView, since: int) -> list[IndexRange]:
    """Select the bills that a commit of acts after a position can have changed.

    Each commit is compared with the state before it, since a bill may rest on an act that came and
    went meanwhile. Before the last few commits, every bill is taken.
    """
    if log.last_position(index.PUBLIC, now.position) <= since:
        return []
    tariffs = billed_tariffs(log)
    commits: dict[Commit, set[str]] = {}
    for party in now.parties_behind(tariffs) if tariffs else ():
        for envelope in now.events_of(party):
            if envelope.position > since:
                commits.setdefault(envelope.commit, set()).add(party)
    ranges: list[IndexRange] = []
    for count, commit in enumerate(sorted(commits, key=lambda each: -each.first)):
        days, before = dict.fromkeys(tariffs, date.min), commit.first - 1
        if count < _COMMITS_COMPARED:
            states = now.at(before, None), now.at(commit.last, None)
            days = first_days_reached(*states, commits[commit], tariffs)
        ranges += ranges_for(days, before)
        if not (tariffs := [tariff for tariff in tariffs if days.get(tariff) != date.min]):
            break
    return ranges


def batches(
    log: Reader, ranges: Callable[[], Sequence[IndexRange]], also: Collection[int] = ()
) -> Iterator[Batch]:
    """Yield the bills in `ranges` and at the positions in `also`, in the order of the log.

    A store of format 1 does not file bills by tariff, so all of its bills are yielded.
    """
    if log.format() == 1:
        prefix = index.supply_point("")
        points = (subject.removeprefix(prefix) for subject in log.subjects(prefix))
        while some := list(islice(points, BILLS_IN_A_BATCH // 10 + 1)):
            yield Batch(supply_points=some)
        return
    positions = _positions(log, ranges(), sorted(also))
    while chosen := list(islice(positions, BILLS_IN_A_BATCH)):
        yield Batch(chosen)


def _positions(log: Reader, ranges: Sequence[IndexRange], also: list[int]) -> Iterator[int]:
    first = min([*(each.after for each in ranges), *(p - 1 for p in also[:1])], default=0)
    last = max([*(each.upto for each in ranges), *also[-1:]], default=0)
    for after in range(first, last, _POSITIONS_IN_A_WINDOW):
        upto = after + _POSITIONS_IN_A_WINDOW
        found = {*also[bisect_right(also, after) : bisect_right(also, upto)]}
        for each in (each for each in ranges if each.after < upto and after < each.upto):
            stop_if_asked()
            rows = log.filed(
                each.subjects, min(upto, each.upto), max(after, each.after), each.reaching
            )
            found.update(row[1] for row in rows)
        for count, position in enumerate(sorted(found)):
            if not count % BILLS_IN_A_BATCH:
                report_progress(position - first, last - first)
            yield position


class Unseen:
    """Lets each bill through once. Only one that is not plain can be chosen by several events."""

    def __init__(self) -> None:
        self._numbers: set[str] = set()

    def among(self, bills: Iterable[StoredBill]) -> list[StoredBill]:
        return [bill for bill in bills if bill.number not in self._numbers]

    def includes(self, numbers: Iterable[str]) -> bool:
        return self._numbers.isdisjoint(numbers)

    def mark(self, numbers: Iterable[str]) -> None:
        self._numbers.update(numbers)


def not_plain(bills: Iterable[StoredBill]) -> list[str]:
    """Return the numbers that `Unseen` must know."""
    return [bill.number for bill in bills if not bill.plain]


def reviewed(
    log: Reader, ranges: Callable[[], Sequence[IndexRange]], upto: int, review: Review[T]
) -> Iterator[list[T]]:
    """Review the chosen bills as they stand at one position, each of them once.

    `review` is pickled for a second process.
    """
    unseen, setup = Unseen(), partial(_reading_first, log.history, upto, review)
    with closing(worked_ahead(setup, batches(log, ranges))) as chosen:
        for batch, ahead in chosen:
            if ahead and unseen.includes(ahead[0]):
                numbers, found = ahead
            else:
                bills = unseen.among(batch.read(log, upto))
                numbers, found = not_plain(bills), review(bills)
            unseen.mark(numbers)
            yield found


def _reading_first(
    log: Reader, upto: int, review: Review[T]
) -> Callable[[Batch], tuple[list[str], list[T]]]:
    return lambda batch: (not_plain(bills := batch.read(log, upto)), review(bills))
