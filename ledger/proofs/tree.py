"""The log as a Merkle tree, from the stored roots of whole blocks and the bytes of the rest."""

from functools import lru_cache

from events.envelope import leaf_hash, node_hash
from events.refusals import BadInput
from ledger.proofs import merkle
from ledger.proofs.documents import Checkpoint, Consistency, Inclusion
from ledger.proofs.questions import ConsistencyQuestion, InclusionQuestion
from ledger.state.as_of import AsRecorded
from ledger.state.view import position_for
from ledger.store import subtrees
from ledger.store.history import History
from ledger.store.log import EventLog
from ledger.store.subtrees import BLOCK

_BLOCKS_KEPT = 64
_SUBTREES_KEPT = 2**16


class Tree:
    """Makes the checkpoints and the proofs of a log."""

    def __init__(self, log: EventLog) -> None:
        self._log = log

    def checkpoint(self, as_of: AsRecorded) -> Checkpoint:
        size = position_for(self._log, as_of)
        root = self._subtree(0, size).hex()
        return Checkpoint(size=size, root=root, public_events=self._log.public_events(size))

    def inclusion(self, question: InclusionQuestion) -> Inclusion:
        size, position = self._size(question.size, question.event), question.event
        return Inclusion(
            position=position,
            size=size,
            root=self._subtree(0, size).hex(),
            leaf=self._subtree(position - 1, position).hex(),
            path=tuple(h.hex() for h in merkle.inclusion_path(position - 1, size, self._subtree)),
        )

    def consistency(self, question: ConsistencyQuestion) -> Consistency:
        size, old = self._size(question.size, question.since), question.since
        return Consistency(
            old_size=old,
            old_root=self._subtree(0, old).hex(),
            size=size,
            root=self._subtree(0, size).hex(),
            path=tuple(h.hex() for h in merkle.consistency_path(old, size, self._subtree)),
        )

    def _size(self, asked: int | None, within: int) -> int:
        """Return the size that was asked for, or else the head. It must be at least `within`."""
        size = position_for(self._log, AsRecorded(position=asked))
        if within > size:
            raise BadInput("tree_too_small", count=size, asked=within)
        return size

    @property
    def _subtree(self) -> merkle.Subtree:
        return self._log.history.kept(_Subtrees).root


class _Subtrees:
    """Computes the root over a range of events, and caches it, since events never change."""

    def __init__(self, history: History) -> None:
        self._history = history
        self._leaves = lru_cache(_BLOCKS_KEPT)(self._read_leaves)
        self._stored = dict(history.derived(subtrees.NAME))
        self._large = lru_cache(_SUBTREES_KEPT)(self._compute)

    def root(self, start: int, stop: int) -> bytes:
        return self._large(start, stop) if stop - start >= BLOCK else self._compute(start, stop)

    def _compute(self, start: int, stop: int) -> bytes:
        if stop - start > BLOCK:
            middle = start + merkle.split(stop - start)
            return node_hash(self.root(start, middle), self.root(middle, stop))
        if stop - start == BLOCK and stop in self._stored:
            return bytes.fromhex(self._stored[stop])
        # A subtree of this size never straddles two blocks.
        first = start - start % BLOCK
        leaves = self._leaves(first, min(first + BLOCK, self._history.tip.position))
        return merkle.RunningRoot(leaves[start - first : stop - first]).root

    def _read_leaves(self, after: int, upto: int) -> list[bytes]:
        return list(map(leaf_hash, self._history.stored(after, upto)))
