"""What every store does, in the SQL that both of them speak."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple, Protocol

from events.envelope import leaf_hash
from events.messages import Message
from ledger.store import subtrees
from ledger.store.index import FOR_EVER, IndexRow
from ledger.store.turns import Turns

FORMAT = 2
STREAM = "ledger"
INDEX_COLUMNS = {1: {"subject", "position"}, 2: {"subject", "position", "until"}}
"""By each format that this release reads."""
DERIVED_COLUMNS = {"name", "position", "leaf", "value"}

EventRow = tuple[int, str, bytes]
"""An event's position, its kind and its bytes."""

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
_DERIVED_SCHEMA = (
    "CREATE TABLE derived_values (name TEXT NOT NULL, position BIGINT NOT NULL, "
    "leaf TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (name, position))"
)
_FORMAT = "SELECT version FROM ledger_format"
_RAW = "originator_version, topic, state, leaf"
WITH_LEAF = "LEFT JOIN event_leaves AS leaves ON leaves.position = originator_version"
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


class OlderFormat(Exception):
    """The store must be brought to this release's format before it is written to."""


class EventPage(NamedTuple):
    """Some consecutive events, with their hashes and their rows in the index."""

    events: list[EventRow]
    leaves: list[tuple[int, str]]
    index_rows: list[IndexRow]

    def add(self, position: int, kind: str, stored: bytes, index_rows: Iterable[IndexRow]) -> None:
        self.events.append((position, kind, stored))
        self.leaves.append((position, leaf_hash(stored).hex()))
        self.index_rows.extend(index_rows)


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

    def add_events(self, events: Sequence[EventRow]) -> None: ...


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
    def events_at(self, wanted: str) -> str:
        """Spell a FROM that looks up, one by one, the events at a query's `column1`."""

    @abstractmethod
    def growth(self) -> object:
        """Return a value that changes while another writer is adding events."""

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
        with self._turns.taken(self.growth) as pause:
            while True:
                with self.try_writing() as transaction:
                    if transaction:
                        yield transaction
                        return
                pause()

    def load(self, pages: Iterable[EventPage], after: Tip, *, create: bool = False) -> None:
        """Store events in one transaction, if the log still ends with `after`.

        With `create`, that transaction makes the schema too, so no half-made ledger exists.
        """
        with self.writing() as transaction:
            for statement in (*self.log_schema(), *self._derived_schema()) if create else ():
                transaction.execute(statement)
            if _tip(transaction.rows(_LAST_TIP)) != after:
                raise Overtaken
            if transaction.rows(_FORMAT) != [(FORMAT,)]:
                raise OlderFormat
            start = subtrees.start_of(after.position)
            query = f"SELECT leaf FROM event_leaves WHERE position > {start} ORDER BY position"
            begun = transaction.rows(query)
            roots = subtrees.Roots(after.position, [leaf for (leaf,) in begun])
            for page in pages:
                transaction.add_events(page.events)
                transaction.add("event_leaves", page.leaves)
                _add_derived(transaction, page, roots.add(page.leaves))

    def rebuild(self, pages: Iterable[EventPage]) -> None:
        """Make the index and the derived values anew, which also brings a store to our format.

        `pages` are read after the write lock is taken, so they can miss no commit.
        """
        with self.writing() as transaction:
            dropping = (
                f"DROP TABLE IF EXISTS {name}" for name in ("event_index", "derived_values")
            )
            for statement in (*dropping, *self._derived_schema()):
                transaction.execute(statement)
            roots = subtrees.Roots(0, [])
            for page in pages:
                _add_derived(transaction, page, roots.add(page.leaves))
            transaction.execute(f"UPDATE ledger_format SET version = {FORMAT}")

    def format(self) -> int:
        return int(self.rows(_FORMAT)[0][0])

    def derived(self, name: str) -> list[tuple[int, str]]:
        """Return the values under a name, by position. Those of another history are left out."""
        if self.columns("derived_values") != DERIVED_COLUMNS:
            return []
        query = (
            "SELECT position, value FROM derived_values JOIN event_leaves USING (position, leaf) "
            "WHERE name = ? ORDER BY position"
        )
        return [(position, value) for position, value in self.rows(query, [name], is_slow=True)]

    def try_keeping(self, name: str, at: Tip, value: str) -> None:
        """Replace the values under a name by one, unless another writer is at work."""
        if self.columns("derived_values") == DERIVED_COLUMNS:
            with self.try_writing() as transaction:
                if transaction:
                    transaction.execute("DELETE FROM derived_values WHERE name = ?", [name])
                    transaction.add("derived_values", [(name, *at, value)])

    def _derived_schema(self) -> list[str]:
        return [*self.index_schema(), _DERIVED_SCHEMA]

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
            f"SELECT {_RAW} FROM stored_events {WITH_LEAF} WHERE originator_id = '{STREAM}' "
            "AND originator_version > ? AND originator_version <= ? ORDER BY originator_version",
            (after, upto),
        )

    def select_about(self, subject: str, after: int, upto: int, limit: int) -> list[Raw]:
        wanted = (
            "SELECT position AS column1 FROM event_index WHERE subject = ? AND position > ? "
            "AND position <= ? ORDER BY position LIMIT ?"
        )
        return self._raw(
            f"SELECT {_RAW} {self.events_at(wanted)} ORDER BY column1",
            (subject, after, upto, limit),
        )

    def select_at(self, positions: Iterable[int], longest: int) -> list[Raw]:
        """Read events in no order. One of over `longest` bytes comes without its bytes."""
        wanted = ",".join(f"({position})" for position in positions)
        return self._raw(
            f"SELECT originator_version, topic, CASE WHEN length(state) <= {longest} THEN state "
            f"ELSE '' END, leaf {self.events_at(f'VALUES {wanted}')}",
            (),
        )

    def select_filed(
        self, subjects: Sequence[str], after: int, upto: int, reaching: str | None = None
    ) -> list[IndexRow]:
        """Read the index, in no order. With `reaching`, only rows that last until that day."""
        # Format 1 does not know how long they last.
        until = "until" if not reaching or self.format() > 1 else f"'{FOR_EVER}'"
        query = (
            f"SELECT subject, position, {until if reaching else 'NULL'} FROM event_index WHERE "
            f"subject IN ({','.join('?' * len(subjects))}) AND position > ? AND position <= ?"
        )
        if reaching:
            return self.rows(f"{query} AND {until} >= ?", (*subjects, after, upto, reaching))
        return self.rows(query, (*subjects, after, upto))

    def count_about(self, subject: str, after: int, upto: int) -> int:
        query = (
            "SELECT count(*) FROM event_index WHERE subject = ? AND position > ? AND position <= ?"
        )
        return int(self.rows(query, (subject, after, upto), is_slow=True)[0][0])

    def first_about(self, subject: str, after: int) -> int:
        query = "SELECT min(position) FROM event_index WHERE subject = ? AND position > ?"
        return int(self.rows(query, (subject, after))[0][0] or 0)

    def last_about(self, subject: str, upto: int) -> int:
        query = "SELECT max(position) FROM event_index WHERE subject = ? AND position <= ?"
        return int(self.rows(query, (subject, upto))[0][0] or 0)

    def select_subjects(self, after: str, limit: int) -> list[str]:
        query = "SELECT DISTINCT subject FROM event_index WHERE subject > ? ORDER BY 1 LIMIT ?"
        return [row[0] for row in self.rows(query, (after, limit))]

    def select_index(self, after: tuple[str, int], limit: int) -> list[IndexRow]:
        until = "until" if self.format() > 1 else "NULL"
        query = (
            f"SELECT subject, position, {until} FROM event_index WHERE (subject, position) > (?, ?)"
        )
        return self.rows(f"{query} ORDER BY 1, 2 LIMIT ?", (*after, limit))

    def _raw(self, query: str, parameters: Sequence[object]) -> list[Raw]:
        return [
            Raw(position, kind, state if isinstance(state, bytes) else str(state).encode(), leaf)
            for position, kind, state, leaf in self.rows(query, parameters)
        ]


def _tip(rows: list[tuple[Any, ...]]) -> Tip:
    return Tip(*rows[0]) if rows else EMPTY


def _add_derived(transaction: Transaction, page: EventPage, roots: list[subtrees.RootRow]) -> None:
    transaction.add("event_index", page.index_rows)
    if roots:
        transaction.add("derived_values", roots)
