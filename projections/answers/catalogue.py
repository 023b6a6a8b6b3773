"""The tariffs on record, and what a bill for each one needs."""

from collections.abc import Sequence

from events.acts import Commodity
from events.fields import Day, Frozen
from events.periods import union
from events.units import Measure
from projections.answers.acts import Days
from projections.prices.book import Book, Law
from projections.prices.layer import Layer
from projections.prices.terms import Term


class Attribute(Frozen):
    name: str
    values: tuple[str, ...]
    default: str | None
    """What the latest act assumes."""


class TariffEntry(Frozen):
    tariff: str
    party_name: str
    name: str | None
    commodities: tuple[Commodity, ...]
    priced: tuple[Days, ...]
    """The days for which figures are on record."""
    quantities: tuple[str, ...]
    """The quantities that it bills: `kwh`, `kwh_vt`, `kwh_nt` or `m3`."""
    attributes: tuple[Attribute, ...]


class Catalogue(Frozen):
    position: int
    issued_by: Day | None
    tariffs: tuple[TariffEntry, ...]


def catalogue(law: Law) -> Catalogue:
    entries = (
        _entry(book, code)
        for book in law.books.values()
        for code in book.codes
        if book.timeline(code).bases
    )
    return Catalogue(position=law.position, issued_by=law.issued_by, tariffs=tuple(entries))


def _entry(book: Book, code: str) -> TariffEntry:
    timeline = book.timeline(code)
    priced = [
        (span.period, span.billed)
        for span in timeline.spans
        if span.billed and span.billed.terms and not (span.billed.unknown or span.clashes)
    ]
    layers = [layer for _, layer in priced]
    names = [t.name for base in timeline.bases for t in base.tariffs if t.code == code and t.name]
    return TariffEntry(
        tariff=timeline.tariff,
        party_name=book.register.party.name,
        name=names[-1] if names else None,
        commodities=tuple(sorted(timeline.commodities)),
        priced=tuple(map(Days.of, union(period for period, _ in priced))),
        quantities=tuple(
            dict.fromkeys(name for layer in layers for t in layer.terms for name in _quantity(t))
        ),
        attributes=_attributes(layers),
    )


def _quantity(term: Term) -> list[str]:
    measure = term.price.unit.measure
    if measure is Measure.MONTH:
        return []
    return [f"{measure}_{term.key.band}".lower() if term.key.band else measure.lower()]


def _attributes(layers: Sequence[Layer]) -> tuple[Attribute, ...]:
    pairs = {pair for layer in layers for term in layer.terms for pair in term.key.when}
    defaults = layers[-1].defaults if layers else {}
    return tuple(
        Attribute(
            name=name,
            values=tuple(sorted({v for n, v in (*pairs, *defaults.items()) if n == name})),
            default=defaults.get(name),
        )
        for name in sorted({name for name, _ in pairs})
    )
