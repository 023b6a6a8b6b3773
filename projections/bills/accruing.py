"""The charges that accrue with the days, each over the longest run that is charged alike."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from events.acts import Proration, Tax
from events.periods import Period, calendar_periods
from events.prices import Band
from events.refusals import BadInput, NoAnswer, Refusal
from events.stopping import stop_if_asked
from events.units import CONSUMED, Measure
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.counts import counted
from projections.bills.proration import months
from projections.bills.rates import Rate, rate_of, tax_for
from projections.bills.spot import weighted_mean
from projections.prices.ceilings import Choice
from projections.prices.selection import Selection
from projections.prices.terms import Term
from projections.prices.vat import NO_TAX

_ONE = Fraction(1)


class LineKey(NamedTuple):
    """All that decides what a day costs. Days on which it is equal share a line."""

    measure: Measure
    price: Fraction
    vat_rate: Fraction
    vat_included: bool
    outside_vat: bool
    proration: Proration | None
    size: Fraction
    """What the rule counts, such as a breaker's amperes."""
    series: tuple[str, int] | None
    """With the month, since each month has its own mean."""


def accruing_charges(context: BillContext) -> Iterator[Charge]:
    """Yield the bill's fees and metered charges, one for each line."""
    for _, selections in groupby(context.selections, key=attrgetter("tariff")):
        by_charge: dict[tuple[str, Band | None], list[tuple[LineKey, Charge]]] = {}
        for selection in selections:
            for line_key, charge in pieces(selection, context):
                append_or_join(by_charge.setdefault(charge.term.key[1:3], []), line_key, charge)
        for line_key, charge in (run for runs in by_charge.values() for run in runs):
            if line_key.size is _ONE or line_key.size:
                _set_quantity(charge, line_key.size, context)
                yield charge


def pieces(selection: Selection, context: BillContext) -> Iterator[tuple[LineKey, Charge]]:
    """Yield the selection's charges, each on days that are charged alike, with no quantity yet."""
    stop_if_asked()
    _refuse_unpriced(selection, context)
    for choice in selection.daily:
        for days in _parts(choice, selection, context):
            yield _piece(choice, days, selection, context)


def _refuse_unpriced(selection: Selection, context: BillContext) -> None:
    """Refuse consumption of a kind that the tariff charges for, but not on these days."""
    ever = context.law.timeline(selection.tariff).measures_until(context.request.end) & CONSUMED
    if ever <= selection.measures and not selection.bands:
        return
    meter, period = context.meter, selection.period
    commodity, lapsed = selection.choices[0].term.commodity, sorted(ever - selection.measures)
    unpriced: list[str] = [m.value for m in lapsed if meter.has(commodity, m, period)]
    if priced := {band.lower() for band in selection.bands}:
        consumed = meter.bands_with_consumption(selection.tariff, period)
        unpriced += [band for band in consumed if band.lower() not in priced]
    if unpriced:
        raise NoAnswer(
            "consumption_unpriced",
            tariff=selection.tariff,
            consumed=unpriced[0],
            days=period,
            acts=selection.layer.acts,
        )


def _parts(choice: Choice, selection: Selection, context: BillContext) -> Iterable[Period]:
    period = selection.period
    edges = context.law.vat.edges_within(choice.term.commodity, period)
    if choice.term.rule.plus:
        edges += (month.first for month in calendar_periods(period, months=1))
    return period.split(edges) if edges else (period,)


def _piece(
    choice: Choice, days: Period, selection: Selection, context: BillContext
) -> tuple[LineKey, Charge]:
    term, vat = choice.term, context.law.vat.identity
    tax = tax_for(choice, days, context)
    known = term.last_worked_out.get("rate")
    if known and known[0] is vat and known[1] is tax:
        line_key, rate = known[2]
    else:
        line_key, rate = _key_and_rate(term, tax, days, selection, context)
        if not (term.rule.count or term.rule.plus or term.rule.multiple_of):
            term.last_worked_out["rate"] = vat, tax, (line_key, rate)
    terms = [*choice.terms, *rate.terms]
    return line_key, Charge(terms, days, rate.price, rate.vat_included, [tax])


def _key_and_rate(
    term: Term, tax: Tax, days: Period, selection: Selection, context: BillContext
) -> tuple[LineKey, Rate]:
    stop_if_asked()
    rule, rate = term.rule, rate_of(term, tax, days, selection, context)
    line_key = LineKey(
        measure=term.measure,
        price=rate.price,
        vat_rate=Fraction(tax.rate),
        vat_included=rate.vat_included,
        outside_vat=tax is NO_TAX,
        proration=term.proration if term.measure is Measure.MONTH else None,
        size=counted(rule.count, term, days, selection, context) if rule.count else _ONE,
        series=(rule.plus, days.first.month) if rule.plus else None,
    )
    return line_key, rate


def append_or_join(runs: list[tuple[LineKey, Charge]], line_key: LineKey, charge: Charge) -> None:
    """Add a charge to `runs`, joining it to the last if that is adjacent and charged alike."""
    if runs and runs[-1][0] == line_key and (last := runs[-1][1]).period.reaches(charge.period):
        period = Period(last.period.first, charge.period.last)
        terms, taxes = last.terms + charge.terms, last.taxes + charge.taxes
        runs[-1] = (
            line_key,
            Charge(terms, period, last.price, last.vat_included, taxes, last.quantity, last.series),
        )
    else:
        runs.append((line_key, charge))


def _set_quantity(charge: Charge, size: Fraction, context: BillContext) -> None:
    stop_if_asked()
    term = charge.term
    if term.measure is Measure.MONTH:
        quantity = months(term, charge.period, context.period)
        charge.quantity = quantity if size is _ONE else size * quantity
        return
    if term.measure is Measure.DAY:
        charge.quantity = size * charge.period.days
        return
    if term.measure is Measure.KW:  # An amendment may add such a price with no rule.
        raise NoAnswer("power_price_without_rule", tariff=term.tariff, charge=term.key.charge)
    try:
        used = context.meter.used_by(term, term.measure, charge.period)
        charge.quantity = used.quantity if size is _ONE else size * used.quantity
        charge.series += used.acts
        if term.rule.plus:
            mean, acts = weighted_mean(term.rule.plus, term, charge.period, context)
            charge.price += mean
            charge.series += acts
    except (BadInput, NoAnswer) as refusal:
        raise _naming_charge(refusal, term) from None


def _naming_charge(refusal: BadInput | NoAnswer, term: Term) -> Refusal:
    """Add the tariff and the charge to a refusal from the meter or from a series."""
    cause, charge = refusal.message, term.key.charge
    if "tariff" in cause.params:
        return refusal
    if isinstance(refusal, NoAnswer):
        return NoAnswer("charge_lacks_series", tariff=term.tariff, charge=charge, cause=cause)
    return BadInput("charge_lacks_consumption", tariff=term.tariff, charge=charge, cause=cause)
