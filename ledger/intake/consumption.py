"""The consumption on a usage file's row, with every column that bears on it."""

import os
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from events.messages import InvalidValue, Message
from events.metering import FURTHER_QUANTITIES
from ledger.intake import usage_columns
from ledger.intake.faults import FileFaults
from ledger.intake.named_files import FILE_COLUMNS, NamedFiles
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.frames import Frames
from ledger.intake.tables.quantities import agreed_unit, converted, stated_unit
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.table import Table
from ledger.intake.unit_words import ENERGY_EXPONENTS, split_unit, unit_key

_BEARING = ("multiplier", "unit", *FILE_COLUMNS)
_BAND = "band_"
_OTHER_UNITS = {"gj": "gj", "kvarh": "kvarh", "fed_in_kvarh": "kvarh", "peak_kw": "kw"}
_BATCH_BYTES = 2**22


class ConsumptionSheet(Sheet):
    """Both the kernel's reader of columns and the reader of single rows go through these rules."""

    def __init__(
        self,
        table: Table,
        columns: Collection[str],
        options: ReadingOptions,
        names: Sequence[str],
        *,
        may_name_files: bool,
    ) -> None:
        super().__init__(table, columns, options, names)
        self.frames = Frames(table)
        self.bearing = [
            n
            for n in self.names
            if n in _BEARING or _is_further(n) or usage_columns.is_qualifier(n)
        ]
        """The columns that bear on a row's consumption, beside the kernel's quantities."""
        folder = (table.path.resolve() if table.path.is_symlink() else table.path).parent
        self._files = NamedFiles(folder if may_name_files else None, options)

    def figure(self, column: str, text: str, cells: Mapping[str, str] | None = None) -> Decimal:
        """Read a number. A quantity also takes its row's unit and multiplier from `cells`."""
        if column not in self.units or not cells:
            return super().figure(column, text)
        own = {name: cells.get(name, "") for name in self.bearing}
        figure, shown = split_unit(text)
        multiplier = self._multiplier(own.get("multiplier", ""))
        if column not in _OTHER_UNITS:
            unit = agreed_unit(column, [self.units[column], shown, own.get("unit")])
            return converted(self.parse(figure), unit, multiplier)
        for written in (shown, own.get("unit", "") if column == "gj" else ""):
            if unit_key(written) not in ("", _OTHER_UNITS[column]):
                raise InvalidValue("unit_column_disagrees", unit=written)
        return converted(self.parse(figure), None, multiplier)

    def is_plain(self, column: str, text: str) -> bool:
        """Tell whether a cell of a `bearing` column leaves its row to be billed from its totals."""
        try:
            self._check_bearing(column, text)
        except ValueError:
            return False
        return not (text and (column in FILE_COLUMNS or _is_further(column)))

    def named_files(self) -> list[Path]:
        """List the files that the rows name, as far as they exist."""
        found = set()
        for column in (name for name in FILE_COLUMNS if name in self.bearing):
            for text in filter(None, map(str.strip, self._distinct(column))):
                with suppress(ValueError):
                    found.add(self._files.path_of(text))
        return sorted(filter(os.path.isfile, found))

    def _consumption(self, line: int, cells: Mapping[str, str]) -> dict[str, object]:
        """Read a row's quantities and the files that it names."""
        count, fields = len(self.faults), dict[str, object]()
        for column in self.bearing:
            try:
                self._check_bearing(column, cells[column])
                if column in FILE_COLUMNS and cells[column]:
                    fields[column] = self._files.read(column, cells[column])
            except ValueError as error:
                self.refuse_cell(line, column, error)
        if len(self.faults) > count:
            return {}
        if fields and "multiplier" in self.bearing and self._multiplier(cells["multiplier"]) != 1:
            self.fault(line, "multiplier", Message("multiplier_beside_file"))
        figures = {q: self.number(line, q, cells[q], cells) for q in self.units if cells[q]}
        bands = {q.removeprefix(_BAND): figures.pop(q) for q in [*figures] if q.startswith(_BAND)}
        return fields | figures | ({"bands": bands} if bands else {})

    def _check_column(self, number: int, name: str) -> None:
        super()._check_column(number, name)
        if not (_is_further(name) and name in self.bearing):
            return
        if line := self.table.merged.get(number):
            self.fault(line, name, Message("figure_merged"))
        self.units[name] = "kwh" if name == "fed_in_kwh" else None
        if name.startswith(_BAND):
            try:
                self.units[name] = stated_unit(self.table, number, name)
            except ValueError as error:
                self.refuse_cell(self.table.header.line, name, error)

    def _check_bearing(self, column: str, text: str) -> None:
        if column == "multiplier":
            self._multiplier(text)
        elif column == "unit":
            usable = {"", *ENERGY_EXPONENTS, *self.units.keys() & {"m3", "gj"}}
            if unit_key(text) not in usable:
                raise InvalidValue("unit_column_disagrees", unit=text)
        elif usage_columns.is_qualifier(column) and (
            cause := usage_columns.objection_to(column, text)
        ):
            raise InvalidValue(cause.code, **cause.params)

    def _multiplier(self, text: str) -> Decimal:
        number = self.parse(text.strip("x× ") or text) if text else Decimal(1)
        if number <= 0:
            raise InvalidValue("not_above", bound=0)
        return number

    def _distinct(self, column: str) -> set[str]:
        place, cells = self.names.index(column), set[str]()
        for pending in self.frames.batches(_BATCH_BYTES):
            cells.update(pending.parse().cells.to_series(place).unique().drop_nulls())
        return cells

    def _check_unused(self, unused: Sequence[str], *, is_recorded: bool) -> None:
        """Refuse the unused columns that bear on the quantities, or for a recorded bill seem to."""
        causes: dict[str, Message] = {}
        for pending in self.frames.batches(_BATCH_BYTES) if unused else ():
            frame = pending.parse()
            for name, cells in zip(self.names, frame.cells.get_columns(), strict=True):
                if name not in unused:
                    continue
                if text := usage_columns.hidden_qualifier(name, cells):
                    causes.setdefault(name, Message("column_like_a_qualifier", text=text))
                elif is_recorded and usage_columns.looks_like_a_quantity(name, cells):
                    causes.setdefault(name, Message("column_like_a_quantity"))
        for name, cause in causes.items():
            self.fault(self.table.header.line, name, cause)
        if self.faults:
            raise FileFaults(*self.faults)


def _is_further(name: str) -> bool:
    """Tell whether a column holds a quantity that only the single-bill code can bill."""
    return name in FURTHER_QUANTITIES or name.startswith(_BAND)
