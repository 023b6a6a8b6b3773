"""A table with named columns. Its faults gather as it is read."""

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from pathlib import Path

from pydantic import ValidationError

from events.numbers import DecimalMark, DoubtfulNumber, parse_number
from ledger.intake.faults import Fault, cause_of
from ledger.intake.table import Row, heading, parse_table
from ledger.intake.text import read_text
from projections.refusals import listing, nearest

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


def _column(cell: str) -> str:
    return _SLOVAK.get(heading(cell), heading(cell))


class Sheet:
    def __init__(
        self,
        path: Path,
        columns: Collection[str],
        numeric: Collection[str],
        encoding: str | None,
        mark: DecimalMark | None,
    ) -> None:
        self._columns = columns
        self._table = parse_table(
            str(path), read_text(path, encoding), lambda c: _column(c) in columns
        )
        self.header_line = self._table.header.line
        self.names = list(map(_column, self._table.header.cells))
        places = [i for i, name in enumerate(self.names) if name in numeric]
        self._mark, self._certain = mark or self._table.decimal_mark(places), mark is not None
        self.faults: list[Fault] = []

    def check_header(self, required: Iterable[str], optional: Collection[str] = ()) -> list[str]:
        """Return the columns that are neither known nor like a known one."""
        known = [*self._columns, *optional]
        absent = [name for name in known if name not in self.names]
        for name in (name for name in required if name in absent):
            found = listing(map(repr, filter(None, self._table.header.cells)))
            self.fault(self.header_line, name, f"the column is missing; the header has {found}")
        unknown = []
        for number, name in enumerate(self.names):
            if name in known:
                if name in self.names[:number]:
                    self.fault(self.header_line, name, "the column is there twice")
            elif close := nearest(name, absent, cutoff=0.75):
                self.fault(
                    self.header_line, name, f"is not a known column; did you mean {close[0]}?"
                )
            elif name:
                unknown.append(name)
        return unknown

    def column(self, name: str) -> Iterator[str]:
        cells = (dict(zip(self.names, row.cells, strict=False)) for row in self._table.rows())
        return (row.get(name, "") for row in cells)

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        named = [i for i, name in enumerate(self.names) if name]
        for row in self._table.rows():
            if len(row.cells) == len(self.names) == len(named) or self._fits(row):
                yield row.line, {self.names[i]: row.cells[i] for i in named}

    def number(self, line: int, column: str, text: str) -> Decimal | None:
        try:
            return parse_number(text, self._mark, certain=self._certain)
        except DoubtfulNumber as doubt:
            self.fault(line, column, f"{doubt}; settle it with --decimal point or --decimal comma")
        except ValueError as error:
            self.fault(line, column, str(error) if text else "is empty")
        return None

    def reject(self, line: int, invalid: ValidationError) -> None:
        for error in invalid.errors():
            field = next((step for step in reversed(error["loc"]) if isinstance(step, str)), "")
            self.fault(line, field.replace("tariffs", "tariff"), cause_of(error))

    def fault(self, line: int, field: str, cause: str) -> None:
        self.faults.append(Fault(self._table.name, line, field, cause))

    def _fits(self, row: Row) -> bool:
        """A row of another width may have slipped, as after an unquoted decimal comma."""
        names, cells = self.names, row.cells
        nameless = any(cell and not name for name, cell in zip(names, cells, strict=False))
        if not (any(cells[len(names) :]) or any(names[len(cells) :]) or nameless):
            return True
        cause = f"the header names {sum(map(bool, names))} columns, but this row has {len(cells)}"
        if len(cells) >= len(names) and self._table.separator == ",":
            cause += "; a decimal comma in a comma-separated file needs quotes"
        self.fault(row.line, "", cause)
        return False
