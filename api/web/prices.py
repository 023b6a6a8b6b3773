"""The pages about prices and acts."""

from fastapi import APIRouter, Response

from api.web import chart, choosing
from api.web.page import Page, Viewed
from ledger.queries.questions import CustomerQuestion, ListQuestion, PriceQuestion
from ledger.state.as_of import AsOf

router = APIRouter()


@router.get("/")
def price_page(page: Viewed) -> Response:
    with page.answering(*choosing.FIELDS, "on"):
        if (chosen := _chosen(page)) and "on" in page.typed:
            tariff, settings = chosen
            question = page.ask(PriceQuestion, "on", set=settings)
            page.show(answer=page.ledger.price(tariff, question))
    return page.render("price")


@router.get("/timeline")
def timeline_page(page: Viewed) -> Response:
    with page.answering(*choosing.FIELDS, "component"):
        if chosen := _chosen(page):
            tariff, settings = chosen
            history = page.ledger.tariff_history(tariff, page.ask(CustomerQuestion, set=settings))
            page.show(answer=history, chart=chart.drawn(history, page.typed.get("component")))
    return page.render("timeline")


def _chosen(page: Page) -> tuple[str, list[str]] | None:
    """The tariff, and the attributes as a question takes them."""
    tariffs = [entry.tariff for entry in choosing.chosen_tariffs(page)]
    view = page.view()
    if not tariffs:
        return None
    return tariffs[0], [f"{name}={v}" for name, v in page.settings(view, tariffs).items()]


@router.get("/acts")
def acts_page(page: Viewed) -> Response:
    with page.answering("party"):
        page.show(parties=choosing.choices(page).parties)
        first = next(iter(page.view().parties), None)
        party = page.typed.get("party", first)
        page.show(party=party, answer=page.ledger.acts(page.ask(ListQuestion, party=party)))
    return page.render("acts")


@router.get("/acts/{name:path}")
def act_page(page: Viewed, name: str) -> Response:
    with page.answering("of"):
        # A bill's line cites bare numbers: mostly its supplier's, but also caps and series.
        if name in page.view().register(party := page.typed.get("of", "")).records:
            name = f"{party}/{name}"
        page.show(answer=page.ledger.act_history(name, page.ask(AsOf)))
    return page.render("act")
