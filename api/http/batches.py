"""Many prices or quotes in one request, all at one position. An item fails on its own."""

from collections.abc import Callable, Sequence
from typing import Annotated, Generic, TypeVar

from fastapi import APIRouter
from pydantic import BaseModel, Field, SkipValidation, ValidationError

from api.http.access import Served
from api.http.problems import RESPONSES
from api.http.requests import ExactRoute
from api.messages.problems import Problem, problem_of_invalid, problem_of_refusal
from events import limits
from events.faults import errors_of
from events.fields import Day, Frozen, Text
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import BillRequest, Settings
from events.stopping import stop_if_asked
from ledger.queries import asking
from ledger.state.as_of import AsOf
from projections.answers.price import PriceAnswer
from projections.bills.bill import Bill

router = APIRouter(prefix="/v1/batch", route_class=ExactRoute, responses=RESPONSES)

Item = TypeVar("Item", bound=BaseModel)
Answer = TypeVar("Answer", PriceAnswer, Bill)

_FEW_ENOUGH = Field(max_length=limits.ITEMS_IN_A_BATCH)


class PriceItem(Frozen):
    tariff: Text
    on: Day
    attributes: Settings = Field(default_factory=dict, alias="set")
    strict: bool = False


class PriceBatch(AsOf):
    items: Annotated[list[SkipValidation[PriceItem]], _FEW_ENOUGH]


class QuoteBatch(AsOf):
    items: Annotated[list[SkipValidation[BillRequest]], _FEW_ENOUGH]


class Result(Frozen, Generic[Answer]):
    """It has exactly one of the two."""

    answer: Answer | None
    error: Problem | None


class Results(Frozen, Generic[Answer]):
    position: int
    items: list[Result[Answer]]
    """In the order asked."""


@router.post("/prices")
def prices(ledger: Served, batch: PriceBatch) -> Results[PriceAnswer]:
    """Many prices at one position."""
    view = ledger.view(batch)

    def price(item: PriceItem) -> PriceAnswer:
        return asking.price_for(view, item.tariff, item.on, item.attributes, item.strict)

    items = _each(batch.items, PriceItem, price)
    return Results[PriceAnswer].model_validate({"position": view.position, "items": items})


@router.post("/quotes")
def quotes(ledger: Served, batch: QuoteBatch) -> Results[Bill]:
    """Many bills at one position. Nothing is stored."""
    view = ledger.view(batch)
    items = _each(batch.items, BillRequest, lambda request: asking.bill(view, request))
    return Results[Bill].model_validate({"position": view.position, "items": items})


def _each(
    items: Sequence[object], model: type[Item], answer: Callable[[Item], object]
) -> list[dict[str, object]]:
    def result(item: object) -> dict[str, object]:
        stop_if_asked()
        try:
            return {"answer": answer(model.model_validate(item)), "error": None}
        except ValidationError as invalid:
            return {"answer": None, "error": problem_of_invalid(errors_of(invalid))}
        except (BadInput, Conflict, NoAnswer) as refusal:
            return {"answer": None, "error": problem_of_refusal(refusal)}

    return list(map(result, items))
