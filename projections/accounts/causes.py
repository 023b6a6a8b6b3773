"""Finding the acts that moved a bill, by taking them back and computing it again."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from events.requests import BillRequest
from projections.accounts.baseline import Baseline
from projections.accounts.recomputing import bill_under, outcome_of
from projections.bills.bill import Bill
from projections.prices.state import LawState, Reversion, reverted

_STATES_KEPT = 256


class Causes:
    def __init__(self, now: LawState) -> None:
        self._now = now
        self._reverted = lru_cache(_STATES_KEPT)(partial(reverted, now))
        self._since = lru_cache(_STATES_KEPT)(self._changes_since)

    def of(self, baseline: Baseline, request: BillRequest, fresh: Bill) -> tuple[str, ...]:
        """The numbers of the new and corrected acts without which `fresh` would be another bill.

        Where two would each give it, the later issued is named.
        """
        changes = self._since(baseline.state, tuple(request.all_tariffs))
        outcome, idle = outcome_of(fresh), frozenset[Reversion]()
        must_have_moved_it = request == baseline.request and outcome_of(baseline.bill) != outcome

        def sift(group: Sequence[Reversion]) -> Iterator[Reversion]:
            """Take the whole group back at once, and only if that shows, each half."""
            nonlocal idle
            trial = idle.union(group)
            is_all = must_have_moved_it and len(trial) == len(changes)
            if not is_all and outcome_of(bill_under(self._reverted(trial), request)) == outcome:
                idle = trial
            elif len(group) == 1:
                yield group[0]
            else:
                yield from sift(group[: len(group) // 2])
                yield from sift(group[len(group) // 2 :])

        return tuple(change.number for change in sift(changes)) if changes else ()

    def _changes_since(self, old: LawState, tariffs: tuple[str, ...]) -> list[Reversion]:
        """What would take each act that is new or corrected back to `old`, in order of issue."""
        found = []
        for party in self._now.parties_behind(tariffs):
            was, now = old.book(party).lineage, self._now.book(party).lineage
            for number, act in now.acts.items() if was is not now else ():
                if was.acts.get(number) != act:
                    kept = len(was.register.records[number].wordings) if number in was.acts else 0
                    found.append((now.order(act), Reversion(party, number, kept)))
        return [reversion for _, reversion in sorted(found)]
