"""A table of dated advances for a usage file. It may be too large for memory."""

from array import array
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice
from pathlib import Path

import orjson

from events.days import parse_day
from events.envelope import canonical
from events.faults import Fault
from events.fields import Day, Frozen, Label
from events.messages import Message, message_of
from events.numbers import in_cents, in_euros
from events.packing import Json
from events.refusals import BadInput
from events.requests import Advance
from ledger.accounts.plain_rows import clean_id
from ledger.intake.faults import FileFaults, stop_if_hopeless
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.frames import Frames
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Sheet, column_name
from ledger.intake.tables.table import Row
from ledger.store.sqlite_connections import insert_rows
from ledger.store.temporary import temporary_database, temporary_failures

_REQUIRED = ("supply_point", "day", "gross")
_COLUMNS = (*_REQUIRED, "vat", "rate", "number", "for")
_SLOVAK = {
    **dict.fromkeys(("advances", "zaloha", "suma", "suma_s_dph"), "gross"),
    **dict.fromkeys(("datum_uhrady", "datum_platby"), "day"),
    "dph": "vat",
    "sadzba_dph": "rate",
    "cislo_dokladu": "number",
    "za": "for",
}
_BATCH_BYTES = 2**19
_KEYS_IN_A_QUERY = 900
_MOST_UNUSED_NAMED = 1000


class _DatedAdvance(Advance):
    day: Day


class AdvanceTable(Sheet):
    """An advance belongs to the bill that has its supply point and its day, or its day `for`."""

    def __init__(self, path: Path, options: ReadingOptions) -> None:
        table = open_table(path, options, lambda cell: _name(cell) in _COLUMNS)
        super().__init__(table, _COLUMNS, options)
        self.names = list(map(_name, table.header.cells))
        self.check_header(_REQUIRED)
        self._database = temporary_database(self)
        with temporary_failures():
            self.reading(self._load)
        [(self._count,)] = self._database.execute("SELECT count(*) FROM advances")
        if not (self._count or self.faults):
            self.fault(0, "", Message("no_rows"))
        if self.faults:
            raise FileFaults(*self.faults)
        self._loaded: dict[str, list[tuple[int, str, int, bytes]]] = {}
        self.start_again()

    def start_again(self) -> None:
        """Forget which rows of the usage file have taken which advances."""
        self._takers = array("I", [0]) * (self._count + 1)

    def load(self, supply_points: Iterable[str]) -> None:
        """Hold the advances of these supply points, in place of those held before."""
        self._loaded = {point: [] for point in supply_points}
        points = list(self._loaded)
        for start in range(0, len(points), _KEYS_IN_A_QUERY):
            some = points[start : start + _KEYS_IN_A_QUERY]
            query = f"SELECT rowid, * FROM advances WHERE point IN ({','.join('?' * len(some))})"
            for place, point, day, line, stored in self._database.execute(query, some):
                self._loaded[point].append((place, day, line, stored))

    def take(
        self, supply_point: str, first: str, last: str, total: Json | None, line: int
    ) -> list[Json]:
        """Give the row on a line its advances, in order. They must agree with its own total."""
        if supply_point not in self._loaded:
            held = self._loaded
            self.load([supply_point])
            self._loaded |= held
        found = []
        for place, day, own_line, stored in self._loaded[supply_point]:
            if first <= day <= last:
                if self._takers[place] not in (0, line):
                    raise BadInput(
                        "advance_fits_two_rows", line=own_line, other=self._takers[place]
                    )
                self._takers[place] = line
                found.append(stored)
        advances: list[Json] = list(map(orjson.loads, sorted(found)))
        if total and advances:
            for name in total:
                dated = in_euros(sum(in_cents(each.get(name, "0.00")) for each in advances))
                if dated != total[name]:
                    raise BadInput(
                        "advances_disagree", total=Decimal(total[name]), dated=Decimal(dated)
                    )
        return advances or ([total] if total else [])

    def unused(self) -> Iterator[Fault]:
        """Yield a fault for each advance that no row has taken."""
        places = (place for place, taker in enumerate(self._takers) if place and not taker)
        for place in islice(places, _MOST_UNUSED_NAMED):
            [(day, line)] = self._database.execute(
                "SELECT day, line FROM advances WHERE rowid = ?", [place]
            )
            yield Fault(
                str(self.table.path), line, "", Message("advance_without_bill", day=parse_day(day))
            )

    def _load(self) -> None:
        self._database.executescript("""
            PRAGMA journal_mode = OFF; DROP TABLE IF EXISTS advances;
            CREATE TABLE advances (point TEXT, day TEXT, line INTEGER, stored BLOB); BEGIN;
        """)
        known: dict[tuple[str, ...], tuple[str, bytes]] = {}
        for batch in Frames(self.table).batches(_BATCH_BYTES):
            frame = batch.parse()
            rows = (self._entry(frame.row(place), known) for place in range(len(frame.cells)))
            insert_rows(self._database, "advances", filter(None, rows))
            known.clear()
        self._database.executescript("CREATE INDEX by_point ON advances (point)")

    def _entry(
        self, row: Row, known: dict[tuple[str, ...], tuple[str, bytes]]
    ) -> tuple[str, str, int, bytes] | None:
        """Read a row. Many customers pay the same on the same day, which `known` remembers."""
        stop_if_hopeless(self.faults)
        if not any(row.cells) or (cells := self.cells(row)) is None:
            return None
        point, number = (cells.pop(name, "") for name in ("supply_point", "number"))
        if (key := tuple(cells.values())) not in known and (read := self._advance(row.line, cells)):
            known[key] = read
        for name, text in (("supply_point", point), ("number", number or "-")):
            if not clean_id(text):
                self.fit(_Id, row.line, {name: text})
                return None
        if key not in known:
            return None
        day, stored = known[key]
        if number:
            stored = canonical(orjson.loads(stored) | {"number": clean_id(number)})
        return clean_id(point) or "", day, row.line, stored

    def _advance(self, line: int, cells: dict[str, str]) -> tuple[str, bytes] | None:
        count, fields = len(self.faults), dict[str, object]()
        for name, text in cells.items():
            if name in ("gross", "vat", "rate") and (text or name == "gross"):
                fields[name] = self.number(line, name, text.rstrip("€% "))
        advance = (
            self.fit(_DatedAdvance, line, fields | {"day": cells["day"]})
            if len(self.faults) == count
            else None
        )
        try:
            day = (
                parse_day(self.dated(cells["for"])) if cells.get("for") else advance and advance.day
            )
        except ValueError as error:
            self.fault(line, "for", message_of(error))
            return None
        if not (advance and day):
            return None
        return str(day), canonical(advance.model_dump(mode="json", exclude_none=True))


class _Id(Frozen):
    supply_point: Label | None = None
    number: Label | None = None


def _name(cell: str) -> str:
    return _SLOVAK.get(column_name(cell), column_name(cell))
