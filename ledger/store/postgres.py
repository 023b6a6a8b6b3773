"""The PostgreSQL store, on `eventsourcing`'s datastore and table."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from eventsourcing.postgres import PostgresApplicationRecorder
from psycopg import ClientCursor, errors

from events.refusals import BadInput
from ledger.store.postgres_connections import PostgresConnections, bound, connect
from ledger.store.recorder import HEAD, SHARED_SCHEMA, STREAM, WITH_LEAF, EventRow, Recorder

_NAME_IN_USE = (errors.DuplicateTable, errors.DuplicateObject, errors.DuplicateFunction)
_HOLD_ANY_TEXT = ("UTF8", "SQL_ASCII")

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
    cursor: ClientCursor[Any]

    def execute(self, statement: str, parameters: Sequence[object] = ()) -> None:
        self.cursor.execute(bound(self.cursor, statement, parameters))

    def rows(self, query: str) -> list[tuple[Any, ...]]:
        return self.cursor.execute(query).fetchall()

    def add(self, table: str, rows: Iterable[Sequence[object]]) -> None:
        """By COPY: the pipeline that `eventsourcing` inserts with can hang on a large commit."""
        with self.cursor.copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)

    def add_events(self, events: Sequence[EventRow]) -> None:
        rows = ((STREAM, *event) for event in events)
        self.add("stored_events (originator_id, originator_version, topic, state)", rows)


class PostgresRecorder(Recorder, PostgresApplicationRecorder):
    def __init__(self, connections: PostgresConnections) -> None:
        self._connections = connections
        Recorder.__init__(self)
        PostgresApplicationRecorder.__init__(self, connections)

    def rows(
        self, query: str, parameters: Sequence[object] = (), *, is_slow: bool = False
    ) -> list[tuple[Any, ...]]:
        return self._connections.rows(query, parameters, is_slow=is_slow)

    @contextmanager
    def try_writing(self) -> Iterator[_Transaction | None]:
        with self._connections.try_writing() as cursor:
            try:
                yield _Transaction(cursor) if cursor else None
            except _NAME_IN_USE as error:
                raise BadInput(
                    "name_in_use", schema=self.datastore.schema, cause=error.diag.message_primary
                ) from None

    def events_at(self, wanted: str) -> str:
        """The LIMIT keeps the planner from making this a join, which could read the whole log."""
        return (
            f"FROM ({wanted}) AS wanted, LATERAL (SELECT * FROM stored_events {WITH_LEAF} "
            f"WHERE originator_id = '{STREAM}' AND originator_version = column1 LIMIT 1) AS found"
        )

    def growth(self) -> object:
        return self.rows("SELECT pg_total_relation_size(to_regclass('stored_events'))")

    def columns(self, table: str) -> set[str]:
        query = "SELECT attname FROM pg_attribute WHERE attrelid = to_regclass(?) AND attnum > 0"
        return {row[0] for row in self.rows(query, [table])}

    def log_schema(self) -> list[str]:
        table = self.sql_create_statements[self.create_table_statement_index].as_string()
        return [table.replace(" IF NOT EXISTS", "", 1), *SHARED_SCHEMA, *_FUNCTIONS, *_GUARDS]

    def index_schema(self) -> list[str]:
        return [
            'CREATE TABLE event_index (subject TEXT COLLATE "C" NOT NULL, '
            'position BIGINT NOT NULL, until TEXT COLLATE "C", PRIMARY KEY (subject, position))',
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


def open_database(url: str, name: str, *, new: bool) -> PostgresRecorder:
    recorder = PostgresRecorder(connect(url, name))
    if new and (encoding := recorder.rows("SHOW server_encoding")[0][0]) not in _HOLD_ANY_TEXT:
        recorder.close()
        raise BadInput("database_encoding", ledger=name, encoding=encoding)
    return recorder
