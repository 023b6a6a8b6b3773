"""A charge, which is exact, and the bill line that shows it, rounded to the cent."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import chain

from events.acts import Tax
from events.bills import Line
from events.numbers import cents, shortest
from events.periods import Period
from events.stopping import stop_if_asked
from events.units import Measure
from projections.prices.terms import Term
from projections.prices.vat import NO_TAX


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
        """Round the charge to the line that shows it."""
        stop_if_asked()
        term, tax = self.terms[0], self.taxes[0]
        known = term.last_worked_out.get("line")
        if not (known and known[0] is self.price and known[1] is tax):
            size = term.price.charged_in.line_unit[1]
            known = self.price, tax, self._bare_line(), None if size == 1 else size
            term.last_worked_out["line"] = known
        acts = term.acts
        if len(self.terms) > 1 or self.series:
            acts = tuple(dict.fromkeys(chain(*(each.acts for each in self.terms), self.series)))
        count, per = self.quantity.as_integer_ratio()
        euros, for_each = self.price.as_integer_ratio()
        own = {
            "start": self.period.first,
            "end": self.period.last,
            "quantity": shortest(self.quantity / known[3] if known[3] else self.quantity),
            "amount": cents(Fraction(count * euros, per * for_each)),
            "vat_included": self.vat_included,
            "acts": acts,
        }
        return _completed(known[2], own)

    def _bare_line(self) -> Line:
        """Make the line as far as the first term, the price and the VAT decide it."""
        printed, unit = self.term.price, self.term.price.charged_in
        price = self.price * unit.size
        count = self.term.rule.count
        units = [count.unit] if count and count.unit and unit.measure is not Measure.KW else []
        if not units or unit.measure is not Measure.ITEM:
            units.append(unit.line_unit[0])
        return Line(
            tariff=self.term.tariff,
            component=printed.component,
            band=printed.band,
            start=self.period.first,
            end=self.period.last,
            quantity=Decimal(),
            quantity_unit=" × ".join(units),
            price=printed.price if price == printed.price else shortest(price),
            unit=unit,
            amount=Decimal(),
            vat_rate=shortest(Fraction(self.taxes[0].rate)),
            vat_included=self.vat_included,
            outside_vat=self.taxes[0] is NO_TAX,
            acts=(),
            basis=self.term.basis,
        )


def _completed(bare: Line, fields: Mapping[str, object]) -> Line:
    """Do what `model_copy` does, in a third of its time, in the way that a pickle is loaded."""
    line = Line.__new__(Line)
    state = {"__dict__": {**vars(bare), **fields}, "__pydantic_fields_set__": bare.model_fields_set}
    line.__setstate__(state | {"__pydantic_extra__": None, "__pydantic_private__": None})
    return line
