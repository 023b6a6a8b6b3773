"""Checking what is derived from a store's events: its index, and the figures of its issued bills.

This reads the events apart from their audit, so that it can run beside that. Its result counts
only if the audit finds them sound, and has read the same ones.
"""

from collections.abc import Callable, Iterator, Sequence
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
    events_read: bytes
    index_matches: bool
    bills: Findings


def derived_check(history: History, store_format: int) -> Callable[[int], Derived | None]:
    """Return a function that checks up to a position. It gives None for an unreadable event."""

    def check(head: int) -> Derived | None:
        reader, bills, rows, read = EventReader(), IssuedBills(history), RowBalance(), EventsRead()
        for page in pages_of(history.unchecked(0, head), lambda raw: len(raw.stored)):
            stop_if_asked()
            read.add(page, [leaf_hash(raw.stored) for raw in page])
            expected: list[IndexRow] = []
            for raw in page:
                if raw.kind == NoteIssued.kind:
                    expected += index.rows_of(raw.stored, store_format)
                elif isinstance(event := reader.read(raw.stored, raw.position), ReadEvent):
                    expected += event.index_rows(store_format)
                    bills.add(event)
                else:
                    return None
            rows.expect(expected)
            report_progress(page[-1].position, head)
        bills.finish(findings := Findings())
        return Derived(read.digest, _is_even(history, store_format, head, rows), findings)

    return check


def _is_even(history: History, store_format: int, head: int, rows: RowBalance) -> bool:
    """Compare the index, but for the rows of the events that were written since `head`."""
    with history.reading() as recorder:
        if recorder.columns("event_index") != INDEX_COLUMNS.get(store_format):
            return False
    for page in _index_pages(history):
        rows.find([row for row in page if type(row[1]) is not int or row[1] <= head])
    return rows.is_even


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
