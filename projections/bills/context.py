"""What all the charges of one bill draw on: the law, the request and the meter."""

from collections.abc import Iterator
from fractions import Fraction

from events.periods import outside
from events.requests import BillRequest, Phase
from events.rules import Product
from projections.bills.joining import refuse_joining
from projections.bills.meter import Meter
from projections.bills.whole import what_is_missing, with_levies_named
from projections.prices.attributes import numeric_value
from projections.prices.customer import Customer
from projections.prices.law import Law
from projections.prices.selection import Selection, selections


class BillContext:
    """The request, with the prices selected for each of its tariffs and days, and its meter."""

    def __init__(self, law: Law, request: BillRequest) -> None:
        self.law = law = law.for_bills(request.whole)
        self.request = request = with_levies_named(law, request)
        self.period = request.period
        self.selections = list(self._select())
        """By tariff, and then by day."""
        if request.changes:
            places = {tariff: place for place, tariff in enumerate(request.all_tariffs)}
            self.selections.sort(key=lambda selection: places[selection.tariff])
        self.meter = Meter(law, request, self.selections)
        self.warnings = [warning for s in self.selections for warning in s.warnings]
        for phase in request.phases(self.period) if request.whole else ():
            self.warnings += what_is_missing(law, phase.tariffs)

    def _select(self) -> Iterator[Selection]:
        request = self.request
        unchanged = Phase(self.period, request.tariffs, request.attributes)
        for phase in request.phases(self.period) if request.changes else [unchanged]:
            customer = Customer(phase.attributes, to_bill=True)
            for tariff in phase.tariffs:
                absent = self.law.timeline(tariff).absent
                for days in outside(absent, phase.period) if absent else [phase.period]:
                    for selection in selections(self.law, tariff, days, customer):
                        refuse_joining(selection, phase.tariffs)
                        yield selection

    def product(self, factors: Product, selection: Selection) -> Fraction:
        """Numbers and the customer's numeric attributes, multiplied."""
        if names := [f for f in factors if isinstance(f, str) and f not in selection.known]:
            raise self.law.vocabulary.missing(selection.tariff, names)
        result = Fraction(1)
        for factor in factors:
            result *= (
                numeric_value(factor, selection.known)
                if isinstance(factor, str)
                else Fraction(factor)
            )
        return result
