"""The tariffs and days on which two states of the law give different answers."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date

from events.acts import MARKETS, Act, Series, Tax
from events.periods import DAY, Period, calendar_periods, outside, union, within
from events.stopping import stop_if_asked
from projections.acts.additions import Additions, additions
from projections.acts.lineage import Lineage
from projections.prices.book import Book
from projections.prices.law import Law, split_tariff
from projections.prices.layer import Layer
from projections.prices.span import Span
from projections.prices.state import LawState
from projections.prices.terms import Term

ChangedDays = dict[str, tuple[Period, ...]]
"""By tariff."""


def changed_days(
    old: LawState, new: LawState, parties: Collection[str], *, citations: bool = False
) -> ChangedDays:
    """Compare two states that differ only in the books of `parties`.

    With `citations`, it also counts where an answer merely cites or describes its acts otherwise.
    """
    shared = changed_taxes_and_series(old, new, parties)
    comparison = _Comparison(old, new, shared, citations)
    changed: ChangedDays = {}
    for tariff in _tariffs_of((new, old), new.parties if shared else parties):
        stop_if_asked()
        if days := union(comparison.differences(tariff)):
            changed[tariff] = days
    return changed


class _Comparison:
    """Compares two states tariff by tariff."""

    def __init__(self, old: LawState, new: LawState, shared: ChangedDays, citations: bool) -> None:
        self._old, self._new, self._shared, self._citations = old, new, shared, citations
        self._additions: dict[Book, Additions | None] = {}
        self._wordings: dict[tuple[str, str], list[Act]] = defaultdict(list)
        self._wording_by_id: dict[int, int] = {}

    def differences(self, tariff: str) -> Iterator[Period]:
        party, code = split_tariff(tariff)
        old, new = self._old.law([party]), self._new.law([party])
        since = self._first_difference(old, new, tariff)
        if self._shared and since > date.min:
            for span in new.spans(tariff, Period(last=since - DAY)):
                yield from _days_reading(span, code, self._shared)
        for was in _spans(old, tariff, Period(since)):
            content = self._content(old, tariff, was)
            for now in _spans(new, tariff, was.period):
                if self._content(new, tariff, now) != content:
                    yield now.period
                elif self._shared:
                    yield from _days_reading(now, code, self._shared)

    def _first_difference(self, old: Law, new: Law, tariff: str) -> date:
        """Return a day before which nothing needs comparing, as where acts were only added."""
        if not (old.has_tariff(tariff) and new.has_tariff(tariff)):
            return date.min
        was, now = (_capping(law, tariff) for law in (old, new))
        if list(was) != list(now) or old.referred != new.referred:
            return date.min
        if old.timeline(tariff).absent != new.timeline(tariff).absent:
            return date.min
        before, after = old.vocabulary.domains, new.vocabulary.domains
        if any(name not in after or after[name].whole != own.whole for name, own in before.items()):
            return date.min
        named = (caps for caps in new.caps_on(tariff) if caps.code == tariff)
        if any(base.stands_alone for caps in named for base in caps.bases):
            earlier, later = (law.timeline(tariff).describing_acts for law in (old, new))
            if not earlier or later[: len(earlier)] != earlier:
                return date.min
        own = self._in_books(old.book_of(tariff), new.book_of(tariff), split_tariff(tariff)[1])
        return min([own, *(self._in_books(was[key], now[key], key[1]) for key in was)])

    def _in_books(self, old: Book, new: Book, code: str) -> date:
        if old is new:
            return date.max
        if new not in self._additions:
            self._additions[new] = additions(old.lineage, new.lineage)
        return new.first_difference(old, self._additions[new], code)

    def _content(self, law: Law, tariff: str, span: Span) -> object:
        """All that a price or a bill reads on these days, but for VAT and series."""
        if not span.layers:
            absent = law.timeline(tariff).absent if law.has_tariff(tariff) else ()
            return any(span.period.first in days for days in absent)
        referred = [
            (key, each.tariff, each.changed, each.is_unlisted, each.listed_instead)
            for key, each in span.referred.items()
        ]
        limited_by = {name for layer in span.ceilings for t in layer.terms for name in t.price.when}
        return (
            [(self._of_layer(law, layer), layer.descriptions) for layer in span.layers_read],
            (span.description, referred),
            (span.lapsed, span.dropped, span.lost_ceilings),
            {name: law.vocabulary.domains[name].whole for name in limited_by},
            list(map(self._cited, span.layers_read)) if self._citations else None,
        )

    def _cited(self, layer: Layer) -> object:
        acts = (*layer.bases, *(term.set_by for term in layer.terms))
        return layer.acts, list(map(self._wording_of, acts))

    def _wording_of(self, act: Act) -> int:
        """Number an act's wordings, so that a long act is not compared anew for each tariff."""
        if id(act) not in self._wording_by_id:
            (known := self._wordings[act.party, act.number]).append(act)
            self._wording_by_id[id(act)] = known.index(act)
        return self._wording_by_id[id(act)]

    def _of_layer(self, law: Law, layer: Layer) -> object:
        terms = [
            (
                t.price,
                t.set_by.number,
                t.doubt,
                t.commodity,
                t.proration,
                _days_of_vat(t),
                t.outside_vat,
            )
            for t in layer.terms
        ]
        bases = [
            (base.kind, base.number, base.stands_alone, base.conflicts, undated)
            for base in layer.bases
            for undated in [law.book_behind(base).lineage.undated_successors(base)]
        ]
        known = [term.key for term in layer.known_terms]
        rest = layer.blanks, layer.optional, layer.defaults, layer.eligibility, layer.clashes
        return terms, bases, known, layer.unknown, rest


def _spans(law: Law, tariff: str, period: Period) -> list[Span]:
    return law.spans(tariff, period) if law.has_tariff(tariff) else [Span(period, None, None)]


def _capping(law: Law, tariff: str) -> dict[tuple[str, str], Book]:
    """Return the books of the caps on a tariff, by party and by the name that they give it."""
    books = {book.register.party.id: book for book in law.cap_setters}
    keys = ((each.lineage.register.party.id, each.code) for each in law.caps_on(tariff))
    return {key: books[key[0]] for key in keys}


def _days_of_vat(term: Term) -> tuple[date, ...]:
    """Return the days whose VAT goes into the term's net price."""
    relative = term.price.relative
    if relative and (relative.vat_included or term.base.vat_included):
        return term.priced_on, relative.on or term.priced_on
    return (term.priced_on,) if term.vat_included else ()


def _days_reading(span: Span, code: str, shared: ChangedDays) -> Iterator[Period]:
    """The days of `span` that read one of the VAT rates or series' figures that changed."""
    terms = [term for layer in span.layers_read for term in layer.terms]
    taxed = [days for kind in {term.commodity for term in terms} for days in shared.get(kind, ())]
    if any(day in days for term in terms for day in _days_of_vat(term) for days in taxed):
        yield span.period
    yield from within(taxed, span.period)
    for series in {term.rule.plus for term in terms if term.rule.plus}:
        yield from within(shared.get(series, ()), span.period)
    for conversion in filter(None, (entry.conversion for entry in span.descriptions(code))):
        for days in shared.get(conversion.calorific_value, ()):
            yield from within(calendar_periods(days, months=1), span.period)


def _tariffs_of(states: Collection[LawState], parties: Collection[str]) -> list[str]:
    """The parties' own tariffs, those that they cap, and those that refer to their prices."""
    readers = [r for party in parties for state in states for r in state.parties_reading(party)]
    books = [(p, state.book(p)) for p in dict.fromkeys([*parties, *readers]) for state in states]
    own = (f"{party}/{code}" for party, book in books for code in book.codes)
    capped = (tariff for _, book in books for tariff in book.capped if tariff not in MARKETS)
    return list(dict.fromkeys([*own, *capped]))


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
        is_same = (found := other.acts.get(act.number)) is act or found == act
        same, own = other.standing(act).in_force if is_same else (), one.standing(act).in_force
        for period in own if own != same else ():
            yield from ((act, days) for days in outside(same, period))
