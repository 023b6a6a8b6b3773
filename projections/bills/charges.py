"""A charge, which is exact, and the bill line that shows it, rounded to the cent."""

from dataclasses import dataclass, field
from fractions import Fraction

from events.acts import Tax
from events.bills import Line
from events.numbers import cents, shortest
from events.periods import Period
from events.units import Measure
from projections.prices.terms import Term


@dataclass
class Charge:
    """An exact price and quantity for a run of days, before any rounding."""

    terms: list[Term]
    """Every price behind it. The line shows the digits and the unit of the first."""
    period: Period
    price: Fraction
    """Of one kWh, m³, month or item."""
    vat_included: bool
    taxes: list[Tax]
    quantity: Fraction = Fraction(1)
    """In the same measure."""
    series: list[str] = field(default_factory=list)
    """The numbers of the series' acts that went into it."""

    @property
    def term(self) -> Term:
        return self.terms[0]

    def line(self) -> Line:
        printed, unit = self.term.price, self.term.price.charged_in
        price = self.price * unit.size
        count = self.term.rule.count
        units = [count.unit] if count and count.unit else []
        if not units or unit.measure is not Measure.ITEM:
            units.append(unit.measure)
        acts = [*(number for term in self.terms for number in term.acts), *self.series]
        return Line(
            tariff=self.term.tariff,
            component=printed.component,
            band=printed.band,
            start=self.period.first,
            end=self.period.last,
            quantity=shortest(self.quantity),
            quantity_unit=" × ".join(units),
            price=printed.price if price == printed.price else shortest(price),
            unit=unit,
            amount=cents(self.quantity * self.price),
            vat_rate=shortest(Fraction(self.taxes[0].rate)),
            vat_included=self.vat_included,
            acts=tuple(dict.fromkeys(acts)),
            basis=self.term.basis,
        )
