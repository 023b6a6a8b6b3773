"""Meter readings as the consumption between them."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction

from events.metering import Reading, Register
from events.numbers import plain, shortest
from events.periods import DAY, Period
from events.refusals import BadInput


def between(readings: Sequence[Reading]) -> Iterator[tuple[Register, Period, Fraction]]:
    if len(readings) == 1:
        raise BadInput("One reading shows no consumption. Give the one before it too.")
    last: dict[Register, tuple[date, Fraction]] = {}
    previous = None
    for reading in sorted(readings, key=lambda reading: reading.day):
        shown = reading.given()
        if reading.day == previous:
            raise BadInput(f"There are two readings on {previous}; for a change, use `new_meter`.")
        if not shown:
            raise BadInput(f"The reading on {reading.day} has no figure.")
        for register, value in shown.items():
            if register in last:
                day, earlier = last[register]
                if value < earlier:
                    raise BadInput(
                        f"The reading of {register} falls from {plain(shortest(earlier))} on {day} "
                        f"to {plain(shortest(value))} on {reading.day}. If the meter was changed "
                        "or rolled over, declare it with `new_meter`."
                    )
                yield register, Period(day + DAY, reading.day), value - earlier
        if reading.new_meter:
            last, shown = {}, reading.new_meter.given()
        last |= {register: (reading.day, value) for register, value in shown.items()}
        previous = reading.day
