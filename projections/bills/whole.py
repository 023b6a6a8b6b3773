"""A whole bill: the tariffs that the user names, and the levies that go with their supply."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from events.acts import Commodity
from events.messages import Message
from events.periods import Period, union, within
from events.refusals import BadInput
from events.requests import BillRequest
from projections.prices.law import Law
from projections.prices.timeline import Timeline


def with_levies_named(law: Law, request: BillRequest) -> BillRequest:
    """Return the request with each levy that joins it among its tariffs."""
    if not request.whole:
        return request
    changes = tuple(
        change.model_copy(update={"tariffs": whole_tariffs(law, change.tariffs)})
        if change.tariffs
        else change
        for change in request.changes
    )
    tariffs = whole_tariffs(law, request.tariffs)
    return request.model_copy(update={"tariffs": tariffs, "changes": changes})


def whole_tariffs(law: Law, named: Sequence[str]) -> tuple[str, ...]:
    """Add the levies to some tariffs, or refuse where that could charge one twice."""
    key = law.identity, "whole", tuple(named)
    known: tuple[str, ...] | None = law.memo.get(key)
    return known or law.memo.put(key, _whole_tariffs(law, named))


def _whole_tariffs(law: Law, named: Sequence[str]) -> tuple[str, ...]:
    timelines = list(map(law.timeline, named))
    if not _commodities(timelines, "supply"):
        raise BadInput("whole_needs_supply", tariffs=named)
    levies = levies_to_join(law, timelines)
    for one, other in combinations([*named, *levies], 2):
        if other in levies and (component := _charged_by_both(law, one, other)):
            raise BadInput("levy_charged_already", tariff=one, component=component, levy=other)
    return (*named, *levies)


def levies_to_join(law: Law, named: Sequence[Timeline]) -> list[str]:
    """List the levies on these tariffs' supply that are neither among them nor included in one."""
    present = {name for each in named for name in (each.tariff, *_always_included(each))}
    return [levy for levy in levies_on(law, _commodities(named, "supply")) if levy not in present]


def levies_on(law: Law, commodities: frozenset[Commodity]) -> list[str]:
    """List the levies that an authority's act sets on any of these commodities."""
    timelines = (law.timeline(tariff) for tariff in sorted(law.tariffs()))
    return [t.tariff for t in timelines if _is_levy(t) and t.commodities & commodities]


def what_is_missing(law: Law, tariffs: Sequence[str]) -> Iterator[Message]:
    """Warn of each supply on a whole bill that has no distribution, or no levy on record."""
    timelines = list(map(law.timeline, tariffs))
    networks = _commodities(timelines, "distribution") | _commodities(timelines, "transmission")
    for commodity in sorted(_commodities(timelines, "supply")):
        if commodity not in networks:
            yield Message("whole_lacks_distribution", commodity=commodity)
        if not levies_on(law, frozenset([commodity])):
            yield Message("whole_lacks_levies", commodity=commodity)


def _commodities(timelines: Sequence[Timeline], activity: str) -> frozenset[Commodity]:
    return frozenset(c for each in timelines if each.activity == activity for c in each.commodities)


def _is_levy(timeline: Timeline) -> bool:
    """A supplier's price list makes no levy, nor does an act that is annulled or yet to be made."""
    if timeline.activity != "levy" or timeline.activities["levy"].kind != "decision":
        return False
    later = (timeline.lineage.register.root(act) for act in timeline.uncounted_acts)
    is_new = [act.kind == "decision" and act.introduces for act in later]
    return bool(timeline.billed_spans or (is_new and not any(is_new)))


def _always_included(timeline: Timeline) -> set[str]:
    priced = (act for act in timeline.bases if not act.cited_only)
    each = [set(timeline.description_in(act).includes) for act in priced]
    return set.intersection(*each) if each else set()


def _charged_by_both(law: Law, one: str, other: str) -> str | None:
    """Name a component that two tariffs both charge on some day."""
    first, second = _days_charged(law.timeline(one)), _days_charged(law.timeline(other))
    shared = sorted(first.keys() & second.keys())
    return next((k[0] for k in shared if any(within(first[k], days) for days in second[k])), None)


def _days_charged(timeline: Timeline) -> dict[tuple[str, Commodity], tuple[Period, ...]]:
    days: dict[tuple[str, Commodity], list[Period]] = {}
    for span in timeline.billed_spans:
        for term in span.billed.terms if span.billed else ():
            days.setdefault((term.key.component, term.commodity), []).append(span.period)
    return {key: union(periods) for key, periods in days.items()}
