"""The SQLite file: its schema, its guards against change, and its index."""

import os
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from eventsourcing.persistence import StoredEvent
from eventsourcing.sqlite import SQLiteApplicationRecorder, SQLiteCursor

from projections.refusals import BadInput, Unavailable

FORMAT = 1
STREAM = "ledger"

IndexRow = tuple[str, int]

_SYNCHRONOUS_FULL = 2
_HEAD = (
    "SELECT coalesce(max(originator_version), 0) FROM stored_events "
    f"WHERE originator_id = '{STREAM}'"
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


_LOG_SCHEMA = [
    "CREATE TABLE ledger_format (version INTEGER NOT NULL)",
    f"INSERT INTO ledger_format VALUES ({FORMAT})",
    *_append_only("stored_events"),
    # INSERT OR REPLACE deletes a row without firing the DELETE trigger. It can aim at a row by
    # its position or by its rowid, so both must be the next one.
    _guard(
        "stored_events_next_position",
        "BEFORE INSERT ON stored_events",
        "an event must take the next position",
        f"NEW.originator_id IS NOT '{STREAM}' OR NEW.originator_version IS NOT ({_HEAD}) + 1",
    ),
    _guard(
        "stored_events_next_rowid",
        "AFTER INSERT ON stored_events",
        "an event must take the next row",
        "NEW.rowid IS NOT NEW.originator_version",
    ),
]
_INDEX_SCHEMA = [
    "DROP TABLE IF EXISTS event_index",
    "CREATE TABLE event_index (subject TEXT NOT NULL, position INTEGER NOT NULL, "
    "PRIMARY KEY (subject, position)) WITHOUT ROWID",
    *_append_only("event_index"),
]


class IndexedRecorder(SQLiteApplicationRecorder):
    """Writes each event's index rows in the event's own transaction."""

    def _insert_events(
        self, c: SQLiteCursor, stored_events: Sequence[StoredEvent], **kwargs: Any
    ) -> Sequence[int] | None:
        ids = super()._insert_events(c, stored_events)
        c.executemany("INSERT INTO event_index VALUES (?, ?)", kwargs["index"])
        return ids

    def create(self, stored_events: Sequence[StoredEvent], index: Iterable[IndexRow]) -> None:
        """Make the schema and the first commit together, so that no half-made ledger exists."""
        with self.datastore.transaction(commit=True) as c:
            for statement in (*self.create_table_statements, *_LOG_SCHEMA, *_INDEX_SCHEMA):
                c.execute(statement)
            self._insert_events(c, stored_events, index=index)

    def replace_index(self, index: Iterable[IndexRow]) -> None:
        """`index` is read after the write lock is taken, so it can miss no commit."""
        with self.datastore.transaction(commit=True) as c:
            for statement in _INDEX_SCHEMA:
                c.execute(statement)
            c.executemany("INSERT INTO event_index VALUES (?, ?)", index)

    def head(self) -> int:
        return int(self._rows(_HEAD)[0][0])

    def select_about(
        self, subject: str, after: int, upto: int, limit: int = -1
    ) -> list[StoredEvent]:
        rows = self._rows(
            "SELECT position, topic, state FROM event_index CROSS JOIN stored_events "
            "ON originator_id = ? AND originator_version = position "
            "WHERE subject = ? AND position > ? AND position <= ? ORDER BY position LIMIT ?",
            (STREAM, subject, after, upto, limit),
        )
        return [StoredEvent(STREAM, *row) for row in rows]

    def last_about(self, subject: str, upto: int) -> int:
        query = "SELECT max(position) FROM event_index WHERE subject = ? AND position <= ?"
        return int(self._rows(query, (subject, upto))[0][0] or 0)

    def select_subjects(self, after: str, limit: int) -> list[str]:
        query = "SELECT DISTINCT subject FROM event_index WHERE subject > ? ORDER BY 1 LIMIT ?"
        return [row[0] for row in self._rows(query, (after, limit))]

    def is_indexed(self, row: IndexRow) -> bool:
        return bool(
            self._rows("SELECT 1 FROM sqlite_master WHERE name = 'event_index'")
            and self._rows("SELECT 1 FROM event_index WHERE subject = ? AND position = ?", row)
        )

    def is_durable(self) -> bool:
        return int(self._rows("PRAGMA synchronous")[0][0]) >= _SYNCHRONOUS_FULL

    def _rows(self, query: str, parameters: Sequence[object] = ()) -> list[sqlite3.Row]:
        with self.datastore.transaction(commit=False) as c:
            c.execute(query, parameters)
            return list(c.fetchall())


def uri_of_existing(path: Path) -> str:
    """Check that `path` is a ledger that this release reads, without creating or changing it."""
    if not path.is_file():
        raise Unavailable(
            f"There is no ledger at {path}. Create one with `tariff-ledger init`, or name another "
            "with --ledger or TARIFF_LEDGER."
        )
    uri = f"{path.resolve().as_uri()}?{_access(path.resolve())}"
    if "ledger_format" not in _ask(path, uri, "SELECT name FROM sqlite_master"):
        raise Unavailable(f"{path} is not a tariff ledger.")
    versions = _ask(path, uri, "SELECT version FROM ledger_format")
    if versions != [FORMAT]:
        raise Unavailable(
            f"{path} has store format {' '.join(map(str, versions))}, and this release reads "
            f"format {FORMAT}. Upgrade tariff-ledger."
        )
    return uri


def uri_of_new(path: Path) -> str:
    if not path.parent.is_dir():
        raise BadInput(f"Cannot create {path}: the folder {path.parent} does not exist.")
    uri = f"{path.resolve().as_uri()}?mode=rwc"
    if path.exists() and _ask(path, uri, "SELECT name FROM sqlite_master"):
        raise BadInput(f"{path} already exists, and was left as it is.")
    return uri


def _access(path: Path) -> str:
    if os.access(path, os.W_OK) and os.access(path.parent, os.W_OK):
        return "mode=rw"
    # A reader needs the write-ahead log's files. Where none exist, nobody is writing and the
    # reader may be unable to make them.
    return "mode=ro" if Path(f"{path}-wal").exists() else "mode=ro&immutable=1"


def _ask(path: Path, uri: str, query: str) -> list[object]:
    try:
        with closing(sqlite3.connect(uri, uri=True, timeout=30)) as connection:
            return [row[0] for row in connection.execute(query)]
    except sqlite3.Error as error:
        raise Unavailable(f"{path} cannot be used as a ledger: {error}.") from None
