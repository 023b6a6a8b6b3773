"""The ways in which a supplier may have billed wrongly. Each can be billed again, and so tested."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal, get_args

from events.acts import Act, Amendment, Proration
from events.periods import DAY, Period
from events.requests import BillRequest
from projections.accounts.overlaps import tariffs_charged
from projections.accounts.recomputing import law_for
from projections.answers.tariff_history import acts_bearing_on
from projections.bills.cap_cost import caps_reaching
from projections.prices.departure import AS_IT_STANDS, Departure
from projections.prices.law import Law, split_tariff
from projections.prices.state import LawState, Reversion, reverted

Cause = Literal[
    "duplicate",
    "above_maximum",
    "earlier_law",
    "vat_rate",
    "proration",
    "other_tariff",
    "rounding",
    "unexplained",
]
"""Where several fit, the first of them here is named as the cause."""

MOST_OF_A_KIND = 100
"""How many acts, days, tariffs or values are tried. The latest acts and days come first."""


@dataclass(frozen=True)
class Mistake:
    """One wrong way of billing."""

    cause: Cause
    state: LawState
    departure: Departure = AS_IT_STANDS
    tariff: tuple[str, str] | None = None
    """The customer's tariff, and the one that was billed in its place."""
    attribute: tuple[str, str] | None = None
    """An attribute, and the value that was billed in place of the customer's."""

    def tariffs(self, own: Sequence[str]) -> tuple[str, ...]:
        swapped = dict([self.tariff] if self.tariff else [])
        return tuple(swapped.get(tariff, tariff) for tariff in own)

    def attributes(self, own: Mapping[str, str]) -> dict[str, str]:
        return {**own, **dict([self.attribute] if self.attribute else [])}

    def applied_to(self, request: BillRequest) -> tuple[Law, BillRequest]:
        """Return the law and the request that give the wrong bill."""
        tariffs, attributes = self.tariffs(request.tariffs), self.attributes(request.attributes)
        wrong = request.model_copy(update={"tariffs": tariffs, "attributes": attributes})
        return law_for(self.state, wrong).departing(self.departure), wrong


class Mistakes:
    """Lists the mistakes that are worth trying under one state of the law."""

    def __init__(self, now: LawState) -> None:
        self.now = now
        self._states: dict[date | Reversion, LawState] = {}
        self._known: dict[tuple[tuple[str, ...], bool], list[tuple[date, Mistake]]] = {}

    def of(self, named: Sequence[str], whole: bool, last: date) -> list[Mistake]:
        """List those that can change a bill for these tariffs which ends on the day `last`."""
        if (key := (tuple(named), whole)) not in self._known:
            self._known[key] = list(self._all(*key))
        return [mistake for first, mistake in self._known[key] if first <= last]

    def _all(self, named: tuple[str, ...], whole: bool) -> Iterator[tuple[date, Mistake]]:
        """Yield each with a day before which it changes nothing."""
        now, tariffs = self.now, tariffs_charged(self.now, named, whole)
        law = now.law(split_tariff(tariff)[0] for tariff in tariffs)
        yield from self._ceilings_ignored(law, tariffs)
        yield from self._acts_missed(law, tariffs)
        for tariff in tariffs:
            for day in _last_days_of_prices(law, tariff):
                yield day + DAY, Mistake("earlier_law", now, Departure(frozen=(tariff, day)))
        others = [
            *(Mistake("vat_rate", now, Departure(vat_rate=r)) for r in (*law.vat.rates, Decimal())),
            *(Mistake("proration", now, Departure(proration=p)) for p in get_args(Proration)),
            *(Mistake("other_tariff", now, tariff=each) for each in _other_tariffs(law, named)),
            *(Mistake("other_tariff", now, attribute=each) for each in _variants(law, tariffs)),
        ]
        yield from ((date.min, mistake) for mistake in others)

    def _ceilings_ignored(self, law: Law, tariffs: Sequence[str]) -> Iterator[tuple[date, Mistake]]:
        caps = caps_reaching(law, tariffs, Period())[-MOST_OF_A_KIND:]
        lifted = dict.fromkeys([frozenset[str](), *(frozenset([c]) for c in caps), frozenset(caps)])
        has_both = any(s.listed and s.approved for tariff in tariffs for s in law.spans(tariff))
        for ignores_decisions in (False, True) if has_both else (False,):
            for each in (each for each in lifted if each or ignores_decisions):
                departure = Departure(each, ignores_decisions)
                yield date.min, Mistake("above_maximum", self.now, departure)

    def _acts_missed(self, law: Law, tariffs: Sequence[str]) -> Iterator[tuple[date, Mistake]]:
        """Yield the law before each act was issued, and the law without that act alone."""
        acts = {
            (lineage.issue_day(act), act.party, number): act
            for tariff in tariffs
            for lineage, numbers in acts_bearing_on(law, tariff)
            for number in numbers
            if not _changes_no_price(act := lineage.register[number])
        }
        for (issued, party, number), act in sorted(acts.items(), reverse=True)[:MOST_OF_A_KIND]:
            first = getattr(act, "start", None) or date.min
            if issued > date.min:
                yield first, Mistake("earlier_law", self._state(issued - DAY))
            yield first, Mistake("earlier_law", self._state(Reversion(party, number, 0)))

    def _state(self, key: date | Reversion) -> LawState:
        if key not in self._states:
            self._states[key] = (
                self.now.as_issued_by(key) if isinstance(key, date) else reverted(self.now, [key])
            )
        return self._states[key]


def _changes_no_price(act: Act) -> bool:
    return isinstance(act, Amendment) and act.changes_no_price


def _last_days_of_prices(law: Law, tariff: str) -> list[date]:
    """List the days after which the tariff's prices change, the latest first."""
    spans = law.spans(tariff)
    figures = [
        [(term.key, term.per_measure) for layer in span.layers for term in layer.terms]
        for span in spans
    ]
    changes = zip(spans, figures, figures[1:], strict=False)
    days = [span.period.last for span, own, later in changes if span.is_priced and own != later]
    return days[::-1][:MOST_OF_A_KIND]


def _other_tariffs(law: Law, named: Sequence[str]) -> Iterator[tuple[str, str]]:
    for tariff in named:
        own, party = law.timeline(tariff), split_tariff(tariff)[0]
        others = (f"{party}/{code}" for code in law.book_of(tariff).codes)
        alike = [
            other
            for other in others
            if other not in named and law.timeline(other).commodities == own.commodities
        ]
        yield from ((tariff, other) for other in alike[:MOST_OF_A_KIND] if own.activity != "levy")


def _variants(law: Law, tariffs: Sequence[str]) -> list[tuple[str, str]]:
    """List each value of the attributes that choose among the tariffs' own prices."""
    own = (
        layer for t in tariffs for s in law.spans(t) for layer in (s.listed, s.approved) if layer
    )
    names = {name for layer in own for term in layer.terms for name in term.price.when}
    pairs = [(n, value) for n in sorted(names) for value in law.vocabulary.domains[n].values]
    return pairs[:MOST_OF_A_KIND]
