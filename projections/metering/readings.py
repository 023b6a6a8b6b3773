"""Meter readings as the consumption between them."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction

from events.metering import MeterRegister, Reading
from events.numbers import shortest
from events.periods import DAY, Period
from events.refusals import BadInput


def consumption_between(
    readings: Sequence[Reading],
) -> Iterator[tuple[MeterRegister, Period, Fraction]]:
    """Yield what each register counted from one reading to the next, with those days."""
    if len(readings) == 1:
        raise BadInput("single_reading")
    last: dict[MeterRegister, tuple[date, Fraction]] = {}
    previous = None
    for reading in sorted(readings, key=lambda reading: reading.day):
        shown = reading.given()
        if reading.day == previous:
            raise BadInput("two_readings_on_one_day", day=previous)
        if not shown:
            raise BadInput("reading_without_figure", day=reading.day)
        for register, value in shown.items():
            if register in last:
                day, earlier = last[register]
                if value < earlier:
                    raise BadInput(
                        "reading_falls",
                        register=register,
                        earlier=shortest(earlier),
                        earlier_day=day,
                        later=shortest(value),
                        later_day=reading.day,
                    )
                yield register, Period(day + DAY, reading.day), value - earlier
        if reading.new_meter:
            last, shown = {}, reading.new_meter.given()
        last |= {register: (reading.day, value) for register, value in shown.items()}
        previous = reading.day
