"""Connections to PostgreSQL, on which every name means the table in the ledger's schema.

No setting, lock or prepared statement outlives its transaction, since a pooler such as PgBouncer
may give the next transaction to another session.
"""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import Any, TypeVar, cast

import psycopg
from eventsourcing.persistence import InterfaceError, OperationalError
from eventsourcing.postgres import PostgresDatastore
from psycopg.abc import PQGen
from psycopg.conninfo import conninfo_to_dict
from psycopg.sql import Identifier

from events.messages import Message, verbatim
from events.refusals import BadInput, Unavailable
from ledger.store.recorder import ConnectionLost
from ledger.store.turns import Busy

T = TypeVar("T")

_CONNECT_TIMEOUT_S = 4
_TABLE_LOCK_TIMEOUT_S = 2
_READ_SILENCE_S = 4
_WRITE_SILENCE_S = 10
_SLOW_READ_SILENCE_S = 300
_IDLE_WRITER_TIMEOUT_S = 300
_PROBE_WAIT_S = 0.2
_NO_ANSWER = Message("server_silent")
_MOST_CONNECTIONS = 10
_WRITERS_LOCK = 0x746C_6467
_DEFAULTS = {
    "connect_timeout": _CONNECT_TIMEOUT_S,
    "keepalives_idle": 3,
    "keepalives_interval": 1,
    "keepalives_count": 3,
    "tcp_user_timeout": 8000,
}
_PLANS_RULED_OUT = "enable_seqscan", "enable_bitmapscan", "enable_hashjoin", "enable_mergejoin"
_BY_INDEX = "; ".join(f"SET LOCAL {name} = off" for name in (*_PLANS_RULED_OUT, "jit"))
"""Each read is a lookup, but after a large commit or a restore no statistics tell the planner."""
_FIXED = {"client_encoding": "utf8", "autocommit": True, "prepare_threshold": None}


class _Silence(psycopg.OperationalError):
    """The server said nothing for too long."""


class _Connection(psycopg.Connection[Any]):
    """It closes itself when the server stays silent.

    No time-out of libpq's or the server's does that: a process that hangs keeps its sockets open,
    and its kernel answers the keep-alives.
    """

    longest_silence_s: float = _READ_SILENCE_S

    def wait(self, gen: PQGen[T], *args: Any, **kwargs: Any) -> T:
        try:
            return super().wait(self._watched(gen), *args, **kwargs)
        except _Silence:
            self.pgconn.finish()
            raise

    def _watched(self, exchange: PQGen[T]) -> PQGen[T]:
        """psycopg resumes an exchange several times a second, even if the socket is not ready."""
        heard_at = time.monotonic()
        try:
            awaited = next(exchange)
            while True:
                if ready := (yield awaited):
                    heard_at = time.monotonic()
                elif time.monotonic() - heard_at > self.longest_silence_s:
                    raise _Silence
                awaited = exchange.send(ready)
        except StopIteration as done:
            result: T = done.value
            return result


class PostgresConnections(PostgresDatastore):
    def __init__(self, parameters: dict[str, Any], schema: str) -> None:
        super().__init__(
            *("",) * 5,
            connect_timeout=_CONNECT_TIMEOUT_S,
            max_overflow=_MOST_CONNECTIONS - 1,
            originator_id_type="text",
        )
        self.schema = schema
        # The datastore's own arguments leave out the URL's options, such as sslmode.
        self.pool.kwargs, self.pool.connection_class = parameters, _Connection
        # Its back-off would keep a server away for minutes after the database is back.
        self.pool.reconnect_timeout = 1
        self._settings = (
            # With one schema on the path, no statement or trigger can reach a namesake in another.
            f"SET LOCAL search_path = {Identifier(schema).as_string()}, pg_temp; "
            f"SET LOCAL lock_timeout = '{_TABLE_LOCK_TIMEOUT_S}s'; {_BY_INDEX}"
        )
        self._is_silent, self._probing = False, Lock()

    def after_connect_func(self) -> Callable[[psycopg.Connection[Any]], None]:
        """The datastore's own would change a setting for the whole session."""
        return lambda _connection: None

    def register_type_adapters(self) -> None:
        """The ledger has no composite type, and the datastore would look for one unquoted."""

    def rows(
        self, query: str, parameters: Sequence[object], *, is_slow: bool
    ) -> list[tuple[Any, ...]]:
        self._refuse_if_silent()
        silence_s = _SLOW_READ_SILENCE_S if is_slow else _READ_SILENCE_S
        try:
            return self._rows(query, parameters, silence_s)
        except ConnectionLost:
            if self._is_silent:
                raise
            return self._rows(query, parameters, silence_s)  # It had died while it lay idle.

    def _rows(
        self, query: str, parameters: Sequence[object], silence_s: float
    ) -> list[tuple[Any, ...]]:
        """The settings and the query go as one message, which is one transaction."""
        with self._connection(silence_s) as connection, psycopg.ClientCursor(connection) as cursor:
            cursor.execute(f"{self._settings}; {bound(cursor, query, parameters)}")
            return _last_result(cursor)

    @contextmanager
    def try_writing(self) -> Iterator[psycopg.ClientCursor[Any] | None]:
        self._refuse_if_silent()
        with self._connection(_WRITE_SILENCE_S) as connection, connection.transaction():
            cursor = psycopg.ClientCursor(connection).execute(
                f"SET TRANSACTION ISOLATION LEVEL READ COMMITTED; {self._settings}; "
                f"SET LOCAL idle_in_transaction_session_timeout = '{_IDLE_WRITER_TIMEOUT_S}s'; "
                "SELECT set_config('synchronous_commit', 'on', true) "
                "WHERE current_setting('synchronous_commit') = 'off'; "
                f"SELECT pg_try_advisory_xact_lock({_WRITERS_LOCK})"
            )
            yield cursor if _last_result(cursor) == [(True,)] else None

    def _refuse_if_silent(self) -> None:
        """After a silence, one caller at a time waits for the server, so that no queue forms."""
        if self._is_silent and self._probing.acquire(timeout=_PROBE_WAIT_S):
            try:
                self._rows("SELECT 1", (), _READ_SILENCE_S)
                self._is_silent = False
            finally:
                self._probing.release()
        if self._is_silent:
            raise ConnectionLost(_NO_ANSWER)

    @contextmanager
    def _connection(self, silence_s: float) -> Iterator[_Connection]:
        connection = None
        try:
            with self.get_connection() as taken:
                connection = cast(_Connection, taken)
                connection.longest_silence_s = silence_s
                yield connection
        except (InterfaceError, OperationalError) as error:
            if isinstance(error.__cause__, psycopg.errors.LockNotAvailable):
                raise Busy(Message("tables_locked")) from None
            if connection and not connection.closed:
                raise
            self.pool.drain()  # The other connections have most likely met the same fate.
            if connection and not isinstance(error.__cause__, _Silence):
                raise ConnectionLost(verbatim(_first_line(error))) from None
            self._is_silent = True
            raise ConnectionLost(_NO_ANSWER) from None


def _last_result(cursor: psycopg.ClientCursor[Any]) -> list[tuple[Any, ...]]:
    while cursor.nextset():
        pass
    return cursor.fetchall()


def bound(cursor: psycopg.ClientCursor[Any], statement: str, parameters: Sequence[object]) -> str:
    """The statement with a quoted value in place of each `?`."""
    return cursor.mogrify(statement.replace("?", "%s"), parameters) if parameters else statement


def connect(url: str, name: str) -> PostgresConnections:
    """Connect to the first schema on the URL's search path. `name` is the URL for messages."""
    logging.getLogger("psycopg.pool").setLevel(logging.CRITICAL)
    try:
        parameters: dict[str, Any] = _DEFAULTS | conninfo_to_dict(url) | _FIXED
    except (psycopg.Error, UnicodeError):
        parameters = {"host": "@"}
    # An unescaped "@" or "/" makes part of a password pass for the host or the database.
    if any("@" in str(parameters.get(key, "")) for key in ("host", "port", "dbname")):
        raise BadInput("url_malformed")
    try:
        # One plain connection goes first, since the pool would hide why it cannot have any.
        with _Connection.connect(**parameters) as connection:
            [(schema,)] = connection.execute("SELECT current_schema()").fetchall()
    except psycopg.Error as error:
        raise Unavailable("ledger_unreachable", ledger=name, cause=_first_line(error)) from None
    if schema is None:
        raise Unavailable("no_schema", ledger=name)
    return PostgresConnections(parameters, schema)


def _first_line(error: Exception) -> str:
    return (str(error).splitlines() or [type(error).__name__])[0]
