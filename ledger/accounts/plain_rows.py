"""The rows of a usage file that are beyond doubt, read by columns instead of one by one."""

import re
from collections.abc import Iterator
from copy import copy
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

import numpy as np
import polars as pl
from pydantic import TypeAdapter

from events import limits
from events.days import parse_day
from events.fields import Label
from events.metering import REGISTERS
from events.numbers import plain
from events.packing import Json
from events.requests import Advance, BillRequest
from ledger.intake.options import FileOptions
from ledger.intake.usage import DAMAGED_ID, UsageFile
from ledger.kernel import formats
from ledger.kernel.arithmetic import Mask
from ledger.kernel.calendar import HORIZON, Ints
from ledger.kernel.decoding import Decoded, Decoder, attributes_in
from ledger.kernel.planning import CustomerKind
from ledger.kernel.requests import PlainRequest
from projections.bills.sums import Cents

_LABEL = TypeAdapter[str](Label)
_DAMAGED_ID = re.compile(DAMAGED_ID)
_AS_STORED = r"^(?:0|[1-9][0-9]{0,10})(?:\.[0-9]{1,6})?$"
_KEPT = 2**14


class PlainRow(NamedTuple):
    supply_point: str
    request: PlainRequest
    stored: Json
    """The request, as an event stores it."""


class ImportedCells(NamedTuple):
    number: str
    date: str | None
    billed: Cents


class PlainRows:
    """Whatever it does not understand is left to the reader of single rows, which says why."""

    def __init__(self, file: UsageFile, options: FileOptions) -> None:
        self._file, self._options, self.decoder = file, options, Decoder(file)
        self._kind = lru_cache(_KEPT)(self._kind_of)
        self._tariffs = lru_cache(_KEPT)(_checked_tariffs)
        self._advances = lru_cache(_KEPT)(self._advances_in)
        self._date = lru_cache(_KEPT)(lambda text: parse_day(file.dated(text)).isoformat())

    def read(self, decoded: Decoded) -> list[PlainRow | None]:
        columns, is_read = decoded.columns, decoded.understood
        kinds = zip(
            *(columns[name].to_list() for name in ("tariff", *self._file.attributes)), strict=True
        )
        numbers = np.vstack([decoded.first, decoded.stop, decoded.quantities]).T.tolist()
        days = (formats.days(day).to_list() for day in (decoded.first, decoded.stop - 1))
        rows: list[PlainRow | None] = []
        cells = zip(is_read.tolist(), decoded.points.to_list(), kinds, numbers, *days, strict=True)
        for is_understood, cell, kind_cells, own, first, last in cells:
            point, known = clean_id(cell), self._kind(kind_cells) if is_understood else None
            if point and known:
                stored = {**known[1], "from": first, "to": last}
                rows.append(PlainRow(point, PlainRequest(known[0], *own), stored))
            else:
                rows.append(None)
        for register, units in zip(REGISTERS, decoded.quantities, strict=True):
            if register in columns:
                for place, text in self._quantities(register, columns[register], units, is_read):
                    if row := rows[place]:
                        row.stored[register] = text
        if self._file.account_columns:
            self._add_account_fields(rows, decoded)
        return rows

    def _add_account_fields(self, rows: list[PlainRow | None], decoded: Decoded) -> None:
        columns = {
            n: decoded.columns[n].str.strip_chars().fill_null("").to_list()
            for n in self._file.account_columns
        }
        customers = columns.get("customer", repeat(""))
        amounts = (repeat("") if name == "customer" else cells for name, cells in columns.items())
        for place, (row, cell, *texts) in enumerate(zip(rows, customers, *amounts, strict=False)):
            customer = clean_id(cell) if not _DAMAGED_ID.search(cell) else None
            if (
                row is None
                or (cell and not customer)
                or (fields := self._advances(tuple(texts))) is None
            ):
                rows[place] = None
            else:
                row.stored.update(fields, **({"customer": customer} if customer else {}))

    def _advances_in(self, texts: tuple[str, ...]) -> Json | None:
        """Read a row's total of advances, or return None if it has a fault."""
        file = copy(self._file)
        file.faults = []
        fields = file.account_fields(0, texts)
        try:
            for advance in fields.get("advances", ()):
                Advance.model_validate(advance)
        except ValueError:
            return None
        return None if file.faults else fields

    def imported(self, decoded: Decoded) -> list[ImportedCells | None]:
        """Read the cells that only an import has."""
        numbers = decoded.columns["number"].str.strip_chars().fill_null("").to_list()
        dates = (
            decoded.columns["date"].to_list()
            if "date" in decoded.columns
            else [None] * len(numbers)
        )
        found: list[ImportedCells | None] = []
        for cell, day, net, vat in zip(
            numbers, dates, *(a.tolist() for a in decoded.billed), strict=True
        ):
            number = None if _DAMAGED_ID.search(cell) else clean_id(cell)
            try:
                day = self._date(text) if (text := (day or "").strip()) else None
            except ValueError:
                number = None
            found.append(ImportedCells(number, day, Cents(net, vat, None)) if number else None)
        return found

    def _quantities(
        self, register: str, cells: pl.Series, units: Ints, is_read: Mask
    ) -> Iterator[tuple[int, str]]:
        """Yield each filled cell's place, and its number with the digits that were typed."""
        places = np.flatnonzero(cells.str.strip_chars().fill_null("").ne("").to_numpy() & is_read)
        texts = cells.gather(places).str.replace(",", ".", literal=True)
        values = texts.cast(pl.Decimal(18, 6), strict=False).to_physical().cast(pl.Int64)
        is_as_stored = texts.str.contains(_AS_STORED) & values.eq_missing(
            pl.Series(units.take(places))
        )
        for place, text, is_ready in zip(places.tolist(), texts, is_as_stored, strict=True):
            if is_ready:
                yield place, text
            elif cells[place].strip():
                yield place, plain(self.decoder.quantity(register, cells[place]))

    def _kind_of(self, cells: tuple[str | None, ...]) -> tuple[CustomerKind, Json] | None:
        """Read a row's tariffs and attributes, and start its stored request."""
        options = self._options
        try:
            tariffs, attributes = (
                self._tariffs(self._file.tariffs_in((cells[0] or "").strip())),
                attributes_in(self._file, cells[1:]),
            )
        except ValueError:
            return None
        vat_date = options.vat_date and options.vat_date.isoformat()
        stored = {
            "tariffs": list(tariffs),
            "set": attributes,
            "vat_date": vat_date,
            "no_vat": options.no_vat,
            "strict": options.strict,
            "whole": options.whole,
        }
        kind = CustomerKind.of_row(tariffs, attributes, options)
        return kind, {name: value for name, value in stored.items() if value}


def _checked_tariffs(tariffs: tuple[str, ...]) -> tuple[str, ...]:
    days = {"from": HORIZON.first, "to": HORIZON.first}
    return BillRequest.model_validate({"tariffs": tariffs, **days}).tariffs


def clean_id(text: str) -> str | None:
    """Return an id as an event holds it, or None if it cannot be one."""
    if text.isascii() and text.isprintable() and " " not in text:
        return text if len(text) <= limits.LABEL_CHARACTERS else None
    try:
        return _LABEL.validate_python(text)
    except ValueError:
        return None
