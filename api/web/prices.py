"""The pages about prices and acts."""

from fastapi import APIRouter, Response

from api.web import chart, choosing
from api.web.page import Viewed
from ledger.questions import AsOf, CustomerQuestion, ListQuestion, PriceQuestion

router = APIRouter()


@router.get("/")
def price_page(page: Viewed) -> Response:
    with page.answering(*choosing.FIELDS, "on"):
        entry = choosing.chosen_tariff(page)
        page.snapshot()
        if entry and "on" in page.typed:
            question = page.ask(PriceQuestion, "on", set=page.settings)
            page.show(answer=page.ledger.price(entry.tariff, question))
    return page.render("price")


@router.get("/timeline")
def timeline_page(page: Viewed) -> Response:
    with page.answering(*choosing.FIELDS, "component"):
        entry = choosing.chosen_tariff(page)
        page.snapshot()
        if entry:
            question = page.ask(CustomerQuestion, set=page.settings)
            history = page.ledger.tariff_history(entry.tariff, question)
            page.show(answer=history, chart=chart.drawn(history, page.typed.get("component")))
    return page.render("timeline")


@router.get("/acts")
def acts_page(page: Viewed) -> Response:
    with page.answering("party"):
        page.show(parties=page.ledger.snapshot(AsOf()).parties)
        first = next(iter(page.snapshot().parties), None)
        party = page.typed.get("party", first)
        page.show(party=party, answer=page.ledger.acts(page.ask(ListQuestion, party=party)))
    return page.render("acts")


@router.get("/acts/{name:path}")
def act_page(page: Viewed, name: str) -> Response:
    with page.answering("of"):
        # A bill's line cites bare numbers: mostly its supplier's, but also caps and series.
        if name in page.snapshot().register(party := page.typed.get("of", "")).records:
            name = f"{party}/{name}"
        page.show(answer=page.ledger.act_history(name, page.ask(AsOf)))
    return page.render("act")
