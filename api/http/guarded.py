"""The routes that need a token to record acts, verify the store or re-bill a file."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import FileResponse
from pydantic import Field, SkipValidation
from starlette.concurrency import run_in_threadpool

from api.http.access import READS_ACCOUNTS, Served, holder_of, may_read_accounts
from api.http.problems import GUARDED_RESPONSES, Rejection
from api.http.requests import ExactRoute, bounded
from api.http.streaming import streamed_if_long
from api.http.uploads import Download, KeptResults, Upload
from events import limits
from events.fields import Frozen
from events.messages import Message
from ledger.bulk.options import RebillOptions
from ledger.bulk.summary import RebillSummary
from ledger.intake.act_files import ActFile, Revision, Submission
from ledger.proofs import verification
from ledger.proofs.audit import Verification
from ledger.proofs.evidence import Question, answer_to
from ledger.proofs.findings import Trust
from ledger.recording.options import RecordOptions
from ledger.recording.receipts import Receipt
from projections.answers.price import PriceAnswer
from projections.bills.bill import Bill

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=GUARDED_RESPONSES)

ActWriter = Annotated[str, Depends(holder_of("acts:write"))]

_FILE = {"schema": {"type": "string", "format": "binary"}}
_ACT_FILE = {"schema": {"$ref": "#/components/schemas/ActFile"}}
_TAKES_ACT_FILE: dict[str, Any] = {
    "requestBody": {
        "required": True,
        "content": {"application/json": _ACT_FILE, "application/octet-stream": _FILE},
        "description": "An act file as JSON, or the bytes of one in YAML, under any media type.",
    }
}


class WhatIf(Frozen):
    supposed: SkipValidation[ActFile] = Field(alias="with")
    question: Question


@router.post(
    "/acts",
    status_code=201,
    response_model=Receipt,
    responses={200: {"model": Receipt, "description": "A dry run, or nothing was new."}},
    openapi_extra=_TAKES_ACT_FILE,
)
async def record(
    ledger: Served,
    author: ActWriter,
    sees_accounts: Annotated[bool, Depends(may_read_accounts)],
    options: Annotated[RecordOptions, Query()],
    request: Request,
    response: Response,
) -> Receipt | Response:
    """Record an act file in one commit. Sending it again is safe: it then changes nothing."""
    body = await request.body()

    def recorded() -> Receipt:
        submission = Submission(Revision(options.correct) if options.correct else None)
        submission.add_bytes("body", body, options.series)
        return ledger.record(
            submission,
            author,
            dry_run=options.dry_run,
            expected=options.expected_position,
            sees_accounts=sees_accounts,
        )

    receipt = await run_in_threadpool(recorded)
    if receipt.dry_run or not receipt.events:
        response.status_code = 200
    return streamed_if_long(receipt)


@router.get("/verification", dependencies=READS_ACCOUNTS)
def verify(ledger: Served, _: Annotated[Frozen, Query()]) -> Verification:
    """The server's own check of its store. An outsider checks an export instead."""
    return verification.verify(ledger.log, Trust())


@router.post("/what-if")
def what_if(ledger: Served, _: ActWriter, asked: WhatIf) -> PriceAnswer | Bill:
    """A price or a bill as if an act file were recorded. Nothing is."""
    (submission := Submission()).add_value("with", asked.supposed)
    return answer_to(ledger.view(asked.question, submission), asked.question)


@router.post(
    "/rebills",
    dependencies=READS_ACCOUNTS,
    openapi_extra={
        "requestBody": {"required": True, "content": {"application/octet-stream": _FILE}}
    },
)
async def rebill(
    ledger: Served, options: Annotated[RebillOptions, Query()], request: Request
) -> RebillSummary:
    """Bill a usage file. `out` is where to fetch the result, and `rejects.csv` lies beside it."""
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise Rejection(415, Message("bare_file_expected"))
    with Upload(request) as upload:
        await upload.receive(bounded(request, limits.UPLOAD_BYTES))
        return await run_in_threadpool(upload.bill, ledger, options)


@router.get(
    "/rebills/{run}/{name}",
    response_class=FileResponse,
    responses={200: {"content": {"*/*": _FILE}}},
)
def download(run: str, name: Download, request: Request) -> FileResponse:
    """A file of a re-billing. The run's id cannot be guessed, and stands in for a token."""
    return KeptResults(request).download(run, name)
