"""The pages about a tariff's prices: on one day, and through time."""

from contextlib import suppress
from dataclasses import replace

from fastapi import APIRouter, Response

from api.web import chart, evidence, tariff_choice
from api.web.page import Page, RequestedPage
from events.refusals import NoAnswer, Refusal
from ledger.proofs.evidence import PriceAsked
from ledger.queries.questions import CustomerQuestion
from projections.answers.nearest_days import nearest_priced_days

router = APIRouter()


@router.get("/price")
def price_page(page: RequestedPage) -> Response:
    wants_evidence, has_day, file = evidence.is_asked(page), "on" in page.typed, None
    page.typed.setdefault("on", page.today.isoformat())
    with page.catching_refusals(*tariff_choice.FIELDS, "on"):
        if chosen := _tariff_and_settings(page):
            tariff, settings = chosen
            question = page.question(PriceAsked, "on", tariff=tariff, set=settings)
            try:
                page.show(answer=page.ledger.price(tariff, question))
            except NoAnswer:
                _offer_other_days(page, question)
                raise
            file = evidence.download(page, question) if wants_evidence else None
    if page.refusal and page.has("nearest_days") and not has_day:
        page.refusal = replace(page.refusal, status=200)  # The address itself asked for no day.
    return file if file and not page.refusal else page.render("price")


def _offer_other_days(page: Page, question: PriceAsked) -> None:
    with suppress(Refusal):
        history = page.ledger.tariff_history(question.tariff, question)
        page.show(nearest_days=nearest_priced_days(history, question.on), day=question.on)


@router.get("/timeline")
def timeline_page(page: RequestedPage) -> Response:
    with page.catching_refusals(*tariff_choice.FIELDS, "component"):
        if chosen := _tariff_and_settings(page):
            tariff, settings = chosen
            history = page.ledger.tariff_history(
                tariff, page.question(CustomerQuestion, set=settings)
            )
            drawn = chart.chart_of(history, page.typed.get("component"), page.attributes)
            page.show(answer=history, chart=drawn)
    return page.render("timeline")


def _tariff_and_settings(page: Page) -> tuple[str, list[str]] | None:
    """Return the chosen tariff, if any, and the attributes as a question takes them."""
    entry = tariff_choice.chosen_tariff(page)
    view = page.view()
    if not entry:
        return None
    tariff_choice.drop_stale_attributes(page, entry.attributes)
    return entry.tariff, [f"{n}={v}" for n, v in page.settings(view, [entry.tariff]).items()]
