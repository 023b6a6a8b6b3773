"""The arithmetic of a bill on whole arrays of 64-bit integers. All rows step through their runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ledger.kernel.calendar import BY_DAYS, BY_MONTHS_INSTEAD, MONTH_START, NEXT_WHOLE_MONTH, Ints
from ledger.kernel.price_arrays import UNPLANNED, WHOLE_MONTHS, PriceArrays
from ledger.kernel.runs import MICRO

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
    """Bills rows from arrays of prices."""

    def __init__(self, arrays: PriceArrays, rows: Rows) -> None:
        self._arrays, self._rows = arrays, rows
        self._cell = arrays.cells(rows.profile, rows.first)
        self._has_rests = arrays.rest.any()

    def is_safe(self) -> Mask:
        """Find the rows that are proved to come out here exactly as in the single-bill code."""
        arrays, rows, given = self._arrays, self._rows, self._rows.quantities
        safe: Mask = ~self._has(UNPLANNED)
        safe &= rows.stop - rows.first <= arrays.most_days.take(rows.profile)
        safe &= given.max(axis=0) <= arrays.most_quantity.take(rows.profile)
        needs = [self._has(register) for register in range(len(given))]
        for needed, quantity in zip(needs, given, strict=True):
            safe &= ~needed | (quantity != ABSENT)
        # A plan says nothing of a quantity that it does not bill.
        safe &= (given[_KWH] <= 0) | needs[_KWH] | needs[_VT] | needs[_NT]
        safe &= (given[_M3] <= 0) | needs[_M3]
        if (strict := self._has(WHOLE_MONTHS)).any():
            aligned = (MONTH_START[rows.first] == rows.first) & (
                MONTH_START[rows.stop] == rows.stop
            )
            safe &= ~strict | aligned
        return safe

    def warnings(self) -> Ints:
        """Count the rows that have each warning, by its id."""
        counts = np.zeros(self._arrays.warning_ids.max(initial=0) + 1, np.int64)
        for place, ids in enumerate(self._arrays.warning_ids):
            found = ids.take(self._rows.profile[self._has(WHOLE_MONTHS + 1 + place)])
            counts += np.bincount(found, minlength=len(counts))
        return counts

    def is_warned(self, wanted: Sequence[int]) -> Mask:
        """Find the rows that have any of the warnings with these ids."""
        found = np.zeros(len(self._cell), np.bool_)
        for place, ids in enumerate(self._arrays.warning_ids):
            is_wanted = np.isin(ids, wanted).take(self._rows.profile)
            found |= is_wanted & self._has(WHOLE_MONTHS + 1 + place)
        return found

    def line_counts(self) -> Ints:
        counts = np.zeros(len(self._cell), np.int64)

        def count(row: Ints, run: Ints, start: Ints, stop: Ints, *_figures: Ints) -> None:
            counts[row] += (stop > start) & (self._arrays.charge.take(run) >= 0)

        self.by_rate(count)
        return counts

    def bill(self, trace: Trace | None = None) -> tuple[Ints, Ints]:
        """Return each row's net and VAT in cents. Every row must be safe."""
        net, vat = np.zeros((2, len(self._cell)), np.int64)
        for own_net, own_vat in self.by_rate(trace).values():
            net += own_net
            vat += own_vat
        return net, vat

    def by_rate(self, trace: Trace | None = None) -> dict[Fraction, tuple[Ints, Ints]]:
        """Return the same for each rate of VAT at which any row has an amount."""
        arrays, size = self._arrays, len(self._cell)
        sums = np.zeros((len(arrays.vat_buckets), size), np.int64)
        for strands, measure in (
            (arrays.metered_runs, self._metered),
            (arrays.fee_runs, self._fee),
        ):
            for strand in strands:
                run = strand.take(self._cell)
                row = np.flatnonzero(run >= 0)
                self._walk(row, run.take(row), measure, sums.reshape(-1), trace)
        found: dict[Fraction, tuple[Ints, Ints]] = {}
        for (rate, included), amounts in zip(arrays.vat_buckets, sums, strict=True):
            if amounts.any():
                share = rate / (100 + rate if included else 100)
                vat = _rounded(amounts * share.numerator, share.denominator)
                net = amounts - vat if included else amounts
                other = found.get(rate)
                found[rate] = (net + other[0], vat + other[1]) if other else (net, vat)
        return found

    def _has(self, flag: int) -> Mask:
        has: Mask = self._arrays.next_flagged[flag].take(self._cell) < self._rows.stop
        return has

    def _walk(
        self, row: Ints, run: Ints, measure: "Measurer", sums: Ints, trace: Trace | None
    ) -> None:
        """Step the rows through one strand, and add each line to `sums`.

        A row that has ended adds zeros, until so many have that dropping them pays.
        """
        arrays, size = self._arrays, len(self._cell)
        start, stop = self._rows.first.take(row), self._rows.stop.take(row)
        while len(row):
            quantity_of = measure(row, run, start)
            while True:
                end = np.minimum(arrays.stop.take(run), stop)
                quantity = quantity_of(run, start, end)
                product = quantity * arrays.numerator.take(run)
                if self._has_rests:
                    rest = np.abs(quantity) * arrays.rest.take(run) // arrays.divisor.take(run)
                    product += np.sign(quantity) * rest
                amount = _rounded(product, arrays.denominator.take(run))
                np.add.at(sums, arrays.vat_bucket.take(run) * size + row, amount)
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
            self._arrays.register.take(run) * len(self._cell) + row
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
            rule = self._arrays.proration.take(run)
            return before(end, rule) - before(start, rule)

        return quantity


Quantifier = Callable[[Ints, Ints, Ints], Ints]
"""Gives the quantities of some runs between their starts and ends, one step after another."""
Measurer = Callable[[Ints, Ints, Ints], Quantifier]


def _rounded(numerator: Ints, denominator: Ints | int) -> Ints:
    """Divide, rounding half away from zero. The shift takes one off a negative, as // needs."""
    result: Ints = numerator >> 63
    result += numerator
    result += numerator
    result += denominator
    result //= denominator + denominator
    return result
