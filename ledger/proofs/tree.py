"""The log as a Merkle tree, from the stored roots of whole blocks and the bytes of the rest."""

import re
from functools import lru_cache
from typing import TypeVar

from events.envelope import leaf_hash, node_hash
from events.refusals import BadInput, Unavailable
from events.stopping import stop_if_asked
from ledger.proofs import merkle
from ledger.proofs.block_roots import BLOCKS_IN_A_QUERY, stored_roots
from ledger.proofs.documents import Checkpoint, Consistency, Inclusion
from ledger.proofs.questions import ConsistencyQuestion, InclusionQuestion
from ledger.state.as_of import AsRecorded
from ledger.state.view import position_for
from ledger.store.history import History
from ledger.store.log import EventLog
from ledger.store.subtrees import BLOCK, block_root

Proof = TypeVar("Proof", Inclusion, Consistency)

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
        proof = Inclusion(
            position=position,
            size=size,
            root=self._subtree(0, size).hex(),
            leaf=self._subtree(position - 1, position).hex(),
            path=tuple(h.hex() for h in merkle.inclusion_path(position - 1, size, self._subtree)),
        )
        return _holding(proof)

    def consistency(self, question: ConsistencyQuestion) -> Consistency:
        size, old = self._size(question.size, question.since), question.since
        proof = Consistency(
            old_size=old,
            old_root=self._subtree(0, old).hex(),
            size=size,
            root=self._subtree(0, size).hex(),
            path=tuple(h.hex() for h in merkle.consistency_path(old, size, self._subtree)),
        )
        return _holding(proof)

    def _size(self, asked: int | None, within: int) -> int:
        """Return the size that was asked for, or else the head. It must be at least `within`."""
        size = position_for(self._log, AsRecorded(position=asked))
        if within > size:
            raise BadInput("tree_too_small", count=size, asked=within)
        return size

    @property
    def _subtree(self) -> merkle.Subtree:
        return self._log.history.kept(_Subtrees).root


def _holding(proof: Proof) -> Proof:
    """Refuse a proof that does not hold, as when it leads through a wrong stored root."""
    if not proof.holds:
        raise Unavailable("block_roots_differ")
    return proof


class _Subtrees:
    """Computes the root over a range of events, and caches it, since events never change.

    It looks for a block's stored root when it needs it, so it finds those written after it began.
    """

    def __init__(self, history: History) -> None:
        self._history = history
        self._leaves = lru_cache(_BLOCKS_KEPT)(self._read_leaves)
        self._unstored = lru_cache(_SUBTREES_KEPT)(self._within_a_block)
        self._large = lru_cache(_SUBTREES_KEPT)(self._of_blocks)

    def root(self, start: int, stop: int) -> bytes:
        return (self._large if stop - start >= BLOCK else self._within_a_block)(start, stop)

    def _of_blocks(self, start: int, stop: int) -> bytes:
        size = stop - start
        if size.bit_count() > 1 or size > BLOCKS_IN_A_QUERY * BLOCK:
            middle = start + merkle.split(size)
            return node_hash(self.root(start, middle), self.root(middle, stop))
        stored = stored_roots(self._history, start, stop)
        ends = range(start + BLOCK, stop + 1, BLOCK)
        return block_root(
            [_as_hash(stored.get(end)) or self._unstored(end - BLOCK, end) for end in ends]
        )

    def _within_a_block(self, start: int, stop: int) -> bytes:
        # A subtree of this size never straddles two blocks.
        first = start - start % BLOCK
        leaves = self._leaves(first, min(first + BLOCK, self._history.tip.position))
        return merkle.RunningRoot(leaves[start - first : stop - first]).root

    def _read_leaves(self, after: int, upto: int) -> list[bytes]:
        stop_if_asked()
        return list(map(leaf_hash, self._history.stored(after, upto)))


def _as_hash(stored: object) -> bytes | None:
    is_hash = isinstance(stored, str) and re.fullmatch("[0-9a-f]{64}", stored)
    return bytes.fromhex(str(stored)) if is_hash else None
