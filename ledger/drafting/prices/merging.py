"""Saying each price once, and marking those that cannot both be right."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import combinations

from events.messages import Message
from events.periods import DAY
from ledger.drafting.prices.candidates import UNRELIABLE_TABLE, is_unreliable
from ledger.drafting.prices.draft_prices import DraftPrice
from ledger.drafting.prices.variants import VARIANT_ATTRIBUTES
from ledger.drafting.slovak.customers import Condition, VolumeBand
from ledger.drafting.slovak.text import StatedPeriod

YES_NO_ATTRIBUTES = ("aid", "blind")
"""Attributes that a document names only for the customers who have them."""


def merged(entries: list[DraftPrice], period: StatedPeriod) -> list[DraftPrice]:
    """Complete the prices' periods, join equal prices, and mark those that conflict."""
    entries = [
        replace(e, days=StatedPeriod(e.days.start or period.start, e.days.end or period.end))
        for e in entries
    ]
    for name in YES_NO_ATTRIBUTES:
        if any(entry.when.get(name) == "yes" for entry in entries):
            entries = [replace(entry, when={name: "no", **entry.when}) for entry in entries]
    entries = _in_sequence(list(_with_single_bands(entries)))
    everything = list(entries)
    for name in (*VARIANT_ATTRIBUTES, "area", *YES_NO_ATTRIBUTES, "area"):
        entries = _joined(_without_needless(name, _joined(entries), everything))
    return _with_conflicts(entries)


def _grouped(
    entries: Iterable[DraftPrice], key: Callable[[DraftPrice], object]
) -> Iterable[list[DraftPrice]]:
    groups: dict[object, list[DraftPrice]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return groups.values()


def _key(entry: DraftPrice, without: str = "") -> tuple[object, ...]:
    when = sorted(item for item in entry.when.items() if item[0] != without)
    return entry.tariff, entry.component, entry.band, *when


def _content(entry: DraftPrice) -> tuple[object, ...]:
    return entry.price, entry.gross, entry.unit, entry.counts, entry.has_vat, repr(entry.relative)


def _as_one(group: list[DraftPrice]) -> DraftPrice:
    places = dict.fromkeys(place for entry in group for place in entry.places)
    doubts = dict.fromkeys(doubt for entry in group for doubt in entry.doubts)
    return replace(group[0], places=tuple(places), doubts=tuple(doubts))


def _with_single_bands(entries: list[DraftPrice]) -> Iterator[DraftPrice]:
    """Drop the band of a tariff that has only a high one, and mark any other lone band.

    A table prints the price of a tariff with one band in the column of the high band.
    """
    bands = {(entry.tariff, entry.component, entry.band) for entry in entries}
    keys = {(*_key(entry), entry.days) for entry in entries}
    for entry in entries:
        other = replace(entry, band="NT" if entry.band == "VT" else "VT")
        if not entry.band or (*_key(other), other.days) in keys:
            yield entry
        elif entry.band == "VT" and (entry.tariff, entry.component, "NT") not in bands:
            yield replace(entry, band=None)
        else:
            yield entry.with_doubt(Message("draft_other_band_missing", band=other.band))


def _in_sequence(entries: list[DraftPrice]) -> list[DraftPrice]:
    """End a price that is given only a first day where the next one starts."""
    starts = {
        _key(g[0]): {e.days.start for e in g if e.days.start} for g in _grouped(entries, _key)
    }
    last = max((entry.days.end or date.max for entry in entries), default=date.max)

    def ended(entry: DraftPrice) -> DraftPrice:
        later = [day for day in starts[_key(entry)] if day > (entry.days.start or date.min)]
        is_open = (entry.days.end or date.max) == last
        others = (
            e for e in entries if later and e.days.start == min(later) and _key(e) == _key(entry)
        )
        if later and is_open and all(_content(other) != _content(entry) for other in others):
            return replace(entry, days=StatedPeriod(entry.days.start, min(later) - DAY))
        return entry

    return list(map(ended, entries))


def _joined(entries: list[DraftPrice]) -> list[DraftPrice]:
    """Join equal prices whose periods meet."""
    joined: list[DraftPrice] = []
    for group in _grouped(entries, lambda entry: (*_key(entry), *_content(entry))):
        first, *others = sorted(group, key=lambda entry: entry.days.start or date.min)
        joined.append(first)
        for entry in others:
            so_far = joined[-1].days
            if so_far.end and entry.days.start and entry.days.start - DAY > so_far.end:
                joined.append(entry)
            else:
                end = so_far.end and entry.days.end and max(so_far.end, entry.days.end)
                joined[-1] = replace(
                    _as_one([joined[-1], entry]), days=StatedPeriod(so_far.start, end)
                )
    return joined


def _without_needless(
    name: str, entries: list[DraftPrice], everything: list[DraftPrice]
) -> list[DraftPrice]:
    """Drop a condition under all of whose values a price is the same."""
    values: dict[object, set[Condition | None]] = {}

    def scope(entry: DraftPrice) -> object:
        return (entry.tariff if name in VARIANT_ATTRIBUTES else entry.commodity), name in entry.when

    for entry in everything:
        values.setdefault(scope(entry), set()).add(entry.when.get(name))
    kept = []
    for group in _grouped(
        entries, lambda e: (*_key(e, name), name in e.when, e.days, *_content(e))
    ):
        if {entry.when.get(name) for entry in group} == values.get(scope(group[0])):
            when = {n: value for n, value in group[0].when.items() if n != name}
            kept.append(replace(_as_one(group), when=when))
        else:
            kept += group
    return kept


def _meet(a: Condition, b: Condition) -> bool:
    return a.overlaps(b) if isinstance(a, VolumeBand) and isinstance(b, VolumeBand) else a == b


def _with_conflicts(entries: list[DraftPrice]) -> list[DraftPrice]:
    """Mark two prices for the same thing, and all of a table that has many such."""
    conflicts: dict[int, Message] = {}
    for group in _grouped(entries, lambda entry: (entry.tariff, entry.component)):
        for a, b in combinations(group, 2):
            shares_customers = all(
                _meet(b.when.get(name, value), value) for name, value in a.when.items()
            )
            shares_band = a.band == b.band or None in (a.band, b.band)
            if shares_customers and shares_band and a.days.overlaps(b.days):
                conflicts |= {id(a): b.places[0], id(b): a.places[0]}
    unreliable = {
        table[0].table
        for table in _grouped(entries, lambda entry: entry.table)
        if table[0].table is not None
        and is_unreliable(sum(id(e) in conflicts for e in table), len(table))
    }

    def marked(entry: DraftPrice) -> DraftPrice:
        if id(entry) in conflicts:
            return entry.with_doubt(Message("draft_priced_twice", place=conflicts[id(entry)]))
        return entry.with_doubt(UNRELIABLE_TABLE) if entry.table in unreliable else entry

    return list(map(marked, entries))
