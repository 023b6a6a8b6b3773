"""A batch of a usage file as the kernel's rows, and which of them were understood."""

from bisect import bisect_left
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import polars as pl

from events.conditions import Range
from events.days import parse_day
from events.fields import clean_text
from events.metering import REGISTERS
from events.numbers import plain
from events.stopping import stop_if_asked
from ledger.intake.tables.frames import Frame
from ledger.intake.usage import BILLED, DAMAGED_ID, UsageFile
from ledger.kernel.arithmetic import ABSENT, Mask, Rows
from ledger.kernel.calendar import HORIZON, Ints, number_of
from ledger.kernel.columns import UNREADABLE, Texts, read_numbers
from ledger.kernel.profiles import UNPLANNED_PROFILE, Profiles
from projections.prices.attributes import conditions_in

_BETWEEN = "\x1f"


@dataclass(frozen=True)
class Decoded:
    points: pl.Series
    rows: Rows
    billed: list[Ints]
    understood: Mask


class Decoder:
    def __init__(self, file: UsageFile, profiles: Profiles) -> None:
        self._file, self._profiles = file, profiles
        self._days = Texts(lambda text: _day(file.dated(text.strip())))
        self._kinds = Texts(self._profile)
        self._bounds = _bounds_of_classes(file, profiles)
        self._stand_ins: dict[tuple[str, int], str] = {}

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
                quantities[place] = read_numbers(columns[register], file, 6, ABSENT, signed=False)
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
        profile = np.maximum(self._kinds.read(self._kind(columns)), UNPLANNED_PROFILE)
        rows = Rows(profile, np.maximum(first, 0), np.maximum(last, 0) + 1, quantities)
        return Decoded(points, rows, billed, understood)

    def _kind(self, columns: dict[str, pl.Series]) -> pl.Series:
        """One text for all that tells a row's profile."""
        parts = [columns["tariff"]]
        for heading, name in self._file.attributes.items():
            column = columns[heading]
            if name in self._bounds:
                texts = column.drop_nulls().unique()
                column = column.replace(texts, [self._stand_in(name, text) for text in texts])
            parts.append(column)
        if len(parts) == 1:
            return parts[0]
        return pl.select(
            pl.concat_str([p.fill_null("") for p in parts], separator=_BETWEEN)
        ).to_series()

    def _stand_in(self, name: str, text: str) -> str:
        """The first number met that lies between the same bounds."""
        stop_if_asked()
        try:
            number = self._file.parse(text.strip())
        except ValueError:
            return text
        place = bisect_left(self._bounds[name], number) if number >= 0 else -1
        return self._stand_ins.setdefault((name, place), text)

    def _profile(self, kind: str) -> int:
        tariff, *cells = (cell.strip() for cell in kind.split(_BETWEEN))
        attributes = {}
        for name, text in zip(self._file.attributes.values(), cells, strict=True):
            if text:
                is_number = self._file.vocabulary.domains[name].ranges
                attributes[name] = plain(self._file.parse(text)) if is_number else clean_text(text)
        return self._profiles.of(tariff, attributes)


def _day(text: str) -> int:
    day = parse_day(text)
    return number_of(day) if day in HORIZON else UNREADABLE


def _bounds_of_classes(file: UsageFile, profiles: Profiles) -> dict[str, list[Decimal]]:
    """The numeric attributes that no rule counts, with every bound that an act sets on them."""
    laws = [side.view.law(file.parties) for side in profiles.sides]
    acts = [act for law in laws for act in law.priced_acts()]
    counted = {name for act in acts for price in act.prices for name in price.charged_by.attributes}
    conditions = [pair for act in acts for pair in conditions_in(act)]
    bounds = {}
    for name, domain in file.vocabulary.domains.items():
        asked = [condition for n, condition in conditions if n == name]
        ranges = [each for each in asked if isinstance(each, Range)]
        if domain.ranges and name not in counted and len(ranges) == len(asked):
            ranges += (entry.range for entry in domain.ranges)
            ends = (end for each in ranges for end in (each.above, each.up_to))
            bounds[name] = sorted({end for end in ends if end is not None})
    return bounds
