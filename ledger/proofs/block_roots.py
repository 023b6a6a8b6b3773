"""Reading the stored roots of blocks of events, and checking them against the events."""

from ledger.store import subtrees
from ledger.store.history import History
from ledger.store.recorder import DERIVED_COLUMNS
from ledger.store.subtrees import BLOCK

BLOCKS_IN_A_QUERY = 256

_QUERY = (
    "SELECT position, value FROM derived_values JOIN event_leaves USING (position, leaf) "
    "WHERE name = ? AND position > ? AND position <= ?"
)


def stored_roots(history: History, after: int, upto: int) -> dict[int, object]:
    """Return them by their blocks' last positions. Those of another history are left out."""
    with history.reading(upto) as recorder:
        if recorder.columns("derived_values") != DERIVED_COLUMNS:
            return {}
        return dict(recorder.rows(_QUERY, (subtrees.NAME, after, upto)))


class RootCheck:
    """Compares the stored roots with those of the events, a stretch of blocks at a time."""

    def __init__(self, history: History, *, may_lack: bool) -> None:
        """A store of format 1 `may_lack` them. Any that it has would be used, and must be right."""
        self._history, self._may_lack = history, may_lack
        self._expected: dict[int, str] = {}
        self._compared = 0
        self._are_right = True

    def add(self, root: bytes) -> None:
        """Take the root of the next block."""
        self._expected[self._compared + (len(self._expected) + 1) * BLOCK] = root.hex()
        if len(self._expected) >= BLOCKS_IN_A_QUERY:
            self._compare()

    def finish(self) -> bool:
        """Say whether all are right."""
        self._compare()
        return self._are_right

    def _compare(self) -> None:
        upto = self._compared + len(self._expected) * BLOCK
        found = stored_roots(self._history, self._compared, upto)
        self._are_right &= found.items() <= self._expected.items() and (
            self._may_lack or len(found) == len(self._expected)
        )
        self._expected, self._compared = {}, upto
