"""The pages about prices and acts."""

from fastapi import APIRouter, Response

from api.web import chart, tariff_choice
from api.web.page import Page, RequestedPage
from ledger.queries.questions import CustomerQuestion, ListQuestion, PriceQuestion
from ledger.state.as_of import AsOf

router = APIRouter()


@router.get("/")
def price_page(page: RequestedPage) -> Response:
    with page.catching_refusals(*tariff_choice.FIELDS, "on"):
        if (chosen := _tariff_and_settings(page)) and "on" in page.typed:
            tariff, settings = chosen
            question = page.question(PriceQuestion, "on", set=settings)
            page.show(answer=page.ledger.price(tariff, question))
    return page.render("price")


@router.get("/timeline")
def timeline_page(page: RequestedPage) -> Response:
    with page.catching_refusals(*tariff_choice.FIELDS, "component"):
        if chosen := _tariff_and_settings(page):
            tariff, settings = chosen
            history = page.ledger.tariff_history(
                tariff, page.question(CustomerQuestion, set=settings)
            )
            page.show(answer=history, chart=chart.chart_of(history, page.typed.get("component")))
    return page.render("timeline")


def _tariff_and_settings(page: Page) -> tuple[str, list[str]] | None:
    """Return the chosen tariff, if any, and the attributes as a question takes them."""
    tariffs = [entry.tariff for entry in tariff_choice.chosen_tariffs(page)]
    view = page.view()
    if not tariffs:
        return None
    return tariffs[0], [f"{name}={v}" for name, v in page.settings(view, tariffs).items()]


@router.get("/acts")
def acts_page(page: RequestedPage) -> Response:
    with page.catching_refusals("party"):
        page.show(parties=tariff_choice.view_of_choices(page).parties)
        first = next(iter(page.view().parties), None)
        party = page.typed.get("party", first)
        page.show(party=party, answer=page.ledger.acts(page.question(ListQuestion, party=party)))
    return page.render("acts")


@router.get("/acts/{name:path}")
def act_page(page: RequestedPage, name: str) -> Response:
    with page.catching_refusals("of"):
        # A bill's line cites bare numbers: mostly its supplier's, but also caps and series.
        if name in page.view().register(party := page.typed.get("of", "")).records:
            name = f"{party}/{name}"
        page.show(answer=page.ledger.act_history(name, page.question(AsOf)))
    return page.render("act")
