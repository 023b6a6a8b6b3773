"""Every bill line of a batch, from the kernel's steps and from single bills."""

from fractions import Fraction
from functools import lru_cache

import numpy as np
import polars as pl

from events.bills import Line
from events.numbers import plain, shortest
from events.stopping import stop_if_asked
from ledger.kernel import formats
from ledger.kernel.calendar import MONTH, Ints, bounds_of
from ledger.kernel.price_arrays import MICRO, Builder
from projections.bills.accruing import extend
from projections.bills.plans import Piece

_TERMS = [
    "tariff",
    "component",
    "band",
    "quantity_unit",
    "price",
    "unit",
    "vat_rate",
    "vat_included",
    "acts",
]
COLUMNS = [
    *("line", "supply_point", "tariff", "component", "band", "from", "to", "quantity"),
    *("quantity_unit", "price", "unit", "amount", "vat_rate", "vat_included", "acts"),
]
_SCHEMA = {"row": pl.Int64} | dict.fromkeys(COLUMNS[2:], pl.String)


def _cells(line: Line) -> dict[str, str | None]:
    cells = line.model_dump(mode="json")
    return cells | {"vat_included": str(line.vat_included).lower(), "acts": "; ".join(line.acts)}


def single_lines(lines: list[tuple[int, Line]]) -> pl.DataFrame:
    return pl.DataFrame([{"row": row, **_cells(line)} for row, line in lines], schema=_SCHEMA)


class KernelLines:
    """A line's price and acts depend on which of its run's pieces the bill's days reach."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._terms = lru_cache(2**16)(self._terms_of)
        self._months = lru_cache(2**16)(self._months_of)
        self._edges = lru_cache(2**16)(self._edges_of)

    def frame(self, steps: list[tuple[Ints, ...]], rows: Ints) -> pl.DataFrame:
        """`rows` gives the place in the batch of each row that the kernel had."""
        if not steps:
            return pl.DataFrame(schema=_SCHEMA)
        row, run, start, stop, quantity, amount = map(np.concatenate, zip(*steps, strict=True))
        edges = {number: self._edges(number) for number in np.unique(run).tolist()}
        kept = np.flatnonzero((stop > start) & np.isin(run, [n for n, e in edges.items() if e]))
        row, run, start, stop, quantity, amount = (
            array.take(kept) for array in (row, run, start, stop, quantity, amount)
        )
        keys = np.array([n << 20 | day for n, days in edges.items() for day in days], np.int64)
        low, high = (
            np.searchsorted(keys, run << 20 | day, side="right") - 1 for day in (start, stop - 1)
        )
        reaches, which = np.unique(low * len(keys) + high, return_inverse=True)
        ends = zip(
            keys[reaches // len(keys)].tolist(), keys[reaches % len(keys)].tolist(), strict=True
        )
        terms = pl.DataFrame(
            [self._terms(*pair) for pair in ends], schema=dict.fromkeys(_TERMS, pl.String)
        )
        return (
            terms[which]
            .with_columns(
                row=rows.take(row),
                to=formats.days(stop - 1),
                quantity=self._quantities(run, quantity),
                amount=formats.money(amount).cast(pl.String),
                **{"from": formats.days(start)},
            )
            .select(list(_SCHEMA))
        )

    def _quantities(self, run: Ints, quantity: Ints) -> pl.Series:
        exact = pl.Series(quantity).cast(pl.Decimal(38, 6)) / MICRO
        texts = exact.cast(pl.String).str.strip_chars_end("0").str.strip_chars_end(".")
        runs = self._builder.runs
        fees = [number for number in np.unique(run).tolist() if runs[number].pieces[0][0].proration]
        places = np.flatnonzero(np.isin(run, fees))
        pairs = pl.DataFrame({"run": run.take(places), "units": quantity.take(places)})
        distinct = pairs.unique()
        months = pl.Series([self._months(*pair) for pair in distinct.rows()], dtype=pl.String)
        found = pairs.join(
            distinct.with_columns(text=months), on=["run", "units"], maintain_order="left"
        )
        return texts.scatter(places, found["text"])

    def _edges_of(self, run: int) -> list[int]:
        return [bounds_of(charge.period)[0] for _, charge in self._builder.runs[run].pieces]

    def _terms_of(self, first_key: int, last_key: int) -> dict[str, str | None]:
        stop_if_asked()
        run = first_key >> 20
        first, last = (self._edges(run).index(key % 2**20) for key in (first_key, last_key))
        merged: list[Piece] = []
        for piece in self._builder.runs[run].pieces[first : last + 1]:
            extend(merged, *piece)
        cells = _cells(merged[0][1].line())
        return {name: cells[name] for name in _TERMS}

    def _months_of(self, run: int, units: int) -> str:
        return plain(shortest(Fraction(units, MONTH) * self._builder.runs[run].pieces[0][0].size))
