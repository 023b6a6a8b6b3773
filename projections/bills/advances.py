"""The VAT in a bill's advances, and how the advances of two documents differ."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial

from events.acts import Commodity
from events.bills import AdvanceLine, TaxLine
from events.messages import Message
from events.numbers import cents, shortest
from events.periods import Period
from events.refusals import BadInput, NoAnswer
from events.requests import Advance, BillRequest
from projections.bills.sums import amounts, sum_by_rate
from projections.prices.law import Law
from projections.prices.vat import VatTable

_NEAR = timedelta(days=92)
_EUROS_OF_ROUNDING = 1


def advance_lines(law: Law, request: BillRequest) -> tuple[AdvanceLine, ...]:
    """Split each advance into its net and its VAT, at the rate of the day on which it was paid."""
    paid = [advance for advance in request.advances if advance.gross]
    commodities = _commodities(law, request) if paid else ()

    def usual_rate(advance: Advance) -> Decimal:
        if request.no_vat:
            return Decimal()
        days = Period(advance.day, advance.day) if advance.day else request.period
        return rate_of_advances(law.vat, commodities, days)

    return tuple(advance_line(advance, partial(usual_rate, advance)) for advance in paid)


def advance_line(advance: Advance, usual_rate: Callable[[], Decimal]) -> AdvanceLine:
    """Split one advance. The records are asked for its rate only if it does not tell."""
    rate = Decimal() if advance.vat == 0 else advance.rate
    rate = shortest(Fraction(usual_rate() if rate is None else rate))
    vat = vat_inside(advance.gross, rate) if advance.vat is None else advance.vat
    split = amounts(Fraction(advance.gross) - Fraction(vat), vat)
    return AdvanceLine(**dict(split), day=advance.day, rate=rate, number=advance.number)


def rate_of_advances(vat: VatTable, commodities: Collection[Commodity], days: Period) -> Decimal:
    """Return the one rate that all the commodities bear on all the days, or refuse."""
    rates: set[Decimal] = set()
    for commodity in sorted(commodities):
        own = set()
        for part in days.split(vat.edges([commodity])):
            if (tax := vat.on(commodity, part.first)) is None:
                raise NoAnswer("advance_lacks_vat_rate", commodity=commodity, days=part)
            own.add(tax.rate)
        if len(own) > 1:
            raise BadInput("advances_need_days", days=days, rates=sorted(own))
        rates |= own
    if len(rates) != 1:
        raise BadInput("advance_needs_rate", days=days, commodities=sorted(commodities))
    return rates.pop()


def vat_inside(gross: Decimal, rate: Decimal) -> Decimal:
    return cents(Fraction(gross) * Fraction(rate) / (100 + Fraction(rate)))


def odd_advances(request: BillRequest, lines: Iterable[AdvanceLine]) -> Iterator[Message]:
    """Warn of a day that may be mistyped, and of a given VAT that does not fit its rate."""
    for line in lines:
        if line.day and is_far_from(request.period, line.day):
            yield Message("advance_far_from_bill", day=line.day)
        if is_unusual(line):
            usual = vat_inside(line.gross, line.rate)
            yield Message(
                "advance_vat_unusual", gross=line.gross, vat=line.vat, rate=line.rate, usual=usual
            )


def is_far_from(days: Period, paid: date) -> bool:
    return max(days.first - paid, paid - days.last) > _NEAR


def is_unusual(line: AdvanceLine) -> bool:
    """Say whether its VAT is further from its rate than rounding each payment can explain."""
    return (
        abs(Fraction(line.vat) - Fraction(vat_inside(line.gross, line.rate))) >= _EUROS_OF_ROUNDING
    )


def advances_by_rate(lines: Iterable[AdvanceLine]) -> tuple[TaxLine, ...]:
    return sum_by_rate(TaxLine(rate=line.rate, net=line.net, vat=line.vat) for line in lines)


def netted(lines: Iterable[AdvanceLine]) -> tuple[AdvanceLine, ...]:
    """Cancel advances against the lines that take them back. The negative ones come first."""
    balance = Counter[AdvanceLine]()
    for line in lines:
        balance[line if line.gross > 0 else negated(line)] += 1 if line.gross > 0 else -1
    return (*map(negated, (-balance).elements()), *(+balance).elements())


def negated(line: AdvanceLine) -> AdvanceLine:
    return line.model_copy(update=dict(amounts(-Fraction(line.net), -Fraction(line.vat))))


def _commodities(law: Law, request: BillRequest) -> set[Commodity]:
    """Find what the bill is for. Where a tariff's prices are not on record, its acts tell."""
    found: set[Commodity] = set()
    for phase in request.phases(request.period):
        for tariff in phase.tariffs:
            layers = filter(None, (span.billed for span in law.spans(tariff, phase.period)))
            billed = {term.commodity for layer in layers for term in layer.terms}
            found |= billed or law.timeline(tariff).commodities
    return found
