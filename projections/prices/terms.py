"""A price in force, with the acts behind it, and what it comes to with and without VAT."""

from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import Any

from events.acts import Amendment, Commodity, PricingAct, Proration, Tax, is_qualified
from events.messages import Message
from events.prices import Key, Price
from events.rules import Rule
from events.units import Measure, Unit
from projections.caching import cached_property
from projections.prices.explanations import explain
from projections.prices.vat import NO_TAX, VatTable


@dataclass(frozen=True)
class Working:
    """How a relative cap came to its limit."""

    net: Fraction
    """The limit, exactly, for one kWh, m³ or month."""
    steps: Message
    sources: tuple["Term", ...]
    """The prices that it was worked out from."""
    assumptions: tuple[Message, ...]


@dataclass(frozen=True)
class Term:
    """One price in force, with the act that it belongs to and the act that set it."""

    key: Key
    price: Price
    base: PricingAct
    set_by: PricingAct | Amendment
    amended_by: tuple[str, ...]
    commodity: Commodity
    proration: Proration | None
    working: Working | None = None
    """Where there is one, `price` only shows its result."""

    def repriced(self, **fields: object) -> "Term":
        """Return the same term, with some fields of its price changed."""
        price = self.price.model_copy(update=fields)
        return replace(self, key=price.key, price=price)

    @cached_property
    def last_worked_out(self) -> dict[str, Any]:
        """What bills last made of it, each with the inputs for which that still holds."""
        return {}

    @cached_property
    def tariff(self) -> str:
        code = self.price.tariff
        return code if is_qualified(code) else f"{self.base.party}/{code}"

    @cached_property
    def rule(self) -> Rule:
        return self.price.charged_by

    @cached_property
    def measure(self) -> Measure:
        return self.price.measure

    @cached_property
    def per_measure(self) -> Fraction:
        """The figure as printed, for one kWh, m³ or month."""
        return self.working.net if self.working else self.price.per_measure

    @cached_property
    def runs_daily(self) -> bool:
        """Whether it accrues with the days, rather than on a period's last day or on request."""
        return not self.rule.period and self.measure is not Measure.ITEM

    @cached_property
    def is_one_off(self) -> bool:
        return not self.rule.period and self.measure is Measure.ITEM

    @cached_property
    def vat_included(self) -> bool:
        is_taxed = self.price.unit is not Unit.MULTIPLE and not self.outside_vat
        return self.base.vat_included and is_taxed and not self.working

    @cached_property
    def outside_vat(self) -> bool:
        return self.key.component in self.base.outside_vat

    def tax_on(self, day: date, vat: VatTable) -> Tax | None:
        """Return the VAT that it bears on a day, if that is on record."""
        return NO_TAX if self.outside_vat else vat.on(self.commodity, day)

    @cached_property
    def own_acts(self) -> tuple[str, ...]:
        return (self.base.number, *self.amended_by)

    @property
    def sources(self) -> tuple["Term", ...]:
        return self.working.sources if self.working else ()

    @cached_property
    def acts(self) -> tuple[str, ...]:
        """Its own acts, and those of the prices that it was worked out from."""
        return tuple(dict.fromkeys(n for term in (self, *self.sources) for n in term.own_acts))

    @property
    def priced_on(self) -> date:
        """The first day of the act that set the figure."""
        return self.set_by.period.first

    @cached_property
    def basis(self) -> Message | None:
        """How the figure is charged, where that is not plain from its unit."""
        return explain(self.price, self.working.steps if self.working else None)

    @property
    def figure(self) -> Message:
        """The price as it is printed, with its unit."""
        return Message("price_with_unit", price=self.price.price, unit=self.price.unit.value)

    @cached_property
    def doubt(self) -> Message | None:
        """Why the figure is uncertain, if it is."""
        if self.price.evidence == "inferred":
            return Message(
                "price_inferred",
                tariff=self.tariff,
                charge=self.key.charge,
                price=self.figure,
                act=self.set_by.number,
                reason=self.price.reason,
            )
        if self.set_by.indicative:
            return Message("prices_indicative", tariff=self.tariff, act=self.set_by.number)
        assumed = self.working.assumptions if self.working else ()
        return next(filter(None, (*assumed, *(source.doubt for source in self.sources))), None)

    def included_tax(self, vat: VatTable) -> Tax | None:
        """The tax inside a price printed with VAT, if its rate is on record."""
        return vat.on(self.commodity, self.priced_on) if self.vat_included else None

    def net(self, vat: VatTable) -> Fraction | None:
        """The exact net price of one kWh, m³ or month; None if the VAT in it is unknown."""
        if not self.vat_included:
            return self.per_measure
        tax = self.included_tax(vat)
        return None if tax is None else self.per_measure / gross_factor(tax)

    @property
    def why_no_net(self) -> Message:
        return Message(
            "included_vat_unknown",
            act=self.set_by.number,
            commodity=self.commodity,
            day=self.priced_on,
        )


@dataclass(frozen=True, slots=True)
class Blank:
    """A key that an act prices on other days, but not on these."""

    key: Key
    reason: Message


def gross_factor(tax: Tax) -> Fraction:
    """Return what a net price is multiplied by to include the tax."""
    percent, per = tax.rate.as_integer_ratio()
    return Fraction(100 * per + percent, 100 * per)
