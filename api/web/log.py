"""The pages about the ledger itself: its log and checks, and its API."""

import json

from fastapi import APIRouter, Response

from api.http.proofs import signed_checkpoint
from api.web.page import Viewed
from ledger.queries.feed import recent_commits
from ledger.queries.questions import ListQuestion
from ledger.state.as_of import AsRecorded

router = APIRouter()

_COMMITS_SHOWN = 20


@router.get("/log")
def log_page(page: Viewed) -> Response:
    with page.answering():
        position = page.view().position
        page.show(
            commits=recent_commits(page.ledger.log, position, _COMMITS_SHOWN),
            checkpoint=signed_checkpoint(page.request, AsRecorded(position=position)),
            answer=page.ledger.check(page.ask(ListQuestion)),
        )
    return page.render("log")


@router.get("/docs")
def api_page(page: Viewed) -> Response:
    page.show(
        document=page.request.app.openapi(),
        pretty=lambda value: json.dumps(value, indent=2, ensure_ascii=False),
    )
    return page.render("api")
