"""A table with named columns. Its faults gather as it is read."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import accumulate, islice
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from events.faults import Fault, cause_of
from events.messages import Message, message_of
from events.metering import REGISTERS
from events.numbers import DoubtfulNumber
from events.refusals import nearest
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults, stop_if_hopeless
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.notation import Notation, NotationChanged
from ledger.intake.tables.table import Row, Table, heading

T = TypeVar("T")
Model = TypeVar("Model", bound=BaseModel)

_DAYS = {"from", "to", "day", "date", "start"}
_ADDED_UP = {*REGISTERS, "billed_net", "billed_vat", "advances", "advances_vat"}
_REMARKS = {"poznamka", "poznamky", "note", "notes", "remark", "remarks", "comment", "comments"}
_OTHER_UNIT = re.compile(r"(?:^|_)(?:[mg]?wh|gj|kw)$")
_LARGER_UNIT = re.compile(r"(?<![/\w])(?<!\d )(?<!/ )(?:[MG]Wh|GJ)\b")
_SLOVAK = {
    "supply_point": "odberne_miesto cislo_odberneho_miesta om cislo_om",
    "tariff": "sadzba tarifa",
    "from": "od datum_od obdobie_od platnost_od",
    "to": "do datum_do obdobie_do platnost_do",
    "day": "datum den",
    "start": "zaciatok cas datum_a_cas",
    "kwh": "spotreba spotreba_kwh spotreba_v_kwh",
    "kwh_vt": "vt vt_kwh spotreba_vt spotreba_vt_kwh",
    "kwh_nt": "nt nt_kwh spotreba_nt spotreba_nt_kwh",
    "m3": "spotreba_m3 spotreba_v_m3",
    "weight": "vaha",
    "band": "pasmo",
    "component": "zlozka polozka",
    "price": "cena",
    "unit": "jednotka",
    "billed_net": "fakturovane_bez_dph",
    "billed_vat": "fakturovana_dph",
    "customer": "zakaznik cislo_zakaznika cislo_odberatela zakaznicke_cislo",
    "advances": "zalohy zaplatene_zalohy preddavky zaplatene_preddavky",
    "advances_vat": "dph_zo_zaloh dph_z_preddavkov",
    "number": "cislo_faktury",
    "date": "datum_vystavenia",
    "corrects": "opravuje k_fakture opravovana_faktura povodna_faktura",
    "hodnota_profilu": "hodnota_profilu_kw",
}
_ENGLISH = {slovak: name for name, headings in _SLOVAK.items() for slovak in headings.split()}


def column_name(cell: str) -> str:
    """Return our name for the column that a cell heads, in English or in Slovak."""
    return _ENGLISH.get(heading(cell), heading(cell))


class Sheet(Notation):
    """Reads a table's cells by the names of their columns, and gathers the faults in `faults`."""

    def __init__(self, table: Table, columns: Collection[str], options: ReadingOptions) -> None:
        super().__init__(table, options)
        self.table, self._columns = table, columns
        self.names = list(map(column_name, table.header.cells))
        self._named = [i for i, name in enumerate(self.names) if name]
        self._days = _DAYS.intersection(self.names, columns)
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
        known, line = [*self._columns, *(optional or ())], self.table.header.line
        absent = [name for name in known if name not in self.names]
        for name in (name for name in required if name in absent):
            found = filter(None, self.table.header.cells)
            self.fault(line, name, Message("column_missing", headings=found))
        spellings = [*absent, *(slovak for slovak, name in _ENGLISH.items() if name in absent)]
        unknown = []
        for number, name in enumerate(self.names):
            if name in known:
                self._check_column(number, name)
            elif _OTHER_UNIT.search(name) and nearest(name, spellings, cutoff=0.75):
                self.fault(line, name, Message("column_in_other_unit"))
            elif close := nearest(name, spellings, cutoff=0.75):
                self.fault(line, name, Message("misspelt_column", name=close[0]))
            elif name and optional is None and name not in _REMARKS:
                self.fault(line, name, Message("unknown_column", columns=known))
            elif name:
                unknown.append(name)
        if self.faults:
            raise FileFaults(*self.faults)
        return unknown

    def _check_column(self, number: int, name: str) -> None:
        header = self.table.header
        if name in self.names[:number]:
            self.fault(header.line, name, Message("column_repeated"))
        if name in _ADDED_UP and (line := self.table.merged.get(number)):
            self.fault(line, name, Message("figure_merged"))
        is_bare = name.startswith("kwh") and "kwh" not in heading(header.cells[number])
        if is_bare and (unit := _LARGER_UNIT.search(self.table.title)):
            self.fault(header.line, name, Message("title_speaks_of_unit", unit=unit[0]))

    def cells(self, row: Row) -> dict[str, str] | None:
        """Return a row's cells by column, with ISO days, or else add its faults and return None."""
        stop_if_asked()
        if not (len(row.cells) == len(self.names) == len(self._named) or self._fits(row)):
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
        """Return a row's filled cells, with the `numeric` ones parsed. None if it has faults."""
        count = len(self.faults)
        given: dict[str, object] = {
            name: self.number(row.line, name, text) if name in numeric else text
            for name, text in (self.cells(row) or {}).items()
            if text and name in self._columns
        }
        return given if len(self.faults) == count else None

    def number(self, line: int, column: str, text: str) -> Decimal | None:
        """Parse a cell as a number, or else add a fault and return None."""
        try:
            return self.parse(text)
        except DoubtfulNumber as doubt:
            self.fault(line, column, Message("decimal_mark_needed", doubt=message_of(doubt)))
        except ValueError as error:
            self.fault(line, column, message_of(error) if text else Message("empty"))
        return None

    def fit(self, model: type[Model], line: int, fields: Mapping[str, object]) -> Model | None:
        """Make a `model` of a row's fields, or else add its faults and return None."""
        try:
            return model.model_validate(fields)
        except ValidationError as invalid:
            for error in invalid.errors():
                field = next((step for step in reversed(error["loc"]) if isinstance(step, str)), "")
                self.fault(line, field.replace("tariffs", "tariff"), cause_of(error))
            return None

    def fault(self, line: int, field: str, cause: Message) -> None:
        """Add a fault. Line 0 stands for the whole file, and an empty field for the whole row."""
        self.faults.append(Fault(str(self.table.path), line, field, cause))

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
