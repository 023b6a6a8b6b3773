"""Reviewing bills through the kernel, where the outcome is beyond doubt.

It takes only the clear case: a bill that still comes to what was charged, or that came to exactly
that under its earlier law. Every other bill is left to the `Reviewer`, which has all the rules.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple, cast

from ledger.kernel.advances import AdvanceSplitter
from ledger.kernel.bills import BulkBiller
from ledger.kernel.layouts import Layout
from ledger.kernel.requests import PlainRequest, plain_request
from ledger.reviewing.stored_bills import PlainBill, StoredBill
from ledger.state.view import LedgerView
from projections.accounts.account import Basis
from projections.accounts.causes import Causes, sift
from projections.accounts.review import may_have_changed
from projections.bills.sums import Cents
from projections.prices.state import Reversion

_KEPT = 2**12


class Verdict(NamedTuple):
    request: PlainRequest
    fresh: Cents | None = None
    """None, as is its layout, if the bill cannot have changed."""
    layout: Layout | None = None
    baseline: LedgerView | None = None
    """Where the bill has moved, the state in which it came to what was charged."""
    then: Cents | None = None
    """What it came to there, by rate."""
    is_left: bool = False
    """It has moved, but is too uncertain for a note."""


class BulkReviewer:
    """Holds issued bills against the law `now`, many at a time."""

    def __init__(self, now: LedgerView, biller: BulkBiller, *, allow_uncertain: bool) -> None:
        self.now, self.biller, self._allow_uncertain = now, biller, allow_uncertain
        self._causes, self._splitter = Causes(now), lru_cache(256)(AdvanceSplitter)
        self._baseline = lru_cache(_KEPT)(self._baseline_of)
        self._state = lru_cache(256)(self._state_at)
        self._turning_points = lru_cache(_KEPT)(self._turning_points_of)

    def verdicts(
        self, bills: Sequence[StoredBill], others: Sequence[Verdict | None] = ()
    ) -> list[Verdict | None]:
        """Return a verdict for each bill, or None where the `Reviewer` must give it.

        `others` are the verdicts under another law, if any, which save reading the requests again.
        """
        found: list[Verdict | None] = [None] * len(bills)
        groups: dict[LedgerView, list[tuple[int, PlainRequest, Cents]]] = {}
        for place, (bill, other) in enumerate(zip(bills, others or found, strict=True)):
            plain = bill.plain
            if plain and (request := other.request if other else plain_request(plain.request)):
                if not (baseline := self._baseline(plain.basis, request.kind.tariffs)):
                    found[place] = Verdict(request)
                elif "advances" not in plain.request or self._keeps_advances(plain, baseline):
                    groups.setdefault(baseline, []).append((place, request, plain.standing))
        for baseline, group in groups.items():
            for place, verdict in self._compare(baseline, group):
                found[place] = verdict
        return found

    def causes(
        self, baseline: LedgerView, requests: Sequence[PlainRequest]
    ) -> list[tuple[str, ...] | None]:
        """Name the acts that moved each of these bills, or give None where that is not proved."""
        groups: dict[tuple[Reversion, ...], list[int]] = {}
        changes = {t: self._causes.since(baseline, t) for t in {r.kind.tariffs for r in requests}}
        for place, request in enumerate(requests):
            groups.setdefault(changes[request.kind.tariffs], []).append(place)
        found: list[tuple[str, ...] | None] = [None] * len(requests)
        for own, places in groups.items():
            for place, acts in zip(
                places, self._sift(own, [requests[p] for p in places]), strict=True
            ):
                found[place] = acts
        return found

    def _keeps_advances(self, bill: PlainBill, baseline: LedgerView) -> bool:
        split = (self._splitter(state).lines(bill.request) for state in (baseline, self.now))
        return all(lines == bill.advance_lines for lines in split)

    def _compare(
        self, baseline: LedgerView, group: Sequence[tuple[int, PlainRequest, Cents]]
    ) -> Iterator[tuple[int, Verdict]]:
        fresh, moved = self.biller.bill(self.now, [request for _, request, _ in group]), []
        for (place, request, standing), now, layout in zip(
            group, fresh.totals, fresh.layouts, strict=True
        ):
            if now and _comes_to(now, standing):
                yield place, Verdict(request, now, layout)
            elif now and layout:
                moved.append((place, request, standing, now, layout))
        earlier = self.biller.bill(baseline, [each[1] for each in moved]).totals if moved else []
        for (place, request, standing, now, layout), then in zip(moved, earlier, strict=True):
            if then and _comes_to(then, standing):
                is_left = layout.is_uncertain and not self._allow_uncertain
                yield place, Verdict(request, now, layout, baseline, then, is_left)

    def _sift(
        self, changes: Sequence[Reversion], requests: Sequence[PlainRequest]
    ) -> list[tuple[str, ...] | None]:
        unproved: set[int] = set()

        def unmoved(trial: frozenset[Reversion], rows: list[int]) -> list[int]:
            own, state = (
                [requests[row] for row in rows],
                cast(LedgerView, self._causes.without(trial)),
            )
            fresh, other = self.biller.bill(self.now, own), self.biller.bill(state, own)
            marks = zip(
                rows, other.is_proved.tolist(), fresh.differs_from(other).tolist(), strict=True
            )
            same = []
            for row, is_proved, differs in marks:
                if not is_proved:
                    unproved.add(row)
                elif not differs:
                    same.append(row)
            return same

        found = sift(changes, len(requests), unmoved, must_have_moved=True)
        return [None if row in unproved else acts for row, acts in enumerate(found)]

    def _baseline_of(self, basis: Basis, tariffs: tuple[str, ...]) -> LedgerView | None:
        """Return one state for all bases that give these tariffs the same acts.

        Return None if the bill cannot have changed since.
        """
        if not may_have_changed(self.now, basis, tariffs):
            return None
        positions, days = self._turning_points(tariffs)
        position, issued_by = basis.position, basis.issued_by
        if position is not None:
            position = positions[bisect_right(positions, position) - 1]
        elif issued_by:
            issued_by = days[bisect_right(days, issued_by) - 1]
        return self._state(position, issued_by)

    def _turning_points_of(self, tariffs: tuple[str, ...]) -> tuple[list[int], list[date]]:
        """List the positions, and the days of issue, at which an act on these tariffs arrives."""
        parties = self.now.parties_behind(tariffs)
        positions = {e.commit.last for party in parties for e in self.now.events_of(party)}
        lineages = [self.now.book(party).lineage for party in parties]
        days = {each.issue_day(act) for each in lineages for act in each.acts.values()}
        return sorted({0, *positions}), sorted({date.min, *days})

    def _state_at(self, position: int | None, issued_by: date | None) -> LedgerView:
        return (
            self.now.as_issued_by(issued_by)
            if position is None
            else self.now.at(position, issued_by)
        )


def _comes_to(bill: Cents, standing: Cents) -> bool:
    """Compare rate by rate, where the rates that were charged are known."""
    if standing.by_rate is None:
        return bill.net == standing.net and bill.vat == standing.vat
    return bill == standing
