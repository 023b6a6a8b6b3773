"""The tariffs on record, and what a bill for each one needs."""

from collections.abc import Iterator, Sequence
from typing import Literal

from events.acts import Activity, Commodity
from events.bands import USUAL_BANDS
from events.clauses import Conversion, Eligibility
from events.conditions import Condition, Range, one_of, values_of
from events.fields import Day, Frozen
from events.metering import register_for
from events.periods import union
from events.rules import PERIODS_KWH
from events.units import CONSUMED, METERED, Measure, Unit
from projections.answers.acts import Days
from projections.prices.law import Law
from projections.prices.layer import Layer
from projections.prices.terms import Term

Purpose = Literal["price", "judged charge", "eligibility"]


class Input(Frozen):
    """An attribute that the tariff reads."""

    name: str
    needed_for: Purpose
    """Without it a price is refused, a judged charge left out, or eligibility not checked."""
    values: tuple[str, ...]
    unit: str | None
    range: Range | None
    default: str | None
    """What the latest act assumes."""
    about: str | None


class TariffEntry(Frozen):
    """One tariff, and the inputs that a bill for it needs."""

    tariff: str
    party_name: str
    name: str | None
    commodities: tuple[Commodity, ...]
    activity: Activity | None
    priced: tuple[Days, ...]
    """The days for which figures are on record."""
    quantities: tuple[str, ...]
    """The quantities that it bills, such as `kwh`, `band_NAME`, `kvarh` or `intervals`."""
    series: tuple[str, ...]
    services: tuple[str, ...]
    """The components that are charged only on request."""
    attributes: tuple[Input, ...]
    eligibility: tuple[Eligibility, ...]


class Catalogue(Frozen):
    position: int
    issued_by: Day | None
    tariffs: tuple[TariffEntry, ...]


def catalogue(law: Law, tariffs: Sequence[str]) -> Catalogue:
    entries = (_entry(law, tariff) for tariff in tariffs if law.timeline(tariff).bases)
    return Catalogue(position=law.position, issued_by=law.issued_by, tariffs=tuple(entries))


def _entry(law: Law, tariff: str) -> TariffEntry:
    timeline = law.timeline(tariff)
    spans = [
        span
        for span in law.spans(tariff)
        if span.billed and span.billed.terms and not (span.billed.unknown or span.clashes)
    ]
    layers = [layer for span in spans for layer in span.layers_read]
    terms = [term for layer in layers if not layer.is_general for term in layer.terms]
    described = list(map(timeline.description_in, timeline.bases))
    conversions = [entry.conversion for entry in described if entry.conversion]
    series = [*(t.rule.plus for t in terms), *(c.calorific_value for c in conversions)]
    return TariffEntry(
        tariff=tariff,
        party_name=timeline.lineage.register.party.name,
        name=next((entry.name for entry in reversed(described) if entry.name), None),
        commodities=tuple(sorted(timeline.commodities)),
        activity=timeline.activity,
        priced=tuple(map(Days.of, union(span.period for span in spans))),
        quantities=tuple(dict.fromkeys(q for t in terms for q in _quantity(t, bool(conversions)))),
        series=tuple(dict.fromkeys(filter(None, series))),
        services=tuple(dict.fromkeys(t.key.component for t in terms if t.is_one_off)),
        attributes=tuple(_inputs(law, layers, conversions)),
        eligibility=tuple(c for span in spans[-1:] for x in span.layers for c in x.eligibility),
    )


def _quantity(term: Term, converts: bool) -> Iterator[str]:
    if converts and term.measure in CONSUMED:
        yield "m3"
    elif term.price.charged_in is Unit.PER_GJ and not (term.key.band or term.rule.fed_in):
        yield "gj"
    elif term.key.band not in (None, *USUAL_BANDS):
        yield f"band_{term.key.band}"
    elif term.measure in METERED:
        yield register_for(term.measure, term.key.band)
    counts = term.rule.counts.values()
    if any(count.measure is Measure.KVARH for count in counts):
        yield "fed_in_kvarh" if term.rule.fed_in else "kvarh"
    if any(count.measure is Measure.KW for count in counts):
        yield "intervals" if term.rule.fed_in else "peak_kw"
    if any(PERIODS_KWH in factors for count in counts for factors in count.products.values()):
        yield "kwh"
    if term.rule.plus:
        yield "intervals"


def _inputs(law: Law, layers: Sequence[Layer], conversions: list[Conversion]) -> Iterator[Input]:
    uses = [*_uses(layers), *(("price", c.factor, Range()) for c in conversions)]
    defaults = {name: value for layer in layers for name, value in layer.defaults.items()}
    purposes: tuple[Purpose, ...] = ("price", "judged charge", "eligibility")
    of_markets = {n for x in layers if x.is_general for term in x.terms for n in term.price.when}
    listed: set[str] = set()
    for purpose in purposes:
        for name in sorted({n for p, n, _ in uses if p == purpose} - listed):
            listed.add(name)
            domain = law.vocabulary.domains[name]
            named = {
                v for p, n, asked in uses if (p, n) == ("price", name) for v in values_of(asked)
            }
            named |= {defaults[name]} if named and name in defaults else set()
            named = set() if name in of_markets else named
            declared = domain.declared[-1] if domain.declared else None
            yield Input(
                name=name,
                needed_for=purpose,
                values=values_of(one_of(named)) or domain.values,
                unit=declared.unit if declared else None,
                range=domain.ranges[-1].range if domain.ranges else None,
                default=defaults.get(name),
                about=declared.about if declared else None,
            )


def _uses(layers: Sequence[Layer]) -> Iterator[tuple[str, str, Condition]]:
    for layer in layers:
        for term in layer.terms:
            yield from (("price", name, asked) for name, asked in term.key.when)
            purpose = "judged charge" if term.rule.period else "price"
            yield from ((purpose, name, Range()) for name in term.rule.attributes)
        for condition in layer.eligibility:
            for name, asked in (*condition.when.items(), *condition.requires.items()):
                yield "eligibility", name, asked
