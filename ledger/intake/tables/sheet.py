"""A table with named columns. Its faults gather as it is read."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import accumulate, islice
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from events.faults import Fault, cause_of
from events.messages import InvalidValue, Message, message_of
from events.metering import REGISTERS
from events.numbers import DoubtfulNumber
from events.quoting import escaped
from events.refusals import nearest
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults, stop_if_hopeless
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.headings import SPELLINGS, column_name
from ledger.intake.tables.notation import Notation, NotationChanged
from ledger.intake.tables.quantities import (
    SYMBOLS,
    agreed_unit,
    converted,
    stated_unit,
    title_objections,
)
from ledger.intake.tables.table import Row, Table
from ledger.intake.tables.totals import Totals
from ledger.intake.unit_words import split_unit, unit_key, units_in

__all__ = ["Model", "Sheet", "column_name"]

T = TypeVar("T")
Model = TypeVar("Model", bound=BaseModel)

_DAYS = {"from", "to", "day", "date", "start"}
_ADDED_UP = {*REGISTERS, "billed_net", "billed_vat", "billed_gross", "advances", "advances_vat"}
_WITH_TOTALS = {*_ADDED_UP, "gross", "vat", "weight", "price", "hodnota_profilu"}
_REMARKS = {"poznamka", "poznamky", "note", "notes", "remark", "remarks", "comment", "comments"}
_CODE_FENCE = ["```"]
"""The last line of a table that was copied from a chat."""
_HEADINGS_SHOWN = 12
_LONGEST_HEADING_SHOWN = 50


class Sheet(Notation):
    """Reads a table's cells by the names of their columns, and gathers the faults in `faults`."""

    def __init__(
        self,
        table: Table,
        columns: Collection[str],
        options: ReadingOptions,
        names: Iterable[str] = (),
    ) -> None:
        """`names` are ours for the table's columns, where their headings mean something else."""
        super().__init__(table, options)
        self.table, self._columns = table, columns
        self.names = list(names) or list(map(column_name, table.header.cells))
        self._named = [i for i, name in enumerate(self.names) if name]
        self._days = _DAYS.intersection(self.names, columns)
        self.units: dict[str, str | None] = {}
        """The unit that the header or the title gives each column of quantities."""
        self._totals = Totals(table, self.names, set(self.names) - {""}, ())
        self.faults: list[Fault] = []

    def reading(self, consume: Callable[[], T]) -> T:
        """Run `consume`, and again from the start whenever a cell changes how others are read."""
        while True:
            try:
                return consume()
            except NotationChanged as change:
                self.learn(change)
                self.faults = []

    def bounded_rows(self, most: int) -> Iterator[Row]:
        """Yield the rows, unless there are over `most`. Counting first is quicker than checking."""
        lines = accumulate(block.count(b"\n") for block in self.table.blocks(2**20))
        if any(count > most for count in lines):
            for row in islice(self.table.rows(), most, most + 1):
                self.fault(row.line, "", Message("too_many_rows", most=most))
                return
        for row in self.table.rows():
            stop_if_hopeless(self.faults)
            yield row

    def check_header(
        self, required: Iterable[str], optional: Collection[str] | None = None
    ) -> list[str]:
        """Raise `FileFaults` for a wrong header, and return the columns that are like no known one.

        Such columns are faults too if `optional` is None, unless they hold remarks.
        """
        needed = list(required)
        known, line = [*self._columns, *(optional or ())], self.table.header.line
        absent = [name for name in known if name not in self.names]
        missing = [name for name in needed if name in absent]
        if missing and len(absent) == len(known):
            self.fault(0, "", Message("no_known_header", columns=missing))
            raise FileFaults(*self.faults)
        unknown = []
        for number, name in enumerate(self.names):
            if name in known:
                self._check_column(number, name)
            elif meant := self._check_spelling(name, absent):
                missing = [each for each in missing if each != meant]
            elif name:
                unknown.append(name)
        if missing:
            self._refuse_missing(missing)
        elif optional is None:
            for name in (name for name in unknown if name not in _REMARKS):
                self.fault(line, name, Message("unknown_column", columns=known))
        self._check_title()
        if self.faults:
            raise FileFaults(*self.faults)
        added = [
            n for n in self.names if n in known and (n in _WITH_TOTALS or _has_unit(n, needed))
        ]
        self._totals = Totals(self.table, self.names, added, needed)
        return unknown

    def _check_spelling(self, name: str, absent: list[str]) -> str | None:
        """Add a fault if `name` is close to an `absent` column's, and return that column."""
        spellings = [*absent, *(other for other, ours in SPELLINGS.items() if ours in absent)]
        if not (close := nearest(name, spellings, cutoff=0.75)):
            return None
        cause = Message("misspelt_column", name=close[0])
        if (meant := column_name(close[0])) in REGISTERS and not {"kwh", "m3"}.issuperset(
            units_in(name.replace("_", " "))
        ):
            cause = Message("column_in_other_unit")
        self.fault(self.table.header.line, name, cause)
        return meant

    def _check_title(self) -> None:
        if places := [place for place, name in enumerate(self.names) if name in self.units]:
            for line, cause in title_objections(self.table, places):
                self.fault(line, "", cause)

    def _refuse_missing(self, missing: list[str]) -> None:
        header = self.table.header
        found = [_short(cell) for cell in header.cells if cell][:_HEADINGS_SHOWN]
        if len(missing) == 1:
            self.fault(header.line, missing[0], Message("column_missing", headings=found))
        else:
            self.fault(header.line, "", Message("columns_missing", columns=missing, headings=found))

    def _check_column(self, number: int, name: str) -> None:
        header = self.table.header
        if name in self.names[:number]:
            cause = Message("column_repeated")
            self.faults.append(
                Fault(str(self.table.path), header.line, _short(header.cells[number]), cause)
            )
        if name in _ADDED_UP and (line := self.table.merged.get(number)):
            self.fault(line, name, Message("figure_merged"))
        if name in REGISTERS:
            try:
                self.units[name] = stated_unit(self.table, number, name)
            except ValueError as error:
                self.fault(header.line, name, message_of(error))

    def heading_of(self, name: str) -> str:
        """Return a column's heading as the file writes it, or `name` if it has no such column."""
        is_there = name and name in self.names
        return _short(self.table.header.cells[self.names.index(name)]) if is_there else name

    def headings_with_units(self) -> list[str]:
        """Return the header's cells, so that they hold for its rows without the title."""
        return [
            f"{cell} ({SYMBOLS[unit]})"
            if (unit := self.units.get(name)) and not units_in(cell.replace("_", " "))
            else cell
            for name, cell in zip(self.names, self.table.header.cells, strict=True)
        ]

    def cells(self, row: Row) -> dict[str, str] | None:
        """Return a row's cells by column, with ISO days, or else add its faults and return None.

        A row of totals also gives None, and has a fault only if it is wrong.
        """
        stop_if_asked()
        if row.cells == _CODE_FENCE or self._is_totals(row):
            return None
        if not (len(row.cells) == len(self.names) == len(self._named) or self._fits(row)):
            return None
        if "" in row.cells and "corrects" not in self.names and self._totals.is_stray(row):
            self.fault(row.line, "", Message("row_is_no_data"))
            return None
        if row.lines > 1 and any(map(self._holds_a_row, row.cells)):
            self.fault(row.line, "", Message("quote_joins_lines", count=row.lines))
            return None
        cells, count = {self.names[i]: row.cells[i] for i in self._named}, len(self.faults)
        for name in self._days:
            try:
                cells[name] = self.dated(cells[name])
            except ValueError as doubt:
                self.fault(row.line, name, message_of(doubt))
        return cells if len(self.faults) == count else None

    def values(self, row: Row, numeric: Collection[str]) -> dict[str, object] | None:
        """Return a row's filled cells, with the `numeric` ones parsed. None as for `cells`."""
        count = len(self.faults)
        if (cells := self.cells(row)) is None:
            return None
        given: dict[str, object] = {
            name: self.number(row.line, name, text) if name in numeric else text
            for name, text in cells.items()
            if text and name in self._columns
        }
        return given if len(self.faults) == count else None

    def figure(self, column: str, text: str, cells: Mapping[str, str] | None = None) -> Decimal:
        """Read a cell as a number, a quantity in kWh or m³, or raise `ValueError`.

        A subclass may let the row's other `cells` bear on it.
        """
        figure, unit = split_unit(text)
        if column in self.units:
            return converted(self.parse(figure), agreed_unit(column, [self.units[column], unit]))
        if unit and unit_key(unit) in map(
            unit_key, units_in(f"{self.heading_of(column)} {self.table.title}".replace("_", " "))
        ):
            return self.parse(figure)
        return self.parse(text)

    def number(
        self, line: int, column: str, text: str, cells: Mapping[str, str] | None = None
    ) -> Decimal | None:
        """Read a cell as `figure` does, or else add a fault and return None."""
        try:
            return self.figure(column, text, cells)
        except ValueError as error:
            self.refuse_cell(line, column, error if text else InvalidValue("empty"))
            return None

    def refuse_cell(self, line: int, column: str, error: ValueError) -> None:
        """Add the fault of a cell whose reading has raised `error`."""
        cause = message_of(error)
        is_doubt = isinstance(error, DoubtfulNumber)
        self.fault(line, column, Message("decimal_mark_needed", doubt=cause) if is_doubt else cause)

    def fit(self, model: type[Model], line: int, fields: Mapping[str, object]) -> Model | None:
        """Make a `model` of a row's fields, or else add its faults and return None."""
        try:
            return model.model_validate(fields)
        except ValidationError as invalid:
            causes: dict[str, Message] = {}
            for error in invalid.errors():
                field = next((step for step in reversed(error["loc"]) if isinstance(step, str)), "")
                causes.setdefault(field.replace("tariffs", "tariff"), cause_of(error))
            for field, cause in causes.items():
                self.fault(line, field, cause)
            return None

    def fault(self, line: int, field: str, cause: Message) -> None:
        """Add a fault. Line 0 stands for the whole file, and an empty field for the whole row."""
        self.faults.append(Fault(str(self.table.path), line, self.heading_of(field), cause))

    def _is_totals(self, row: Row) -> bool:
        """Tell whether a row holds totals, and add a fault if they are wrong.

        With no label, only a last row that adds up is taken for one.
        """
        is_labelled = self._totals.is_labelled(row)
        if not (is_labelled or (not row.cells[0] and self._totals.has_only_figures(row))):
            return False
        wrong, last = self._totals.check([self._as_typed, self._as_billed], self.state)
        stated = self._totals.stated(row) if is_labelled else {}
        for column in (name for name in stated if name in _ADDED_UP):
            try:
                self._as_typed(column, stated)
            except ValueError as error:
                self.refuse_cell(row.line, column, error)
        if is_labelled and (found := wrong.get(row.line)):
            cause = Message("total_differs", stated=found.stated, found=found.found)
            self.fault(row.line, found.column, cause)
        return is_labelled or (row.line == last and last not in wrong)

    def _as_typed(self, column: str, cells: Mapping[str, str]) -> Decimal:
        return self.parse(split_unit(cells[column].removesuffix("€").strip())[0])

    def _as_billed(self, column: str, cells: Mapping[str, str]) -> Decimal:
        return self.figure(column, cells[column].removesuffix("€").strip(), cells)

    def _holds_a_row(self, cell: str) -> bool:
        """Tell whether a cell has a line break and enough separators to be a row of its own."""
        return "\n" in cell and cell.count(self.table.separator) >= len(self._named) - 1

    def _fits(self, row: Row) -> bool:
        """Tell whether a row's cells stand under the header's columns, and add a fault if not.

        A row of another width may have slipped, as after an unquoted decimal comma.
        """
        names, cells = self.names, row.cells
        nameless = any(cell and not name for name, cell in zip(names, cells, strict=False))
        if not (any(cells[len(names) :]) or any(names[len(cells) :]) or nameless):
            return True
        may_be_split = len(cells) >= len(names) and self.table.separator == ","
        hint = Message("decimal_comma_needs_quotes") if may_be_split else None
        cause = Message("row_of_other_width", count=len(self._named), cells=len(cells), hint=hint)
        self.fault(row.line, "", cause)
        return False


def _short(cell: str) -> str:
    text = escaped(" ".join(cell[: 4 * _LONGEST_HEADING_SHOWN].split()))
    return text if len(text) <= _LONGEST_HEADING_SHOWN else f"{text[:_LONGEST_HEADING_SHOWN]}…"


def _has_unit(name: str, needed: Collection[str]) -> bool:
    """Tell whether a column that every row needs is one of quantities."""
    return name in needed and bool(units_in(name.replace("_", " ")))
