"""The page with the ledger's checkpoint, its latest commits and the findings of `check`."""

from fastapi import APIRouter, Response

from api.http.proofs import signed_checkpoint
from api.web.page import RequestedPage
from ledger.queries.feed import recent_commits
from ledger.queries.questions import ListQuestion
from ledger.state.as_of import AsRecorded

router = APIRouter()

_COMMITS_SHOWN = 20


@router.get("/log")
def log_page(page: RequestedPage) -> Response:
    with page.catching_refusals():
        position = page.view().position
        page.show(
            commits=recent_commits(page.ledger.log, position, _COMMITS_SHOWN),
            checkpoint=signed_checkpoint(page.request, AsRecorded(position=position)),
            answer=page.ledger.check(page.question(ListQuestion)),
        )
    return page.render("log")
