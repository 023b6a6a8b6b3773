"""Reading events from one history of the log.

A position does not name an event for ever: a store can be put back to a backup, and then gives the
same positions to other events. An event's hash does, since it covers the random id of its commit.
So a store that still has the last event that we saw has all those before it, too.
"""

import atexit
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from threading import Lock
from typing import Any, TypeVar

import orjson

from events.envelope import Envelope, PrivateEnvelope, PublicEnvelope, decode, leaf_hash
from events.messages import InvalidValue, Message, message_of
from events.packing import Json
from events.refusals import Unavailable
from events.stopping import stop_if_asked
from ledger.store import index
from ledger.store.index import IndexRow
from ledger.store.location import Location
from ledger.store.opened import OpenStore
from ledger.store.recorder import EMPTY, INDEX_COLUMNS, Raw, Recorder, Tip

T = TypeVar("T")

PAGE = 500

_SUBJECTS_IN_A_QUERY = 900
_SUBJECTS_IN_A_PAGE = 20_000
_LONGEST_READ_IN_BULK = 20_000


class Reader(ABC):
    """Reads by position or subject. Each comes wholly from `history`, or is refused."""

    def __init__(self, store: OpenStore) -> None:
        self._store = store

    @property
    @abstractmethod
    def history(self) -> "History": ...

    def unchecked(self, after: int, upto: int) -> Iterator[Raw]:
        """The rows as they are, for `verify` to judge."""
        history = self.history
        for start in range(after, upto, PAGE):
            with history.reading(upto) as recorder:
                page = recorder.select_range(start, min(start + PAGE, upto))
            yield from page

    def stored(self, after: int, upto: int) -> Iterator[bytes]:
        for raw in self.unchecked(after, upto):
            if raw.position != (after := after + 1):
                raise self._store.damaged(Message("event_missing", position=after))
            yield self._intact(raw)
        if after != upto:
            raise self._store.damaged(Message("event_missing", position=after + 1))

    def read(self, after: int, upto: int) -> Iterator[Envelope]:
        return (decoded(n, stored) for n, stored in enumerate(self.stored(after, upto), after + 1))

    def at(self, position: int) -> Envelope:
        [envelope] = self.read(position - 1, position)
        return envelope

    def about(self, subject: str, upto: int, after: int = 0) -> Iterator[Envelope]:
        rows = self._rows_about(subject, upto, after)
        return (decoded(raw.position, self._intact(raw)) for raw in rows)

    def stored_about(self, subject: str, upto: int, after: int = 0) -> Iterator[bytes]:
        return map(self._intact, self._rows_about(subject, upto, after))

    def _rows_about(self, subject: str, upto: int, after: int) -> Iterator[Raw]:
        history = self.history
        while index.is_possible(subject):
            with history.reading(upto) as recorder:
                page = recorder.select_about(subject, after, upto, PAGE)
            yield from page
            if len(page) < PAGE:
                return
            after = page[-1].position

    def small_events(self, positions: Sequence[int]) -> dict[int, Json | None]:
        """Read many events as JSON, by position. One that is too large to hold many of is None."""
        if not positions:
            return {}
        with self.history.reading(max(positions)) as recorder:
            found = recorder.select_at(positions, _LONGEST_READ_IN_BULK)
        events = {r.position: orjson.loads(self._intact(r)) if r.stored else None for r in found}
        for position in set(positions) - events.keys():
            raise self._store.damaged(Message("event_missing", position=position))
        return events

    def filed(
        self, subjects: Sequence[str], upto: int, after: int = 0, reaching: date | None = None
    ) -> list[IndexRow]:
        """Read the index under many subjects. `reaching` leaves out what ends before that day."""
        day, rows = reaching.isoformat() if reaching else None, []
        with self.history.reading(upto) as recorder:
            for start in range(0, len(subjects), _SUBJECTS_IN_A_QUERY):
                some = subjects[start : start + _SUBJECTS_IN_A_QUERY]
                rows += recorder.select_filed(some, after, upto, day)
        return rows

    def count(self, subject: str, upto: int, after: int = 0) -> int:
        with self.history.reading(upto) as recorder:
            return recorder.count_about(subject, after, upto)

    def first_position(self, subject: str, after: int = 0) -> int:
        """Find the first event about a subject that follows a position; 0 if there is none."""
        with self.history.reading() as recorder:
            return recorder.first_about(subject, after)

    def last_position(self, subject: str, upto: int) -> int:
        with self.history.reading(upto) as recorder:
            return recorder.last_about(subject, upto)

    def format(self) -> int:
        with self.history.reading() as recorder:
            return recorder.format()

    def derived(self, name: str) -> list[tuple[int, str]]:
        with self.history.reading() as recorder:
            return recorder.derived(name)

    def last(self, subject: str, upto: int) -> Envelope | None:
        position = self.last_position(subject, upto)
        return self.at(position) if position else None

    def public_events(self, upto: int) -> int:
        last = self.last(index.PUBLIC, upto)
        return last.ordinal if isinstance(last, PublicEnvelope) else 0

    def subjects(self, prefix: str, *, are_few: bool = False) -> Iterator[str]:
        """List the subjects that start so. Where they `are_few`, it leaps from each to the next."""
        history, after = self.history, prefix
        while True:
            stop_if_asked()
            with history.reading() as recorder:
                found = recorder.select_subjects(after, 1 if are_few else _SUBJECTS_IN_A_PAGE)
            if not (page := [subject for subject in found if subject.startswith(prefix)]):
                return
            yield from page
            after = page[-1]

    def _intact(self, raw: Raw) -> bytes:
        if leaf_hash(raw.stored).hex() != raw.leaf:
            raise self._store.damaged(Message("event_changed", position=raw.position))
        return raw.stored


class History(Reader):
    """A sequence of events that only grows, and all that is kept in memory about it."""

    def __init__(self, store: OpenStore) -> None:
        super().__init__(store)
        self.tip = EMPTY
        self._moving_tip = Lock()
        self._kept: dict[object, Any] = {}

    @property
    def history(self) -> "History":
        return self

    def __reduce__(self) -> tuple[Callable[..., "History"], tuple[Location, Tip]]:
        """Another process opens the store again, and reads only while that holds our tip."""
        return _reopened, (self._store.location, self.tip)

    def is_of(self, store: OpenStore) -> bool:
        return self._store is store

    def kept(self, make: Callable[["History"], T]) -> T:
        """Return what `make` makes of this history. It is made once, and dropped with it.

        Nothing is kept of an empty one, since any other history could grow out of it unchecked.
        """
        if not self.tip.position:
            return make(self)
        if make not in self._kept:
            self._kept.setdefault(make, make(self))
        made: T = self._kept[make]
        return made

    def catch_up(self) -> int | None:
        """Move the tip to the store's head and return it; None if the store has another history."""
        while True:
            known = self.tip
            found = self._store.tip()
            with self._store.using() as recorder:
                if found != known and not recorder.holds(known):
                    return None
            with self._moving_tip:
                # A tip that another thread has found meanwhile may be of another history than ours.
                if self.tip in (known, found):
                    self.tip = found
                    return found.position

    @contextmanager
    def reading(self, upto: int = 0) -> Iterator[Recorder]:
        """Refuse what the block has read, unless the store still holds this history after it."""
        if upto > self.tip.position:
            self.catch_up()
        with self._store.using() as recorder:
            yield recorder
            if not recorder.holds(self.tip):
                raise Unavailable("ledger_replaced", ledger=str(self._store.location))

    def check(self) -> None:
        """Refuse a store that this release cannot answer from."""
        self._store.check_format()
        head = self.tip.position
        last = self.at(head) if head else None
        subject = index.PUBLIC
        if isinstance(last, PrivateEnvelope):
            subject = index.supply_point(last.data.supply_point)
        with self.reading() as recorder:
            has_index = recorder.columns("event_index") == INDEX_COLUMNS[recorder.format()]
            is_indexed = has_index and recorder.last_about(subject, head) == head
        if not is_indexed:
            raise Unavailable("index_behind", ledger=str(self._store.location))


def _reopened(location: Location, tip: Tip) -> History:
    history = History(store := OpenStore(location, new=False))
    history.tip = tip
    atexit.register(store.close)
    return history


def decoded(position: int, stored: bytes) -> Envelope:
    try:
        envelope = decode(stored)
        if envelope.position != position:
            raise InvalidValue("claims_other_position", position=envelope.position)
    except ValueError as error:
        raise Unavailable("unreadable_event", position=position, cause=message_of(error)) from None
    return envelope
