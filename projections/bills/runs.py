"""Cutting a tariff's days into the longest runs that are charged alike."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from events.acts import Proration, Tax
from events.periods import Period
from events.prices import Band
from events.units import Measure
from projections.bills.request import BillRequest
from projections.prices.book import Law
from projections.prices.selection import Choice, Customer, Selection, selections
from projections.prices.terms import Term
from projections.refusals import NoAnswer


class Rate(NamedTuple):
    """All that decides what a day costs. Days with equal rates share a line."""

    measure: Measure
    price: Fraction
    vat_rate: Fraction
    vat_included: bool
    proration: Proration | None


@dataclass
class Run:
    tariff: str
    term: Term
    """The term of its first day, whose digits and unit the line shows."""
    rate: Rate
    period: Period
    acts: list[str]
    taxes: list[Tax]


@dataclass
class Runs:
    runs: list[Run] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def runs_of(law: Law, request: BillRequest) -> Runs:
    found = Runs()
    customer = Customer(request.attributes, to_bill=True)
    for tariff in request.tariffs:
        timeline = law.timeline(tariff)
        vat_edges = law.vat.edges(timeline.commodities)
        measures = timeline.measures_until(request.end)
        by_charge: dict[tuple[str, Band | None], list[Run]] = {}
        for selection in selections(law, tariff, request.period, customer):
            for unpriced in _unpriced(request, selection, measures):
                raise NoAnswer(
                    f"{tariff} has no price for {unpriced} {selection.period} under "
                    f"{', '.join(selection.layer.acts)}, and consumption is never billed at zero."
                )
            found.warnings += selection.warnings
            found.doubts += selection.doubts
            for choice in selection.choices:
                runs = by_charge.setdefault((choice.term.key.component, choice.term.key.band), [])
                for days in selection.period.split(vat_edges):
                    _extend(runs, _run(law, request, tariff, choice, days))
        found.runs += [run for runs in by_charge.values() for run in runs]
    return found


def _unpriced(
    request: BillRequest, selection: Selection, measures: frozenset[Measure]
) -> Iterator[str]:
    """Consumption of a kind that the tariff charges for, but not on these days."""
    terms = [choice.term for choice in selection.choices]
    charged = {term.price.unit.measure for term in terms}
    for measure in sorted(measures - charged - {Measure.MONTH}):
        if request.total(measure):
            yield measure
    optional = selection.layer.optional
    if bands := {t.key.band for t in terms if t.key.band and t.key.component not in optional}:
        yield from (band for band, kwh in request.bands.items() if kwh and band not in bands)


def _run(law: Law, request: BillRequest, tariff: str, choice: Choice, days: Period) -> Run:
    term = choice.term
    tax = law.vat.on(term.commodity, request.vat_date or days.first)
    if tax is None:
        when = f"on {request.vat_date}" if request.vat_date else days
        raise NoAnswer(
            f"{tariff} cannot be billed: no VAT rate for {term.commodity} {when} is on record."
        )
    net = term.net(law.vat)
    if net is None:
        raise NoAnswer(f"{tariff} cannot be billed: {term.why_no_net}.")
    included = term.included_tax(law.vat)
    as_printed = included is not None and included.rate == tax.rate
    measure = term.price.unit.measure
    rate = Rate(
        measure=measure,
        price=term.price.per_measure if as_printed else net,
        vat_rate=Fraction(tax.rate),
        vat_included=as_printed,
        proration=term.base.proration if measure is Measure.MONTH else None,
    )
    return Run(tariff, term, rate, days, list(choice.acts), [tax])


def _extend(runs: list[Run], run: Run) -> None:
    if runs and runs[-1].rate == run.rate and runs[-1].period.reaches(run.period):
        last = runs[-1]
        last.period = Period(last.period.first, run.period.last)
        last.acts += run.acts
        last.taxes += run.taxes
    else:
        runs.append(run)
