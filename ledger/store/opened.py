"""An open store, whose failures are refusals that name it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from eventsourcing.persistence import PersistenceError

from ledger.store.location import Location
from ledger.store.recorder import FORMAT, ConnectionLost, Recorder
from ledger.store.turns import Busy
from projections.refusals import Unavailable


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
            raise self.incomplete()
        if found != [(FORMAT,)]:
            raise Unavailable(
                f"{self.location} has store format {' '.join(str(row[0]) for row in found)}, and "
                f"this release reads format {FORMAT}. Upgrade tariff-ledger."
            )

    def damaged(self, how: str) -> Unavailable:
        return Unavailable(f"{self.location} is damaged: {how}. Restore it from an export.")

    def incomplete(self) -> Unavailable:
        return Unavailable(f"{self.location} is being restored, or has lost a table's rows.")

    def close(self) -> None:
        self._recorder.close()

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
