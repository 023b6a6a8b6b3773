"""The pages about acts."""

from fastapi import APIRouter, Response

from api.web import tariff_choice
from api.web.page import RequestedPage
from ledger.queries.overview import party_names
from ledger.queries.questions import ListQuestion
from ledger.state.as_of import AsOf

router = APIRouter()


@router.get("/acts")
def acts_page(page: RequestedPage) -> Response:
    with page.catching_refusals("party"):
        page.show(parties=(parties := party_names(tariff_choice.view_of_choices(page))))
        party = page.typed.get("party", next(iter(parties), None))
        page.view()
        page.show(party=party, answer=page.ledger.acts(page.question(ListQuestion, party=party)))
    return page.render("acts")


@router.get("/acts/{name:path}")
def act_page(page: RequestedPage, name: str) -> Response:
    with page.catching_refusals("of"):
        # A bill's line cites bare numbers: mostly its supplier's, but also caps and series.
        if name in page.view().register(party := page.typed.get("of", "")).records:
            name = f"{party}/{name}"
        history = page.ledger.act_history(name, page.question(AsOf))
        page.show(answer=history, party_name=page.view().register(history.act.party).party.name)
    return page.render("act")
