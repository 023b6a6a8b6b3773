"""Finding a recorded id that differs from a new one only in letter case or in spaces."""

import unicodedata
from functools import cached_property

from ledger.store.log import EventLog

# A search takes some dozens of queries. After this many, reading all of the ids once is cheaper.
_MOST_SEARCHES = 20
_LAST_CHARACTER = "\U0010ffff"


def folded(name: str) -> str:
    """What is left of an id without its letter case, its spaces and its invisible characters."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    return "".join(c for c in plain if not c.isspace() and unicodedata.category(c) != "Cf")


class Lookalikes:
    """The ids under one prefix of the index, and those that a commit in the making adds."""

    def __init__(self, log: EventLog, prefix: str) -> None:
        self._log, self._prefix = log, prefix
        self._added: dict[str, str] = {}
        self._searches = 0

    def add(self, name: str) -> None:
        self._added.setdefault(folded(name), name)

    def like(self, name: str) -> str | None:
        wanted = folded(name)
        self._searches += 1
        find = self._search if self._searches <= _MOST_SEARCHES else self._all.get
        return self._added.get(wanted) or find(wanted)

    @cached_property
    def _all(self) -> dict[str, str]:
        names = (subject.removeprefix(self._prefix) for subject in self._log.subjects(self._prefix))
        return {folded(name): name for name in names}

    def _search(self, wanted: str) -> str | None:
        """Walk the sorted ids, and leap over all that share a beginning which cannot match."""
        after = ""
        while (name := self._next(after)) is not None:
            if folded(name) == wanted:
                return name
            starts = (name[:length] for length in range(1, len(name) + 1))
            wrong = next((start for start in starts if not wanted.startswith(folded(start))), None)
            after = max(name, wrong + _LAST_CHARACTER) if wrong else name
        return None

    def _next(self, after: str) -> str | None:
        with self._log.store() as recorder:
            found = recorder.select_subjects(self._prefix + after, 1)
        is_ours = found and found[0].startswith(self._prefix)
        return found[0].removeprefix(self._prefix) if is_ours else None
