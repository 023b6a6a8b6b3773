"""The events of a commit in the making, in a temporary database that outgrows memory onto disk."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import orjson

from events.envelope import EncodedEvent
from events.numbering import BILL_PREFIX, numbered
from ledger.store.sqlite_connections import insert_rows
from ledger.store.temporary import temporary_database, temporary_failures

_KEYS_IN_A_QUERY = 900
_SCHEMA = """
    PRAGMA journal_mode = OFF; PRAGMA page_size = 16384; PRAGMA cache_size = -32000;
    CREATE TABLE events (point TEXT, number TEXT, customer TEXT, kind TEXT, data BLOB);
    CREATE INDEX by_point ON events (point);
    CREATE INDEX by_number ON events (number) WHERE number IS NOT NULL;
    CREATE INDEX by_customer ON events (customer) WHERE customer IS NOT NULL;
    BEGIN;
"""


Column = Literal["point", "number", "customer"]


class SpooledEvent(NamedTuple):
    point: str
    number: str | None
    customer: str | None
    """The supply point, an imported document's number and a new bill's customer, all `folded`."""
    kind: str
    data: bytes


class Spool:
    def __init__(self) -> None:
        self._database = temporary_database(self)
        self._database.executescript(_SCHEMA)
        self._length = 0
        self.renumbering: tuple[int, int] | None = None
        """The serial that its first bill has, and the one that it is to have when it is read."""

    def add(self, events: Sequence[SpooledEvent]) -> None:
        with temporary_failures():
            insert_rows(self._database, "events", events)
        self._length += len(events)

    def find(self, column: Column, keys: Iterable[str]) -> list[SpooledEvent]:
        """Return the events that have one of these keys. Those of one key are in order."""
        keys, found = list(keys) if self._length else [], []
        with temporary_failures():
            for start in range(0, len(keys), _KEYS_IN_A_QUERY):
                some = keys[start : start + _KEYS_IN_A_QUERY]
                query = f"SELECT * FROM events WHERE {column} IN ({','.join('?' * len(some))})"
                found += self._database.execute(f"{query} ORDER BY rowid", some).fetchall()
        return list(map(SpooledEvent._make, found))

    def spellings(self, customers: Iterable[str]) -> dict[str, str]:
        """Return how each of these folded customers is written, if it has a bill here."""
        query = "SELECT data FROM events WHERE customer = ? LIMIT 1"
        with temporary_failures():
            rows = ((key, self._database.execute(query, [key]).fetchone()) for key in customers)
            return {key: orjson.loads(row[0])["request"]["customer"] for key, row in rows if row}

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[EncodedEvent]:
        with temporary_failures():
            rows = self._database.execute("SELECT kind, data FROM events ORDER BY rowid")
            if not self.renumbering:
                yield from map(EncodedEvent._make, rows)
                return
            for place, (kind, data) in enumerate(rows):
                old, new = (_number(first + place) for first in self.renumbering)
                yield EncodedEvent(kind, data.replace(old, new, 1))


def _number(serial: int) -> bytes:
    """Spell a bill's number with the keys around it, as no other part of its JSON can be."""
    return f'}},"number":"{numbered(BILL_PREFIX, serial)}","request":'.encode()
