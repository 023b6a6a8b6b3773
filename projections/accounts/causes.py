"""Finding the acts that moved a bill, by taking them back and computing it again."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache, partial

from events.requests import BillRequest
from projections.accounts.baseline import Baseline
from projections.accounts.recomputing import bill_under, outcome_of
from projections.bills.bill import Bill
from projections.prices.state import LawState, Reversion, reverted

_STATES_KEPT = 256


Unmoved = Callable[[frozenset[Reversion], list[int]], Collection[int]]
"""Is given some changes and bills, and returns the bills that come out the same without those."""


def sift(
    changes: Sequence[Reversion], bills: int, unmoved: Unmoved, *, must_have_moved: bool
) -> list[tuple[str, ...]]:
    """Find for each of some bills the numbers of the changes without which it would be another.

    It takes a whole group back at once, and only if that shows, each half. Where two changes would
    each give a bill, the later issued is named. With `must_have_moved`, all of them together did.
    """
    found: list[tuple[str, ...]] = [()] * bills

    def step(
        group: Sequence[Reversion], rows: list[int], idle: frozenset[Reversion]
    ) -> Iterator[tuple[list[int], frozenset[Reversion]]]:
        """Yield the rows in parts, each with all the changes that are now known not to move it."""
        trial = idle.union(group)
        same = set() if must_have_moved and len(trial) == len(changes) else {*unmoved(trial, rows)}
        if same:
            yield [row for row in rows if row in same], trial
        if not (moved := [row for row in rows if row not in same]):
            return
        if len(group) == 1:
            for row in moved:
                found[row] += (group[0].number,)
            yield moved, idle
        else:
            for part, known in step(group[: len(group) // 2], moved, idle):
                yield from step(group[len(group) // 2 :], part, known)

    if changes:
        list(step(changes, list(range(bills)), frozenset()))
    return found


class Causes:
    """Finds the acts that moved bills from earlier states of the law to `now`."""

    def __init__(self, now: LawState) -> None:
        self._now = now
        self.without = lru_cache(_STATES_KEPT)(partial(reverted, now))
        self.since = lru_cache(_STATES_KEPT)(self._changes_since)

    def of(self, baseline: Baseline, request: BillRequest, fresh: Bill) -> tuple[str, ...]:
        """Name the new and corrected acts without which `fresh` would be another bill."""
        changes, outcome = self.since(baseline.state, tuple(request.all_tariffs)), outcome_of(fresh)

        def unmoved(trial: frozenset[Reversion], rows: list[int]) -> list[int]:
            return rows if outcome_of(bill_under(self.without(trial), request)) == outcome else []

        has_moved = request == baseline.request and outcome_of(baseline.bill) != outcome
        return sift(changes, 1, unmoved, must_have_moved=has_moved)[0]

    def _changes_since(self, old: LawState, tariffs: tuple[str, ...]) -> tuple[Reversion, ...]:
        """List what would take each new or corrected act back to `old`, in order of issue."""
        found = []
        for party in self._now.parties_behind(tariffs):
            was, now = old.book(party).lineage, self._now.book(party).lineage
            for number, act in now.acts.items() if was is not now else ():
                if was.acts.get(number) != act:
                    kept = len(was.register.records[number].wordings) if number in was.acts else 0
                    found.append((now.order(act), Reversion(party, number, kept)))
        return tuple(reversion for _, reversion in sorted(found))
