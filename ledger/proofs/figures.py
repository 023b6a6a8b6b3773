"""The parts of a saved answer that every release must reproduce: its figures and its acts.

Sentences are left out, since they differ by release and by language. So are their codes and
parameters, and the arithmetic's version. A field that is added here needs a default, because older
evidence files lack it.
"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from pydantic import BaseModel, ConfigDict, Field
from pydantic_core import to_json

from events.conditions import Condition
from events.faults import FieldPath, field_name
from events.fields import Day, Number
from events.messages import Message, Param
from events.quoting import quoted
from events.rules import Rule
from projections.bills.bill import ARITHMETIC


class _SavedPart(BaseModel):
    model_config = ConfigDict(extra="ignore", serialize_by_alias=True, defer_build=True)


class _SavedDays(_SavedPart):
    start: Day | None = Field(alias="from")
    end: Day | None = Field(alias="to")


class _SavedCharge(_SavedDays):
    tariff: str
    component: str


class _SavedLine(_SavedCharge):
    band: str | None
    quantity: Number
    quantity_unit: str
    price: Number
    unit: str
    amount: Number
    vat_rate: Number
    vat_included: bool
    outside_vat: bool = False
    acts: list[str]


class _SavedTax(_SavedPart):
    rate: Number
    net: Number
    vat: Number
    acts: list[str]


class _SavedAdvance(_SavedPart):
    day: Day | None
    rate: Number
    net: Number
    vat: Number
    gross: Number


class _SavedAnswer(_SavedPart):
    position: int
    issued_by: Day | None
    hypothetical: bool


class BillFigures(_SavedAnswer, _SavedDays):
    vat_date: Day | None
    lines: list[_SavedLine]
    taxes: list[_SavedTax]
    not_judged: list[_SavedCharge]
    uncertain: bool
    net: Number
    vat: Number
    gross: Number
    advance_lines: list[_SavedAdvance] = Field([])


class _SavedFigure(_SavedPart):
    price: Number
    unit: str
    vat_included: bool
    net: Number | None
    gross: Number | None
    act: str
    amended_by: list[str]
    set_by: str
    evidence: str
    indicative: bool


class _SavedPrice(_SavedFigure):
    component: str
    band: str | None
    when: dict[str, Condition]
    rule: Rule | None
    optional: bool
    vat_rate: Number | None
    listed: _SavedFigure | None
    approved: _SavedFigure | None
    capped: bool


class _SavedEnding(_SavedPart):
    by: str
    how: str
    issued: Day | None
    effective: Day | None


class _SavedAct(_SavedDays):
    party: str
    number: str
    kind: str
    issued: Day | None
    status: str
    in_force: list[_SavedDays]
    ended: _SavedEnding | None
    cited_only: bool
    target: str | None
    replaces: list[str]
    under: list[str]
    amended_by: list[str]
    corrections: int


class PriceFigures(_SavedAnswer):
    tariff: str
    on: Day
    prices: list[_SavedPrice]
    acts: list[_SavedAct]


def other_arithmetic(version: object) -> Message:
    """Say that the figures which differ were saved under another `version` of the arithmetic."""
    saved = version if type(version) is int else quoted(version)
    return Message("saved_under_other_arithmetic", saved=saved, current=ARITHMETIC)


def differences(saved: BaseModel, now: BaseModel) -> list[Message]:
    """Name each field of `saved` that `now` has otherwise. Those that `saved` lacks are skipped."""
    return list(_differences(saved, now, ()))


def _differences(saved: object, now: object, path: FieldPath) -> Iterator[Message]:
    if isinstance(saved, BaseModel) and type(saved) is type(now):
        for name, field in type(saved).model_fields.items():
            if name in saved.model_fields_set:
                here = (*path, field.alias or name)
                yield from _differences(getattr(saved, name), getattr(now, name), here)
    elif isinstance(saved, list | tuple) and isinstance(now, list | tuple):
        if len(saved) != len(now):
            yield Message(
                "entry_count_differs", field=field_name(path), count=len(now), saved=len(saved)
            )
            return
        for place, pair in enumerate(zip(saved, now, strict=True)):
            yield from _differences(*pair, (*path, place))
    elif saved != now:
        yield Message("field_differs", field=field_name(path), now=_param(now), saved=_param(saved))


def _param(value: object) -> Param:
    """Keep a text, a number or a day as it is, and spell anything else as the file does."""
    if isinstance(value, str | int | Decimal | date) and not isinstance(value, bool):
        return value
    return to_json(value).decode()
