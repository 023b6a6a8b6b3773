"""Warnings of quantities that a request gives, and that no tariff of the bill has read."""

from collections.abc import Iterator

from events.messages import Message
from events.metering import REGISTER_OF, register_for
from events.numbers import shortest
from events.periods import outside
from events.units import CONSUMED, Measure
from projections.bills.context import BillContext
from projections.metering.peaks import stated_peaks

_OTHERS = {name: measure for measure, name in REGISTER_OF.items() if measure not in CONSUMED}


def unbilled_consumption(context: BillContext) -> Iterator[Message]:
    meter = context.meter
    for measure in (Measure.KWH, Measure.M3):
        is_unused = measure not in meter.consulted
        if is_unused and meter.consumption.has(register_for(measure), context.period):
            yield Message("quantity_not_billed", unit=measure.value)


def unbilled_others(context: BillContext) -> Iterator[Message]:
    """Warn of energy fed in, reactive energy and peaks, for the days on which nothing read them."""
    meter, known = context.meter, context.meter.consumption
    for register in filter(_OTHERS.__contains__, known.registers):
        measure = _OTHERS[register]
        for days in outside(meter.consulted.get(measure, ()), context.period):
            if total := known.total_given(register, days):
                yield Message(
                    "given_but_not_billed", quantity=shortest(total), unit=measure.value, days=days
                )
    for days, kw in stated_peaks(context.request):
        if kw and days & context.period and outside(meter.consulted.get(Measure.KW, ()), days):
            yield Message("peak_not_billed", kw=shortest(kw), days=days)
