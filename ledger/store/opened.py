"""An open store, whose failures are refusals that name it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from eventsourcing.persistence import PersistenceError

from events.messages import Message
from events.refusals import Unavailable
from ledger.store.location import Location
from ledger.store.recorder import EMPTY, FORMAT, INDEX_COLUMNS, ConnectionLost, Recorder, Tip
from ledger.store.turns import Busy


class OpenStore:
    def __init__(self, location: Location, *, new: bool) -> None:
        self.location = location
        with self._failures():
            self._recorder = location.recorder(new=new)

    @contextmanager
    def using(self) -> Iterator[Recorder]:
        with self._failures():
            yield self._recorder

    def holds_a_ledger(self) -> bool:
        with self.using() as recorder:
            return bool(recorder.columns("ledger_format"))

    def check_format(self) -> None:
        if not self.holds_a_ledger():
            raise Unavailable("no_ledger", ledger=str(self.location))
        with self.using() as recorder:
            found = recorder.rows("SELECT version FROM ledger_format")
        if not found:
            raise self._incomplete()
        if len(found) > 1 or found[0][0] not in INDEX_COLUMNS:
            raise Unavailable(
                "newer_store_format",
                ledger=str(self.location),
                found=[row[0] for row in found],
                known=FORMAT,
            )

    def tip(self) -> Tip:
        """A restore fills the tables one by one, so a log without events may only seem empty."""
        with self.using() as recorder:
            if (found := recorder.tip()) != EMPTY:
                return found
            self.check_format()
            head, _, last_leaf = recorder.extent()
            if last_leaf and not head:
                raise self._incomplete()
            return recorder.tip()

    def damaged(self, how: Message) -> Unavailable:
        return Unavailable("ledger_damaged", ledger=str(self.location), how=how)

    def close(self) -> None:
        self._recorder.close()

    def _incomplete(self) -> Unavailable:
        return Unavailable("ledger_incomplete", ledger=str(self.location))

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except Busy as busy:
            raise Unavailable(
                "ledger_busy", ledger=str(self.location), cause=busy.message
            ) from None
        except (PersistenceError, sqlite3.Error, ConnectionLost) as error:
            cause = getattr(error, "message", None) or str(error).partition("\n")[0]
            raise Unavailable("ledger_unusable", ledger=str(self.location), cause=cause) from None
