"""Finding a recorded id that differs from a new one only in letter case or in spaces."""

import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING

from ledger.store.log import EventLog

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# A search takes some dozens of queries. After this many, reading all of the ids once is cheaper.
_MOST_SEARCHES = 20
_LAST_CHARACTER = "\U0010ffff"


def folded(name: str) -> str:
    """Strip an id of its letter case, its spaces and its invisible characters."""
    if name.isascii() and name.isprintable():
        return name.lower().replace(" ", "")
    plain = unicodedata.normalize("NFKC", name).casefold()
    return "".join(c for c in plain if not c.isspace() and unicodedata.category(c) != "Cf")


class Lookalikes:
    """Searches the ids under one prefix of the index."""

    def __init__(self, log: EventLog, prefix: str) -> None:
        self._log, self._prefix = log, prefix
        self._searches = 0

    def like(self, name: str) -> str | None:
        """Return a recorded id that is like `name`, which must not be on record itself."""
        self._searches += 1
        is_worth_a_search = self._searches <= _MOST_SEARCHES or self._suspects([name])
        return self._search(folded(name)) if is_worth_a_search else None

    def starting_with(self, start: str) -> str | None:
        """Return a recorded id that starts so, in capitals or in small letters."""
        found = (self._next(each) for each in (start, start.lower()))
        return next(
            (name for name in found if name and folded(name).startswith(folded(start))), None
        )

    def suspects(self, names: Sequence[str]) -> set[str]:
        """Sift out those of `names` that may be near misses. The rest are recorded, or are new."""
        if len(names) <= _MOST_SEARCHES and self._searches <= _MOST_SEARCHES:
            return {name for name in names if self.like(name) not in (None, name)}
        return self._suspects(names)

    def _suspects(self, names: Sequence[str]) -> set[str]:
        import numpy as np

        def are_among(keys: Iterable[str], known: "NDArray[np.int64]") -> "NDArray[np.bool_]":
            hashes = np.fromiter(map(hash, keys), np.int64)
            found: NDArray[np.bool_] = known.take(known.searchsorted(hashes), mode="clip") == hashes
            return found

        exact, loose = self._hashes
        if not len(exact):
            return set()
        marks = are_among(map(folded, names), loose) & ~are_among(names, exact)
        return set(compress(names, marks.tolist()))

    @cached_property
    def _hashes(self) -> "list[NDArray[np.int64]]":
        """The sorted hashes of all ids, as they are and folded. Each takes eight bytes."""
        import numpy as np

        exact, loose = array("q"), array("q")
        for subject in self._log.subjects(self._prefix):
            exact.append(hash(name := subject.removeprefix(self._prefix)))
            loose.append(hash(folded(name)))
        return [np.sort(np.frombuffer(hashes, np.int64)) for hashes in (exact, loose)]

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
