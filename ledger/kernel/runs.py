"""The runs of days that become bill lines, numbered once for all who share a plan.

Each component and band of a plan is a *strand* of consecutive *runs*, from the first day of the
horizon to its last. A run is charged alike on all of its days.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd, isqrt
from typing import NamedTuple

from events.metering import REGISTERS, register_for
from ledger.kernel.calendar import HORIZON, LONGEST_DAY, MONTH, OFFSETS, bounds_of
from projections.bills.accruing import LineKey, append_or_join
from projections.bills.charges import Charge
from projections.bills.plans import Piece, Plan

MICRO = 10**6
"""The units in one kWh or m³."""

_ROOM = 2**61
_LARGEST_LINE = 2**36
_LARGEST_VAT_TERM = 2**16
_LARGEST_UNSPLIT = 2**24

VatBucket = tuple[Fraction, bool]
"""A rate of VAT, and whether the amounts include it."""


class SplitPrice(NamedTuple):
    """A price as `(numerator + rest / divisor) / denominator`, so that each product stays small.

    Where there is a rest, the denominator is even. Cutting off the rest's fraction then cannot
    move an amount across a half.
    """

    numerator: int = 0
    denominator: int = 1
    rest: int = 0
    divisor: int = 1

    @classmethod
    def of(cls, price: Fraction) -> "SplitPrice":
        numerator, denominator = price.as_integer_ratio()
        if numerator <= _LARGEST_UNSPLIT:
            return cls(numerator, denominator)
        root = isqrt(2 * numerator)
        divisors = (gcd(denominator, 10**digits) for digits in range(len(str(numerator))))
        divisor = max(each for each in divisors if each <= 4 * root)
        whole, rest = divmod(2 * numerator, divisor)
        return cls(whole, 2 * denominator // divisor, rest, divisor)


class RunPrice(NamedTuple):
    """The price in cents of one unit of quantity."""

    split: SplitPrice
    most: int
    """The largest quantity for which nothing can overflow. It is -2 if the price is too long."""


@lru_cache(2**14)
def _price(price: Fraction, size: Fraction, is_fee: bool, vat_rate: Fraction) -> RunPrice:
    """A quantity times a numerator, doubled, stays under 2**62, and a line under 2**36 cents."""
    cents = price * size * 100 / (MONTH if is_fee else MICRO)
    split = SplitPrice.of(cents)
    if max(map(abs, split)) >= _ROOM or max(vat_rate.as_integer_ratio()) >= _LARGEST_VAT_TERM:
        return RunPrice(SplitPrice(), -2)
    if not cents:
        return RunPrice(split, _ROOM)
    factor = max(abs(split.numerator) + bool(split.rest), split.rest)
    return RunPrice(split, min(_ROOM // factor, _LARGEST_LINE // abs(cents)))


@dataclass
class Run:
    stop: int
    pieces: list[Piece] = field(default_factory=list)
    """With none, the strand charges nothing on these days."""

    @cached_property
    def price(self) -> RunPrice:
        if not self.pieces:
            return _price(Fraction(), Fraction(), False, Fraction())
        key = self.pieces[0].key
        return _price(key.price, key.size, bool(key.proration), key.vat_rate)

    @cached_property
    def starts(self) -> list[int]:
        return [bounds_of(piece.charge.period)[0] for piece in self.pieces]

    def piece_on(self, day: int) -> int:
        return bisect_right(self.starts, day) - 1

    def charge(self, first: int, last: int) -> Charge:
        """Join the pieces from one to another, as a bill that reaches only those does."""
        joined: list[tuple[LineKey, Charge]] = []
        for piece in self.pieces[first : last + 1]:
            append_or_join(joined, piece.key, piece.charge)
        return joined[0][1]


class Strand(NamedTuple):
    first_run: int
    stops: list[int]
    register: int | None
    """The place of the quantity that it bills. None for a fee."""
    most: int
    """The largest quantity, or for a fee the most days, for which nothing can overflow."""


class RunColumns(NamedTuple):
    """Each has an entry for each run."""

    stop: "array[int]"
    numerator: "array[int]"
    denominator: "array[int]"
    rest: "array[int]"
    divisor: "array[int]"
    vat_bucket: "array[int]"
    register: "array[int]"
    proration: "array[int]"
    """The offset of a fee's rule in the calendar's arrays."""
    charge: "array[int]"
    """It is equal for the runs of one tariff's component and band, in any plan; -1 for none."""
    fee_size: "array[int]"
    """The place in `Runs.fee_sizes` of what a fee counts; -1 where the run is no fee."""


class Runs:
    """All runs of the plans seen so far."""

    def __init__(self) -> None:
        self.all: list[Run] = []
        self.columns = RunColumns(*(array("q") for _ in RunColumns._fields))
        self.vat_buckets: dict[VatBucket, int] = {}
        self.fee_sizes: list[Fraction] = []
        self.pieces = 0
        self._sizes: dict[Fraction, int] = {}
        self._charges: dict[object, int] = {}
        self._strands: dict[Plan, list[Strand]] = {}

    def strands_of(self, plan: Plan) -> list[Strand]:
        if plan not in self._strands:
            self._strands[plan] = list(map(self._add_strand, plan.charges.values()))
        return self._strands[plan]

    def _number_of(self, size: Fraction) -> int:
        if size not in self._sizes:
            self._sizes[size] = len(self.fee_sizes)
            self.fee_sizes.append(size)
        return self._sizes[size]

    def _add_strand(self, pieces: list[Piece]) -> Strand:
        runs, term = _runs_of(pieces), pieces[0].charge.term
        charge = self._charges.setdefault((term.tariff, *term.key[1:3]), len(self._charges))
        is_fee = pieces[0].key.proration is not None
        register = REGISTERS.index(register_for(term.measure, term.key.band))
        for run in runs:
            key = (run.pieces or pieces)[0].key
            bucket = self.vat_buckets.setdefault(
                (key.vat_rate, key.vat_included), len(self.vat_buckets)
            )
            proration = OFFSETS[key.proration] if key.proration else 0
            own = charge if run.pieces else -1
            row = run.stop, *run.price.split, bucket, register, proration, own
            size = self._number_of(key.size) if is_fee else -1
            for column, value in zip(self.columns, (*row, size), strict=True):
                column.append(value)
        strand = Strand(
            len(self.all),
            [run.stop for run in runs],
            None if is_fee else register,
            _most(runs, is_fee),
        )
        self.all += runs
        self.pieces += len(pieces)
        return strand


def _runs_of(pieces: Iterable[Piece]) -> list[Run]:
    runs: list[Run] = []
    for piece in pieces:
        start, stop = bounds_of(piece.charge.period)
        if start > (runs[-1].stop if runs else 0):
            runs.append(Run(start))
        if not (runs and runs[-1].pieces and runs[-1].pieces[0].key == piece.key):
            runs.append(Run(stop))
        runs[-1].stop = stop
        runs[-1].pieces.append(piece)
    return runs if runs[-1].stop == HORIZON.days else [*runs, Run(HORIZON.days)]


def _most(runs: Iterable[Run], is_fee: bool) -> int:
    """Work out the largest quantity, or the most days of a fee, that 64 bits are enough for.

    The amounts of one strand add up to little more than 2**36 cents, so a bill's stay under 2**44,
    also times a VAT rate or a batch.
    """
    most = min(_ROOM if is_fee else _ROOM // HORIZON.days, *(run.price.most for run in runs))
    if most < 0:
        return most
    # A line's quantity can pass the total by the rounding of a running total.
    return most // LONGEST_DAY if is_fee else most - MICRO // 1000
