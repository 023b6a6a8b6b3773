"""The event log: append a commit, read by position, time or subject."""

import sqlite3
import time
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime

from eventsourcing.persistence import IntegrityError, PersistenceError

from events.envelope import Envelope, PublicEnvelope, decode, leaf_hash
from events.kinds import Event
from ledger.store import index
from ledger.store.location import Location
from ledger.store.recorder import FORMAT, INDEX_COLUMNS, ConnectionLost, IndexRow, Raw, Recorder
from ledger.store.stamps import stamped
from ledger.store.stream import LedgerApplication, StreamItem
from ledger.store.turns import Busy
from projections.refusals import BadInput, Unavailable

PAGE = 500

_RECONNECT_S = 8


class Overtaken(Exception):
    """Another writer committed first. Nothing was stored."""


class EventLog:
    def __init__(self, given: str, *, new: bool = False) -> None:
        """A `new` log has nothing to read until `create` makes it."""
        self.location = Location(given)
        with self._failures(), ExitStack() as on_failure:
            self._recorder = self.location.recorder(new=new)
            on_failure.callback(self.close)
            self._app = LedgerApplication(self._recorder)
            if not (new and self.location.files):
                self._check_format(new)
            on_failure.pop_all()

    def _check_format(self, new: bool) -> None:
        exists = bool(self._recorder.columns("ledger_format"))
        if new and exists:
            raise BadInput(f"{self.location} already holds a ledger, which was left as it is.")
        if not (new or exists):
            raise Unavailable(f"There is no ledger at {self.location}. `init` creates one.")
        found = [] if new else self._recorder.rows("SELECT version FROM ledger_format")
        if not new and found != [(FORMAT,)]:
            raise Unavailable(
                f"{self.location} has store format {' '.join(str(row[0]) for row in found)}, and "
                f"this release reads format {FORMAT}. Upgrade tariff-ledger."
            )

    def create(self, events: Sequence[Event], author: str, now: datetime) -> None:
        commit = list(stamped(events, None, 0, author, now))
        stored = [self._app.mapper.to_stored_event(StreamItem(envelope)) for envelope in commit]
        with self.store() as recorder:
            recorder.load([(stored, list(index_rows(commit)))], create=True)

    def close(self) -> None:
        self._recorder.close()

    def head(self) -> int:
        with self.store() as recorder:
            return recorder.head()

    def unchecked(self, after: int, upto: int) -> Iterator[Raw]:
        """The rows as they are, for `verify` to judge."""
        for start in range(after, upto, PAGE):
            with self.store() as recorder:
                page = recorder.select_range(start, min(start + PAGE, upto))
            yield from page

    def stored(self, after: int, upto: int) -> Iterator[bytes]:
        for raw in self.unchecked(after, upto):
            if raw.position != (after := after + 1):
                raise self._damaged(f"event {after} is missing")
            yield self._intact(raw)
        if after != upto:
            raise self._damaged(f"event {after + 1} is missing")

    def read(self, after: int, upto: int) -> Iterator[Envelope]:
        return (_decoded(n, stored) for n, stored in enumerate(self.stored(after, upto), after + 1))

    def at(self, position: int) -> Envelope:
        [envelope] = self.read(position - 1, position)
        return envelope

    def about(self, subject: str, upto: int, after: int = 0) -> Iterator[Envelope]:
        while index.is_possible(subject):
            with self.store() as recorder:
                page = recorder.select_about(subject, after, upto, PAGE)
            yield from (_decoded(raw.position, self._intact(raw)) for raw in page)
            if len(page) < PAGE:
                return
            after = page[-1].position

    def last(self, subject: str, upto: int) -> Envelope | None:
        with self.store() as recorder:
            position = recorder.last_about(subject, upto)
        return self.at(position) if position else None

    def public_events(self, upto: int) -> int:
        last = self.last(index.PUBLIC, upto)
        return last.ordinal if isinstance(last, PublicEnvelope) else 0

    def subjects(self, prefix: str) -> Iterator[str]:
        after = prefix
        while True:
            with self.store() as recorder:
                page = [s for s in recorder.select_subjects(after, PAGE) if s.startswith(prefix)]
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
        last = self.at(head) if head else None
        commit = list(stamped(events, last, self.public_events(head), author, now))
        deadline = None
        with self.store():
            while True:
                try:
                    return self._save(commit)
                except (ConnectionLost, Busy) as lost:
                    if isinstance(lost, Busy) and not deadline:
                        raise
                    deadline = deadline or time.monotonic() + _RECONNECT_S
                    if time.monotonic() > deadline:
                        raise Unavailable(
                            f"The ledger {self.location} was lost during the commit ({lost}). It "
                            "may or may not be recorded, and repeating the command is safe."
                        ) from None
                    time.sleep(0.2)

    def _save(self, commit: list[Envelope]) -> None:
        first = commit[0]
        try:
            self._app.save(*map(StreamItem, commit), index=list(index_rows(commit)))
        except (IntegrityError, sqlite3.IntegrityError):
            taken = self._recorder.select_range(first.position - 1, first.position)
            if not taken:
                raise
            # A commit of ours whose acknowledgement was lost fails in the same way.
            if _decoded(first.position, taken[0].stored).commit != first.commit:
                raise Overtaken from None

    def check_index(self) -> None:
        head = self.head()
        with self.store() as recorder:
            has_index = recorder.columns("event_index") == INDEX_COLUMNS
            subject = min(index.subjects(self.at(head).data)) if head else ""
            if not has_index or recorder.last_about(subject, head) != head:
                raise Unavailable(
                    f"The index of {self.location} is missing or behind. No act is lost: rebuild "
                    "it with `tariff-ledger reindex`."
                )

    def reindex(self) -> None:
        def rows() -> Iterator[IndexRow]:
            yield from index_rows(self.read(0, self.head()))

        with self.store() as recorder:
            if recorder.columns("event_index") not in (INDEX_COLUMNS, set()):
                raise Unavailable(
                    f"The table event_index in {self.location} is not the ledger's index, and was "
                    "left as it is. Rename or drop it first."
                )
            recorder.replace_index(rows())

    @contextmanager
    def store(self) -> Iterator[Recorder]:
        with self._failures():
            yield self._recorder

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except Busy as busy:
            raise Unavailable(
                f"The ledger {self.location} is busy: {busy}. Nothing was changed; try again."
            ) from None
        except (PersistenceError, sqlite3.Error, ConnectionLost) as error:
            cause = str(error).partition("\n")[0]
            raise Unavailable(f"The ledger {self.location} cannot be used: {cause}.") from None

    def _intact(self, raw: Raw) -> bytes:
        if leaf_hash(raw.stored).hex() != raw.leaf:
            raise self._damaged(f"event {raw.position} is not as it was written")
        return raw.stored

    def _damaged(self, how: str) -> Unavailable:
        return Unavailable(f"{self.location} is damaged: {how}. Restore it from an export.")


def _decoded(position: int, stored: bytes) -> Envelope:
    try:
        envelope = decode(stored)
        if envelope.position != position:
            raise ValueError(f"it says that it is event {envelope.position}")
    except ValueError as error:
        raise Unavailable(
            f"Event {position} cannot be read; it is damaged, or from a newer release: {error}"
        ) from None
    return envelope


def index_rows(envelopes: Iterable[Envelope]) -> Iterator[IndexRow]:
    for envelope in envelopes:
        for subject in sorted(index.subjects(envelope.data)):
            yield subject, envelope.position
