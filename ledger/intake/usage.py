"""Usage files: one bill on each row."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any

from events.acts import Amendment, PricingAct
from events.bills import Amounts
from events.fields import clean_text
from events.messages import Message
from events.metering import REGISTERS
from events.numbers import cents, plain
from events.quoting import CONTROL
from events.requests import BillRequest
from ledger.intake.consumption import ConsumptionSheet
from ledger.intake.options import FileOptions
from ledger.intake.spellings import tariffs_in, value_meant
from ledger.intake.tables.header import BETWEEN_HALVES
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Model, column_name
from ledger.intake.tables.table import Row, Table
from ledger.intake.unit_words import split_unit, unit_key, units_in
from ledger.state.view import LedgerView
from projections.bills.sums import amounts
from projections.prices.attributes import Vocabulary
from projections.prices.law import split_tariff

REQUIRED = ("supply_point", "tariff", "from", "to")
BILLED = ("billed_net", "billed_vat")
DAMAGED_ID = rf"^(?:#[A-Z/0]+[!?]?$|[0-9](?:[.,][0-9]+)?E\+[0-9]+$)|{CONTROL}"

OF_THE_ACCOUNT = ("customer", "advances", "advances_vat")

_IMPORTED = ("number", "date", "corrects")
_CELLS_KEPT = 2**14


@dataclass(frozen=True)
class Usage:
    """One valid row of a usage file."""

    line: int
    supply_point: str
    request: BillRequest
    billed: Amounts | None
    """What was billed before, where the file says."""


class UsageFile(ConsumptionSheet):
    """A usage file whose header has been checked. Its rows are read on demand."""

    def __init__(
        self,
        path: Path,
        options: FileOptions,
        states: Sequence[LedgerView],
        *,
        imported: bool = False,
        is_recorded: bool = False,
        may_name_files: bool = False,
    ) -> None:
        """Open the file. A column may set any attribute that its parties use in one of `states`.

        Only a file on the user's own machine `may_name_files` of intervals or readings.
        """
        table, columns, names = self._open(path, options, imported)
        super().__init__(table, columns, options, names, may_name_files=may_name_files)
        self._options, self._states = options, states
        self._vocabularies: dict[frozenset[str], Vocabulary] = {}
        self.tariffs_in = lru_cache(_CELLS_KEPT)(self._tariffs_meant)
        self.has_billed = imported or self._compares()
        has_others = "tariff" in self.names and set(self.names) - {*columns, ""}
        self.parties = (
            _parties(t for cell in self.tariff_cells() for t in self.tariffs_in(cell))
            if has_others
            else frozenset()
        )
        self.vocabulary = self.vocabulary_of(self.parties)
        by_heading = {column_name(name): name for name in self.vocabulary.domains}
        self._name_attribute_columns(by_heading)
        self.attributes = {h: name for h, name in by_heading.items() if h in self.names}
        """The attribute that each such column sets."""
        required = [
            *REQUIRED,
            *(BILLED if self.has_billed else ()),
            *(["number"] if imported else ()),
        ]
        if (
            "corrects" in self.names
            and "corrects" not in columns
            and any(map(str.strip, self._distinct("corrects")))
        ):
            self.fault(table.header.line, "corrects", Message("notes_need_import"))
        own = [name for name in OF_THE_ACCOUNT if name in self.names and name not in by_heading]
        self.account_columns = own if is_recorded else []
        """Those that only a recorded bill has. An attribute of the same name prevails."""
        self.bearing = [name for name in self.bearing if name not in by_heading]
        unused = self.check_header(required, [*by_heading, *self.account_columns, *self.bearing])
        self._check_unused([name for name in unused if name not in own], is_recorded=is_recorded)
        self.warnings = [
            Message(
                "column_only_for_issuing" if name in own else "column_unused",
                name=self.heading_of(name),
            )
            for name in unused
        ]
        if "multiplier" in self.bearing:
            self.warnings += [Message("quantities_multiplied", name=self.heading_of("multiplier"))]

    def _open(
        self, path: Path, options: FileOptions, imported: bool
    ) -> tuple[Table, Sequence[str], Sequence[str]]:
        """Return the table, the columns that it may have, and our name for each of its own."""
        columns = (*REQUIRED, *REGISTERS, *BILLED, *(_IMPORTED if imported else ()))
        table = open_table(path, options, lambda cell: column_name(cell) in columns)
        return table, columns, list(map(column_name, table.header.cells))

    def _compares(self) -> bool:
        """Tell whether each row must give its billed net and VAT."""
        return any(name in self.names for name in BILLED)

    def _tariffs_meant(self, cell: str) -> tuple[str, ...]:
        return tariffs_in(self._states, cell)

    def _name_attribute_columns(self, by_heading: Mapping[str, str]) -> None:
        """Know an attribute's column also with its unit, or in one of two header rows."""
        with_units = {
            column_name(f"{name} {entry.unit}"): column
            for column, name in by_heading.items()
            for entry in self.vocabulary.domains[name].ranges
        }
        spellings = with_units | {column: column for column in by_heading}
        for place, cell in enumerate(self.table.header.cells):
            halves = [] if units_in(cell) else map(column_name, cell.split(BETWEEN_HALVES))
            found = (spellings[n] for n in (self.names[place], *halves) if n in spellings)
            self.names[place] = next(found, self.names[place])

    def vocabulary_of(self, tariffs: Iterable[str]) -> Vocabulary:
        """Return the attributes that the parties of `tariffs` use in any of the states.

        So an attribute that a later act brought in is no mistake at an earlier position.
        """
        parties = _parties(tariffs)
        if parties not in self._vocabularies:
            self._vocabularies[parties] = Vocabulary(self.acts_of(parties))
        return self._vocabularies[parties]

    def acts_of(self, parties: Collection[str]) -> Iterator[PricingAct | Amendment]:
        """Yield the acts that can price these parties' rows, in each of the states."""
        for state in self._states:
            yield from state.law(parties).for_bills(self._options.whole).priced_acts()

    def tariff_cells(self) -> set[str]:
        return self._distinct("tariff")

    def is_note(self, row: Row) -> bool:
        """Tell whether a row is a credit or a debit note, which names the bill that it corrects."""
        return any(
            cell for name, cell in zip(self.names, row.cells, strict=False) if name == "corrects"
        )

    def heading(self, model: type[Model], row: Row) -> Model | None:
        """Read the cells that say which document a row is. Return None if they have faults."""
        count, cells = len(self.faults), self.cells(row) or {}
        filled = {name: cells[name] for name in model.model_fields if cells.get(name)}
        for name in filled.keys() & {"number", "corrects"}:
            self._check_id(row.line, name, filled[name])
        return self.fit(model, row.line, filled) if len(self.faults) == count else None

    def billed(self, row: Row) -> Amounts | None:
        """Read only a row's billed amounts. Return None if they have faults."""
        count, cells = len(self.faults), self.cells(row)
        billed = cells and self._billed(row.line, cells)
        return billed if billed and len(self.faults) == count else None

    def usage(self, row: Row) -> Usage | None:
        """Read a row as a request for a bill, or else add its faults and return None."""
        count, line = len(self.faults), row.line
        if (cells := self.cells(row)) is None:
            return None
        if not cells["supply_point"]:
            self.fault(line, "supply_point", Message("empty"))
        self._check_id(line, "supply_point", cells["supply_point"])
        billed = self._billed(line, cells) if self.has_billed else None
        filled = ((column, cells[column]) for column in self.attributes if cells[column])
        fields: dict[str, object] = {
            "tariffs": self.tariffs_in(cells["tariff"]) or [""],
            "from": cells["from"],
            "to": cells["to"],
            "set": {self.attributes[c]: self._setting(line, c, text) for c, text in filled},
            "strict": self._options.strict,
            "whole": self._options.whole,
            "vat_date": self._options.vat_date,
            "no_vat": self._options.no_vat,
        }
        fields |= self._consumption(line, cells)
        fields |= self.account_fields(line, [cells[name] for name in self.account_columns])
        request = self.fit(BillRequest, line, fields)
        if request is None or len(self.faults) > count:
            return None
        return Usage(line, cells["supply_point"], request, billed)

    def account_fields(self, line: int, texts: Sequence[str]) -> dict[str, Any]:
        """Read the cells of `account_columns` as a request's JSON. Faults join the file's."""
        cells, fields = dict(zip(self.account_columns, texts, strict=True)), dict[str, Any]()
        if customer := cells.get("customer"):
            self._check_id(line, "customer", customer)
            fields["customer"] = customer
        if cells.get("advances") or cells.get("advances_vat"):
            advance = {"gross": self._money(line, "advances", cells.get("advances", ""))}
            if vat := cells.get("advances_vat"):
                advance["vat"] = self._money(line, "advances_vat", vat)
            fields |= {"advances": [advance]} if set(advance.values()) != {"0.00"} else {}
        return fields

    def _money(self, line: int, column: str, text: str) -> str:
        return plain(cents(Fraction(self._amount(line, column, text))))

    def _check_id(self, line: int, column: str, text: str) -> None:
        if re.search(CONTROL, text):
            self.fault(line, column, Message("id_has_control_character", text=text))
        elif re.search(DAMAGED_ID, text):
            self.fault(line, column, Message("id_damaged_by_spreadsheet", text=text))

    def _billed(self, line: int, cells: Mapping[str, str]) -> Amounts:
        return amounts(*(self._amount(line, name, cells[name]) for name in BILLED))

    def setting(self, column: str, text: str) -> str:
        """Read an attribute's cell, or raise `ValueError`. Numbers follow the file's notation."""
        domain = self.vocabulary.domains[self.attributes[column]]
        if not domain.ranges:
            return value_meant(clean_text(text), domain.named)
        figure, unit = split_unit(text)
        is_own_unit = all(unit_key(unit) == unit_key(entry.unit or "") for entry in domain.ranges)
        return plain(self.parse(figure if is_own_unit else text))

    def _setting(self, line: int, column: str, text: str) -> str:
        try:
            return self.setting(column, text)
        except ValueError as error:
            self.refuse_cell(line, column, error)
            return "0"

    def _amount(self, line: int, column: str, text: str) -> Decimal:
        amount = self.number(line, column, text.removesuffix("€").strip()) or Decimal()
        if (Fraction(amount) * 100).denominator != 1:
            self.fault(line, column, Message("amount_not_in_cents", text=text))
        return amount


def _parties(tariffs: Iterable[str]) -> frozenset[str]:
    return frozenset(split_tariff(tariff)[0] for tariff in tariffs)
