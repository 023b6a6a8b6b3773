"""Meter readings as the consumption between them."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from events.metering import INVALID, Quantities, Reading
from events.numbers import shortest
from events.periods import DAY, Period
from events.refusals import BadInput

_Meter = list[tuple[date, Quantities]]
"""All that one meter has shown, by day."""


class Counted(NamedTuple):
    """What a register counted from one reading to the next."""

    register: str
    period: Period
    opening: Fraction
    closing: Fraction
    multiplier: Fraction

    @property
    def used(self) -> Fraction:
        return (self.closing - self.opening) * self.multiplier


def consumption_between(readings: Sequence[Reading]) -> Iterator[Counted]:
    """Yield what each register counted from one reading to the next."""
    if len(readings) == 1:
        raise BadInput("single_reading")
    has_multipliers = any(reading.multiplier for reading in readings)
    for meter in _meters(readings):
        own = {each.multiplier for _, each in meter if isinstance(each, Reading)} - {None}
        if len(meter) > 1 and has_multipliers and len(own) != 1:
            raise BadInput("meter_needs_one_multiplier", days=Period(meter[0][0], meter[-1][0]))
        yield from _counted(meter, Fraction(next(iter(own), None) or 1))


def _meters(readings: Sequence[Reading]) -> Iterator[_Meter]:
    meter: _Meter = []
    for reading in sorted(readings, key=lambda reading: reading.day):
        if meter and reading.day == meter[-1][0]:
            raise BadInput("two_readings_on_one_day", day=reading.day)
        if not reading.given():
            raise BadInput("reading_without_figure", day=reading.day)
        if reading.status == INVALID:
            raise BadInput("reading_invalid", day=reading.day)
        meter.append((reading.day, reading))
        if reading.new_meter:
            yield meter
            meter = [(reading.day, reading.new_meter)]
    yield meter


def _counted(meter: _Meter, multiplier: Fraction) -> Iterator[Counted]:
    last: dict[str, tuple[date, Fraction]] = {}
    has_named_bands = any(shown.bands for _, shown in meter)
    for day, shown in meter:
        if has_named_bands and shown.in_bands().keys() != meter[0][1].in_bands().keys():
            raise BadInput("readings_differ_in_bands", day=day, first_day=meter[0][0])
        for register, value in shown.given().items():
            if register in last:
                earlier_day, earlier = last[register]
                if value < earlier:
                    raise BadInput(
                        "reading_falls",
                        register=register,
                        earlier=shortest(earlier),
                        earlier_day=earlier_day,
                        later=shortest(value),
                        later_day=day,
                    )
                yield Counted(register, Period(earlier_day + DAY, day), earlier, value, multiplier)
            last[register] = day, value
