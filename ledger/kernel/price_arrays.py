"""Plans as flat integer arrays, with the bounds within which 64 bits are proved to be enough.

A *profile* is one kind of customer: some tariffs and attributes. Its days fall into *cells*, in
which nothing changes. Each component is a *strand* of consecutive *runs*, which become bill lines.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from events.metering import REGISTERS, register_for
from events.periods import Period, outside, union
from events.units import Measure
from ledger.kernel.calendar import HORIZON, LONGEST_DAY, MONTH, OFFSETS, Ints, bounds_of
from projections.bills.double_charges import double_charges
from projections.bills.plans import Piece, Plan, pieces_of

MICRO = 10**6
"""The units in one kWh or m³."""
NEVER = 2**30
UNPLANNED, WHOLE_MONTHS = len(REGISTERS), len(REGISTERS) + 1
"""Flags on days. One for each register precedes these, and one for each warning follows."""

_ROOM = 2**61
_LARGEST_LINE = 2**36
_MOST_STRANDS = 2**7
_LARGEST_VAT_TERM = 2**16


@dataclass
class Run:
    stop: int
    pieces: list[Piece] = field(default_factory=list)
    """With none, the strand charges nothing on these days."""

    @cached_property
    def cents(self) -> Fraction:
        """The price of one unit of quantity."""
        if not self.pieces:
            return Fraction()
        line_key = self.pieces[0][0]
        return line_key.price * line_key.size * 100 / (MONTH if line_key.proration else MICRO)


@dataclass(frozen=True)
class Tables:
    """What the kernel reads. It is never changed, so threads share it."""

    first_day: Ints
    last_day: Ints
    day_offset: Ints
    most_quantity: Ints
    most_days: Ints
    warning_ids: Ints
    """The six above are by profile; this one by warning and profile."""
    cell_of_day: Ints
    next_flagged: Ints
    """By flag and cell: the first day from that cell on that has the flag."""
    metered_runs: Ints
    fee_runs: Ints
    """These two are by strand and cell: the run, or -1 where there is no such strand."""
    stop: Ints
    numerator: Ints
    denominator: Ints
    bucket: Ints
    table: Ints
    """The five above are by run. This one is its register, or its proration rule's offset."""
    buckets: tuple[tuple[Fraction, bool], ...]
    """Each VAT rate, and whether the amounts include it."""


class Builder:
    def __init__(self) -> None:
        self.runs: list[Run] = []
        self.warnings: dict[str, int] = {}
        self.days = 0
        self._buckets: dict[tuple[Fraction, bool], int] = {}
        self._cells = 0
        self._profiles: list[tuple[int, ...]] = []
        self._runs: list[tuple[int, ...]] = []
        self._parts: dict[str, list[Ints]] = {}

    def add(self, plans: Sequence[Plan]) -> int:
        """Return the new profile. With no plans, it is one that bills no day."""
        strands = [
            (key[2], _runs_of(pieces)) for plan in plans for key, pieces in plan.strands.items()
        ]
        warnings = double_charges(charge for _, charge in pieces_of(plans))
        for text, periods in (entry for plan in plans for entry in plan.warnings.items()):
            warnings.setdefault(text, []).extend(periods)
        flags = [union(days) for days in (*_flags(plans), *warnings.values())]
        stops = {run.stop for _, runs in strands for run in runs}
        edges = sorted(
            {0, *stops, *(e for days in flags for p in days for e in bounds_of(p))} - {HORIZON.days}
        )
        first, last = (edges[1] - 1, edges[-1]) if len(edges) > 1 else (0, 0)
        cells = np.searchsorted(edges, np.arange(first, last + 1), side="right") - 1
        self._profiles.append((first, last, self.days - first, *_bounds(strands)))
        self._part("cell_of_day", [cells + self._cells])
        self._part("next_flagged", [_next_flagged(days, edges) for days in flags])
        self._part(
            "warning_ids", [[self.warnings.setdefault(w, len(self.warnings))] for w in warnings], 1
        )
        for name, is_fee in (("metered_runs", False), ("fee_runs", True)):
            own = [runs for measure, runs in strands if (measure is Measure.MONTH) == is_fee]
            self._part(name, [self._strand(runs, edges) for runs in own], len(edges))
        self.days += len(cells)
        self._cells += len(edges)
        return len(self._profiles) - 1

    def tables(self) -> Tables:
        first_day, last_day, day_offset, most_quantity, most_days = _columns(self._profiles, 5)
        stop, numerator, denominator, bucket, table = _columns(self._runs, 5)
        return Tables(
            first_day=first_day,
            last_day=last_day,
            day_offset=day_offset,
            most_quantity=most_quantity,
            most_days=most_days,
            warning_ids=self._joined("warning_ids", 0),
            cell_of_day=self._joined("cell_of_day", 0)[0],
            next_flagged=self._joined("next_flagged", NEVER),
            metered_runs=self._joined("metered_runs", -1),
            fee_runs=self._joined("fee_runs", -1),
            stop=stop,
            numerator=numerator,
            denominator=denominator,
            bucket=bucket,
            table=table,
            buckets=tuple(self._buckets),
        )

    def _strand(self, runs: list[Run], edges: list[int]) -> list[int]:
        """Add its runs, and return the one in each cell."""
        start, stops = len(self.runs), [run.stop for run in runs]
        any_piece = next(run.pieces[0] for run in runs if run.pieces)
        for run in runs:
            line_key, charge = run.pieces[0] if run.pieces else any_piece
            bucket = self._buckets.setdefault(
                (line_key.vat_rate, line_key.vat_included), len(self._buckets)
            )
            register = REGISTERS.index(register_for(line_key.measure, charge.term.key.band))
            cents = run.cents if _fits(run) else Fraction()
            table = OFFSETS[line_key.proration] if line_key.proration else register
            self._runs.append((run.stop, cents.numerator, cents.denominator, bucket, table))
        self.runs += runs
        return [start + bisect_right(stops, edge) for edge in edges]

    def _part(self, name: str, rows: Sequence[Sequence[int] | Ints], width: int = 0) -> None:
        part = np.array(rows, np.int64) if rows else np.empty((0, width), np.int64)
        self._parts.setdefault(name, []).append(part)

    def _joined(self, name: str, filler: int) -> Ints:
        """The profiles' parts side by side, filled up to one height."""
        parts = self._parts[name]
        shape = max(len(part) for part in parts), sum(part.shape[1] for part in parts)
        joined, done = np.full(shape, filler, np.int64), 0
        for part in parts:
            joined[: len(part), done : done + part.shape[1]] = part
            done += part.shape[1]
        return joined


def _columns(rows: list[tuple[int, ...]], width: int) -> Ints:
    return np.array(rows, np.int64).reshape(-1, width).T.copy()


def _runs_of(pieces: Iterable[Piece]) -> list[Run]:
    runs: list[Run] = []
    for line_key, charge in pieces:
        start, stop = bounds_of(charge.period)
        if start > (runs[-1].stop if runs else 0):
            runs.append(Run(start))
        if not (runs and runs[-1].pieces and runs[-1].pieces[0][0] == line_key):
            runs.append(Run(stop))
        runs[-1].stop = stop
        runs[-1].pieces.append((line_key, charge))
    return runs if runs[-1].stop == HORIZON.days else [*runs, Run(HORIZON.days)]


def _flags(plans: Sequence[Plan]) -> list[list[Period]]:
    flags: list[list[Period]] = [[] for _ in range(WHOLE_MONTHS + 1)]
    flags[UNPLANNED] = [gap for plan in plans or [Plan()] for gap in outside(plan.days, HORIZON)]
    for line_key, charge in pieces_of(plans):
        if line_key.proration == "months":
            flags[WHOLE_MONTHS].append(charge.period)
        elif not line_key.proration:
            flags[REGISTERS.index(register_for(line_key.measure, charge.term.key.band))].append(
                charge.period
            )
    return flags


def _next_flagged(days: Sequence[Period], edges: list[int]) -> list[int]:
    bounds = [bounds_of(period) for period in days]
    return [
        next((max(start, edge) for start, stop in bounds if stop > edge), NEVER) for edge in edges
    ]


def _fits(run: Run) -> bool:
    cents, rate = run.cents, run.pieces[0][0].vat_rate if run.pieces else Fraction()
    vat_terms = max(rate.numerator, rate.denominator)
    return max(abs(cents.numerator), cents.denominator) < _ROOM and vat_terms < _LARGEST_VAT_TERM


def _bounds(strands: list[tuple[Measure, list[Run]]]) -> tuple[int, int]:
    """The largest quantity, and the most days, for which nothing in the kernel can overflow.

    A quantity times a numerator, doubled, stays under 2**62. The amounts of one strand add up to
    little more than 2**36 cents, so a bill's stay under 2**44, also times a VAT rate or a batch.
    """
    most = {True: _ROOM, False: _ROOM // HORIZON.days}
    for measure, runs in strands:
        for run in runs:
            if not _fits(run) or len(strands) > _MOST_STRANDS:
                return -1, -1
            if cents := abs(run.cents):
                is_fee = measure is Measure.MONTH
                most[is_fee] = min(most[is_fee], _ROOM // cents.numerator, _LARGEST_LINE // cents)
    # A line's quantity can pass the total by the rounding of a running total.
    return most[False] - MICRO // 1000, most[True] // LONGEST_DAY
