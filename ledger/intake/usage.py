"""Usage files: one bill to compute on each row."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from pydantic import ValidationError

from events.numbers import DecimalMark, DoubtfulNumber, parse_number
from ledger.intake.faults import Fault, cause_of
from ledger.intake.table import Row, heading, parse_table
from ledger.intake.text import read_text
from projections.bills.request import BillRequest
from projections.refusals import listing, nearest

REQUIRED = ("supply_point", "tariff", "from", "to")
QUANTITIES = ("kwh", "kwh_vt", "kwh_nt", "m3")
BILLED = ("billed_net", "billed_vat")

_COLUMNS = {name: name for name in (*REQUIRED, *QUANTITIES, *BILLED)} | {
    "odberne_miesto": "supply_point",
    "sadzba": "tariff",
    "od": "from",
    "do": "to",
    "spotreba": "kwh",
    "spotreba_vt": "kwh_vt",
    "spotreba_nt": "kwh_nt",
}


@dataclass(frozen=True)
class Usage:
    line: int
    supply_point: str
    request: BillRequest
    billed: tuple[Decimal, ...]
    """The net and the VAT billed before, where the file has them."""


class UsageFile:
    """Faults gather in `faults` as the file is read; a row with one is not yielded."""

    def __init__(
        self, path: Path, encoding: str | None = None, mark: DecimalMark | None = None
    ) -> None:
        text = read_text(path, encoding)
        self._table = parse_table(str(path), text, lambda cell: heading(cell) in _COLUMNS)
        self._names = [_COLUMNS.get(name, name) for name in map(heading, self._table.header.cells)]
        numeric = [i for i, name in enumerate(self._names) if name in (*QUANTITIES, *BILLED)]
        self._mark, self._certain = mark or self._table.decimal_mark(numeric), mark is not None
        self._attributes: dict[str, str] = {}
        self.has_billed = any(name in self._names for name in BILLED)
        self.faults: list[Fault] = []
        self.warnings: list[str] = []

    def tariffs(self) -> set[str]:
        cells = (dict(zip(self._names, row.cells, strict=False)) for row in self._table.rows())
        return {tariff for row in cells for tariff in _joined(row.get("tariff", ""))}

    def bind(self, attributes: Collection[str]) -> None:
        """Check the header, given the attributes that a column may set."""
        line, by_heading = self._table.header.line, {heading(name): name for name in attributes}
        absent = [name for name in (*_COLUMNS.values(), *by_heading) if name not in self._names]
        for name in (*REQUIRED, *(BILLED if self.has_billed else ())):
            if name in absent:
                found = listing(map(repr, filter(None, self._table.header.cells)))
                self.fault(line, name, f"the column is missing; the header has {found}")
        for number, name in enumerate(self._names):
            if name in self._names[:number] and (name in _COLUMNS or name in by_heading):
                self.fault(line, name, "the column is there twice")
            elif not name or name in _COLUMNS:
                continue
            elif name in by_heading:
                self._attributes[name] = by_heading[name]
            elif close := nearest(name, absent, cutoff=0.75):
                self.fault(line, name, f"is not a known column; did you mean {close[0]}?")
            else:
                self.warnings.append(
                    f"The column {self._table.header.cells[number]!r} is not used: no party in "
                    "the file has such an attribute."
                )

    def rows(self, **options: object) -> Iterator[Usage]:
        """`options` are the fields of a bill request that hold for every row."""
        for row in self._table.rows():
            count = len(self.faults)
            usage = self._usage(row, options)
            if usage and len(self.faults) == count:
                yield usage

    def fault(self, line: int, field: str, cause: str) -> None:
        self.faults.append(Fault(self._table.name, line, field, cause))

    def _usage(self, row: Row, options: Mapping[str, object]) -> Usage | None:
        cells = self._cells(row)
        if cells is None:
            return None
        if not cells["supply_point"]:
            self.fault(row.line, "supply_point", "is empty")
        billed = [self._amount(row.line, name, cells[name]) for name in BILLED if self.has_billed]
        fields = {
            "tariffs": _joined(cells["tariff"]) or [""],
            "from": cells["from"],
            "to": cells["to"],
            "set": {name: cells[h] for h, name in self._attributes.items() if cells[h]},
            **{q: self._number(row.line, q, cells[q]) for q in QUANTITIES if cells.get(q)},
        }
        try:
            request = BillRequest.model_validate({**fields, **options})
        except ValidationError as invalid:
            for error in invalid.errors():
                field = next((step for step in reversed(error["loc"]) if isinstance(step, str)), "")
                self.fault(row.line, field.replace("tariffs", "tariff"), cause_of(error))
            return None
        return Usage(row.line, cells["supply_point"], request, tuple(billed))

    def _cells(self, row: Row) -> dict[str, str] | None:
        """A row of another width may have slipped, as after an unquoted decimal comma."""
        width = len(self._names)
        nameless = any(
            cell and not name for name, cell in zip(self._names, row.cells, strict=False)
        )
        if any(row.cells[width:]) or any(self._names[len(row.cells) :]) or nameless:
            cause = (
                f"has {len(row.cells)} cells, but the header names {sum(map(bool, self._names))}"
            )
            if len(row.cells) >= width and self._table.separator == ",":
                cause += "; a decimal comma in a comma-separated file needs quotes"
            self.fault(row.line, "", cause)
            return None
        return dict(zip(self._names, row.cells, strict=False))

    def _number(self, line: int, column: str, text: str) -> Decimal | None:
        try:
            return parse_number(text, self._mark, certain=self._certain)
        except DoubtfulNumber as doubt:
            self.fault(line, column, f"{doubt}; settle it with --decimal point or --decimal comma")
        except ValueError as error:
            self.fault(line, column, str(error) if text else "is empty")
        return None

    def _amount(self, line: int, column: str, text: str) -> Decimal:
        amount = self._number(line, column, text) or Decimal()
        if (Fraction(amount) * 100).denominator != 1:
            self.fault(line, column, f"{text!r} is not a whole number of cents")
        return amount


def _joined(cell: str) -> list[str]:
    return [part.strip() for part in cell.split("+")] if cell else []
