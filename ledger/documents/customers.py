"""The table of customers, in a temporary database that outgrows memory onto disk."""

import unicodedata
from pathlib import Path
from typing import NamedTuple

import orjson

from events.messages import Message
from ledger.documents.options import BuyerKind
from ledger.documents.parties import Buyer
from ledger.intake.faults import FileFaults, stop_if_hopeless
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Sheet, column_name
from ledger.store.temporary import temporary_database, temporary_failures

_PARTICULARS = tuple(Buyer.model_fields)
_COLUMNS = ("customer", *_PARTICULARS, "supply_point", "email", "phone")
"""The last three may be there for whoever sends the documents."""
_OTHER_HEADINGS = {
    "customer": "id_zakaznika id_odberatela customer_id",
    "name": "nazov meno obchodne_meno meno_a_priezvisko meno_nazov nazov_meno odberatel",
    "street": "ulica ulica_a_cislo adresa",
    "town": "obec mesto city",
    "postcode": "psc",
    "country": "stat krajina",
    "vat_id": "ic_dph icdph",
    "reference": "referencia cislo_objednavky",
    "email": "e_mail",
    "phone": "telefon",
}
_NAMES = {each: name for name, headings in _OTHER_HEADINGS.items() for each in headings.split()}
_SCHEMA = """
    PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
    CREATE TABLE customers (id TEXT PRIMARY KEY, line INTEGER, cells BLOB) WITHOUT ROWID;
    CREATE TABLE asked (id TEXT PRIMARY KEY) WITHOUT ROWID;
    BEGIN;
"""


class CustomerRow(NamedTuple):
    line: int
    cells: dict[str, str]
    """The particulars that are filled in, as they are written."""

    @property
    def kind(self) -> BuyerKind:
        return "businesses" if self.cells.keys() & {"ico", "dic", "vat_id"} else "households"


class CustomerTable:
    """Finds a customer's row by its id. A row's particulars are not checked here."""

    def __init__(self, path: Path, options: ReadingOptions) -> None:
        """Read the whole table, or raise `FileFaults`."""
        self._database = temporary_database(self)
        sheet = _open_sheet(path, options)
        with temporary_failures():
            self._database.executescript(_SCHEMA)
            for row in sheet.table.rows():
                stop_if_hopeless(sheet.faults)
                if (cells := sheet.cells(row)) and (cause := self._add(row.line, cells)):
                    sheet.fault(row.line, "customer", cause)
        if sheet.faults:
            raise FileFaults(*sheet.faults)

    def find(self, customer: str) -> CustomerRow | None:
        with temporary_failures():
            query = "SELECT line, cells FROM customers WHERE id = ?"
            found = self._database.execute(query, [customer]).fetchone()
        if found is None:
            return None
        cells = zip(_PARTICULARS, orjson.loads(found[1]), strict=True)
        return CustomerRow(found[0], {name: text for name, text in cells if text})

    def is_first_mention(self, customer: str) -> bool:
        """Tell whether this id is new here, so that one with many documents is checked once."""
        with temporary_failures():
            query = "INSERT OR IGNORE INTO asked VALUES (?)"
            return bool(self._database.execute(query, [customer]).rowcount)

    def _add(self, line: int, cells: dict[str, str]) -> Message | None:
        """Keep a row under its id as the ledger spells ids, or else say what is wrong with it."""
        if not (customer := " ".join(unicodedata.normalize("NFC", cells["customer"]).split())):
            return Message("empty")
        row = customer, line, orjson.dumps([cells.get(name) for name in _PARTICULARS])
        if self._database.execute("INSERT OR IGNORE INTO customers VALUES (?, ?, ?)", row).rowcount:
            return None
        first = self.find(customer)
        return Message("customer_repeated", customer=customer, first_line=first and first.line)


def _column_name(cell: str) -> str:
    name = column_name(cell)
    return _NAMES.get(name, name)


def _open_sheet(path: Path, options: ReadingOptions) -> Sheet:
    """Find the table, and check its header. Without customers, its supply points are the ids."""
    table = open_table(path, options, lambda cell: _column_name(cell) in _COLUMNS)
    sheet = Sheet(table, _COLUMNS, options)
    sheet.names = list(map(_column_name, table.header.cells))
    if "customer" not in sheet.names:
        sheet.names = ["customer" if name == "supply_point" else name for name in sheet.names]
    sheet.check_header(["customer", "name"])
    return sheet
