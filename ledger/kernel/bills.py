"""Whole bills from the kernel: their VAT by rate, their warnings, and their lines as stored."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from events.numbers import parse_number, plain, shortest
from events.refusals import BadInput, NoAnswer
from ledger.kernel import formats
from ledger.kernel.arithmetic import ABSENT, Kernel, Mask, Rows
from ledger.kernel.calendar import Ints
from ledger.kernel.layouts import Layout, LineTerms
from ledger.kernel.lines import QuantityTexts
from ledger.kernel.planning import UNPLANNED_PROFILE, CustomerKind, Planning, StandIns
from ledger.kernel.requests import PlainRequest
from ledger.state import names
from ledger.state.view import LedgerView
from projections.bills.sums import Cents

_KINDS_KEPT = 2**15
_LAYOUTS_KEPT = 2**14
_NO_REQUEST = 0, 1, ABSENT, ABSENT, ABSENT, ABSENT


class BulkBiller:
    """Bills plain requests in any state of the law, and keeps the plans that it has made."""

    def __init__(self) -> None:
        self._planning = Planning()
        self.builder = self._planning.builder
        self.quantities = QuantityTexts(self.builder.runs)
        self._terms = LineTerms(self.builder.runs)
        self._layouts: dict[tuple[int, int], Layout] = {}
        self._profile = lru_cache(_KINDS_KEPT)(self._checked_profile)
        self._planned = lru_cache(_KINDS_KEPT)(self._planning.profile)
        self._stand_ins = lru_cache(256)(_stand_ins)

    def bill(self, view: LedgerView, requests: Sequence[PlainRequest | None]) -> "BulkBills":
        profiles = [self._profile(view, r.kind) if r else UNPLANNED_PROFILE for r in requests]
        flat = chain.from_iterable(r[1:] if r else _NO_REQUEST for r in requests)
        numbers = np.fromiter(flat, np.int64).reshape(-1, len(_NO_REQUEST))
        first, stop, *quantities = numbers.T.copy()
        return BulkBills(
            self, Rows(np.array(profiles, np.int64), first, stop, np.array(quantities))
        )

    def layout(self, cells: tuple[int, int], profile: int, first: int, stop: int) -> Layout:
        if cells not in self._layouts:
            if len(self._layouts) > _LAYOUTS_KEPT:
                self._layouts.clear()
            self._layouts[cells] = Layout(self.builder.profiles[profile], first, stop, self._terms)
        return self._layouts[cells]

    def _checked_profile(self, view: LedgerView, kind: CustomerKind) -> int:
        try:
            names.checked_law(view, kind.tariffs, kind.attributes, kind.whole)
        except (BadInput, NoAnswer):
            return UNPLANNED_PROFILE
        stand_ins = self._stand_ins(view, kind.tariffs, kind.whole) if kind.attributes else None
        attributes = tuple(
            (name, stand_ins.of(name, parse_number(text), text))
            if stand_ins and name in stand_ins.bounds
            else (name, text)
            for name, text in kind.attributes
        )
        return self._planned(view, kind._replace(attributes=attributes))


def _stand_ins(view: LedgerView, tariffs: tuple[str, ...], whole: bool) -> StandIns:
    law = names.law_for(view, tariffs).for_bills(whole)
    return StandIns(law.priced_acts(), law.vocabulary)


class _Lines(NamedTuple):
    """The lines of all bills, in the order of their keys."""

    key: Ints
    """The row, the charge and the first day, in one number."""
    row: Ints
    run: Ints
    stop: Ints
    quantity: Ints
    amount: Ints
    vat_bucket: Ints


class BulkBills:
    """The bills for some requests. Each list has None for a row that the kernel cannot prove."""

    def __init__(self, biller: BulkBiller, rows: Rows) -> None:
        self._biller, self._arrays, self._size = biller, biller.builder.arrays(), len(rows.first)
        self.is_proved = Kernel(self._arrays, rows).is_safe()
        self._places = np.flatnonzero(self.is_proved)
        self._rows = rows.where(self._places)

    @cached_property
    def totals(self) -> list[Cents | None]:
        places = self._places.tolist()
        by_rate: list[dict[str, tuple[int, int]]] = [{} for _ in places]
        net, vat = np.zeros((2, len(places)), np.int64)
        for rate, (nets, vats) in sorted(Kernel(self._arrays, self._rows).by_rate().items()):
            name, rows = plain(shortest(rate)), np.flatnonzero(nets | vats)
            pairs = zip(nets.take(rows).tolist(), vats.take(rows).tolist(), strict=True)
            for row, pair in zip(rows.tolist(), pairs, strict=True):
                by_rate[row][name] = pair
            net, vat = net + nets, vat + vats
        found: list[Cents | None] = [None] * self._size
        for place, totals in zip(
            places, map(Cents, net.tolist(), vat.tolist(), by_rate), strict=True
        ):
            found[place] = totals
        return found

    @cached_property
    def layouts(self) -> list[Layout | None]:
        rows = self._rows
        first, last = (self._arrays.cells(rows.profile, day) for day in (rows.first, rows.stop - 1))
        _, examples, which = np.unique(first << 31 | last, return_index=True, return_inverse=True)
        columns = (
            c.take(examples).tolist() for c in (first, last, rows.profile, rows.first, rows.stop)
        )
        known = np.array(
            [
                *(self._biller.layout((a, b), *bill) for a, b, *bill in zip(*columns, strict=True)),
                None,
            ]
        )
        places = np.full(self._size, -1)
        places[self._places] = which
        return list(known.take(places).tolist())

    def lines_not_in(self, other: "BulkBills") -> Mask:
        """Mark the lines that the same row of `other` lacks, whichever acts they cite."""
        own, others = self._lines, other._lines
        if not len(others.key):
            return np.ones(len(own.key), np.bool_)
        near = np.minimum(np.searchsorted(others.key, own.key), len(others.key) - 1)
        differs = np.zeros(len(own.key), np.bool_)
        for name in ("key", "stop", "amount", "vat_bucket"):
            differs |= getattr(own, name) != getattr(others, name).take(near)
        return differs

    def differs_from(self, other: "BulkBills") -> Mask:
        """Mark the rows whose lines are not those of `other`. Both must be proved."""
        differs = np.zeros(self._size, np.bool_)
        for one, two in ((self, other), (other, self)):
            differs[one._lines.row[one.lines_not_in(two)]] = True
        return differs

    def stored_lines(self, kept: Mask | None = None) -> list[str | None]:
        """Write each bill's lines as an event stores them: all, or those marked in `kept`."""
        lines, rows = self._lines, np.arange(self._size + 1)
        marks: list[bytes | None] = [None] * self._size
        if kept is not None:
            bounds, flags = np.searchsorted(lines.row, rows).tolist(), kept.tobytes()
            marks = [flags[start:stop] for start, stop in pairwise(bounds)]
            lines = _Lines(*(column[kept] for column in lines))
        figures: list[str] = [""] * (2 * len(lines.row))
        figures[::2] = self._biller.quantities.texts(lines.run, lines.quantity).to_list()
        figures[1::2] = formats.money(lines.amount).cast(pl.String).to_list()
        spans = pairwise((2 * np.searchsorted(lines.row, rows)).tolist())
        found: list[str | None] = [None] * self._size
        for row, (layout, own, (start, stop)) in enumerate(
            zip(self.layouts, marks, spans, strict=True)
        ):
            if layout:
                text, arrange = layout.template(own)
                found[row] = text % arrange(figures[start:stop])
        return found

    @cached_property
    def _lines(self) -> _Lines:
        steps: list[tuple[Ints, ...]] = [(np.zeros(0, np.int64),) * 6]
        Kernel(self._arrays, self._rows).by_rate(lambda *step: steps.append(step))
        row, run, start, stop, quantity, amount = map(np.concatenate, zip(*steps, strict=True))
        row, charge = self._places.take(row), self._arrays.charge.take(run)
        key = row << 40 | charge << 17 | start
        real = np.flatnonzero((stop > start) & (charge >= 0))
        order = real.take(np.argsort(key.take(real), kind="stable"))
        columns = key, row, run, stop, quantity, amount, self._arrays.vat_bucket.take(run)
        return _Lines(*(column.take(order) for column in columns))
