"""The routes that give checkpoints and proofs. They show hashes only, so they are public."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request

from api.http.problems import RESPONSES
from api.http.requests import ExactRoute
from ledger.proofs.documents import Checkpoint, Consistency, Inclusion
from ledger.proofs.signing import Signer
from ledger.proofs.tree import Tree
from ledger.questions import AsRecorded, ConsistencyQuestion, InclusionQuestion

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=RESPONSES)


async def _tree(request: Request) -> Tree:
    tree: Tree = request.app.state.tree
    return tree


ServedTree = Annotated[Tree, Depends(_tree)]


@router.get("/checkpoint")
def checkpoint(
    tree: ServedTree, as_of: Annotated[AsRecorded, Query()], request: Request
) -> Checkpoint:
    """The log's size and Merkle root, signed if the server has a key."""
    signer: Signer | None = request.app.state.signer
    made = tree.checkpoint(as_of)
    return signer.sign(made) if signer else made


@router.get("/proofs/inclusion")
def inclusion(tree: ServedTree, question: Annotated[InclusionQuestion, Query()]) -> Inclusion:
    """That an event is in the tree."""
    return tree.inclusion(question)


@router.get("/proofs/consistency")
def consistency(tree: ServedTree, question: Annotated[ConsistencyQuestion, Query()]) -> Consistency:
    """That the tree only adds to an older one."""
    return tree.consistency(question)
