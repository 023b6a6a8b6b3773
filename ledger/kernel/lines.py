"""Every bill line of a batch, from the kernel's steps and from single bills."""

from fractions import Fraction
from functools import lru_cache

import numpy as np
import polars as pl

from events.bills import Line
from events.numbers import plain, shortest
from events.stopping import stop_if_asked
from ledger.kernel import formats
from ledger.kernel.calendar import HORIZON, LONGEST_DAY, MONTH, Ints
from ledger.kernel.runs import Runs

_UNIT_BITS = (HORIZON.days * LONGEST_DAY).bit_length()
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
    cells = line.model_dump(mode="json", exclude={"basis", "basis_notice"})
    return cells | {"vat_included": str(line.vat_included).lower(), "acts": "; ".join(line.acts)}


def single_lines(lines: list[tuple[int, Line]]) -> pl.DataFrame:
    return pl.DataFrame([{"row": row, **_cells(line)} for row, line in lines], schema=_SCHEMA)


class QuantityTexts:
    """Spells the quantities of lines as a single bill does."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self._months = lru_cache(2**16)(self._months_of)

    def texts(self, run: Ints, quantity: Ints) -> pl.Series:
        exact = formats.decimals(quantity, 6).cast(pl.String)
        texts = exact.str.strip_chars_end("0").str.strip_chars_end(".")
        size = np.array(self._runs.columns.fee_size, np.int64).take(run)
        places = np.flatnonzero(size >= 0)
        distinct, which = np.unique(
            size.take(places) << _UNIT_BITS | quantity.take(places), return_inverse=True
        )
        months = pl.Series(list(map(self._months, distinct.tolist())), dtype=pl.String)
        return texts.scatter(places, months.gather(which))

    def _months_of(self, key: int) -> str:
        size, units = divmod(key, 2**_UNIT_BITS)
        return plain(shortest(Fraction(units, MONTH) * self._runs.fee_sizes[size]))


class LineTable:
    """Makes the rows of `rebill --lines` from the kernel's steps.

    A line's price and acts depend on which of its run's pieces the bill's days reach.
    """

    def __init__(self, runs: Runs) -> None:
        self._runs, self._quantities = runs, QuantityTexts(runs)
        self._terms = lru_cache(2**16)(self._terms_of)

    def frame(self, steps: list[tuple[Ints, ...]], rows: Ints) -> pl.DataFrame:
        """Return the lines. `rows` gives the place in the batch of each row that the kernel had."""
        if not steps:
            return pl.DataFrame(schema=_SCHEMA)
        row, run, start, stop, quantity, amount = map(np.concatenate, zip(*steps, strict=True))
        edges = {number: self._runs.all[number].starts for number in np.unique(run).tolist()}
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
                quantity=self._quantities.texts(run, quantity),
                amount=formats.money(amount).cast(pl.String),
                **{"from": formats.days(start)},
            )
            .select(list(_SCHEMA))
        )

    def _terms_of(self, first_key: int, last_key: int) -> dict[str, str | None]:
        stop_if_asked()
        run = self._runs.all[first_key >> 20]
        cells = _cells(
            run.charge(*(run.piece_on(key % 2**20) for key in (first_key, last_key))).line()
        )
        return {name: cells[name] for name in _TERMS}
