"""Connections to a SQLite file that others may write to, replace or overwrite at any time.

SQLite notices none of the last two. It goes on with the pages that it has cached, and lays the old
write-ahead log over the new file. So a connection here is short-lived, it is dropped when the file
changes, and each commit is moved out of the write-ahead log at once.
"""

import os
import sqlite3
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, cast

from eventsourcing.sqlite import SQLiteConnection, SQLiteConnectionPool, SQLiteDatastore

from events.messages import Message
from events.refusals import Unavailable
from ledger.store.turns import Busy

_CONNECTION_AGE_S = 0.2
_SETTLING_S = 1
_READER_WAITS_S = 4
_WRITER_WAITS_S = 0.1
_MOST_CONNECTIONS = 64
_SYNCHRONOUS_FULL = 2
_MOST_VALUES = 3 * 2**12
_PAGE_BYTES = 8192  # Bills would leave a quarter of SQLite's usual page empty.
_WRITERS_CACHE_KB = 32_000


class _Restless(sqlite3.OperationalError):
    message = Message("file_keeps_changing")


class _State(NamedTuple):
    """What differs once a file has been written to or replaced."""

    inode: int
    size: int
    changed_at_ns: tuple[int, int]


def _state(path: Path) -> _State:
    try:
        found = path.stat()
    except OSError as error:
        raise sqlite3.OperationalError(error.strerror) from None
    return _State(found.st_ino, found.st_size, (found.st_mtime_ns, found.st_ctime_ns))


def _open(path: Path, access: str) -> sqlite3.Connection:
    uri = f"{path.as_uri()}?{access}"
    return sqlite3.connect(
        uri, uri=True, timeout=_READER_WAITS_S, isolation_level=None, check_same_thread=False
    )


class _Connection(SQLiteConnection):
    def __init__(self, path: Path) -> None:
        self.file_state = _state(path)
        self.sqlite = _open(path, "mode=rw")
        super().__init__(self.sqlite, _CONNECTION_AGE_S)


class _Pool(SQLiteConnectionPool):
    def _create_connection(self) -> _Connection:
        return _Connection(Path(self.db_name))


class SqliteConnections(SQLiteDatastore):
    def __init__(self, path: Path) -> None:
        self._path = path.resolve()
        super().__init__(str(self._path), originator_id_type="text")
        self.pool = _Pool(db_name=str(self._path), max_overflow=_MOST_CONNECTIONS)
        self._may_write = all(os.access(p, os.W_OK) for p in (self._path, self._path.parent))
        self._last_state, self._resume_at = _state(self._path), 0.0

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[tuple[Any, ...]]:
        """A failed query is tried again for a moment, since the file may be changing just now."""
        deadline = time.monotonic() + _SETTLING_S
        while True:
            try:
                with self._pooled() if self._may_write else self._read_only() as connection:
                    return connection.execute(query, parameters).fetchall()
            except sqlite3.DatabaseError as error:
                if time.monotonic() > deadline:
                    if _is_busy(error):
                        raise Busy(Message("file_locked")) from None
                    raise
            time.sleep(0.01)

    @contextmanager
    def try_writing(self) -> Iterator[sqlite3.Connection | None]:
        if not self._may_write:
            raise Unavailable("ledger_read_only", path=str(self._path))
        with self._pooled() as connection:
            if connection.execute("PRAGMA synchronous").fetchone()[0] < _SYNCHRONOUS_FULL:
                raise Unavailable("sqlite_does_not_flush")
            connection.execute(f"PRAGMA page_size = {_PAGE_BYTES}")  # Only a new file heeds it.
            connection.execute(f"PRAGMA cache_size = -{_WRITERS_CACHE_KB}")
            # A backup can come back in another journal mode.
            if not _unless_busy(connection, "PRAGMA journal_mode = WAL", "BEGIN IMMEDIATE"):
                yield None
                return
            with connection:
                yield connection
            with suppress(sqlite3.Error):  # The commit is safe even where this finds no room.
                _unless_busy(connection, "PRAGMA wal_checkpoint(TRUNCATE)")
                self._last_state = _state(self._path)

    def growth(self) -> object:
        """A commit fills the write-ahead log first, and is then moved into the file."""
        return _size(Path(f"{self._path}-wal")), _state(self._path)

    @contextmanager
    def _pooled(self) -> Iterator[sqlite3.Connection]:
        while True:
            self._wait_if_replaced()
            connection = cast(_Connection, self.pool.get_connection())
            try:
                if connection.file_state == _state(self._path):
                    yield connection.sqlite
                    return
                connection.close()
            except sqlite3.Error:
                connection.close()
                raise
            finally:
                self.pool.put_connection(connection)

    def _wait_if_replaced(self) -> None:
        """Let the connections of all processes end, once another file has taken the ledger's place.

        They share a record of the old file's size, which lasts while any of them is open. With it,
        commits to a smaller file could not be moved out of the write-ahead log.
        """
        last, now = self._last_state, _state(self._path)
        if now.inode != last.inode or now.size < last.size:
            self._resume_at = time.monotonic() + 2 * _CONNECTION_AGE_S
        self._last_state = now
        if (left := self._resume_at - time.monotonic()) > 0:
            time.sleep(left)

    @contextmanager
    def _read_only(self) -> Iterator[sqlite3.Connection]:
        """Open the file for one query.

        SQLite's locks need files beside it, which this user cannot or must not make. Where no
        journal holds anything, the file alone is the ledger. It is then read without locks, and
        the result counts only if the file stayed the same.
        """
        before = _state(self._path)
        is_whole = not any(_size(Path(f"{self._path}-{end}")) for end in ("wal", "journal"))
        with closing(_open(self._path, "mode=ro&immutable=1" if is_whole else "mode=ro")) as opened:
            yield opened
        if is_whole and _state(self._path) != before:
            raise _Restless


def insert_rows(
    connection: sqlite3.Connection,
    table: str,
    rows: Iterable[Sequence[object]],
    constants: str = "",
) -> None:
    """Insert many rows with each statement, which is quicker, and lets other threads run."""
    rows = list(rows)
    width = len(rows[0]) if rows else 1
    most = min(connection.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER), _MOST_VALUES) // width
    marks = f"({constants}{','.join('?' * width)})"
    done = 0
    while left := len(rows) - done:
        count = min(most, 1 << left.bit_length() - 1)  # Few sizes, so few statements to prepare.
        values = list(chain.from_iterable(rows[done : done + count]))
        connection.execute(f"INSERT INTO {table} VALUES {','.join([marks] * count)}", values)
        done += count


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0


def _unless_busy(connection: sqlite3.Connection, *statements: str) -> bool:
    """Run statements that need a lock, and say whether they got it within a moment."""
    connection.execute(f"PRAGMA busy_timeout = {_WRITER_WAITS_S * 1000:.0f}")
    try:
        for statement in statements:
            connection.execute(statement).fetchall()
    except sqlite3.OperationalError as error:
        if _is_busy(error):
            return False
        raise
    finally:
        connection.execute(f"PRAGMA busy_timeout = {_READER_WAITS_S * 1000}")
    return True


def _is_busy(error: sqlite3.Error) -> bool:
    """The low byte of an error's code is its kind."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY
