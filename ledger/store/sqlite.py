"""The SQLite store: one file, with guards against change."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from eventsourcing.persistence import StoredEvent
from eventsourcing.sqlite import SQLiteApplicationRecorder, SQLiteCursor, SQLiteDatastore

from ledger.store.recorder import HEAD, SHARED_SCHEMA, STREAM, Recorder
from ledger.store.turns import LOCK_TIMEOUT_S
from projections.refusals import BadInput, Unavailable

_SYNCHRONOUS_FULL = 2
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
    cursor: SQLiteCursor

    def execute(self, statement: str, parameters: Sequence[object] = ()) -> None:
        self.cursor.execute(statement, parameters)

    def add(self, table: str, rows: Iterable[Sequence[object]]) -> None:
        rows = iter(rows)
        if first := next(rows, None):
            marks = ", ".join("?" * len(first))
            self.cursor.executemany(f"INSERT INTO {table} VALUES ({marks})", chain([first], rows))

    def add_events(self, events: Sequence[StoredEvent]) -> None:
        rows = ((STREAM, e.originator_version, e.topic, e.state) for e in events)
        self.add("stored_events", rows)


class SqliteRecorder(Recorder, SQLiteApplicationRecorder):
    def __init__(self, uri: str) -> None:
        datastore = SQLiteDatastore(uri, lock_timeout=LOCK_TIMEOUT_S, originator_id_type="text")
        Recorder.__init__(self)
        SQLiteApplicationRecorder.__init__(self, datastore)

    def rows(
        self, query: str, parameters: Sequence[object] = (), *, is_slow: bool = False
    ) -> list[tuple[Any, ...]]:
        with self.datastore.transaction(commit=False) as cursor:
            cursor.execute(query, parameters)
            return list(map(tuple, cursor.fetchall()))

    @contextmanager
    def try_writing(self) -> Iterator[_Transaction]:
        with self.datastore.transaction(commit=True) as cursor:
            cursor.execute("PRAGMA synchronous")
            if cursor.fetchone()[0] < _SYNCHRONOUS_FULL:
                raise Unavailable("This build of SQLite does not flush commits to disk by default.")
            yield _Transaction(cursor)

    def columns(self, table: str) -> set[str]:
        return {row[0] for row in self.rows("SELECT name FROM pragma_table_info(?)", [table])}

    def log_schema(self) -> list[str]:
        return [*self.create_table_statements, *SHARED_SCHEMA, *_GUARDS]

    def index_schema(self) -> list[str]:
        return [
            "CREATE TABLE event_index (subject TEXT NOT NULL, position INTEGER NOT NULL, "
            "PRIMARY KEY (subject, position)) WITHOUT ROWID",
            *_append_only("event_index"),
        ]

    def missing_guards(self) -> list[str]:
        present = {row[0] for row in self.rows("SELECT sql FROM sqlite_master")}
        return [guard.split()[2] for guard in _GUARDS if guard not in present]

    def close(self) -> None:
        self.datastore.close()


def open_file(path: Path) -> SqliteRecorder:
    if not path.is_file():
        raise Unavailable(
            f"There is no ledger at {path}. Create one with `tariff-ledger init`, or name another "
            "with --ledger or TARIFF_LEDGER."
        )
    uri = f"{path.resolve().as_uri()}?{_access(path.resolve())}"
    if "ledger_format" not in _contents(path, uri):
        raise Unavailable(f"{path} is not a tariff ledger.")
    return SqliteRecorder(uri)


def new_file(path: Path) -> SqliteRecorder:
    if not path.parent.is_dir():
        raise BadInput(f"Cannot create {path}: the folder {path.parent} does not exist.")
    uri = f"{path.resolve().as_uri()}?mode=rwc"
    # An `init` that failed leaves an empty database. SQLite takes a one-byte file for one too.
    size = path.stat().st_size if path.exists() else 0
    if size and (size < _SMALLEST_DATABASE_BYTES or _contents(path, uri)):
        raise BadInput(f"{path} already exists, and was left as it is.")
    return SqliteRecorder(uri)


def _access(path: Path) -> str:
    if os.access(path, os.W_OK) and os.access(path.parent, os.W_OK):
        return "mode=rw"
    # A reader needs the write-ahead log's files. Where none exist, nobody is writing and the
    # reader may be unable to make them.
    return "mode=ro" if Path(f"{path}-wal").exists() else "mode=ro&immutable=1"


def _contents(path: Path, uri: str) -> list[str]:
    """Asked apart from the recorder, which would switch somebody else's file to WAL mode."""
    try:
        with closing(sqlite3.connect(uri, uri=True, timeout=LOCK_TIMEOUT_S)) as connection:
            return [row[0] for row in connection.execute(_CONTENTS)]
    except sqlite3.Error as error:
        raise Unavailable(f"{path} cannot be used as a ledger: {error}.") from None
