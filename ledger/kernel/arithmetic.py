"""The arithmetic of a bill on whole arrays of 64-bit integers. All rows step through their runs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ledger.kernel.calendar import BY_DAYS, BY_MONTHS_INSTEAD, MONTH_START, NEXT_WHOLE_MONTH, Ints
from ledger.kernel.price_arrays import MICRO, UNPLANNED, WHOLE_MONTHS, Tables

Mask = NDArray[np.bool_]
Trace = Callable[[Ints, Ints, Ints, Ints, Ints, Ints], None]
"""Is shown the rows, runs, first days, stops, quantities and amounts of each step."""

ABSENT = -1

_KWH, _VT, _NT, _M3 = range(4)
_MILLI = MICRO // 1000


@dataclass(frozen=True)
class Rows:
    profile: Ints
    first: Ints
    stop: Ints
    quantities: Ints
    """By register and row, or ABSENT."""

    def where(self, kept: Ints) -> "Rows":
        return Rows(self.profile[kept], self.first[kept], self.stop[kept], self.quantities[:, kept])


class Kernel:
    def __init__(self, tables: Tables, rows: Rows) -> None:
        self._tables, self._rows = tables, rows
        profile = rows.profile
        day = np.clip(rows.first, tables.first_day.take(profile), tables.last_day.take(profile))
        self._cell = tables.cell_of_day.take(day + tables.day_offset.take(profile))

    def is_safe(self) -> Mask:
        """The rows that are proved to come out here exactly as in the single-bill code."""
        tables, rows, given = self._tables, self._rows, self._rows.quantities
        safe: Mask = ~self._has(UNPLANNED)
        safe &= rows.stop - rows.first <= tables.most_days.take(rows.profile)
        safe &= given.max(axis=0) <= tables.most_quantity.take(rows.profile)
        needs = [self._has(register) for register in range(len(given))]
        for needed, quantity in zip(needs, given, strict=True):
            safe &= ~needed | (quantity != ABSENT)
        # A quantity that nothing bills earns a warning.
        safe &= (given[_KWH] <= 0) | needs[_KWH] | needs[_VT] | needs[_NT]
        safe &= (given[_M3] <= 0) | needs[_M3]
        if (strict := self._has(WHOLE_MONTHS)).any():
            aligned = (MONTH_START[rows.first] == rows.first) & (
                MONTH_START[rows.stop] == rows.stop
            )
            safe &= ~strict | aligned
        return safe

    def warnings(self) -> Ints:
        """How many rows have each."""
        counts = np.zeros(self._tables.warning_ids.max(initial=0) + 1, np.int64)
        for place, ids in enumerate(self._tables.warning_ids):
            found = ids.take(self._rows.profile[self._has(WHOLE_MONTHS + 1 + place)])
            counts += np.bincount(found, minlength=len(counts))
        return counts

    def bill(self, trace: Trace | None = None) -> tuple[Ints, Ints]:
        """The net and the VAT in cents. Every row must be safe."""
        tables, size = self._tables, len(self._cell)
        sums = np.zeros((len(tables.buckets), size), np.int64)
        for strands, measure in (
            (tables.metered_runs, self._metered),
            (tables.fee_runs, self._fee),
        ):
            for strand in strands:
                run = strand.take(self._cell)
                row = np.flatnonzero(run >= 0)
                self._walk(row, run.take(row), measure, sums.reshape(-1), trace)
        net, vat = sums.sum(axis=0), np.zeros(size, np.int64)
        for (rate, included), amounts in zip(tables.buckets, sums, strict=True):
            share = rate / (100 + rate if included else 100)
            if amounts.any():
                tax = _rounded(amounts * share.numerator, share.denominator)
                vat += tax
                net -= tax if included else 0
        return net, vat

    def _has(self, flag: int) -> Mask:
        has: Mask = self._tables.next_flagged[flag].take(self._cell) < self._rows.stop
        return has

    def _walk(
        self, row: Ints, run: Ints, measure: "Measurer", sums: Ints, trace: Trace | None
    ) -> None:
        """A row that has ended adds zeros, until so many have that dropping them pays."""
        tables, size = self._tables, len(self._cell)
        start, stop = self._rows.first.take(row), self._rows.stop.take(row)
        while len(row):
            quantity_of = measure(row, run, start)
            while True:
                end = np.minimum(tables.stop.take(run), stop)
                quantity = quantity_of(run, start, end)
                amount = _rounded(
                    quantity * tables.numerator.take(run), tables.denominator.take(run)
                )
                np.add.at(sums, tables.bucket.take(run) * size + row, amount)
                if trace:
                    trace(row, run, start, end, quantity, amount)
                going = end < stop
                run, start = run + going, end
                if np.count_nonzero(going) < len(row) // 2 + 1:
                    break
            kept = np.flatnonzero(going)
            row, run, start, stop = (array.take(kept) for array in (row, run, start, stop))

    def _metered(self, row: Ints, run: Ints, start: Ints) -> "Quantifier":
        rows = self._rows
        total = rows.quantities.reshape(-1).take(
            self._tables.table.take(run) * len(self._cell) + row
        )
        np.maximum(total, 0, out=total)
        first, stop = rows.first.take(row), rows.stop.take(row)
        divisor = (stop - first) * _MILLI
        offset = divisor // 2 - total * first

        whole_thousandths = np.array_equal(total // _MILLI * _MILLI, total)

        def running(day: Ints) -> Ints:
            so_far: Ints = total * day
            so_far += offset
            so_far //= divisor
            so_far *= _MILLI
            return so_far if whole_thousandths else np.where(day == stop, total, so_far)

        done = running(start)

        def quantity(_run: Ints, _start: Ints, end: Ints) -> Ints:
            nonlocal done
            before, done = done, running(end)
            return done - before

        return quantity

    def _fee(self, row: Ints, _run: Ints, _start: Ints) -> "Quantifier":
        low = NEXT_WHOLE_MONTH.take(self._rows.first.take(row))
        high = MONTH_START.take(self._rows.stop.take(row))

        def before(day: Ints, rule: Ints) -> Ints:
            whole = np.minimum(np.maximum(day, low), high)
            units: Ints = BY_DAYS.take(day + rule) + BY_MONTHS_INSTEAD.take(whole + rule)
            return units

        def quantity(run: Ints, start: Ints, end: Ints) -> Ints:
            rule = self._tables.table.take(run)
            return before(end, rule) - before(start, rule)

        return quantity


Quantifier = Callable[[Ints, Ints, Ints], Ints]
"""Gives the quantities of some runs between their starts and ends, one step after another."""
Measurer = Callable[[Ints, Ints, Ints], Quantifier]


def _rounded(numerator: Ints, denominator: Ints | int) -> Ints:
    """Half away from zero. The shift takes one off a negative, where floor division needs it."""
    result: Ints = numerator >> 63
    result += numerator
    result += numerator
    result += denominator
    result //= denominator + denominator
    return result
