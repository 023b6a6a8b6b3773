"""Consumption as a price needs it: by band, and for gas, converted from metered m³."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from events.acts import Commodity
from events.clauses import Conversion
from events.metering import register_for
from events.numbers import exact_sum
from events.periods import Period, calendar_periods
from events.prices import Band
from events.refusals import BadInput
from events.requests import BillRequest
from events.units import Measure
from projections.metering.consumption import Consumption
from projections.prices.attributes import numeric_value
from projections.prices.law import Law
from projections.prices.selection import Selection


class MeteredQuantity(NamedTuple):
    quantity: Fraction
    acts: tuple[str, ...] = ()
    """The series behind a converted quantity."""


class Meter:
    """Gives the quantity for a charge, and notes which measures were asked for.

    One tariff's conversion of m³ also serves the tariffs joined to it, such as an excise.
    """

    def __init__(self, law: Law, request: BillRequest, selections: Sequence[Selection]) -> None:
        self._law, self._request = law, request
        self.consumption = Consumption(request)
        self.consulted: set[Measure] = set()
        self._conversions: dict[Commodity, tuple[Conversion, Selection]] = {}
        for selection in selections:
            for conversion in selection.conversions:
                commodity = selection.choices[0].term.commodity
                if (
                    self._conversions.setdefault(commodity, (conversion, selection))[0]
                    != conversion
                ):
                    raise BadInput("conversions_differ")

    def has(self, commodity: Commodity, measure: Measure, period: Period) -> bool:
        converted = measure is Measure.KWH and commodity in self._conversions
        registers = [register_for(m) for m in ([measure, Measure.M3] if converted else [measure])]
        return any(self.consumption.has(register, period) for register in registers)

    def used(
        self,
        commodity: Commodity,
        measure: Measure,
        period: Period,
        band: Band | None = None,
        *,
        exactly: bool = False,
    ) -> MeteredQuantity:
        register, known = register_for(measure, band), self.consumption
        converts = commodity in self._conversions and known.knows("m3", period)
        if converts and known.knows("kwh", period):
            raise BadInput("both_kwh_and_m3", days=period)
        if converts and not band:
            self.consulted.add(Measure.M3)
            known.used("m3", period, exactly=exactly)
            return self._converted(*self._conversions[commodity], measure, period)
        self.consulted.add(measure)
        return MeteredQuantity(known.used(register, period, exactly=exactly))

    def _converted(
        self, conversion: Conversion, selection: Selection, measure: Measure, period: Period
    ) -> MeteredQuantity:
        if measure is Measure.M3:
            return MeteredQuantity(self._volume(conversion, selection, period))
        series = self._law.series(conversion.calorific_value)
        kwh, acts = Fraction(), []
        for month in calendar_periods(period, months=1):
            volume = self._volume(conversion, selection, month & period or month)
            days = series.during(month, "kWh/m3").values()
            kwh += volume * sum(exact_sum(d.figures) / len(d.figures) for d in days) / month.days
            acts += [day.act.number for day in days]
        return MeteredQuantity(kwh, tuple(dict.fromkeys(acts)))

    def _volume(self, conversion: Conversion, selection: Selection, period: Period) -> Fraction:
        volume = Fraction()
        for phase in self._request.phases(period):
            known = {**selection.layer.defaults, **phase.attributes}
            if conversion.factor not in known:
                raise self._law.vocabulary.missing(selection.tariff, [conversion.factor])
            volume += self.consumption.used("m3", phase.period) * numeric_value(
                conversion.factor, known
            )
        return volume
