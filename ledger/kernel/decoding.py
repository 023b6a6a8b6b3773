"""A batch of a usage file as the kernel's rows, and which of them were understood."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np
import polars as pl

from events.days import parse_day
from events.metering import REGISTERS
from events.stopping import stop_if_asked
from ledger.intake.tables.frames import Frame
from ledger.intake.usage import BILLED, DAMAGED_ID, UsageFile
from ledger.kernel.arithmetic import ABSENT, Mask
from ledger.kernel.calendar import HORIZON, Ints, number_of
from ledger.kernel.columns import UNREADABLE, Texts, read_numbers
from ledger.kernel.planning import StandIns
from ledger.kernel.profiles import UNPLANNED_KIND

_BETWEEN = "\x1f"
_SCALES = ("multiplier", "unit")


@dataclass(frozen=True)
class Decoded:
    columns: dict[str, pl.Series]
    """The batch's cells by their columns' names, as written. A quantity may have its scale."""
    points: pl.Series
    first: Ints
    stop: Ints
    quantities: Ints
    billed: list[Ints]
    understood: Mask
    """The rows whose id, days, quantities and amounts are beyond doubt."""


class Decoder:
    """Reads the columns that every usage file has."""

    def __init__(self, file: UsageFile) -> None:
        self._file = file
        self._days = Texts(lambda text: _day(file.dated(text.strip())))
        self._bearing = {name: Texts(partial(self._is_plain, name)) for name in file.bearing}
        self._is_scaled = any(name in file.bearing for name in _SCALES) or any(
            unit not in (None, "kwh", "m3") for unit in file.units.values()
        )

    def decode(self, frame: Frame) -> Decoded:
        file = self._file
        columns = dict(zip(file.names, frame.cells.get_columns(), strict=True))
        points = columns["supply_point"].str.strip_chars().fill_null("")
        first, last = self._days.read(columns["from"]), self._days.read(columns["to"])
        understood: Mask = (first >= 0) & (last >= first) & (points != "").to_numpy()
        if (is_damaged := points.str.contains(DAMAGED_ID)).any():
            understood &= ~is_damaged.to_numpy()
            # The reader of single rows strips a few control characters as spaces, unlike Polars.
            points = pl.Series([point.strip() for point in points], dtype=pl.String)
        quantities = np.full((len(REGISTERS), len(points)), ABSENT, np.int64)
        for place, register in enumerate(REGISTERS):
            if register in columns:
                columns[register] = cells = self._with_its_scale(register, columns)
                read = partial(self.quantity, register)
                quantities[place] = read_numbers(cells, file, 6, ABSENT, signed=False, read=read)
        for name, verdicts in self._bearing.items():
            understood &= verdicts.read(columns[name]) == 1
        kwh, high, low, _ = quantities
        understood &= (quantities.min(axis=0) >= ABSENT) & ((kwh < 0) | (np.maximum(high, low) < 0))
        np.add(high, low, out=kwh, where=np.minimum(high, low) >= 0)
        billed = [
            read_numbers(columns[name], file, 2, UNREADABLE, signed=True)
            for name in (BILLED if file.has_billed else ())
        ]
        for amounts in billed:
            understood &= amounts != UNREADABLE
        for name, column in zip(file.names, frame.cells.get_columns(), strict=True):
            if not name:
                understood &= (column.fill_null("") == "").to_numpy()
        understood[list(frame.ragged)] = False
        days = np.maximum(first, 0), np.maximum(last, 0) + 1
        return Decoded(columns, points, *days, quantities, billed, understood)

    def quantity(self, register: str, text: str) -> Decimal:
        """Read a cell of `Decoded.columns` as the reader of single rows does, or raise as it."""
        if not (self._is_scaled and _BETWEEN in text):
            return self._file.figure(register, text.strip())
        cell, *scales = map(str.strip, text.split(_BETWEEN))
        return self._file.figure(register, cell, dict(zip(_SCALES, scales, strict=True)))

    def _with_its_scale(self, register: str, columns: dict[str, pl.Series]) -> pl.Series:
        """Join each quantity with its multiplier and unit, unless these leave it as it is."""
        if not self._is_scaled:
            return columns[register]
        cell, own = pl.lit(columns[register]), self._file.units[register] or "kwh"
        multiplier, unit = (
            pl.lit(columns[name] if name in self._bearing else "").fill_null("") for name in _SCALES
        )
        is_as_typed = (
            pl.lit(own in ("kwh", "m3"))
            & multiplier.is_in(["", "1"])
            & unit.str.to_lowercase().is_in(["", own])
            & ~cell.str.contains(_BETWEEN, literal=True)
        )
        whole = pl.concat_str(cell, multiplier, unit, separator=_BETWEEN)
        is_empty = cell.str.strip_chars() == ""
        return pl.select(pl.when(is_as_typed | is_empty).then(cell).otherwise(whole)).to_series()

    def _is_plain(self, column: str, text: str) -> int:
        return int(self._file.is_plain(column, text.strip()))


class KindDecoder:
    """Reads the columns of tariffs and attributes as kinds of customer."""

    def __init__(self, file: UsageFile, kind_of: Callable[[str, Mapping[str, str]], int]) -> None:
        """`kind_of` numbers a cell of tariffs with the attributes of its row."""
        self._file, self._kind_of = file, kind_of
        self._kinds = Texts(self._number)
        self._stand_ins = StandIns(file.acts_of(file.parties), file.vocabulary)

    def kinds(self, decoded: Decoded) -> Ints:
        kinds: Ints = np.maximum(self._kinds.read(self._text(decoded.columns)), UNPLANNED_KIND)
        return kinds

    def _text(self, columns: dict[str, pl.Series]) -> pl.Series:
        """Join all that tells a row's kind into one text."""
        parts = [columns["tariff"]]
        for heading, name in self._file.attributes.items():
            column = columns[heading]
            if name in self._stand_ins.bounds:
                texts = column.drop_nulls().unique()
                column = column.replace(texts, [self._stand_in(name, text) for text in texts])
            parts.append(column)
        if len(parts) == 1:
            return parts[0]
        return pl.select(
            pl.concat_str([p.fill_null("") for p in parts], separator=_BETWEEN)
        ).to_series()

    def _stand_in(self, name: str, text: str) -> str:
        stop_if_asked()
        try:
            return self._stand_ins.of(name, self._file.parse(text.strip()), text)
        except ValueError:
            return text

    def _number(self, text: str) -> int:
        tariff, *cells = text.split(_BETWEEN)
        return self._kind_of(tariff, attributes_in(self._file, cells))


def attributes_in(file: UsageFile, cells: Sequence[str | None]) -> dict[str, str]:
    """Read the cells of a row's attribute columns, or raise `ValueError`."""
    attributes = {}
    for (column, name), cell in zip(file.attributes.items(), cells, strict=True):
        if text := (cell or "").strip():
            attributes[name] = file.setting(column, text)
    return attributes


def _day(text: str) -> int:
    day = parse_day(text)
    return number_of(day) if day in HORIZON else UNREADABLE
