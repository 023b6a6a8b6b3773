"""Usage files: one bill to compute on each row."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from pydantic import ValidationError

from events.numbers import DecimalMark, plain
from ledger.intake.sheet import Sheet
from ledger.intake.table import heading
from projections.bills.request import BillRequest
from projections.metering.inputs import REGISTERS
from projections.prices.attributes import Vocabulary

REQUIRED = ("supply_point", "tariff", "from", "to")
BILLED = ("billed_net", "billed_vat")


@dataclass(frozen=True)
class Usage:
    line: int
    supply_point: str
    request: BillRequest
    billed: tuple[Decimal, ...]
    """The net and the VAT billed before, where the file has them."""


class UsageFile(Sheet):
    def __init__(
        self, path: Path, encoding: str | None = None, mark: DecimalMark | None = None
    ) -> None:
        numeric = (*REGISTERS, *BILLED)
        super().__init__(path, (*REQUIRED, *numeric), numeric, encoding, mark)
        self.has_billed = any(name in self.names for name in BILLED)
        self.warnings: list[str] = []
        self._vocabulary = Vocabulary(())
        self._attributes: dict[str, str] = {}

    def tariffs(self) -> set[str]:
        return {tariff for cell in self.column("tariff") for tariff in _joined(cell)}

    def bind(self, vocabulary: Vocabulary) -> None:
        """Check the header, given the attributes that a column may set."""
        by_heading = {heading(name): name for name in vocabulary.domains}
        self._vocabulary = vocabulary
        self._attributes = {h: name for h, name in by_heading.items() if h in self.names}
        for name in self.check_header(
            (*REQUIRED, *(BILLED if self.has_billed else ())), by_heading
        ):
            self.warnings.append(
                f"The column {name!r} is not used: no party in the file has such an attribute."
            )

    def usages(self, **options: object) -> Iterator[Usage]:
        """The rows with no fault. `options` are the request's fields that hold for every row."""
        for line, cells in self.rows():
            count = len(self.faults)
            usage = self._usage(line, cells, options)
            if usage and len(self.faults) == count:
                yield usage

    def _usage(
        self, line: int, cells: dict[str, str], options: Mapping[str, object]
    ) -> Usage | None:
        if not cells["supply_point"]:
            self.fault(line, "supply_point", "is empty")
        billed = [self._amount(line, name, cells[name]) for name in BILLED if self.has_billed]
        filled = ((name, cells[h]) for h, name in self._attributes.items() if cells[h])
        fields: dict[str, object] = {
            "tariffs": _joined(cells["tariff"]) or [""],
            "from": cells["from"],
            "to": cells["to"],
            "set": {name: self._setting(line, name, text) for name, text in filled},
        }
        fields |= {q: self.number(line, q, cells[q]) for q in REGISTERS if cells.get(q)}
        try:
            request = BillRequest.model_validate({**fields, **options})
        except ValidationError as invalid:
            self.reject(line, invalid)
            return None
        return Usage(line, cells["supply_point"], request, tuple(billed))

    def _setting(self, line: int, name: str, text: str) -> str:
        """A numeric attribute follows the file's decimal mark, as the quantities do."""
        if self._vocabulary.domains[name].ranges:
            return plain(self.number(line, name, text) or Decimal())
        return text

    def _amount(self, line: int, column: str, text: str) -> Decimal:
        amount = self.number(line, column, text) or Decimal()
        if (Fraction(amount) * 100).denominator != 1:
            self.fault(line, column, f"{text!r} is not a whole number of cents")
        return amount


def _joined(cell: str) -> list[str]:
    return [part.strip() for part in cell.split("+")] if cell else []
