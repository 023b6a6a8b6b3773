"""Consumption as a price needs it: by band, and for gas, converted from metered m³."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from events.acts import Commodity
from events.bands import TimeBand
from events.clauses import Conversion
from events.metering import register_for, register_of_band
from events.numbers import exact_sum
from events.periods import Period, calendar_periods
from events.prices import Band
from events.refusals import BadInput
from events.requests import BillRequest
from events.units import CONSUMED, Measure
from projections.metering.consumption import Consumption
from projections.metering.peaks import peak_kw
from projections.prices.attributes import numeric_value
from projections.prices.law import Law, split_tariff
from projections.prices.selection import Selection
from projections.prices.terms import Term


class MeteredQuantity(NamedTuple):
    quantity: Fraction
    acts: tuple[str, ...] = ()
    """The series behind a converted quantity."""


class Meter:
    """Gives the quantity for a charge, and notes which measures were asked for on which days.

    One tariff's conversion of m³ also serves the tariffs joined to it, such as an excise.
    """

    def __init__(self, law: Law, request: BillRequest, selections: Sequence[Selection]) -> None:
        self._law, self._request = law, request
        self.consumption = Consumption(request)
        self.consulted: dict[Measure, list[Period]] = {}
        self._sorted: dict[tuple[TimeBand, ...], Consumption] = {(): self.consumption}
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

    def used_by(
        self, term: Term, measure: Measure, period: Period, *, exactly: bool = False
    ) -> MeteredQuantity:
        """Return what a price is charged on: the quantity in its own band and direction."""
        band, own = term.key.band, measure.fed_in if term.rule.fed_in else measure
        if own is Measure.KW:
            register = register_for(Measure.FED_IN_KWH if term.rule.fed_in else Measure.KWH)
            kw = peak_kw(self._request, self.consumption.intervals, register, period)
            self.consulted.setdefault(own, []).extend([] if term.rule.fed_in else [period])
            return MeteredQuantity(kw)
        if not (band and own is Measure.KWH and self._request.intervals):
            return self.used(term.commodity, own, period, band, exactly=exactly)
        self.consulted.setdefault(own, []).append(period)
        register, parts = register_of_band(band), self._sorted_for(term.tariff, period)
        used = (known.used(register, days, exactly=exactly) for days, known in parts)
        return MeteredQuantity(sum(used, Fraction()))

    def profile(self, term: Term, day: date) -> tuple[Decimal, ...] | None:
        """Return the kWh of each of a day's intervals in a price's band, if they are given."""
        known = self.consumption
        if term.key.band:
            [(_, known)] = self._sorted_for(term.tariff, Period(day, day))
        return known.profiles.get(register_for(Measure.KWH, term.key.band), {}).get(day)

    def bands_with_consumption(self, tariff: str, period: Period) -> Iterator[Band]:
        for days, known in self._sorted_for(tariff, period):
            yield from (band for band in known.bands if known.has(register_of_band(band), days))

    def _sorted_for(self, tariff: str, period: Period) -> list[tuple[Period, Consumption]]:
        """Cut `period` where the tariff's bands change, with the consumption in each part's."""
        if not self._request.intervals:
            return [(period, self.consumption)]
        parts: list[tuple[Period, Consumption]] = []
        for span in self._law.spans(tariff, period):
            described = span.descriptions(split_tariff(tariff)[1])
            bands = next((each.bands for each in described if each.bands), ())
            if bands not in self._sorted:
                self._sorted[bands] = Consumption(self._request, self.consumption.intervals, bands)
            days, known = span.period, self._sorted[bands]
            if parts and parts[-1][1] is known:
                days = Period(parts.pop()[0].first, days.last)
            parts.append((days, known))
        return parts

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
        if converts and not band and measure in CONSUMED:
            self.consulted.setdefault(Measure.M3, []).append(period)
            known.used("m3", period, exactly=exactly)
            return self._converted(*self._conversions[commodity], measure, period)
        self.consulted.setdefault(measure, []).append(period)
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
