"""The public routes. Each returns the object that the command line prints with `--json`."""

from typing import Annotated

from fastapi import APIRouter, Query

from api.http.access import Served
from api.http.problems import RESPONSES
from api.http.requests import ExactRoute
from ledger.application import Feed
from ledger.questions import (
    AsOf,
    CustomerQuestion,
    DiffQuestion,
    FeedQuestion,
    ListQuestion,
    PriceQuestion,
    Quote,
)
from projections.answers.act_history import ActHistory
from projections.answers.acts import ActList
from projections.answers.catalogue import Catalogue
from projections.answers.check import Report
from projections.answers.diff import Diff
from projections.answers.price import PriceAnswer
from projections.answers.tariff_history import TariffHistory
from projections.bills.bill import Bill

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=RESPONSES)


@router.get("/tariffs")
def tariffs(ledger: Served, question: Annotated[ListQuestion, Query()]) -> Catalogue:
    """The tariffs, and what a bill for each needs."""
    return ledger.tariffs(question)


@router.get("/tariffs/{party}/{tariff}/price")
def price(
    ledger: Served, party: str, tariff: str, question: Annotated[PriceQuestion, Query()]
) -> PriceAnswer:
    """The price on a day, and the acts behind it."""
    return ledger.price(f"{party}/{tariff}", question)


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


@router.post("/quotes")
def quote(ledger: Served, question: Quote) -> Bill:
    """Compute a bill. Nothing is stored."""
    return ledger.bill(question)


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
def events(ledger: Served, question: Annotated[FeedQuestion, Query()]) -> Feed:
    """The log, in order and in whole commits."""
    return ledger.feed(question)
