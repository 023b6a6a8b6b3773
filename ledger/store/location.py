"""Where a ledger is: a SQLite file, or a PostgreSQL URL whose password is never shown."""

from dataclasses import dataclass, field
from pathlib import Path

from events.refusals import Unavailable
from ledger.store.recorder import Recorder
from ledger.store.sqlite import new_file, open_file

_POSTGRES = ("postgresql", "postgres")


@dataclass(frozen=True)
class Location:
    given: str = field(repr=False)

    @property
    def files(self) -> list[Path]:
        return [] if "://" in self.given else [Path(self.given).expanduser()]

    def __str__(self) -> str:
        if self.files:
            return self.given
        scheme, _, rest = self.given.partition("://")
        before_options, _, options = rest.partition("?")
        # With an "@" among the options, there is no telling where a password ends.
        return f"{scheme}://{'…' if '@' in options else before_options.rpartition('@')[2]}"

    def recorder(self, *, new: bool) -> Recorder:
        if self.files:
            return (new_file if new else open_file)(self.files[0])
        if self.given.partition("://")[0] not in _POSTGRES:
            raise Unavailable("unknown_store", ledger=str(self))
        try:
            from ledger.store.postgres import open_database
        except ImportError:
            raise Unavailable("psycopg_missing") from None
        return open_database(self.given, str(self), new=new)
