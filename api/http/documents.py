"""The route that renders an invoice or a note. It needs a token."""

from fastapi import APIRouter, Response

from api.http.access import READS_ACCOUNTS, Served
from api.http.problems import GUARDED_RESPONSES
from api.http.requests import ExactRoute
from api.messages.documents import DocumentWording
from ledger.documents.formats import file_name
from ledger.documents.options import FormatName
from ledger.documents.single import DocumentQuestion, render_document

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=GUARDED_RESPONSES)

_MEDIA_TYPES: dict[FormatName, str] = {"pdf": "application/pdf", "ubl": "application/xml"}
_FILE = {"schema": {"type": "string", "format": "binary"}}


class DocumentToRender(DocumentWording, DocumentQuestion):
    """A bill or a note, and the parties to name on it."""


@router.post(
    "/renderings",
    dependencies=READS_ACCOUNTS,
    response_class=Response,
    responses={200: {"content": dict.fromkeys(_MEDIA_TYPES.values(), _FILE)}},
)
def render(ledger: Served, asked: DocumentToRender) -> Response:
    """An issued bill or a note as a PDF or as UBL. The names are neither recorded nor logged."""
    content = render_document(ledger, asked, asked.translator)
    headers = {
        "Content-Disposition": f'attachment; filename="{file_name(asked.number, asked.format)}"',
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
    }
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[asked.format])
