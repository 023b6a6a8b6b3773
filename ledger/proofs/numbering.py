"""Checking the numbers of bills and notes, and what they refer to, in flat memory."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from events.accounts import BillImported, BillIssued, NoteIssued, NoteReversed
from events.kinds import KINDS
from events.messages import Message
from events.numbering import BILL_PREFIX, NOTE_PREFIX, OwnNumber, serial_of
from events.packing import Json
from ledger.proofs.findings import Findings
from ledger.proofs.note_sums import lines_must_add_up
from ledger.store.temporary import temporary_database, temporary_failures

_NAMING = "number", "bill", "reverses"
_SCHEMA = """
    PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
    CREATE TABLE documents (number TEXT PRIMARY KEY, supply_point TEXT, bill TEXT, is_itemised INT)
        WITHOUT ROWID;
    BEGIN;
"""
_PREFIXES = {BillIssued: BILL_PREFIX, NoteIssued: NOTE_PREFIX, NoteReversed: NOTE_PREFIX}

_Document = tuple[str, str | None, str | None, int]
"""A number, with a bill's supply point or a standing note's bill. A reversed note has neither.

Last comes whether the lines of a bill's next note must add up.
"""
_UNKNOWN: _Document = "", None, None, 0


class Numbering:
    """Keeps the documents seen so far in a temporary database, and a page of them in memory."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._database = temporary_database(self)
        self._database.executescript(_SCHEMA)
        self._serials = dict.fromkeys(_PREFIXES.values(), 0)
        self._places = Counter[tuple[str, str | None]]()
        self._known: dict[str, _Document] = {}
        self._changed: dict[str, _Document] = {}

    def turn_to(self, page: Iterable[Json]) -> None:
        """Put the last page's documents away, and fetch those that these events name.

        A page has few enough events for one statement to take all of their numbers.
        """
        numbers = [data[name] for data in page for name in _NAMING if name in data]
        with temporary_failures():
            if changed := self._changed.values():
                marks = ",".join(["(?,?,?,?)"] * len(changed))
                statement = f"INSERT OR REPLACE INTO documents VALUES {marks}"
                self._database.execute(statement, list(chain.from_iterable(changed)))
            query = f"SELECT * FROM documents WHERE number IN ({','.join('?' * len(numbers))})"
            rows = self._database.execute(query, numbers).fetchall()
        self._known, self._changed = {row[0]: row for row in rows}, {}

    def check(self, position: int, kind: str, data: Json) -> bool:
        """Check that an account's event has a new number, and names only what is on record.

        Return whether it is a note whose lines must add up.
        """
        event_type, number, known = KINDS[kind], data.get("number", ""), self._known
        fail, is_itemised = self._findings.fail, False
        if number in known and any(known[number][1:3]):
            fail(Message("event_repeats_number", position=position, number=number))
        if event_type is BillIssued or event_type is BillImported:
            self._keep(
                (number, data["supply_point"], None, int(lines_must_add_up(data["figures"])))
            )
        else:
            bill = known.get(data["bill"], _UNKNOWN)
            if bill[1] != data["supply_point"]:
                fail(Message("event_names_unknown_bill", position=position))
            if event_type is NoteReversed:
                self._check_reversal(position, data)
            if number:
                self._keep((number, known.get(number, _UNKNOWN)[1], data["bill"], 0))
                is_itemised = bool(bill[3]) and lines_must_add_up(data)
                if bill[3] and not is_itemised:
                    self._keep((*bill[:3], 0))
        prefix = _PREFIXES.get(event_type)
        if prefix and not self._is_next(prefix, number, data.get("serial")):
            fail(Message("event_number_out_of_turn", position=position, number=number))
        return is_itemised

    def _is_next(self, prefix: str, number: str, serial: int | None) -> bool:
        """Count a document, and say whether it is the next in its series and in all of them."""
        series = number[len(prefix) :].rpartition("-")[0] or None
        self._serials[prefix] += 1
        self._places[prefix, series] += 1
        expected = OwnNumber(prefix, series, self._places[prefix, series])
        return number == str(expected) and serial_of(number, serial) == self._serials[prefix]

    def _check_reversal(self, position: int, data: Json) -> None:
        number, supply_point, bill, _ = self._known.get(data["reverses"], _UNKNOWN)
        if bill != data["bill"]:
            self._findings.fail(Message("event_reverses_unknown_note", position=position))
        if bill:
            self._keep((number, supply_point, None, 0))

    def _keep(self, document: _Document) -> None:
        self._known[document[0]] = self._changed[document[0]] = document
