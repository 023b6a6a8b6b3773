"""The routes that give checkpoints and proofs. They show nothing of an account."""

from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Body, Depends, Query, Request
from fastapi.responses import StreamingResponse

from api.http.access import Served
from api.http.problems import RESPONSES
from api.http.requests import ExactRoute
from ledger.proofs.documents import Checkpoint, Consistency, Inclusion
from ledger.proofs.evidence import Evidence, Question, evidence_for
from ledger.proofs.exports import exported
from ledger.proofs.questions import ConsistencyQuestion, InclusionQuestion
from ledger.proofs.signing import Signer
from ledger.proofs.tree import Tree
from ledger.state.as_of import AsRecorded
from ledger.state.view import position_for
from ledger.store.history import PAGE

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=RESPONSES)

_LINES = "application/jsonl"


async def _tree(request: Request) -> Tree:
    tree: Tree = request.app.state.tree
    return tree


ServedTree = Annotated[Tree, Depends(_tree)]


def signed_checkpoint(request: Request, as_of: AsRecorded) -> Checkpoint:
    signer: Signer | None = request.app.state.signer
    made: Checkpoint = request.app.state.tree.checkpoint(as_of)
    return signer.sign(made) if signer else made


@router.get("/checkpoint")
def checkpoint(as_of: Annotated[AsRecorded, Query()], request: Request) -> Checkpoint:
    """The log's size and Merkle root, signed if the server has a key."""
    return signed_checkpoint(request, as_of)


@router.get("/proofs/inclusion")
def inclusion(tree: ServedTree, question: Annotated[InclusionQuestion, Query()]) -> Inclusion:
    """That an event is in the tree."""
    return tree.inclusion(question)


@router.get("/proofs/consistency")
def consistency(tree: ServedTree, question: Annotated[ConsistencyQuestion, Query()]) -> Consistency:
    """That the tree only adds to an older one."""
    return tree.consistency(question)


@router.post("/evidence")
def evidence(ledger: Served, question: Annotated[Question, Body()], request: Request) -> Evidence:
    """A price or a bill with the acts behind it and their proofs, for `verify-evidence`."""
    position = position_for(ledger.log, question)
    anchor = signed_checkpoint(request, AsRecorded(position=position))
    return evidence_for(ledger, question, position, anchor, request.app.state.tree)


@router.get("/export", response_class=StreamingResponse, responses={200: {"content": {_LINES: {}}}})
def export(ledger: Served, as_of: Annotated[AsRecorded, Query()]) -> StreamingResponse:
    """The public export: one event a line, with account events reduced to their hashes."""
    lines = exported(ledger.log, position_for(ledger.log, as_of), public=True)
    pages = iter(lambda: b"".join(line for line, _ in islice(lines, PAGE)), b"")
    return StreamingResponse(pages, media_type=_LINES)
