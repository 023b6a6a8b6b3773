"""Reading issued bills in batches, as JSON, without building the models of their events."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from events.accounts import AccountEvent, BillImported, BillIssued, NoteIssued
from events.envelope import PrivateEnvelope, event_of
from events.kinds import KINDS
from events.numbers import in_cents
from events.packing import Json
from ledger.store import index
from ledger.store.history import Reader
from projections.accounts.account import Account, Basis, BillHistory
from projections.bills.sums import Cents


class PlainBill(NamedTuple):
    """What the kernel needs of a bill that nothing has followed but the ledger's own notes."""

    request: Json
    basis: Basis
    standing: Cents
    earliest: str
    """Its date, or else its last day."""
    notes: Sequence[Json]
    advance_lines: Sequence[Json]


class StoredBill(NamedTuple):
    supply_point: str
    position: int
    number: str
    events: Mapping[int, Json | None]
    """By position, in order. One that is too large to hold is None."""
    plain: PlainBill | None

    def history(self, log: Reader) -> BillHistory:
        """Build what the single-bill code works on."""
        events = (
            event_of(each["kind"], each["data"]) if each else log.at(position).data
            for position, each in self.events.items()
        )
        own = (event for event in events if isinstance(event, AccountEvent))
        return Account.of(self.supply_point, own).bills[self.number]


def bills_at(log: Reader, positions: Sequence[int], upto: int) -> list[StoredBill]:
    """Read the bills that these events are, or follow, each with all its events up to `upto`."""
    events = log.small_events(positions)
    numbers = {_names(log, position, event)[1] for position, event in events.items()}
    return _bills_under(log, list(map(index.bill, numbers)), upto, events)


def bills_of(log: Reader, supply_points: Iterable[str], upto: int) -> list[StoredBill]:
    return _bills_under(log, list(map(index.supply_point, supply_points)), upto, {})


def _bills_under(
    log: Reader, subjects: Sequence[str], upto: int, events: dict[int, Json | None]
) -> list[StoredBill]:
    """Return them in the order of their supply points, and then of the log."""
    positions = sorted(row[1] for row in log.filed(subjects, upto))
    events |= log.small_events([position for position in positions if position not in events])
    by_bill: dict[tuple[str, str], dict[int, Json | None]] = {}
    for position in positions:
        event = events[position]
        by_bill.setdefault(_names(log, position, event), {})[position] = event
    bills = (
        StoredBill(point, next(iter(own)), number, own, _plain(*own.values()))
        for (point, number), own in by_bill.items()
    )
    return sorted(bills, key=lambda bill: bill[:2])


def _names(log: Reader, position: int, event: Json | None) -> tuple[str, str]:
    """Return an event's supply point, and the number of its bill."""
    if event is None:
        envelope = log.at(position)
        assert isinstance(envelope, PrivateEnvelope)
    data = event["data"] if event else dict(envelope.data)
    return data["supply_point"], data.get("bill") or data["number"]


def _plain(first: Json | None, *later: Json | None) -> PlainBill | None:
    notes = [each["data"] for each in later if each and KINDS.get(each["kind"]) is NoteIssued]
    if first is None or len(notes) < len(later) or any("advance_lines" in n for n in notes):
        return None
    bill, event_type = first["data"], KINDS.get(first["kind"])
    request, figures = bill["request"], bill["figures"]
    earliest = bill.get("date") or request["to"]
    if event_type is BillIssued and not figures["not_judged"]:
        basis = _basis(figures["position"], figures.get("issued_by"), figures["arithmetic"])
    elif event_type is BillImported:
        basis = _basis(None, earliest, None)
    else:
        return None
    if notes:
        basis = _basis(notes[-1]["position"], None, notes[-1]["arithmetic"])
    return PlainBill(
        request,
        basis,
        _standing([figures, *notes]),
        earliest,
        notes,
        figures.get("advance_lines", []),
    )


@lru_cache(2**12)
def _basis(position: int | None, issued_by: str | None, arithmetic: int | None) -> Basis:
    return Basis("", position, date.fromisoformat(issued_by) if issued_by else None, 0, arithmetic)


def _standing(documents: Sequence[Json]) -> Cents:
    """Add up a bill and its notes."""
    net = vat = 0
    by_rate: dict[str, tuple[int, int]] = {}
    for document in documents:
        net, vat = net + in_cents(document["net"]), vat + in_cents(document["vat"])
        for tax in document.get("taxes", ()):
            before = by_rate.pop(rate := tax.get("rate", ""), (0, 0))
            if any(after := (before[0] + in_cents(tax["net"]), before[1] + in_cents(tax["vat"]))):
                by_rate[rate] = after
    return Cents(net, vat, by_rate if "taxes" in documents[0] else None)
