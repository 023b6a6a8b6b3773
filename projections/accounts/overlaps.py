"""Finding where one supply point's consumption would be billed twice."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from events.acts import Commodity
from events.periods import Period
from events.requests import BillRequest, Phase
from events.units import Measure
from projections.accounts.account import Account, BillHistory
from projections.bills.whole import levies_to_join
from projections.prices.law import Law, split_tariff
from projections.prices.span import Span
from projections.prices.state import LawState
from projections.prices.terms import Term


@dataclass(frozen=True)
class Overlap:
    """Two tariffs that charge for the same thing on the same days."""

    tariff: str
    other: str
    subject: str
    """The component that both charge, or the tariff that is billed twice."""
    days: Period
    is_certain: bool
    """It is not, where two parties merely call a component by one name."""
    bill: str | None = None
    """The number of the bill that has `other`. None if one bill has both."""


@dataclass(frozen=True)
class _Coverage:
    """What one tariff of a bill charges for on a run of days."""

    tariff: str
    days: Period
    charges: frozenset[tuple[str, Commodity]]
    metered: frozenset[tuple[str, Commodity]]
    includes: frozenset[str]


def overlaps(
    law: LawState, account: Account, request: BillRequest, but: str | None = None
) -> Iterator[Overlap]:
    """Those among the request's own tariffs, and those with each of the account's other bills."""
    if len(request.all_tariffs) > 1:
        for one, other in combinations(_coverages(law, request), 2):
            # Fees of one name may well be for two things, and whoever joins tariffs sees both.
            found = _overlap(one, other, one.metered & other.metered, None)
            yield from [found] if found and found.is_certain else []
    for number, history in account.bills.items():
        if number != but:
            yield from overlaps_with(law, history, request)


def overlaps_with(law: LawState, history: BillHistory, request: BillRequest) -> Iterator[Overlap]:
    if not history.cancelled and history.request.period & request.period:
        for one, other in product(_coverages(law, request), _coverages(law, history.request)):
            if found := _overlap(one, other, one.charges & other.charges, history.bill.number):
                yield found


def tariffs_charged(state: LawState, named: Sequence[str], whole: bool) -> tuple[str, ...]:
    """Return the tariffs that a bill may charge for: those named, and a whole one's levies."""
    if not whole:
        return tuple(named)
    law = state.law(split_tariff(tariff)[0] for tariff in named).with_levies()
    known = (law.timeline(tariff) for tariff in named if law.has_tariff(tariff))
    return (*named, *levies_to_join(law, list(known)))


def can_overlap(state: LawState, tariff: str, other: str, *, on_one_bill: bool) -> bool:
    """Say whether two tariffs could overlap for any customer on any day."""
    one, two = (_widest_coverage(state, each) for each in (tariff, other))
    found = _overlap(
        one, two, one.metered & two.metered if on_one_bill else one.charges & two.charges, None
    )
    return bool(found and (found.is_certain or not on_one_bill))


def is_same_request(one: BillRequest, other: BillRequest) -> bool:
    """Whether both ask for one bill. The order of its tariffs and its strictness do not matter."""
    if (one.start, one.end, {*one.tariffs}) != (other.start, other.end, {*other.tariffs}):
        return False
    names = BillRequest.model_fields.keys() - {"tariffs", "strict"}
    return all(getattr(one, name) == getattr(other, name) for name in names)


def repeated_bill(law: LawState, account: Account, request: BillRequest) -> BillHistory | None:
    """The bill that has these inputs, or that had them and still charges for that consumption."""
    for history in account.bills.values():
        has_had = any(is_same_request(request, each) for each in history.requests)
        if has_had and any(overlaps_with(law, history, request)):
            return history
    return None


def _overlap(
    one: _Coverage, other: _Coverage, shared: frozenset[tuple[str, Commodity]], bill: str | None
) -> Overlap | None:
    if not (days := one.days & other.days):
        return None
    twice = {one.tariff, *one.includes} & {other.tariff, *other.includes}
    is_one_party = split_tariff(one.tariff)[0] == split_tariff(other.tariff)[0]
    if not is_one_party:
        shared &= one.metered
    if not (twice or shared):
        return None
    subject = min(twice) if twice else min(shared)[0]
    return Overlap(one.tariff, other.tariff, subject, days, bool(twice) or is_one_party, bill)


def _coverages(state: LawState, request: BillRequest) -> Iterator[_Coverage]:
    law = state.law(split_tariff(tariff)[0] for tariff in request.all_tariffs)
    law = law.for_bills(request.whole)
    for phase in request.phases(request.period):
        for tariff in tariffs_charged(state, phase.tariffs, request.whole):
            known = law.has_tariff(tariff)
            for span in (
                law.spans(tariff, phase.period) if known else [Span(phase.period, None, None)]
            ):
                yield _coverage(law, tariff, span, phase)


def _coverage(law: Law, tariff: str, span: Span, phase: Phase) -> _Coverage:
    """On days whose prices are not on record, a tariff charges for all that it ever has."""
    is_priced = span.billed and not span.billed.unknown
    spans = [span] if is_priced or not law.has_tariff(tariff) else law.spans(tariff)
    return _covering(tariff, span.period, spans, phase.attributes)


def _covering(
    tariff: str, days: Period, spans: list[Span], attributes: Mapping[str, str] | None
) -> _Coverage:
    """Gather what the spans charge a customer for, or with no attributes, any customer."""
    terms = [
        term
        for layer in filter(None, (each.billed for each in spans))
        for term in layer.terms
        if not term.is_one_off
        and (attributes is None or term.key.allows({**layer.defaults, **attributes}))
    ]
    described = (entry for each in spans for entry in each.descriptions(split_tariff(tariff)[1]))
    return _Coverage(
        tariff,
        days,
        _charges(terms),
        _charges(term for term in terms if term.measure in (Measure.KWH, Measure.M3)),
        frozenset(name for entry in described for name in entry.includes),
    )


def _widest_coverage(state: LawState, tariff: str) -> _Coverage:
    law = state.law([split_tariff(tariff)[0]])
    return _covering(tariff, Period(), law.spans(tariff) if law.has_tariff(tariff) else [], None)


def _charges(terms: Iterable[Term]) -> frozenset[tuple[str, Commodity]]:
    return frozenset((term.key.component, term.commodity) for term in terms)
