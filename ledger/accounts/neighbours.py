"""Telling for a batch of rows at once which are clear of their supply points' other bills.

It decides only two cases: a bill that can meet no other, and the exact repeat of one. Every other
row goes to the rules for single bills, which refuse it or warn of it.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import lru_cache, partial
from itertools import combinations, product
from typing import NamedTuple

import orjson

from events.accounts import BillImported, BillIssued, NoteImported, NoteIssued, NoteReversed
from events.envelope import data_of
from events.kinds import KINDS
from events.packing import Json, shortened
from ledger.accounts.pending import PendingEvents, looks_like_a_name
from ledger.accounts.plain_rows import PlainRow
from ledger.kernel.planning import CustomerKind
from ledger.state.lookalikes import folded
from ledger.state.view import LedgerView
from ledger.store import index
from ledger.store.history import Reader
from projections.accounts.overlaps import can_overlap, tariffs_charged

_EVENTS_READ_AT_ONCE = 2500
_NOTES = NoteIssued, NoteReversed, NoteImported


class Neighbour(NamedTuple):
    """A bill of the same supply point."""

    first: str
    last: str
    request: Json
    number: str | None
    """With its date and its amounts, where it is another system's."""
    date: str | None = None
    figures: Json | None = None


class TariffPairs:
    """Remembers which tariffs can charge for the same thing."""

    def __init__(self, law: LedgerView) -> None:
        self._can_overlap: Callable[..., bool] = lru_cache(2**14)(partial(can_overlap, law))
        self.charged = lru_cache(2**14)(partial(tariffs_charged, law))
        self.are_apart = lru_cache(2**14)(self._are_apart)

    def can_meet(self, tariffs: Sequence[str], others: Sequence[str]) -> bool:
        return any(self._can_overlap(a, b, on_one_bill=False) for a, b in product(tariffs, others))

    def _are_apart(self, tariffs: tuple[str, ...]) -> bool:
        return not any(
            self._can_overlap(*pair, on_one_bill=True) for pair in combinations(tariffs, 2)
        )


class Neighbours:
    """The bills, recorded and pending, that the rows of one batch may meet."""

    def __init__(
        self, log: Reader, pending: PendingEvents, pairs: TariffPairs, rows: Sequence[PlainRow]
    ) -> None:
        self._pairs = pairs
        self._bills: dict[str, list[Neighbour]] = {}
        self._spelling: dict[str, str] = {}
        firsts: dict[str, str] = {}
        for row in rows:
            firsts[row.supply_point] = min(
                row.stored["from"], firsts.get(row.supply_point, index.FOR_EVER)
            )
        self._doubtful = pending.repository.supply_points.suspects(list(firsts))
        self._customers = {
            folded(c): c for row in reversed(rows) if (c := row.stored.get("customer"))
        }
        self._customers |= pending.events.spellings(self._customers)
        for suspect in pending.repository.customers.suspects(list(self._customers.values())):
            del self._customers[folded(suspect)]
        for point, event in _recorded(log, pending.repository.position, firsts):
            self._learn(point, event)
        for each in pending.events.find("point", map(folded, firsts)):
            data = orjson.loads(each.data)
            self._spelling[each.point] = data["supply_point"]
            self._learn(data["supply_point"], {"kind": each.kind, "data": data})

    def repeated(self, row: PlainRow) -> Iterator[Neighbour]:
        """Yield the standing bills that have exactly the row's request."""
        if row.supply_point not in self._doubtful:
            yield from (b for b in self._bills.get(row.supply_point, ()) if b.request == row.stored)

    def has_any(self, row: PlainRow) -> bool:
        return row.supply_point in self._bills

    def is_clear(self, row: PlainRow, key: str) -> bool:
        """Say whether the row's bill can meet no other. `key` is its supply point, folded."""
        point, kind = row.supply_point, row.request.kind
        if point in self._doubtful or self._spelling.get(key, point) != point:
            return False
        if (customer := row.stored.get("customer")) and not self._is_clear_customer(customer):
            return False
        first, last = row.stored["from"], row.stored["to"]
        for bill in self._bills.get(point, ()):
            if bill.first <= last and first <= bill.last and self._can_meet(kind, bill.request):
                return False
        return self._pairs.are_apart(kind.tariffs)

    def _can_meet(self, kind: CustomerKind, other: Json) -> bool:
        own = self._pairs.charged(kind.tariffs, kind.whole)
        others = self._pairs.charged(tuple(other["tariffs"]), other.get("whole", False))
        return self._pairs.can_meet(own, others)

    def _is_clear_customer(self, customer: str) -> bool:
        return self._customers.get(folded(customer)) == customer and not looks_like_a_name(customer)

    def add(self, point: str, key: str, bill: Neighbour) -> None:
        self._spelling[key] = point
        self._bills.setdefault(point, []).append(bill)

    def add_single(self, event: BillIssued | BillImported) -> None:
        """Take up a bill that the rules for single bills have just accepted."""
        self._spelling[folded(event.supply_point)] = event.supply_point
        if (customer := event.request.customer) and folded(customer) in self._customers:
            self._customers[folded(customer)] = customer
        self._learn(event.supply_point, {"kind": event.kind, "data": data_of(event)})

    def _learn(self, point: str, event: Json | None) -> None:
        event_type = KINDS.get(event["kind"]) if event else None
        if (
            event
            and event_type in (BillIssued, BillImported)
            and not event["data"]["request"].get("changes")
        ):
            data, request = event["data"], shortened(event["data"]["request"])
            foreign = (
                (data["number"], data.get("date"), data["figures"])
                if event_type is BillImported
                else (None,)
            )
            self._bills.setdefault(point, []).append(
                Neighbour(request["from"], request["to"], request, *foreign)
            )
        elif event_type not in _NOTES:
            self._doubtful.add(point)


def _recorded(log: Reader, head: int, firsts: dict[str, str]) -> Iterator[tuple[str, Json | None]]:
    """Yield the events of these supply points that last until their first days."""
    if not firsts:
        return
    points = {index.supply_point(point): point for point in firsts}
    rows = log.filed(list(points), head, reaching=date.fromisoformat(min(firsts.values())))
    wanted = [(p, points[s]) for s, p, until in rows if until and until >= firsts[points[s]]]
    for start in range(0, len(wanted), _EVENTS_READ_AT_ONCE):
        some = dict(wanted[start : start + _EVENTS_READ_AT_ONCE])
        yield from ((some[p], event) for p, event in log.small_events(list(some)).items())
