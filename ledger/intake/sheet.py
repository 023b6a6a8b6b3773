"""A table with named columns. Its faults gather as it is read."""

from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from events.numbers import DecimalMark, DoubtfulNumber, decimal_mark_of, parse_number
from ledger.intake.faults import Fault, Unreadable, cause_of
from ledger.intake.table import Row, Table, heading
from projections.refusals import listing, nearest

T = TypeVar("T")
Model = TypeVar("Model", bound=BaseModel)

_OTHER_MARK = {".": ",", ",": "."}
_SLOVAK = {
    "odberne_miesto": "supply_point",
    "sadzba": "tariff",
    "od": "from",
    "do": "to",
    "datum": "day",
    "spotreba": "kwh",
    "spotreba_vt": "kwh_vt",
    "spotreba_nt": "kwh_nt",
}


def column_name(cell: str) -> str:
    return _SLOVAK.get(heading(cell), heading(cell))


class _OtherMark(Exception):
    """A number shows the decimal mark that was not assumed, so earlier ones may be misread."""


class Sheet:
    def __init__(self, table: Table, columns: Collection[str], mark: DecimalMark | None) -> None:
        self.table, self._columns = table, columns
        self.names = list(map(column_name, table.header.cells))
        self._named = [i for i, name in enumerate(self.names) if name]
        self.is_mark_certain = mark is not None
        self.mark: DecimalMark | None = mark or ("," if table.separator == ";" else ".")
        """None once the file has shown both."""
        self._is_mark_shown = False
        self.faults: list[Fault] = []

    def reading(self, consume: Callable[[], T]) -> T:
        """Run `consume`, and again from the start whenever the decimal mark turns out otherwise."""
        while True:
            try:
                return consume()
            except _OtherMark:
                self.mark = None if self._is_mark_shown else "," if self.mark == "." else "."
                self._is_mark_shown, self.faults = True, []

    def check_header(
        self, required: Iterable[str], optional: Collection[str] | None = None
    ) -> list[str]:
        """Return the columns that are like no known one. They are faults if none is `optional`."""
        known, line = [*self._columns, *(optional or ())], self.table.header.line
        absent = [name for name in known if name not in self.names]
        for name in (name for name in required if name in absent):
            found = listing(map(repr, filter(None, self.table.header.cells)))
            self.fault(line, name, f"the column is missing; the header has {found}")
        unknown = []
        for number, name in enumerate(self.names):
            if name in known:
                if name in self.names[:number]:
                    self.fault(line, name, "the column is there twice")
            elif close := nearest(name, absent, cutoff=0.75):
                self.fault(line, name, f"is not a known column; did you mean {close[0]}?")
            elif name and optional is None:
                self.fault(line, name, f"is not one of the columns {listing(known)}")
            elif name:
                unknown.append(name)
        if self.faults:
            raise Unreadable(*self.faults)
        return unknown

    def cells(self, row: Row) -> dict[str, str] | None:
        if len(row.cells) == len(self.names) == len(self._named) or self._fits(row):
            return {self.names[i]: row.cells[i] for i in self._named}
        return None

    def parse(self, text: str) -> Decimal:
        other = None if self.is_mark_certain or not self.mark else _OTHER_MARK[self.mark]
        if other and other in text and decimal_mark_of(text) == other:
            raise _OtherMark
        return parse_number(text, self.mark, certain=self.is_mark_certain)

    def number(self, line: int, column: str, text: str) -> Decimal | None:
        try:
            return self.parse(text)
        except DoubtfulNumber as doubt:
            self.fault(line, column, f"{doubt}; settle it with --decimal point or --decimal comma")
        except ValueError as error:
            self.fault(line, column, str(error) if text else "is empty")
        return None

    def fit(self, model: type[Model], line: int, fields: Mapping[str, object]) -> Model | None:
        try:
            return model.model_validate(fields)
        except ValidationError as invalid:
            for error in invalid.errors():
                field = next((step for step in reversed(error["loc"]) if isinstance(step, str)), "")
                self.fault(line, field.replace("tariffs", "tariff"), cause_of(error))
            return None

    def fault(self, line: int, field: str, cause: str) -> None:
        self.faults.append(Fault(str(self.table.path), line, field, " ".join(cause.splitlines())))

    def _fits(self, row: Row) -> bool:
        """A row of another width may have slipped, as after an unquoted decimal comma."""
        names, cells = self.names, row.cells
        nameless = any(cell and not name for name, cell in zip(names, cells, strict=False))
        if not (any(cells[len(names) :]) or any(names[len(cells) :]) or nameless):
            return True
        cause = f"the header names {len(self._named)} columns, but this row has {len(cells)}"
        if len(cells) >= len(names) and self.table.separator == ",":
            cause += "; a decimal comma in a comma-separated file needs quotes"
        self.fault(row.line, "", cause)
        return False
