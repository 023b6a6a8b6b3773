"""The public routes. Each returns the object that the command line prints with `--json`."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from api.http.access import Served
from api.http.known_laws import LawAsked, LawRead
from api.http.price_bodies import PriceAsked, price_body
from api.http.problems import RESPONSES
from api.http.requests import ExactRoute
from api.http.shortcuts import PRICE_ROUTE, QUOTE_ROUTE, PriceParsed
from ledger.application import Ledger
from ledger.output.results import csv_of
from ledger.queries.asking import bill_from
from ledger.queries.feed import Feed
from ledger.queries.questions import (
    CustomerQuestion,
    DiffQuestion,
    FeedQuestion,
    ListQuestion,
    PriceQuestion,
    Quote,
    RangeQuestion,
)
from ledger.state import names
from ledger.state.as_of import AsOf
from projections.answers.act_history import ActHistory
from projections.answers.acts import ActList
from projections.answers.catalogue import Catalogue
from projections.answers.check import Report
from projections.answers.diff import Diff
from projections.answers.price import PriceAnswer
from projections.answers.schedule import COLUMNS, TariffSchedule
from projections.answers.tariff_history import TariffHistory
from projections.bills.bill import Bill
from projections.prices.law import Law

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=RESPONSES)


@router.get("/tariffs")
def tariffs(ledger: Served, question: Annotated[ListQuestion, Query()]) -> Catalogue:
    """The tariffs, and what a bill for each needs."""
    return ledger.tariffs(question)


class ScheduleQuery(RangeQuestion):
    format: Literal["json", "csv"] = "json"


class FeedQuery(FeedQuestion):
    wait: int = Field(0, ge=0, le=60)
    """With nothing after `after`, wait up to this many seconds for the next commit."""


def _law_for(request: Request, ledger: Ledger, tariffs: list[str], as_of: AsOf) -> Law:
    """Read the law for a question, and leave it in the scope for the short cuts."""
    view = ledger.view(as_of)
    law = names.law_for(view, tariffs)
    asked = LawAsked.of(tariffs, as_of)
    request.scope["law_read"] = LawRead(ledger.log.history, asked, law, view.issue_days(law))
    return law


@router.get(PRICE_ROUTE.removeprefix("/v1"), response_model=PriceAnswer)
def price(
    ledger: Served,
    party: str,
    tariff: str,
    question: Annotated[PriceQuestion, Query()],
    request: Request,
) -> Response:
    """The price on a day, and the acts behind it."""
    asked = PriceAsked(f"{party}/{tariff}", tuple(question.attributes.items()), question.strict)
    law = _law_for(request, ledger, [asked.tariff], question)
    request.scope["price_parsed"] = PriceParsed(
        LawAsked.of([asked.tariff], question), asked, question.issued_by
    )
    body = price_body(ledger.log.history, law, asked, question.on, question.issued_by)
    return Response(body, media_type="application/json")


@router.get(
    "/tariffs/{party}/{tariff}/schedule",
    response_model=TariffSchedule,
    responses={200: {"content": {"text/csv": {"schema": {"type": "string"}}}}},
)
def schedule(
    ledger: Served, party: str, tariff: str, question: Annotated[ScheduleQuery, Query()]
) -> TariffSchedule | Response:
    """All prices over a range of days, as JSON or CSV."""
    found = ledger.schedule(f"{party}/{tariff}", question)
    if question.format == "csv":
        return Response(csv_of(found.rows(), COLUMNS), media_type="text/csv")
    return found


@router.get("/tariffs/{party}/{tariff}/history")
def history(
    ledger: Served, party: str, tariff: str, question: Annotated[CustomerQuestion, Query()]
) -> TariffHistory:
    """Each run of days with its prices, or the reason that it has none."""
    return ledger.tariff_history(f"{party}/{tariff}", question)


@router.get("/diff")
def diff(ledger: Served, question: Annotated[DiffQuestion, Query()]) -> Diff:
    """Compare two days (`from`, `to`) or two positions (`on`, `before`)."""
    return ledger.diff(question)


@router.post(QUOTE_ROUTE.removeprefix("/v1"))
def quote(ledger: Served, question: Quote, request: Request) -> Bill:
    """Compute a bill. Nothing is stored."""
    return bill_from(_law_for(request, ledger, question.all_tariffs, question), question)


@router.get("/acts")
def acts(ledger: Served, question: Annotated[ListQuestion, Query()]) -> ActList:
    """The acts, with their status and lineage."""
    return ledger.acts(question)


@router.get("/acts/{party}/{number:path}")
def act(ledger: Served, party: str, number: str, question: Annotated[AsOf, Query()]) -> ActHistory:
    """One act's content and timeline. The slashes in its number need no escaping."""
    return ledger.act_history(f"{party}/{number}", question)


@router.get("/check")
def check(ledger: Served, question: Annotated[ListQuestion, Query()]) -> Report:
    """What is wrong or weak in the records."""
    return ledger.check(question)


@router.get("/events")
async def events(ledger: Served, question: Annotated[FeedQuery, Query()], request: Request) -> Feed:
    """The log in order, with the tariffs and days that each commit changed."""
    head, budget = request.app.state.head, request.state.budget
    await head.wait_past(question.after, question.wait, lambda: budget.has_client)
    return await run_in_threadpool(ledger.feed, question)
