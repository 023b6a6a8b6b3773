"""An open store, whose failures are refusals that name it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from eventsourcing.persistence import PersistenceError

from events.refusals import Unavailable
from ledger.store.location import Location
from ledger.store.recorder import EMPTY, FORMAT, ConnectionLost, Recorder, Tip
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
            raise Unavailable(f"There is no ledger at {self.location}. `init` creates one.")
        with self.using() as recorder:
            found = recorder.rows("SELECT version FROM ledger_format")
        if not found:
            raise self._incomplete()
        if found != [(FORMAT,)]:
            raise Unavailable(
                f"{self.location} has store format {' '.join(str(row[0]) for row in found)}, and "
                f"this release reads format {FORMAT}. Upgrade tariff-ledger."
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

    def damaged(self, how: str) -> Unavailable:
        return Unavailable(f"{self.location} is damaged: {how}. Restore it from an export.")

    def close(self) -> None:
        self._recorder.close()

    def _incomplete(self) -> Unavailable:
        return Unavailable(f"{self.location} is being restored, or has lost a table's rows.")

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except Busy as busy:
            raise Unavailable(
                f"The ledger {self.location} is busy: {busy}. Nothing was changed; try again."
            ) from None
        except (PersistenceError, sqlite3.Error, ConnectionLost) as error:
            cause = str(error).partition("\n")[0]
            raise Unavailable(f"The ledger {self.location} cannot be used: {cause}.") from None
