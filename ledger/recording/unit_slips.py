"""Warning of a figure that would be usual in another unit, such as 45.2 EUR/kWh after 0.0452."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from events.acts import MARKETS, Amendment, PricingAct, Tax
from events.messages import Message
from events.prices import Price
from events.units import Measure, Unit
from ledger.recording.known_names import PartyIndexes
from projections.prices.law import split_tariff

# A month is a twelfth of a year, and prices do move. Less than this is never taken for a slip.
_LEAST_FACTOR = 6
# Between tariffs, only a factor like that of kWh and MWh stands out.
_LEAST_FACTOR_BETWEEN_TARIFFS = 100
_CENT = Fraction(1, 100)


@dataclass(frozen=True)
class _Slip:
    price: Price
    earlier: Price
    earlier_act: str
    likely_unit: Unit | Message


def slips_of_prices(act: PricingAct | Amendment, party_indexes: PartyIndexes) -> Iterator[Message]:
    """Yield one warning for each other unit that the act's figures seem to be in."""
    by_unit: dict[Unit | Message, list[_Slip]] = {}
    for price in act.prices:
        if slip := _slip(price, act, party_indexes):
            by_unit.setdefault(slip.likely_unit, []).append(slip)
    for unit, (first, *others) in by_unit.items():
        yield Message(
            "figure_suggests_other_unit",
            act=act.number,
            key=first.price.key.message,
            figure=first.price.price,
            unit=first.price.unit,
            earlier_act=first.earlier_act,
            earlier_figure=first.earlier.price,
            earlier_unit=first.earlier.unit,
            likely_unit=unit,
            more=Message("more_such_prices", count=len(others)) if others else None,
        )


def slips_of_tax(act: Tax) -> Iterator[Message]:
    """Warn of a VAT rate that looks like a fraction, such as 0.2 for 20 %."""
    if 0 < act.rate < 1:
        meant = (act.rate * 100).normalize()
        yield Message(
            "vat_rate_looks_like_fraction", act=act.number, rate=act.rate, likely_rate=meant
        )


def _slip(price: Price, act: PricingAct | Amendment, party_indexes: PartyIndexes) -> _Slip | None:
    """Find a unit in which a price would be far closer to an earlier one than as it is written."""
    if not price.price or price.unit is Unit.MULTIPLE or price.relative or price.tariff in MARKETS:
        return None
    party, code = split_tariff(price.tariff) if "/" in price.tariff else (act.party, price.tariff)
    party_index = party_indexes(party)
    earlier, least = party_index.earlier_prices(price.key._replace(tariff=code), act), _LEAST_FACTOR
    if not earlier and price.unit.measure is Measure.KWH:
        earlier, least = (
            party_index.first_prices(price.component, act),
            _LEAST_FACTOR_BETWEEN_TARIFFS,
        )
    own, comparable = price.per_measure, list[tuple[str, Price]]()
    for number, other in reversed(earlier):
        if other.price and other.unit.measure is price.unit.measure:
            if _factor(own, other) < least:
                return None  # Mostly the latest is near enough, and the others need no look.
            comparable.insert(0, (number, other))
    if not comparable:
        return None
    number, other = min(comparable, key=lambda pair: _factor(own, pair[1]))
    readings: dict[Unit | Message, Fraction] = {
        u: Fraction(price.price) / u.size for u in Unit if u.measure is price.unit.measure
    }
    readings[_in_cents(price.unit)] = price.per_measure * _CENT
    likely = min(readings, key=lambda unit: _factor(readings[unit], other))
    if _factor(readings[likely], other) ** 3 <= _factor(own, other):
        return _Slip(price, other, number, likely)
    return None


def _in_cents(unit: Unit) -> Message:
    per = unit.partition("/")[2]
    return Message("cents_per", per=per) if per else Message("cents")


def _factor(per_measure: Fraction, other: Price) -> Fraction:
    """Return how many times the greater of two prices is the smaller."""
    ratio = abs(per_measure / other.per_measure)
    return max(ratio, 1 / ratio)
