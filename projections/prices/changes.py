"""The tariffs and days on which two states of the law give different answers."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from events.acts import Series, Tax
from events.periods import Period, calendar_periods, outside, union, within
from projections.acts.lineage import Lineage
from projections.prices.law import split_tariff
from projections.prices.layer import Layer
from projections.prices.span import Span
from projections.prices.state import LawState

ChangedDays = dict[str, tuple[Period, ...]]
"""By tariff."""


def changed_days(
    old: LawState, new: LawState, parties: Collection[str], *, citations: bool = False
) -> ChangedDays:
    """Compare two states that differ only in the books of `parties`.

    With `citations`, it also counts where an answer merely cites or describes its acts otherwise.
    """
    shared = changed_taxes_and_series(old, new, parties)
    changed: ChangedDays = {}
    for tariff in _tariffs_of((new, old), new.parties if shared else parties):
        sides = _TariffInState(old, tariff, citations), _TariffInState(new, tariff, citations)
        if days := union(_differences(*sides, shared)):
            changed[tariff] = days
    return changed


@dataclass(frozen=True)
class _TariffInState:
    """One tariff in one state."""

    state: LawState
    tariff: str
    citations: bool

    def spans(self, period: Period) -> list[Span]:
        law = self.state.law([split_tariff(self.tariff)[0]])
        if law.has_tariff(self.tariff):
            return law.spans(self.tariff, period)
        return [Span(period, None, None)]

    def content(self, span: Span) -> object:
        """All that a price or a bill reads on these days, but for VAT and series."""
        if not span.layers:
            return None
        party, code = split_tariff(self.tariff)
        domains = self.state.law([party]).vocabulary.domains
        limited_by = {name for layer in span.ceilings for t in layer.terms for name in t.price.when}
        return (
            [self._of_layer(layer) for layer in span.layers],
            span.descriptions(code),
            (span.lapsed, span.dropped, span.lost_ceilings),
            {name: domains[name].whole for name in limited_by},
            span.layers if self.citations else None,
        )

    def _of_layer(self, layer: Layer) -> object:
        terms = [
            (
                t.price,
                t.set_by.number,
                t.doubt,
                t.commodity,
                t.proration,
                t.vat_included and t.priced_on,
            )
            for t in layer.terms
        ]
        bases = [
            (base.kind, base.number, base.stands_alone, base.conflicts, undated)
            for base in layer.bases
            for undated in [self.state.book(base.party).lineage.undated_successors(base)]
        ]
        known = [term.key for term in layer.known_terms]
        rest = layer.blanks, layer.optional, layer.defaults, layer.eligibility, layer.clashes
        return terms, bases, known, layer.unknown, rest


def _differences(old: _TariffInState, new: _TariffInState, shared: ChangedDays) -> Iterator[Period]:
    for was in old.spans(Period()):
        content = old.content(was)
        for now in new.spans(was.period):
            if new.content(now) != content:
                yield now.period
            elif shared:
                yield from _days_reading(now, split_tariff(new.tariff)[1], shared)


def _days_reading(span: Span, code: str, shared: ChangedDays) -> Iterator[Period]:
    """The days of `span` that read one of the VAT rates or series' figures that changed."""
    terms = [term for layer in span.layers for term in layer.terms]
    taxed = [days for kind in {term.commodity for term in terms} for days in shared.get(kind, ())]
    if any(term.vat_included and term.priced_on in days for term in terms for days in taxed):
        yield span.period
    yield from within(taxed, span.period)
    for series in {term.rule.plus for term in terms if term.rule.plus}:
        yield from within(shared.get(series, ()), span.period)
    for conversion in filter(None, (entry.conversion for entry in span.descriptions(code))):
        for days in shared.get(conversion.calorific_value, ()):
            yield from within(calendar_periods(days, months=1), span.period)


def _tariffs_of(states: Collection[LawState], parties: Collection[str]) -> list[str]:
    """The parties' own tariffs, and those that they cap."""
    books = [(party, state.book(party)) for party in parties for state in states]
    own = (f"{party}/{code}" for party, book in books for code in book.codes)
    return list(dict.fromkeys([*own, *(tariff for _, book in books for tariff in book.capped)]))


def changed_taxes_and_series(old: LawState, new: LawState, parties: Collection[str]) -> ChangedDays:
    """By the commodity that is taxed, and by the series' `party/name`."""
    days = defaultdict(list)
    for party in parties:
        one, other = old.book(party).lineage, new.book(party).lineage
        for act, period in (*_only_in(one, other), *_only_in(other, one)):
            days[act.commodity if isinstance(act, Tax) else f"{party}/{act.name}"].append(period)
    return {name: union(periods) for name, periods in days.items()}


def _only_in(one: Lineage, other: Lineage) -> Iterator[tuple[Tax | Series, Period]]:
    acts: list[Tax | Series] = [*one.of_kind(Tax), *one.of_kind(Series)]
    for act in acts:
        same = other.standing(act).in_force if other.acts.get(act.number) == act else ()
        for period in one.standing(act).in_force:
            yield from ((act, days) for days in outside(same, period))
