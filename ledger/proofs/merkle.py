"""The Merkle tree of RFC 6962: its roots, its proofs, and checking them."""

import hashlib
from collections.abc import Callable, Sequence

from events.envelope import node_hash
from ledger.store.subtrees import BLOCK, block_root

HASH_BYTES = 32
EMPTY_ROOT = hashlib.sha256().digest()

Subtree = Callable[[int, int], bytes]
"""Gives the root over the leaves from one index up to, and not including, another."""


def split(size: int) -> int:
    """Return the size of the left subtree: the largest power of two below `size`."""
    return 1 << (size - 1).bit_length() - 1


class RunningRoot:
    """Computes the root of a stream of leaves, keeping one hash for each set bit of its size."""

    def __init__(self, leaves: Sequence[bytes] = ()) -> None:
        self.size = 0
        self._subtree_roots: list[bytes] = []
        for leaf in leaves:
            self.add(leaf)

    def add(self, leaf: bytes) -> None:
        self.size += 1
        for _ in range((self.size & -self.size).bit_length() - 1):
            leaf = node_hash(self._subtree_roots.pop(), leaf)
        self._subtree_roots.append(leaf)

    @property
    def root(self) -> bytes:
        return self.root_with(None)

    def root_with(self, rest: bytes | None) -> bytes:
        """Return the root, had the tree one more subtree that is smaller than all of its own."""
        *peaks, root = [*self._subtree_roots, *([rest] if rest else [])] or [EMPTY_ROOT]
        for peak in reversed(peaks):
            root = node_hash(peak, root)
        return root


class BlockwiseRoot:
    """Computes the same root a block of leaves at a time, and hands out each block's root."""

    def __init__(self) -> None:
        self.size = 0
        self._blocks = RunningRoot()
        self._begun: list[bytes] = []
        self.on_block: Callable[[bytes], None] = lambda _: None

    def add(self, leaf: bytes) -> None:
        self.size += 1
        self._begun.append(leaf)
        if self.size % BLOCK == 0:
            self._blocks.add(root := block_root(self._begun))
            self._begun = []
            self.on_block(root)

    @property
    def root(self) -> bytes:
        return self._blocks.root_with(RunningRoot(self._begun).root if self._begun else None)


def inclusion_path(index: int, size: int, subtree: Subtree) -> list[bytes]:
    """Return the hashes that lead from a leaf to the root, the lowest first."""
    path, start, stop = [], 0, size
    while stop - start > 1:
        middle = start + split(stop - start)
        path.append(subtree(middle, stop) if index < middle else subtree(start, middle))
        start, stop = (start, middle) if index < middle else (middle, stop)
    return path[::-1]


def consistency_path(old: int, size: int, subtree: Subtree) -> list[bytes]:
    """Return the hashes that show the tree of `old` leaves to be the start of that of `size`."""
    path, start, stop = [], 0, size
    while stop != old:
        middle = start + split(stop - start)
        path.append(subtree(middle, stop) if old <= middle else subtree(start, middle))
        start, stop = (start, middle) if old <= middle else (middle, stop)
    if start:  # Otherwise this subtree is the old tree, whose root the checker has.
        path.append(subtree(start, stop))
    return path[::-1]


def is_included(index: int, size: int, leaf: bytes, path: Sequence[bytes], root: bytes) -> bool:
    if not 0 <= index < size or len(leaf) != HASH_BYTES:
        return False
    return _roots_from_path(index, size - 1, leaf, path)[1] == root


def is_consistent(old: int, size: int, old_root: bytes, root: bytes, path: Sequence[bytes]) -> bool:
    if not 0 < old <= size:
        return False
    if old == size:
        return not path and old_root == root
    steps = [old_root, *path] if old & (old - 1) == 0 else path
    whole_levels = (old & -old).bit_length() - 1
    index, last = (old - 1) >> whole_levels, (size - 1) >> whole_levels
    return bool(path) and _roots_from_path(index, last, steps[0], steps[1:]) == (old_root, root)


def _roots_from_path(
    index: int, last: int, node: bytes, path: Sequence[bytes]
) -> tuple[bytes | None, ...]:
    """Return the root of the tree that ends with `node`, and that of the whole tree.

    Both are None if the path does not fit a node at `index` in a level that ends at `last`.
    """
    ending = whole = node
    siblings = iter(path)
    while last:
        if index % 2 or index < last:
            if len(sibling := next(siblings, b"")) != HASH_BYTES:
                return None, None
            if index % 2:
                ending, whole = node_hash(sibling, ending), node_hash(sibling, whole)
            else:
                whole = node_hash(whole, sibling)
        index, last = index // 2, last // 2
    return (ending, whole) if next(siblings, None) is None else (None, None)
