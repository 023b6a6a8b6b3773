"""The PostgreSQL store, on `eventsourcing`'s datastore and table."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import psycopg
from eventsourcing.persistence import InterfaceError, OperationalError, StoredEvent
from eventsourcing.postgres import PostgresApplicationRecorder, PostgresDatastore
from psycopg.conninfo import conninfo_to_dict
from psycopg.rows import DictRow, dict_row, tuple_row
from psycopg_pool import PoolTimeout

from ledger.store.recorder import (
    HEAD,
    LOCK_TIMEOUT_S,
    SHARED_SCHEMA,
    STREAM,
    ConnectionLost,
    Recorder,
)
from projections.refusals import BadInput, Unavailable

_CONNECT_TIMEOUT_S = 4
_IDLE_WRITER_TIMEOUT_S = 300
_MOST_CONNECTIONS = 10
_WRITERS_LOCK = 0x746C_6467
_DEFAULTS = {
    "connect_timeout": _CONNECT_TIMEOUT_S,
    "client_encoding": "utf8",
    "keepalives_idle": 3,
    "keepalives_interval": 1,
    "keepalives_count": 3,
    "tcp_user_timeout": 8000,
}

_FUNCTIONS = [
    "CREATE FUNCTION ledger_refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
    "RAISE integrity_constraint_violation USING MESSAGE = 'the ledger is append-only'; END $$",
    "CREATE FUNCTION ledger_take_next() RETURNS trigger LANGUAGE plpgsql "
    "SET enable_seqscan = off AS $$ BEGIN "
    f"IF NEW.originator_id <> '{STREAM}' OR NEW.originator_version <> ({HEAD}) + 1 THEN "
    "RAISE integrity_constraint_violation USING MESSAGE = 'an event must take the next position'; "
    "END IF; RETURN NEW; END $$",
]


def _append_only(table: str) -> str:
    return (
        f"CREATE TRIGGER {table}_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "EXECUTE FUNCTION ledger_refuse_change()"
    )


_GUARDS = [
    _append_only("stored_events"),
    _append_only("event_leaves"),
    "CREATE TRIGGER stored_events_next_position BEFORE INSERT ON stored_events FOR EACH ROW "
    "EXECUTE FUNCTION ledger_take_next()",
]


@dataclass
class _Transaction:
    cursor: psycopg.Cursor[DictRow]

    def execute(self, statement: str, parameters: Sequence[object] = ()) -> None:
        self.cursor.execute(statement.replace("?", "%s"), parameters or None)

    def add(self, table: str, rows: Iterable[Sequence[object]]) -> None:
        """By COPY: the pipeline that `eventsourcing` inserts with can hang on a large commit."""
        with self.cursor.copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)

    def add_events(self, events: Sequence[StoredEvent]) -> None:
        rows = ((STREAM, e.originator_version, e.topic, e.state) for e in events)
        self.add("stored_events (originator_id, originator_version, topic, state)", rows)


class PostgresRecorder(Recorder, PostgresApplicationRecorder):
    def __init__(self, parameters: dict[str, Any], schema: str) -> None:
        datastore = PostgresDatastore(
            *("",) * 5,
            connect_timeout=_CONNECT_TIMEOUT_S,
            idle_in_transaction_session_timeout=_IDLE_WRITER_TIMEOUT_S,
            max_overflow=_MOST_CONNECTIONS - 1,
            schema=schema,
            originator_id_type="text",
        )
        # The datastore's own arguments leave out the URL's options, such as sslmode.
        datastore.pool.kwargs = parameters | {"row_factory": dict_row}
        # Its back-off would keep a server away for minutes after the database is back.
        datastore.pool.reconnect_timeout = 1
        PostgresApplicationRecorder.__init__(self, datastore)

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[tuple[Any, ...]]:
        try:
            return self._rows(query, parameters)
        except ConnectionLost as lost:
            if isinstance(lost.__cause__, PoolTimeout):
                raise
            return self._rows(query, parameters)  # The connection had died while it lay idle.

    def _rows(self, query: str, parameters: Sequence[object]) -> list[tuple[Any, ...]]:
        with self._connection() as connection, connection.cursor(row_factory=tuple_row) as cursor:
            return cursor.execute(query.replace("?", "%s"), parameters).fetchall()

    @contextmanager
    def writing(self) -> Iterator[_Transaction]:
        with self._connection() as connection, connection.transaction():
            transaction = _Transaction(connection.cursor())
            transaction.execute(
                "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; "
                f"SET LOCAL lock_timeout = '{LOCK_TIMEOUT_S}s'; "
                "SELECT set_config('synchronous_commit', 'on', true) "
                "WHERE current_setting('synchronous_commit') = 'off'; "
                f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})"
            )
            yield transaction

    @contextmanager
    def _connection(self) -> Iterator[psycopg.Connection[DictRow]]:
        connection = None
        try:
            with self.datastore.get_connection() as connection:
                yield connection
        except (InterfaceError, OperationalError) as error:
            if connection and not connection.closed:
                raise
            self.datastore.pool.check()
            cause = _first_line(error) if connection else "the server does not answer"
            raise ConnectionLost(cause) from error.__cause__

    def tables(self) -> set[str]:
        query = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
        return {row[0] for row in self.rows(query)}

    def log_schema(self) -> list[str]:
        table = self.sql_create_statements[self.create_table_statement_index].as_string()
        return [table, *SHARED_SCHEMA, *_FUNCTIONS, *_GUARDS]

    def index_schema(self) -> list[str]:
        return [
            "DROP TABLE IF EXISTS event_index",
            'CREATE TABLE event_index (subject TEXT COLLATE "C" NOT NULL, '
            "position BIGINT NOT NULL, PRIMARY KEY (subject, position))",
            _append_only("event_index"),
        ]

    def missing_guards(self) -> list[str]:
        query = (
            "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D' "
            "AND tgrelid IN ('stored_events'::regclass, 'event_leaves'::regclass)"
        )
        return sorted(
            {guard.split()[2] for guard in _GUARDS} - {row[0] for row in self.rows(query)}
        )

    def close(self) -> None:
        self.datastore.close()


def connect(url: str, name: str) -> PostgresRecorder:
    """One plain connection goes first, since the pool would hide why it cannot have any."""
    logging.getLogger("psycopg.pool").setLevel(logging.CRITICAL)
    try:
        parameters: dict[str, Any] = _DEFAULTS | conninfo_to_dict(url)
    except (psycopg.Error, UnicodeError):
        parameters = {"host": "@"}
    # An unescaped "@" or "/" makes part of a password pass for the host or the database.
    if any("@" in str(parameters.get(key, "")) for key in ("host", "port", "dbname")):
        raise BadInput("The PostgreSQL URL is malformed. Escape odd characters, as in %40 for @.")
    try:
        with psycopg.connect(**parameters) as connection:
            [(schema,)] = connection.execute("SELECT current_schema()").fetchall()
    except psycopg.Error as error:
        raise Unavailable(f"The ledger {name} cannot be reached: {_first_line(error)}") from None
    return PostgresRecorder(parameters, schema or "")


def _first_line(error: Exception) -> str:
    return (str(error).splitlines() or [type(error).__name__])[0]
