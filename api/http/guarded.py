"""The routes that write, or that concern customers' accounts."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from api.http.access import Served, holder_of
from api.http.problems import GUARDED_RESPONSES
from api.http.requests import ExactRoute
from events.fields import Label
from ledger.accounts import issuing, reports, settling
from ledger.accounts.counter import IssueOptions
from ledger.application import Receipt
from ledger.intake.act_files import Revision, Submission
from ledger.questions import AsRecorded, Quote, RecordOptions
from projections.answers.impact import Impact
from projections.answers.statement import Statement

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=GUARDED_RESPONSES)

ActWriter = Annotated[str, Depends(holder_of("acts:write"))]
AccountWriter = Annotated[str, Depends(holder_of("accounts:write"))]
_READS_ACCOUNTS = [Depends(holder_of("accounts:read"))]

_ACT_FILE = {"schema": {"$ref": "#/components/schemas/ActFile"}}
_TAKES_ACT_FILE: dict[str, Any] = {
    "requestBody": {
        "required": True,
        "content": {"application/json": _ACT_FILE, "application/yaml": _ACT_FILE},
    }
}


class BillToIssue(Quote, issuing.SingleIssue):
    """A quote, and whose bill it is."""


class BillToCancel(IssueOptions):
    bill: Label


@router.post(
    "/acts",
    status_code=201,
    responses={200: {"model": Receipt, "description": "A dry run, or nothing was new."}},
    openapi_extra=_TAKES_ACT_FILE,
)
async def record(
    ledger: Served,
    author: ActWriter,
    options: Annotated[RecordOptions, Query()],
    request: Request,
    response: Response,
) -> Receipt:
    """Record an act file in one commit. Sending it again is safe: it then changes nothing."""
    body = await request.body()

    def recorded() -> Receipt:
        submission = Submission(Revision(options.correct) if options.correct else None)
        submission.add_bytes("body", body, options.series)
        return ledger.record(
            submission, author, dry_run=options.dry_run, expected=options.expected_position
        )

    receipt = await run_in_threadpool(recorded)
    if receipt.dry_run or not receipt.events:
        response.status_code = 200
    return receipt


@router.post("/bills")
def issue(ledger: Served, author: AccountWriter, bill: BillToIssue) -> issuing.IssuedBill:
    """Issue a bill, or correct one's inputs. Sending it again is safe."""
    return issuing.issue(ledger, bill, bill, author)


@router.post("/cancellations")
def cancel(ledger: Served, author: AccountWriter, asked: BillToCancel) -> issuing.Cancellation:
    """Cancel a bill. The next settlement credits it."""
    return issuing.cancel(ledger, asked.bill, asked, author)


@router.post("/settlements")
def settle(
    ledger: Served, author: AccountWriter, options: settling.SettleOptions
) -> settling.Settlement:
    """Record a note for each bill that later acts or inputs changed."""
    return settling.settle(ledger, options, author)


@router.get("/statements/{supply_point:path}", dependencies=_READS_ACCOUNTS)
def statement(
    ledger: Served, supply_point: str, as_of: Annotated[AsRecorded, Query()]
) -> Statement:
    """A supply point's bills, notes and balance."""
    return reports.statement_of(ledger, supply_point, as_of)


@router.get("/impact/{party}/{number:path}", dependencies=_READS_ACCOUNTS)
def impact(
    ledger: Served, party: str, number: str, as_of: Annotated[AsRecorded, Query()]
) -> Impact:
    """The tariffs, days and issued bills that an act touches."""
    return reports.impact_of(ledger, f"{party}/{number}", as_of)
