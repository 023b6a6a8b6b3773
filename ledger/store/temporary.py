"""Temporary databases, for what would outgrow memory. They are no part of a ledger."""

import sqlite3
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

from events.refusals import Unavailable


def temporary_database(owner: object) -> sqlite3.Connection:
    """Open one that any thread may use, and that is closed and deleted when its owner goes."""
    database = sqlite3.connect("", isolation_level=None, check_same_thread=False)
    weakref.finalize(owner, database.close)
    return database


@contextmanager
def temporary_failures() -> Iterator[None]:
    """Turn a temporary database's failure, such as a full disk, into a refusal."""
    try:
        yield
    except sqlite3.OperationalError as error:
        raise Unavailable("no_temporary_space", cause=str(error)) from None
