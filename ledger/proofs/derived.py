"""Checking what is derived from a store's events: its index, and the figures of its issued bills.

The audit can hand over the events that it has read. A second process reads them itself, and its
result counts only if the audit finds them sound, and has read the same ones.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from hashlib import sha256
from typing import NamedTuple

from events.accounts import NoteIssued
from events.envelope import leaf_hash
from events.progress import report_progress
from events.stopping import stop_if_asked
from ledger.proofs.audit import pages_of
from ledger.proofs.findings import Findings
from ledger.proofs.fingerprints import RowBalance
from ledger.proofs.issued_bills import IssuedBills
from ledger.proofs.reading import EventReader, ReadEvent
from ledger.store import index
from ledger.store.history import History
from ledger.store.index import IndexRow
from ledger.store.recorder import INDEX_COLUMNS, Raw

_INDEX_ROWS_IN_A_PAGE = 2000


class EventsRead:
    """A digest of the rows that one pass over a store has read."""

    def __init__(self) -> None:
        self._hash = sha256()

    def add(self, page: Sequence[Raw], leaves: Sequence[bytes]) -> None:
        self._hash.update(b"".join(leaves) + repr([raw.kind for raw in page]).encode())

    @property
    def digest(self) -> bytes:
        return self._hash.digest()


class Derived(NamedTuple):
    index_matches: bool
    bills: Findings


class DerivedCheck:
    """Give it every event of a sound log, in order, and then call `finish`."""

    def __init__(self, history: History, store_format: int) -> None:
        self._history, self._format = history, store_format
        self._bills, self._rows = IssuedBills(history), RowBalance()

    def add(self, events: Iterable[ReadEvent], notes: Iterable[bytes] = ()) -> None:
        """Take a page of events. A note is only filed, so it can be given unread."""
        rows = [row for note in notes for row in index.rows_of(note, self._format)]
        for event in events:
            rows += event.index_rows(self._format)
            self._bills.add(event)
        self._rows.expect(rows)

    def finish(self, head: int) -> Derived:
        self._bills.finish(bills := Findings())
        return Derived(self._index_matches(head), bills)

    def _index_matches(self, head: int) -> bool:
        """Compare the index, but for the rows of the events that were written since `head`."""
        with self._history.reading() as recorder:
            if recorder.columns("event_index") != INDEX_COLUMNS.get(self._format):
                return False
        for page in _index_pages(self._history):
            self._rows.find([row for row in page if type(row[1]) is not int or row[1] <= head])
        return self._rows.is_even


def in_own_pass(
    history: History, store_format: int
) -> Callable[[int], tuple[bytes, Derived] | None]:
    """Return a function that reads and checks the events up to a position.

    It gives their digest with what it has found, or None for an unreadable event.
    """

    def check_up_to(head: int) -> tuple[bytes, Derived] | None:
        reader, check, read = EventReader(), DerivedCheck(history, store_format), EventsRead()
        for page in pages_of(history.unchecked(0, head), lambda raw: len(raw.stored)):
            stop_if_asked()
            read.add(page, [leaf_hash(raw.stored) for raw in page])
            events, notes = [], []
            for raw in page:
                if raw.kind == NoteIssued.kind:
                    notes.append(raw.stored)
                elif isinstance(event := reader.read(raw.stored, raw.position), ReadEvent):
                    events.append(event)
                else:
                    return None
            check.add(events, notes)
            report_progress(page[-1].position, head)
        return read.digest, check.finish(head)

    return check_up_to


def _index_pages(history: History) -> Iterator[list[IndexRow]]:
    after = ("", -1)
    while True:
        stop_if_asked()
        with history.reading() as recorder:
            page = recorder.select_index(after, _INDEX_ROWS_IN_A_PAGE)
        if not page:
            return
        yield page
        after = page[-1][:2]
