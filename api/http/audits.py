"""The route that checks a file of invoices. It keeps neither the file nor the result."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from api.http.access import READS_ACCOUNTS, Served
from api.http.problems import GUARDED_RESPONSES, Rejection
from api.http.requests import ExactRoute, bounded
from api.http.streaming import streamed_if_long
from events import limits
from events.messages import Message
from events.refusals import Refusal
from ledger.application import Ledger
from ledger.audit.options import ReportFormat, TypedAuditOptions
from ledger.audit.result import Audit

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=GUARDED_RESPONSES)

_FILE = {"schema": {"type": "string", "format": "binary"}}
_NAME = "invoices"
_MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pdf": "application/pdf",
    "csv": "text/csv",
}


class AuditQuestion(TypedAuditOptions):
    report: ReportFormat | None = None
    """Answer with the report in this format, and not with JSON."""


@router.post(
    "/audits",
    dependencies=READS_ACCOUNTS,
    response_model=Audit,
    openapi_extra={
        "requestBody": {"required": True, "content": {"application/octet-stream": _FILE}}
    },
)
async def audit(
    ledger: Served, question: Annotated[AuditQuestion, Query()], request: Request
) -> Audit | Response:
    """Check a table of invoices, or one invoice in UBL, and say why each wrong one is wrong."""
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise Rejection(415, Message("bare_file_expected"))
    with TemporaryDirectory(dir=request.app.state.settings.folder) as folder:
        with (path := Path(folder, _NAME)).open("wb") as file:
            async for chunk in bounded(request, limits.UPLOAD_BYTES):
                file.write(chunk)
        return await run_in_threadpool(_answer, ledger, path, question)


def _answer(ledger: Ledger, path: Path, question: AuditQuestion) -> Audit | Response:
    from ledger.audit import running  # It brings Polars, which most workers never need.
    from ledger.audit.report.writing import write_report

    try:
        found = running.audit(ledger, [path], question.parsed(), shown_as=[_NAME])
    except Refusal as refusal:
        faults = [replace(fault, file=_NAME) for fault in refusal.faults]
        raise refusal.of(refusal.message, faults, refusal.unlisted) from None
    if not question.report:
        return streamed_if_long(found)
    write_report(found, report := path.with_name(f"audit.{question.report}"))
    headers = {"Content-Disposition": f'attachment; filename="{report.name}"'}
    return Response(report.read_bytes(), media_type=_MEDIA_TYPES[question.report], headers=headers)
