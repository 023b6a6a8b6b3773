"""What a bill is asked for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from events import limits
from events.fields import Day, Frozen, Label, Money, Name, Quantity, Text, at_most
from events.messages import InvalidValue
from events.metering import DayRange, Metering
from events.periods import Period
from events.stopping import stop_if_asked


def _distinct(tariffs: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(tariffs)) < len(tariffs):
        raise InvalidValue("tariff_named_twice")
    return tariffs


_Tariffs = Annotated[
    tuple[Text, ...],
    at_most(limits.TARIFFS_IN_A_BILL, at_least=1),
    AfterValidator(_distinct),
]
Settings = Annotated[dict[Text, Text], at_most(limits.ATTRIBUTES_OF_A_CUSTOMER)]


class CustomerChange(Frozen):
    """A change of the customer's tariffs or attributes, from a day on."""

    start: Day = Field(alias="from")
    tariffs: _Tariffs | None = None
    """All of the tariffs from that day on."""
    attributes: Settings = Field(default_factory=dict, alias="set")
    """Those that change; the others keep their values."""


class Service(Frozen):
    """A one-off service, such as a reconnection."""

    component: Name
    day: Day
    count: int = Field(1, ge=1, le=10_000)


class Advance(Frozen):
    """A payment made ahead of the bill, with its VAT."""

    day: Day | None = None
    """When it was paid. Without it, it is a total for the bill's days, which must have one rate."""
    gross: Money
    vat: Money | None = None
    """The VAT that was charged on it, where that is known. Zero if it was not taxed."""
    rate: Quantity | None = None
    """Its rate of VAT, where the records cannot tell it."""
    number: Label | None = None
    """Of the tax document that was issued for it."""

    @model_validator(mode="after")
    def _holds_its_vat(self) -> Self:
        if self.vat is not None and self.vat > self.gross:
            raise InvalidValue("vat_above_advance", vat=self.vat, gross=self.gross)
        return self


@dataclass(frozen=True)
class Phase:
    """Days on which the customer's tariffs and attributes stay the same."""

    period: Period
    tariffs: tuple[str, ...]
    attributes: Mapping[str, str]


class BillRequest(Metering):
    """All the inputs of one bill: the period, the consumption, the tariffs and the customer."""

    tariffs: _Tariffs
    """Each as `party/tariff`. Several make one bill."""
    whole: bool = False
    """Join the levies and the excise that the records attach to the supply."""
    attributes: Settings = Field(default_factory=dict, alias="set")
    changes: Annotated[tuple[CustomerChange, ...], at_most(limits.CHANGES_IN_A_BILL)] = ()
    tariff_since: Day | None = None
    """The day from which the customer has had the first tariffs."""
    contract: DayRange | None = None
    """For charges that are judged over the contract. Without it, that is the calendar year."""
    services: Annotated[tuple[Service, ...], at_most(limits.CHANGES_IN_A_BILL)] = ()
    strict: bool = False
    """Refuse inferred and indicative figures."""
    vat_date: Day | None = None
    """Apply this day's VAT rate to the whole bill."""
    no_vat: bool = False
    """The seller is not registered for VAT, and so charges none."""
    customer: Label | None = None
    """An id of your own. The log cannot forget, so it must not be a name."""
    advances: Annotated[tuple[Advance, ...], at_most(limits.CHANGES_IN_A_BILL)] = ()

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        days = [change.start for change in self.changes]
        for day in days:
            if days.count(day) > 1:
                raise InvalidValue("two_changes_on_one_day", day=day)
        for service in self.services:
            if service.day not in self.period:
                raise InvalidValue(
                    "service_outside_bill", component=service.component, day=service.day
                )
        if self.contract and self.contract.period & self.period != self.period:
            raise InvalidValue("bill_outside_contract")
        if self.no_vat and any(advance.vat or advance.rate for advance in self.advances):
            raise InvalidValue("taxed_advance_without_vat")
        return self

    @property
    def all_tariffs(self) -> list[str]:
        later = (tariff for change in self.changes for tariff in change.tariffs or ())
        return list(dict.fromkeys([*self.tariffs, *later]))

    @property
    def all_settings(self) -> Iterator[tuple[str, str]]:
        yield from self.attributes.items()
        for change in self.changes:
            yield from change.attributes.items()

    def phases(self, period: Period) -> list[Phase]:
        """Cut `period` at the customer's changes.

        A change may lie outside the bill, so that one file can hold a customer's history.
        """
        return [self._phase(days) for days in period.split(c.start for c in self.changes)]

    def phase_on(self, day: date) -> Phase:
        return self._phase(Period(day, day))

    def _phase(self, days: Period) -> Phase:
        stop_if_asked()
        tariffs, attributes = self.tariffs, dict(self.attributes)
        for change in sorted(self.changes, key=lambda change: change.start):
            if change.start <= days.first:
                tariffs = change.tariffs or tariffs
                attributes |= change.attributes
        return Phase(days, tariffs, attributes)
