"""What every store does, in the SQL that both of them speak."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple, Protocol

from eventsourcing.persistence import StoredEvent

from events.envelope import leaf_hash
from events.messages import Message
from ledger.store.turns import Turns

FORMAT = 1
STREAM = "ledger"
INDEX_COLUMNS = {"subject", "position"}

IndexRow = tuple[str, int]
Page = tuple[Sequence[StoredEvent], Sequence[IndexRow]]

HEAD = (
    "SELECT coalesce(max(originator_version), 0) FROM stored_events "
    f"WHERE originator_id = '{STREAM}'"
)
SHARED_SCHEMA = [
    "CREATE TABLE ledger_format (version INTEGER NOT NULL)",
    f"INSERT INTO ledger_format VALUES ({FORMAT})",
    "CREATE TABLE event_leaves (position BIGINT PRIMARY KEY, leaf TEXT NOT NULL)",
    "CREATE TABLE access_tokens (sha256 TEXT PRIMARY KEY, name TEXT NOT NULL, "
    "scopes TEXT NOT NULL, created_at TEXT NOT NULL, revoked_at TEXT)",
    "CREATE UNIQUE INDEX access_tokens_name ON access_tokens (name)",
]
_RAW = "originator_version, topic, state, leaf"
_WITH_LEAF = "LEFT JOIN event_leaves AS leaves ON leaves.position = originator_version"
_TIPS = (
    "SELECT originator_version, (SELECT leaf FROM event_leaves WHERE position = originator_version)"
    f" FROM stored_events WHERE originator_id = '{STREAM}'"
)
_LAST_TIP = f"{_TIPS} ORDER BY 1 DESC LIMIT 1"


class ConnectionLost(Exception):
    """The store stopped answering, so whether a write took effect is unknown."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class Overtaken(Exception):
    """The log no longer ends where the writer read it. Nothing was stored."""


class Tip(NamedTuple):
    """The last event of a log, by its position and its stored hash."""

    position: int
    leaf: str | None


EMPTY = Tip(0, None)


class Raw(NamedTuple):
    position: int
    kind: str
    stored: bytes
    leaf: str | None
    """As it was when the event was written. It shows damage, and proves nothing."""


class Transaction(Protocol):
    def execute(self, statement: str, parameters: Sequence[object] = ()) -> None: ...

    def rows(self, query: str) -> list[tuple[Any, ...]]: ...

    def add(self, table: str, rows: Iterable[Sequence[object]]) -> None: ...

    def add_events(self, events: Sequence[StoredEvent]) -> None: ...


class Recorder(ABC):
    """A statement marks its parameters with `?`."""

    def __init__(self) -> None:
        self._turns = Turns()

    @abstractmethod
    def rows(
        self, query: str, parameters: Sequence[object] = (), *, is_slow: bool = False
    ) -> list[tuple[Any, ...]]:
        """A query must answer within seconds, unless it `is_slow`: it reads a whole table."""

    @abstractmethod
    def try_writing(self) -> AbstractContextManager[Transaction | None]:
        """Begin a durable transaction that holds the writers' lock; None if another has it."""

    @abstractmethod
    def columns(self, table: str) -> set[str]:
        """A table that does not exist has none."""

    @abstractmethod
    def log_schema(self) -> list[str]: ...

    @abstractmethod
    def index_schema(self) -> list[str]: ...

    @abstractmethod
    def missing_guards(self) -> list[str]: ...

    @abstractmethod
    def close(self) -> None: ...

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Wait for the writers' lock, and run one durable transaction."""
        with self._turns.taken() as pause:
            while True:
                with self.try_writing() as transaction:
                    if transaction:
                        yield transaction
                        return
                pause()

    def load(self, pages: Iterable[Page], after: Tip, *, create: bool = False) -> None:
        """Store events in one transaction, if the log still ends with `after`.

        With `create`, that transaction makes the schema too, so no half-made ledger exists.
        """
        with self.writing() as transaction:
            for statement in (*self.log_schema(), *self.index_schema()) if create else ():
                transaction.execute(statement)
            if _tip(transaction.rows(_LAST_TIP)) != after:
                raise Overtaken
            for events, index in pages:
                transaction.add_events(events)
                leaves = ((e.originator_version, leaf_hash(e.state).hex()) for e in events)
                transaction.add("event_leaves", leaves)
                transaction.add("event_index", index)

    def replace_index(self, index: Iterable[IndexRow]) -> None:
        """`index` is read after the write lock is taken, so it can miss no commit."""
        with self.writing() as transaction:
            for statement in ("DROP TABLE IF EXISTS event_index", *self.index_schema()):
                transaction.execute(statement)
            transaction.add("event_index", index)

    def tip(self) -> Tip:
        return _tip(self.rows(_LAST_TIP))

    def holds(self, tip: Tip) -> bool:
        """Say whether the log has that event, at its end or earlier."""
        query = f"{_TIPS} AND originator_version = ?"
        return tip == EMPTY or _tip(self.rows(query, [tip.position])) == tip

    def extent(self) -> tuple[int, int, int]:
        """At one moment: the head, the number of stored events, and the last leaf's position."""
        others = "(SELECT count(*) FROM stored_events), (SELECT max(position) FROM event_leaves)"
        head, count, last_leaf = self.rows(f"SELECT ({HEAD}), {others}", is_slow=True)[0]
        return head, count, last_leaf or 0

    def select_range(self, after: int, upto: int) -> list[Raw]:
        return self._raw(
            f"SELECT {_RAW} FROM stored_events {_WITH_LEAF} WHERE originator_id = '{STREAM}' "
            "AND originator_version > ? AND originator_version <= ? ORDER BY originator_version",
            (after, upto),
        )

    def select_about(self, subject: str, after: int, upto: int, limit: int) -> list[Raw]:
        return self._raw(
            f"SELECT {_RAW} FROM (SELECT position AS wanted FROM event_index WHERE subject = ? "
            "AND position > ? AND position <= ? ORDER BY position LIMIT ?) AS found "
            f"CROSS JOIN stored_events {_WITH_LEAF} WHERE originator_id = '{STREAM}' "
            "AND originator_version = wanted ORDER BY wanted",
            (subject, after, upto, limit),
        )

    def last_about(self, subject: str, upto: int) -> int:
        query = "SELECT max(position) FROM event_index WHERE subject = ? AND position <= ?"
        return int(self.rows(query, (subject, upto))[0][0] or 0)

    def select_subjects(self, after: str, limit: int) -> list[str]:
        query = "SELECT DISTINCT subject FROM event_index WHERE subject > ? ORDER BY 1 LIMIT ?"
        return [row[0] for row in self.rows(query, (after, limit))]

    def select_index(self, after: IndexRow, limit: int) -> list[IndexRow]:
        query = "SELECT subject, position FROM event_index WHERE (subject, position) > (?, ?)"
        return [(s, p) for s, p in self.rows(f"{query} ORDER BY 1, 2 LIMIT ?", (*after, limit))]

    def _raw(self, query: str, parameters: Sequence[object]) -> list[Raw]:
        return [
            Raw(position, kind, state if isinstance(state, bytes) else str(state).encode(), leaf)
            for position, kind, state, leaf in self.rows(query, parameters)
        ]


def _tip(rows: list[tuple[Any, ...]]) -> Tip:
    return Tip(*rows[0]) if rows else EMPTY
