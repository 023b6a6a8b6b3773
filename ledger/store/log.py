"""The event log: find its head, append a commit, and read by position, time or subject."""

import time
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, suppress
from contextvars import ContextVar
from datetime import datetime
from itertools import islice
from threading import Lock
from typing import NamedTuple

import orjson

from events.envelope import leaf_hash
from events.refusals import BadInput, Unavailable
from events.stopping import stop_if_asked
from ledger.store import index
from ledger.store.history import PAGE, History, Reader, decoded
from ledger.store.location import Location
from ledger.store.opened import OpenStore
from ledger.store.recorder import (
    DERIVED_COLUMNS,
    EMPTY,
    INDEX_COLUMNS,
    ConnectionLost,
    EventPage,
    OlderFormat,
    Overtaken,
    Recorder,
    Tip,
)
from ledger.store.stamps import NewEvents, Stamp, pages
from ledger.store.turns import Busy

_RECONNECT_S = 8
_FOLLOWED: ContextVar[History | None] = ContextVar("followed", default=None)


class Mark(NamedTuple):
    """A position in one history. Equal marks mean the same events."""

    history: History
    position: int


class EventLog(Reader):
    """Its reads are of the history in which the caller's thread or request last found the head."""

    def __init__(self, given: str, *, new: bool = False) -> None:
        """A `new` log has nothing to read until `create` makes it."""
        self.location = Location(given)
        super().__init__(OpenStore(self.location, new=new))
        self._latest, self._replacing = History(self._store), Lock()
        with ExitStack() as on_failure:
            on_failure.callback(self.close)
            if not new:
                self._store.check_format()
            elif self._store.holds_a_ledger():
                raise BadInput("ledger_exists_already", ledger=str(self.location))
            on_failure.pop_all()

    def create(self, events: NewEvents, author: str, now: datetime) -> None:
        stamp = Stamp.after(None, len(events), author, now)
        with self.store() as recorder:
            recorder.load(pages(events, stamp, 0), EMPTY, create=True)

    def close(self) -> None:
        self._store.close()

    def store(self) -> AbstractContextManager[Recorder]:
        return self._store.using()

    @property
    def history(self) -> History:
        followed = _FOLLOWED.get()
        return followed if followed and followed.is_of(self._store) else self._latest

    def head(self) -> int:
        return self.mark().position

    def mark(self) -> Mark:
        """Read the head. Where the store has lost an event that we saw, a new history begins."""
        while (position := (history := self._latest).catch_up()) is None:
            with self._replacing:
                if self._latest is history:
                    self._latest = History(self._store)
        _FOLLOWED.set(history)
        return Mark(history, position)

    def position_at(self, moment: datetime) -> int:
        """The head as it was at `moment`. Times never decrease along the log."""
        positions = range(1, self.head() + 1)
        return bisect_right(positions, moment, key=lambda p: self.at(p).recorded_at)

    def append(self, events: NewEvents, after: Mark, author: str, now: datetime) -> None:
        """Commit `events` directly after that mark, all or none."""
        history, head = after
        last, tip = None, EMPTY
        if head:
            [stored] = history.stored(head - 1, head)
            last, tip = decoded(head, stored), Tip(head, leaf_hash(stored).hex())
        stamp, public = Stamp.after(last, len(events), author, now), history.public_events(head)
        deadline = None
        with self.store() as recorder:
            while True:
                try:
                    with closing(pages(events, stamp, public)) as commit:
                        return _save(recorder, commit, stamp, tip)
                except OlderFormat:
                    self.reindex()
                except (ConnectionLost, Busy) as failure:
                    if isinstance(failure, Busy) and not deadline:
                        raise
                    deadline = deadline or time.monotonic() + _RECONNECT_S
                    if time.monotonic() > deadline:
                        raise Unavailable(
                            "commit_outcome_unknown",
                            ledger=str(self.location),
                            cause=failure.message,
                        ) from None
                    time.sleep(0.2)

    def keep(self, name: str, position: int, value: str) -> None:
        """Store a value that follows from the events up to a position, if the store can take it."""
        [stored] = self.stored(position - 1, position)
        with suppress(Unavailable), self.store() as recorder:
            recorder.try_keeping(name, Tip(position, leaf_hash(stored).hex()), value)

    def reindex(self) -> None:
        """Rebuild all that is derived from the events, in this release's format."""

        def all_pages() -> Iterator[EventPage]:
            events = enumerate(self.stored(0, self.head()), 1)
            while portion := list(islice(events, PAGE)):
                stop_if_asked()
                yield page_of(portion)

        self._store.check_format()
        ours = {"event_index": INDEX_COLUMNS.values(), "derived_values": [DERIVED_COLUMNS]}
        with self.store() as recorder:
            for table, columns in ours.items():
                if recorder.columns(table) not in (*columns, set()):
                    raise Unavailable("foreign_table", table=table, ledger=str(self.location))
            recorder.rebuild(all_pages())


def page_of(events: Iterable[tuple[int, bytes]]) -> EventPage:
    """Work out the rows for events that are in their envelopes already."""
    page = EventPage([], [], [])
    for position, stored in events:
        try:
            page.add(position, orjson.loads(stored)["kind"], stored, index.rows_of(stored))
        except (LookupError, TypeError, ValueError):
            decoded(position, stored)  # It says what is wrong.
            raise
    return page


def _save(recorder: Recorder, commit: Iterable[EventPage], stamp: Stamp, after: Tip) -> None:
    try:
        recorder.load(commit, after)
    except Overtaken:
        # A commit of ours whose acknowledgement was lost fails in the same way.
        taken = recorder.select_range(after.position, first := stamp.commit.first)
        if not taken or decoded(first, taken[0].stored).commit != stamp.commit:
            raise
