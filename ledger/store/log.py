"""The event log: append a commit, read by position, time or subject."""

import sqlite3
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from secrets import token_hex
from typing import Any
from uuid import uuid4

from eventsourcing.persistence import IntegrityError, PersistenceError, StoredEvent

from events.accounts import AccountEvent
from events.envelope import Commit, Envelope, PrivateEnvelope, PublicEnvelope
from events.kinds import Event
from ledger.store import index
from ledger.store.sqlite import STREAM, IndexRow, uri_of_existing, uri_of_new
from ledger.store.stream import LedgerApplication, StreamItem
from projections.refusals import Unavailable

_PAGE = 1000
_TICK = timedelta(microseconds=1)


class Overtaken(Exception):
    """Another writer committed first. Nothing was stored."""


class EventLog:
    def __init__(self, path: Path, uri: str) -> None:
        self.path = path
        self._app = LedgerApplication(uri)

    @classmethod
    def open(cls, location: str) -> "EventLog":
        path = _path(location)
        return cls(path, uri_of_existing(path))

    @classmethod
    def new(cls, location: str) -> "EventLog":
        """A log that has nothing to read until `create` makes it."""
        path = _path(location)
        return cls(path, uri_of_new(path))

    def create(self, events: Sequence[Event], author: str, now: datetime) -> None:
        commit = _stamp(events, None, author, now)
        with self._store() as app:
            stored = [app.mapper.to_stored_event(StreamItem(envelope)) for envelope in commit]
            app.recorder.create(stored, _index_rows(commit))

    def close(self) -> None:
        self._app.close()

    def head(self) -> int:
        with self._store() as app:
            return app.recorder.head()

    def read(self, after: int, upto: int) -> list[Envelope]:
        with self._store() as app:
            found = self._decode(app.recorder.select_events(STREAM, gt=after, lte=upto))
        if len(found) != upto - after:
            raise Unavailable(f"{self.path} is damaged: events {after + 1} to {upto} have a gap.")
        return found

    def at(self, position: int) -> Envelope:
        return self.read(position - 1, position)[0]

    def about(self, subject: str, upto: int, after: int = 0) -> list[Envelope]:
        with self._store() as app:
            return self._decode(app.recorder.select_about(subject, after, upto))

    def stream(self, subject: str, upto: int, after: int = 0) -> Iterator[Envelope]:
        """Like `about`, a page at a time."""
        while True:
            with self._store() as app:
                page = self._decode(app.recorder.select_about(subject, after, upto, _PAGE))
            if not page:
                return
            yield from page
            after = page[-1].position

    def last(self, subject: str, upto: int) -> Envelope | None:
        with self._store() as app:
            position = app.recorder.last_about(subject, upto)
        return self.at(position) if position else None

    def subjects(self, prefix: str) -> Iterator[str]:
        after = prefix
        while True:
            with self._store() as app:
                page = [
                    s for s in app.recorder.select_subjects(after, _PAGE) if s.startswith(prefix)
                ]
            if not page:
                return
            yield from page
            after = page[-1]

    def position_at(self, moment: datetime) -> int:
        """The head as it was at `moment`. Times never decrease along the log."""
        positions = range(1, self.head() + 1)
        return bisect_right(positions, moment, key=lambda p: self.at(p).recorded_at)

    def append(self, events: Sequence[Event], head: int, author: str, now: datetime) -> None:
        """Commit `events` directly after `head`, all or none."""
        commit = _stamp(events, self.at(head) if head else None, author, now)
        with self._store() as app:
            if not app.recorder.is_durable():
                raise Unavailable("This build of SQLite does not flush commits to disk by default.")
            try:
                app.save(*map(StreamItem, commit), index=_index_rows(commit))
            except IntegrityError:
                if self.head() == head:
                    raise
                # A commit of ours whose acknowledgement was lost fails in the same way.
                if self.at(head + 1).commit != commit[0].commit:
                    raise Overtaken from None

    def check_index(self) -> None:
        head = self.head()
        with self._store() as app:
            if head and not app.recorder.is_indexed(next(_index_rows([self.at(head)]))):
                raise Unavailable(
                    f"The index of {self.path} is missing or behind. No act is lost: rebuild it "
                    "with `tariff-ledger reindex`."
                )

    def reindex(self) -> None:
        with self._store() as app:
            app.recorder.replace_index(_index_rows(self._everything()))

    def _everything(self) -> Iterator[Envelope]:
        head = self.head()
        for after in range(0, head, _PAGE):
            yield from self.read(after, min(after + _PAGE, head))

    def _decode(self, stored: Iterable[StoredEvent]) -> list[Envelope]:
        return [self._app.mapper.to_domain_event(event).envelope for event in stored]

    @contextmanager
    def _store(self) -> Iterator[LedgerApplication]:
        try:
            yield self._app
        except (PersistenceError, sqlite3.Error) as error:
            raise Unavailable(f"The ledger {self.path} cannot be used: {error}.") from None


def _path(location: str) -> Path:
    if "://" in location:
        # The rest of a URL may hold a password.
        scheme = location.partition("://")[0]
        raise Unavailable(f"This release keeps ledgers in SQLite files only, not at {scheme}://.")
    return Path(location).expanduser()


def _stamp(
    events: Sequence[Event], last: Envelope | None, author: str, now: datetime
) -> list[Envelope]:
    head = last.position if last else 0
    commit = Commit(id=uuid4().hex, first=head + 1, last=head + len(events))
    time = max(now, last.recorded_at + _TICK) if last else now
    stamp: dict[str, Any] = {"commit": commit, "author": author, "recorded_at": time}
    return [
        PrivateEnvelope(position=position, kind=event.kind, data=event, salt=token_hex(16), **stamp)
        if isinstance(event, AccountEvent)
        else PublicEnvelope(position=position, kind=event.kind, data=event, **stamp)
        for position, event in enumerate(events, commit.first)
    ]


def _index_rows(envelopes: Iterable[Envelope]) -> Iterator[IndexRow]:
    for envelope in envelopes:
        for subject in sorted(index.subjects(envelope.data)):
            yield subject, envelope.position
