import hashlib
import json
from base64 import b64decode

import pytest

from ledger.proofs import merkle
from tests.conftest import ROOT


def vectors(name):
    path = ROOT.parent / "shared" / "rfc6962" / f"{name}.jsonl"
    if not path.exists():
        pytest.skip(
            "the conformance vectors of transparency-dev/merkle are not beside this checkout"
        )
    for case in map(json.loads, path.read_text().splitlines()):
        yield case, [b64decode(step) for step in case["proof"] or ()]


def test_the_196_conformance_vectors():
    results = [
        (
            c,
            merkle.is_included(
                c["leafIdx"], c["treeSize"], b64decode(c["leafHash"]), path, b64decode(c["root"])
            ),
        )
        for c, path in vectors("inclusion")
    ] + [
        (
            c,
            merkle.is_consistent(
                c["size1"], c["size2"], b64decode(c["root1"]), b64decode(c["root2"]), path
            ),
        )
        for c, path in vectors("consistency")
    ]
    assert len(results) == 196
    assert [case["desc"] for case, holds in results if holds == case["wantErr"]] == []


def root_of(lines):
    """The RFC's definition, apart from the product's code."""
    if len(lines) < 2:
        return hashlib.sha256(b"\0" + lines[0] if lines else b"").digest()
    left = max(2**power for power in range(len(lines)) if 2**power < len(lines))
    return hashlib.sha256(b"\1" + root_of(lines[:left]) + root_of(lines[left:])).digest()


@pytest.mark.parametrize("size", range(1, 20))
def test_every_proof_in_a_small_tree_holds(size):
    lines = [bytes([n]) for n in range(size)]
    leaves, root = [root_of([line]) for line in lines], root_of(lines)

    def subtree(start, stop):
        return merkle.RunningRoot(leaves[start:stop]).root

    assert subtree(0, size) == root
    for n in range(size):
        assert merkle.is_included(n, size, leaves[n], merkle.inclusion_path(n, size, subtree), root)
        path = merkle.consistency_path(n + 1, size, subtree)
        assert merkle.is_consistent(n + 1, size, root_of(lines[: n + 1]), root, path)
