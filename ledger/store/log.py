"""The event log: find its head, append a commit, and read by position, time or subject."""

import time
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack
from contextvars import ContextVar
from datetime import datetime
from threading import Lock
from typing import NamedTuple

from eventsourcing.persistence import StoredEvent

from events.envelope import Envelope, encode, leaf_hash
from events.kinds import Event
from events.refusals import BadInput, Unavailable
from ledger.store import index
from ledger.store.history import History, Reader, decoded
from ledger.store.location import Location
from ledger.store.opened import OpenStore
from ledger.store.recorder import (
    EMPTY,
    INDEX_COLUMNS,
    STREAM,
    ConnectionLost,
    IndexRow,
    Overtaken,
    Page,
    Recorder,
    Tip,
)
from ledger.store.stamps import stamped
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

    def create(self, events: Sequence[Event], author: str, now: datetime) -> None:
        commit = list(stamped(events, None, 0, author, now))
        with self.store() as recorder:
            recorder.load([_page(commit)], EMPTY, create=True)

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

    def append(self, events: Sequence[Event], after: Mark, author: str, now: datetime) -> None:
        """Commit `events` directly after that mark, all or none."""
        history, head = after
        last, tip = None, EMPTY
        if head:
            [stored] = history.stored(head - 1, head)
            last, tip = decoded(head, stored), Tip(head, leaf_hash(stored).hex())
        commit = list(stamped(events, last, history.public_events(head), author, now))
        deadline = None
        with self.store() as recorder:
            while True:
                try:
                    return self._save(recorder, commit, tip)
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

    def _save(self, recorder: Recorder, commit: list[Envelope], after: Tip) -> None:
        first = commit[0]
        try:
            recorder.load([_page(commit)], after)
        except Overtaken:
            # A commit of ours whose acknowledgement was lost fails in the same way.
            taken = recorder.select_range(after.position, first.position)
            if not taken or decoded(first.position, taken[0].stored).commit != first.commit:
                raise

    def reindex(self) -> None:
        def rows() -> Iterator[IndexRow]:
            yield from index_rows(self.read(0, self.head()))

        with self.store() as recorder:
            if recorder.columns("event_index") not in (INDEX_COLUMNS, set()):
                raise Unavailable("foreign_index_table", ledger=str(self.location))
            recorder.replace_index(rows())


def _page(commit: Sequence[Envelope]) -> Page:
    stored = [StoredEvent(STREAM, each.position, each.kind, encode(each)) for each in commit]
    return stored, list(index_rows(commit))


def index_rows(envelopes: Iterable[Envelope]) -> Iterator[IndexRow]:
    for envelope in envelopes:
        for subject in sorted(index.subjects(envelope.data)):
            yield subject, envelope.position
