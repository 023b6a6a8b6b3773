"""The Merkle root over each whole block of events, which is stored as the block fills up.

With these, a checkpoint or a proof reads one hash for a block instead of all of its events.
"""

from collections.abc import Iterable, Sequence

from events.envelope import node_hash

BLOCK = 256
NAME = "subtree"
"""Their name among the derived values. Each stands at its block's last position."""

RootRow = tuple[str, int, str, str]


def start_of(position: int) -> int:
    """Return the last position up to this one at which a block ends."""
    return position - position % BLOCK


def block_root(leaves: Sequence[bytes]) -> bytes:
    while len(leaves) > 1:
        leaves = list(map(node_hash, leaves[::2], leaves[1::2]))
    return leaves[0]


class Roots:
    """Follows the log's leaves from the position `head`, whose block has the leaves `begun`."""

    def __init__(self, head: int, begun: list[str]) -> None:
        self._leaves = begun if len(begun) == head % BLOCK else []

    def add(self, leaves: Iterable[tuple[int, str]]) -> list[RootRow]:
        """Take the next positions with their leaves, and return a row for each block that ends."""
        rows = []
        for position, leaf in leaves:
            self._leaves.append(leaf)
            if position % BLOCK == 0:
                if len(self._leaves) == BLOCK:
                    root = block_root(list(map(bytes.fromhex, self._leaves)))
                    rows.append((NAME, position, leaf, root.hex()))
                self._leaves = []
        return rows
