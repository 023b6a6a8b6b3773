"""Finding the issued bills that an act touches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING, cast

from events.kinds import ActEvent
from events.numbers import in_euros
from events.periods import Period
from ledger.output.listing import Listing
from ledger.reviewing.reviewers import Reviewers
from ledger.reviewing.selection import (
    IndexRange,
    billed_tariffs,
    changed_since,
    ranges_for,
    reviewed,
)
from ledger.reviewing.stored_bills import PlainBill, StoredBill
from ledger.state.view import LedgerView
from ledger.store.history import Reader
from projections.accounts.reach import first_days_reached
from projections.answers.impact import ActRemoval, Impact, TouchedBill

if TYPE_CHECKING:
    from ledger.reviewing.verdicts import Verdict

_Row = tuple[str, str, str, str, int]
"""A bill's supply point, number and days, and its gross in cents."""


def impact(log: Reader, now: LedgerView, party: str, number: str) -> Impact:
    search, found = _Search(log.history, now, party, number), Listing[TouchedBill]()
    for rows in reviewed(log, search.ranges, now.position, search.touched):
        found.add(rows, _touched_bill)
    return search.removal.impact(found.finished())


class _Search:
    def __init__(self, log: Reader, now: LedgerView, party: str, number: str) -> None:
        self._log, self._now, self.removal = log, now, ActRemoval(now, party, number)
        self._reviewers = Reviewers(now, allow_uncertain=True, mismatches=True)
        self._prices = lru_cache(2**16)(self._prices_days)

    def __reduce__(self) -> tuple[type[_Search], tuple[object, ...]]:
        """Another process starts a search of its own."""
        return _Search, (self._log, self._now, self.removal.party, self.removal.number)

    def ranges(self) -> list[IndexRange]:
        """Select the bills that the act reaches, and those that a change since its recording did.

        A note on one of those may cite the act, even if it has no effect any longer.
        """
        now, party, tariffs = self._now, self.removal.party, billed_tariffs(self._log)
        recorded = min(
            each.commit.first
            for each in now.events_of(party)
            if isinstance(each.data, ActEvent) and each.data.act.number == self.removal.number
        )
        ranges = changed_since(self._log, now, recorded - 1)
        for other in self.removal.others:
            ranges += ranges_for(first_days_reached(other, now, [party], tariffs), now.position)
        return [each._replace(upto=now.position) for each in ranges]

    def touched(self, bills: Sequence[StoredBill]) -> list[TouchedBill | _Row]:
        known = {bill.number: True for bill in bills if self._is_plainly_touched(bill)}
        known |= self._by_kernel([bill for bill in bills if bill.number not in known])
        found: list[TouchedBill | _Row] = []
        for bill in bills:
            if bill.number not in known:
                history = bill.history(self._log)
                found += [TouchedBill.of(history)] if self.removal.touches(history) else []
            elif known[bill.number] and bill.plain:
                request, (net, vat, _) = bill.plain.request, bill.plain.standing
                found.append(
                    (bill.supply_point, bill.number, request["from"], request["to"], net + vat)
                )
        return found

    def _is_plainly_touched(self, bill: StoredBill) -> bool:
        if not bill.plain or (request := bill.plain.request).get("changes"):
            return False
        return self._prices(tuple(request["tariffs"]), request["from"], request["to"])

    def _prices_days(self, tariffs: tuple[str, ...], first: str, last: str) -> bool:
        return self.removal.prices(
            tariffs, Period(date.fromisoformat(first), date.fromisoformat(last))
        )

    def _by_kernel(self, bills: Sequence[StoredBill]) -> dict[str, bool]:
        """Decide the bills that the act touches, if at all, on other days than their own."""
        bills = [bill for bill in bills if bill.plain and not self._may_tax_advances_of(bill.plain)]
        pairs = [(b, v) for b, v in zip(bills, self._reviewers.verdicts(bills), strict=True) if v]
        if not pairs:
            return {}
        bulk, requests = self._reviewers.bulk, [verdict.request for _, verdict in pairs]
        fresh = bulk.biller.bill(self._now, requests)
        others = [bulk.biller.bill(cast(LedgerView, s), requests) for s in self.removal.others]
        is_clear = fresh.is_proved.copy()
        for other in others:
            is_clear &= other.is_proved & ~fresh.differs_from(other)
        return dict(
            self._cited([pair for pair, clear in zip(pairs, is_clear, strict=True) if clear])
        )

    def _may_tax_advances_of(self, bill: PlainBill) -> bool:
        """Say whether the act may set an advance's VAT, which comparing lines would not show."""
        return "advances" in bill.request and self.removal.party in self._now.tax_setters

    def _cited(self, pairs: Sequence[tuple[StoredBill, Verdict]]) -> Iterator[tuple[str, bool]]:
        """Say of each bill whether one of its notes cites the act, or the next one would."""
        number, party = self.removal.number, self.removal.party
        due: dict[LedgerView, list[tuple[StoredBill, Verdict]]] = {}
        for bill, verdict in pairs:
            if bill.plain and any(number in note["acts"] for note in bill.plain.notes):
                yield bill.number, party in self._now.parties_behind(verdict.request.kind.tariffs)
            elif verdict.baseline:
                due.setdefault(verdict.baseline, []).append((bill, verdict))
            else:
                yield bill.number, False
        for baseline, group in due.items():
            causes = self._reviewers.bulk.causes(baseline, [v.request for _, v in group])
            for (bill, _), acts in zip(group, causes, strict=True):
                if acts is not None and number not in acts:
                    yield bill.number, False


def _touched_bill(found: TouchedBill | _Row) -> TouchedBill:
    if isinstance(found, TouchedBill):
        return found
    point, number, first, last, gross = found
    fields = {"supply_point": point, "number": number, "from": first, "to": last}
    return TouchedBill.model_validate(fields | {"gross": in_euros(gross)})
