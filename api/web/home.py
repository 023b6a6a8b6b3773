"""The first page, and the search."""

from fastapi import APIRouter, Response

from api.messages.words import current
from api.web.page import RequestedPage
from api.web.prices import price_page
from ledger.queries.overview import overview
from ledger.queries.search import search

router = APIRouter()


@router.get("/")
def home_page(page: RequestedPage) -> Response:
    if page.typed.keys() & {"party", "tariff", "on"}:
        return price_page(page)  # Links that are already in reports have a price here.
    with page.catching_refusals():
        page.show(overview=overview(page.view()))
    return page.render("home")


@router.get("/search")
def search_page(page: RequestedPage) -> Response:
    words = current()
    with page.catching_refusals("q"):
        if text := page.typed.get("q"):
            page.show(found=search(page.view(), text, lambda each: words.term(words.prose(each))))
    return page.render("search")
