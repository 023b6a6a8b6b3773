"""The evidence file behind a price or a bill, as a download from its page."""

from fastapi import Response

from api.http import proofs
from api.web.page import Page
from ledger.proofs.evidence import Question

FIELD = "download"


def is_asked(page: Page) -> bool:
    """Say whether the address asks for the file. The page's own links must not ask again."""
    return page.typed.get(FIELD) == "evidence" and bool(page.typed.pop(FIELD))


def download(page: Page, question: Question) -> Response:
    evidence = proofs.evidence(page.ledger, question, page.request)
    headers = {"Content-Disposition": 'attachment; filename="evidence.json"'}
    return Response(evidence.model_dump_json(indent=2) + "\n", 200, headers, "application/json")
