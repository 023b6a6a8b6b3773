"""The SQLite store: one file, with guards against change."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eventsourcing.sqlite import SQLiteApplicationRecorder

from events.messages import message_of
from events.refusals import BadInput, Unavailable
from events.system_errors import system_cause
from ledger.store.recorder import HEAD, SHARED_SCHEMA, STREAM, WITH_LEAF, EventRow, Recorder
from ledger.store.sqlite_connections import SqliteConnections, insert_rows

_SMALLEST_DATABASE_BYTES = 512
_CONTENTS = (
    "SELECT name FROM sqlite_master UNION ALL SELECT 'a mark' "
    "FROM pragma_application_id, pragma_user_version WHERE application_id OR user_version"
)


def _guard(name: str, timing: str, message: str, when: str = "TRUE") -> str:
    return f"CREATE TRIGGER {name} {timing} WHEN {when} BEGIN SELECT RAISE(ABORT, '{message}'); END"


def _append_only(table: str) -> list[str]:
    return [
        _guard(
            f"{table}_no_{verb.lower()}", f"BEFORE {verb} ON {table}", "the ledger is append-only"
        )
        for verb in ("UPDATE", "DELETE")
    ]


_GUARDS = [
    *_append_only("stored_events"),
    *_append_only("event_leaves"),
    # INSERT OR REPLACE deletes a row without firing the DELETE trigger. It can aim at a row by
    # its position or by its rowid, so both must be the next one.
    _guard(
        "stored_events_next_position",
        "BEFORE INSERT ON stored_events",
        "an event must take the next position",
        f"NEW.originator_id IS NOT '{STREAM}' OR NEW.originator_version IS NOT ({HEAD}) + 1",
    ),
    _guard(
        "stored_events_next_rowid",
        "AFTER INSERT ON stored_events",
        "an event must take the next row",
        "NEW.rowid IS NOT NEW.originator_version",
    ),
]


@dataclass
class _Transaction:
    connection: sqlite3.Connection

    def execute(self, statement: str, parameters: Sequence[object] = ()) -> None:
        self.connection.execute(statement, parameters)

    def rows(self, query: str) -> list[tuple[Any, ...]]:
        return self.connection.execute(query).fetchall()

    def add(self, table: str, rows: Iterable[Sequence[object]]) -> None:
        insert_rows(self.connection, table, rows)

    def add_events(self, events: Sequence[EventRow]) -> None:
        insert_rows(self.connection, "stored_events", events, f"'{STREAM}', ")


class SqliteRecorder(Recorder, SQLiteApplicationRecorder):
    def __init__(self, path: Path) -> None:
        self._connections = SqliteConnections(path)
        Recorder.__init__(self)
        SQLiteApplicationRecorder.__init__(self, self._connections)

    def rows(
        self, query: str, parameters: Sequence[object] = (), *, is_slow: bool = False
    ) -> list[tuple[Any, ...]]:
        return self._connections.rows(query, parameters)

    @contextmanager
    def try_writing(self) -> Iterator[_Transaction | None]:
        with self._connections.try_writing() as connection:
            yield _Transaction(connection) if connection else None

    def events_at(self, wanted: str) -> str:
        """SQLite keeps the order of a CROSS JOIN."""
        return (
            f"FROM ({wanted}) CROSS JOIN stored_events "
            f"ON originator_id = '{STREAM}' AND originator_version = column1 {WITH_LEAF}"
        )

    def growth(self) -> object:
        return self._connections.growth()

    def columns(self, table: str) -> set[str]:
        return {row[0] for row in self.rows("SELECT name FROM pragma_table_info(?)", [table])}

    def log_schema(self) -> list[str]:
        return [*self.create_table_statements, *SHARED_SCHEMA, *_GUARDS]

    def index_schema(self) -> list[str]:
        return [
            "CREATE TABLE event_index (subject TEXT NOT NULL, position INTEGER NOT NULL, "
            "until TEXT, PRIMARY KEY (subject, position)) WITHOUT ROWID",
            *_append_only("event_index"),
        ]

    def missing_guards(self) -> list[str]:
        present = {row[0] for row in self.rows("SELECT sql FROM sqlite_master")}
        return [guard.split()[2] for guard in _GUARDS if guard not in present]

    def close(self) -> None:
        self.datastore.close()


def open_file(path: Path) -> SqliteRecorder:
    if not path.is_file():
        raise Unavailable("no_ledger_file", path=str(path))
    if "ledger_format" not in _contents(path):
        raise Unavailable("not_a_ledger", path=str(path))
    return SqliteRecorder(path)


def new_file(path: Path) -> SqliteRecorder:
    if not path.parent.is_dir():
        raise BadInput("no_folder_for_ledger", path=str(path), folder=str(path.parent))
    try:
        if not path.exists():
            path.touch(0o644)
    except OSError as error:
        raise Unavailable(
            "cannot_create_ledger", path=str(path), cause=system_cause(error)
        ) from None
    # An `init` that failed leaves an empty database. SQLite takes a one-byte file for one too.
    if 0 < path.stat().st_size < _SMALLEST_DATABASE_BYTES or not path.is_file() or _contents(path):
        raise BadInput("file_exists_already", path=str(path))
    return SqliteRecorder(path)


def _contents(path: Path) -> list[str]:
    try:
        with closing(SqliteConnections(path)) as connections:
            return [row[0] for row in connections.rows(_CONTENTS)]
    except sqlite3.Error as error:
        raise Unavailable(
            "file_unusable_as_ledger", path=str(path), cause=message_of(error)
        ) from None
