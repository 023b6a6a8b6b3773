"""Connections to PostgreSQL, on which every name means the table in the ledger's schema.

No setting, lock or prepared statement outlives its transaction, since a pooler such as PgBouncer
may give the next transaction to another session.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import psycopg
from eventsourcing.persistence import InterfaceError, OperationalError
from eventsourcing.postgres import PostgresDatastore
from psycopg.conninfo import conninfo_to_dict
from psycopg.sql import Identifier
from psycopg_pool import PoolTimeout

from ledger.store.recorder import LOCK_TIMEOUT_S, ConnectionLost
from projections.refusals import BadInput, Unavailable

Connection = psycopg.Connection[Any]

_CONNECT_TIMEOUT_S = 4
_IDLE_WRITER_TIMEOUT_S = 300
_MOST_CONNECTIONS = 10
_WRITERS_LOCK = 0x746C_6467
_DEFAULTS = {
    "connect_timeout": _CONNECT_TIMEOUT_S,
    "keepalives_idle": 3,
    "keepalives_interval": 1,
    "keepalives_count": 3,
    "tcp_user_timeout": 8000,
}
_FIXED = {"client_encoding": "utf8", "autocommit": True, "prepare_threshold": None}


class Connections(PostgresDatastore):
    def __init__(self, parameters: dict[str, Any], schema: str) -> None:
        super().__init__(
            *("",) * 5,
            connect_timeout=_CONNECT_TIMEOUT_S,
            max_overflow=_MOST_CONNECTIONS - 1,
            originator_id_type="text",
        )
        self.schema = schema
        # The datastore's own arguments leave out the URL's options, such as sslmode.
        self.pool.kwargs = parameters
        # Its back-off would keep a server away for minutes after the database is back.
        self.pool.reconnect_timeout = 1
        # With one schema on the path, no statement or trigger can reach a namesake in another.
        self._settings = f"SET LOCAL search_path = {Identifier(schema).as_string()}, pg_temp"

    def after_connect_func(self) -> Callable[[Connection], None]:
        """The datastore's own would change a setting for the whole session."""
        return lambda _connection: None

    def register_type_adapters(self) -> None:
        """The ledger has no composite type, and the datastore would look for one unquoted."""

    def rows(self, query: str, parameters: Sequence[object]) -> list[tuple[Any, ...]]:
        try:
            return self._rows(query, parameters)
        except ConnectionLost as lost:
            if isinstance(lost.__cause__, PoolTimeout):
                raise
            return self._rows(query, parameters)  # The connection had died while it lay idle.

    def _rows(self, query: str, parameters: Sequence[object]) -> list[tuple[Any, ...]]:
        """The settings and the query go as one message, which is one transaction."""
        with self._connection() as connection, psycopg.ClientCursor(connection) as cursor:
            cursor.execute(f"{self._settings}; {bound(cursor, query, parameters)}")
            while cursor.nextset():
                pass
            return cursor.fetchall()

    @contextmanager
    def writing(self) -> Iterator[psycopg.ClientCursor[Any]]:
        with self._connection() as connection, connection.transaction():
            yield psycopg.ClientCursor(connection).execute(
                f"SET TRANSACTION ISOLATION LEVEL READ COMMITTED; {self._settings}; "
                f"SET LOCAL lock_timeout = '{LOCK_TIMEOUT_S}s'; "
                f"SET LOCAL idle_in_transaction_session_timeout = '{_IDLE_WRITER_TIMEOUT_S}s'; "
                "SELECT set_config('synchronous_commit', 'on', true) "
                "WHERE current_setting('synchronous_commit') = 'off'; "
                f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})"
            )

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        connection = None
        try:
            with self.get_connection() as connection:
                yield connection
        except (InterfaceError, OperationalError) as error:
            if connection and not connection.closed:
                raise
            self.pool.check()
            cause = _first_line(error) if connection else "the server does not answer"
            raise ConnectionLost(cause) from error.__cause__


def bound(cursor: psycopg.ClientCursor[Any], statement: str, parameters: Sequence[object]) -> str:
    """The statement with a quoted value in place of each `?`."""
    return cursor.mogrify(statement.replace("?", "%s"), parameters) if parameters else statement


def connect(url: str, name: str) -> Connections:
    """Connect to the first schema on the URL's search path. `name` is the URL for messages."""
    logging.getLogger("psycopg.pool").setLevel(logging.CRITICAL)
    try:
        parameters: dict[str, Any] = _DEFAULTS | conninfo_to_dict(url) | _FIXED
    except (psycopg.Error, UnicodeError):
        parameters = {"host": "@"}
    # An unescaped "@" or "/" makes part of a password pass for the host or the database.
    if any("@" in str(parameters.get(key, "")) for key in ("host", "port", "dbname")):
        raise BadInput("The PostgreSQL URL is malformed. Escape odd characters, as in %40 for @.")
    try:
        # One plain connection goes first, since the pool would hide why it cannot have any.
        with psycopg.connect(**parameters) as connection:
            [(schema,)] = connection.execute("SELECT current_schema()").fetchall()
    except psycopg.Error as error:
        raise Unavailable(f"The ledger {name} cannot be reached: {_first_line(error)}") from None
    if schema is None:
        raise Unavailable(
            f"No schema on the search_path of {name} exists and is open to this user."
        )
    return Connections(parameters, schema)


def _first_line(error: Exception) -> str:
    return (str(error).splitlines() or [type(error).__name__])[0]
