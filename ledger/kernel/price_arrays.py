"""Plans as flat integer arrays, which the kernel reads.

A *profile* is the plans of one kind of customer: some tariffs and attributes. Its days fall into
*cells*, in which nothing changes.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from events.messages import Message
from events.metering import REGISTERS, register_for
from events.periods import Period, outside, union
from ledger.kernel.calendar import HORIZON, Ints, bounds_of
from ledger.kernel.runs import Runs, VatBucket
from projections.bills.plans import Plan, pieces_of

NEVER = 2**30
UNPLANNED, WHOLE_MONTHS = len(REGISTERS), len(REGISTERS) + 1
"""Flags on days. One for each register precedes these, and one for each warning follows."""

_MOST_STRANDS = 2**7
_UNBOUNDED = 2**61 // HORIZON.days
_MOST_PIECES = 200_000
_MOST_ENTRIES = 8_000_000
_ENTRIES_OF_AN_EMPTY_PART = 32
_BY_PROFILE = "first_day", "last_day", "day_offset", "first_cell", "most_quantity", "most_days"


@dataclass(frozen=True)
class Profile:
    plans: Sequence[Plan] = ()
    """With none, the kernel bills no day of it."""
    warnings: Mapping[Message, Sequence[Period]] = field(default_factory=dict)
    """Each with the days that bring it."""


@dataclass(frozen=True)
class PriceArrays:
    """What the kernel reads. It is never changed, so threads share it."""

    # By profile.
    first_day: Ints
    last_day: Ints
    day_offset: Ints
    first_cell: Ints
    most_quantity: Ints
    most_days: Ints
    # By a profile's `day_offset` plus a day. Profiles that change on the same days share them.
    cell_of_day: Ints
    # By the place of a warning in its profile, and by profile.
    warning_ids: Ints
    # By flag and cell: the first day from that cell on that has the flag.
    next_flagged: Ints
    # By strand and cell: the run, or -1 where there is no such strand.
    metered_runs: Ints
    fee_runs: Ints
    # By run, as in `RunColumns`.
    stop: Ints
    numerator: Ints
    denominator: Ints
    rest: Ints
    divisor: Ints
    vat_bucket: Ints
    register: Ints
    proration: Ints
    charge: Ints
    fee_size: Ints
    vat_buckets: tuple[VatBucket, ...]

    def cells(self, profile: Ints, day: Ints) -> Ints:
        """Find the cell of each of some profiles' days."""
        day = np.clip(day, self.first_day.take(profile), self.last_day.take(profile))
        day += self.day_offset.take(profile)
        cells: Ints = self.cell_of_day.take(day) + self.first_cell.take(profile)
        return cells


class ArrayBuilder:
    """Numbers profiles as they are added, and lays them out as arrays."""

    def __init__(self) -> None:
        self.runs = Runs()
        self.profiles: list[Profile] = []
        self.warnings: dict[Message, int] = {}
        self._rows: list[tuple[int, ...]] = []
        self._parts: dict[str, list[Ints]] = {}
        self._calendars: dict[tuple[int, ...], tuple[int, int, int]] = {}
        self._days = self._cells = self._entries = 0
        self._arrays: PriceArrays | None = None

    @property
    def is_full(self) -> bool:
        """Whether further profiles must go to the single-bill code, to keep memory bounded."""
        return self.runs.pieces > _MOST_PIECES or self._entries > _MOST_ENTRIES

    def add(self, profile: Profile) -> int:
        """Add a profile, and return its number."""
        plans = profile.plans
        strands = [strand for plan in plans for strand in self.runs.strands_of(plan)]
        flags = [union(days) for days in (*_flags(plans), *profile.warnings.values())]
        changes = {edge for plan in plans for days in plan.days for edge in bounds_of(days)}
        edges = tuple(sorted({0, *changes} - {HORIZON.days}))
        metered = [strand for strand in strands if strand.register is not None]
        fees = [strand for strand in strands if strand.register is None]
        most = [min((s.most for s in own), default=_UNBOUNDED) for own in (metered, fees)]
        most = most if len(strands) <= _MOST_STRANDS else [-2, -2]
        self._rows.append((*self._calendar(edges), self._cells, *most))
        self._part("next_flagged", [_next_flagged(days, edges) for days in flags])
        ids = [[self.warnings.setdefault(each, len(self.warnings))] for each in profile.warnings]
        self._part("warning_ids", ids, 1)
        for name, own in (("metered_runs", metered), ("fee_runs", fees)):
            runs = [[s.first_run + bisect_right(s.stops, edge) for edge in edges] for s in own]
            self._part(name, runs, len(edges))
        self._cells += len(edges)
        self._arrays = None
        self.profiles.append(profile)
        return len(self.profiles) - 1

    def arrays(self) -> PriceArrays:
        if self._arrays is None:
            by_profile = np.array(self._rows, np.int64).T.copy()
            self._arrays = PriceArrays(
                **dict(zip(_BY_PROFILE, by_profile, strict=True)),
                **{n: np.array(c, np.int64) for n, c in self.runs.columns._asdict().items()},
                cell_of_day=self._joined("cell_of_day", 0)[0],
                warning_ids=self._joined("warning_ids", 0),
                next_flagged=self._joined("next_flagged", NEVER),
                metered_runs=self._joined("metered_runs", -1),
                fee_runs=self._joined("fee_runs", -1),
                vat_buckets=tuple(self.runs.vat_buckets),
            )
        return self._arrays

    def _calendar(self, edges: tuple[int, ...]) -> tuple[int, int, int]:
        """Return the first and the last day that tell cells apart, and their `day_offset`."""
        if edges not in self._calendars:
            first, last = (edges[1] - 1, edges[-1]) if len(edges) > 1 else (0, 0)
            cells = np.searchsorted(edges, np.arange(first, last + 1), side="right") - 1
            self._calendars[edges] = first, last, self._days - first
            self._part("cell_of_day", [cells])
            self._days += len(cells)
        return self._calendars[edges]

    def _part(self, name: str, rows: Sequence[Sequence[int] | Ints], width: int = 0) -> None:
        part = np.array(rows, np.int64) if rows else np.empty((0, width), np.int64)
        self._parts.setdefault(name, []).append(part)
        self._entries += part.size + _ENTRIES_OF_AN_EMPTY_PART

    def _joined(self, name: str, filler: int) -> Ints:
        """Put the profiles' parts side by side, filled up to one height."""
        parts = self._parts[name]
        shape = max(len(part) for part in parts), sum(part.shape[1] for part in parts)
        joined, done = np.full(shape, filler, np.int64), 0
        for part in parts:
            joined[: len(part), done : done + part.shape[1]] = part
            done += part.shape[1]
        self._parts[name] = [joined]
        return joined


def _flags(plans: Sequence[Plan]) -> list[list[Period]]:
    flags: list[list[Period]] = [[] for _ in range(WHOLE_MONTHS + 1)]
    flags[UNPLANNED] = [gap for plan in plans or [Plan()] for gap in outside(plan.days, HORIZON)]
    for key, charge, _ in pieces_of(plans):
        if key.proration == "months":
            flags[WHOLE_MONTHS].append(charge.period)
        elif not key.proration:
            register = register_for(key.measure, charge.term.key.band)
            flags[REGISTERS.index(register)].append(charge.period)
    return flags


def _next_flagged(days: Sequence[Period], edges: Sequence[int]) -> list[int]:
    bounds = [bounds_of(period) for period in days]
    return [
        next((max(start, edge) for start, stop in bounds if stop > edge), NEVER) for edge in edges
    ]
