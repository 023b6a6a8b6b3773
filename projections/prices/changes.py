"""The tariffs and days on which two states of one party's book differ."""

from collections.abc import Callable, Iterator

from events.acts import Series, Tax
from events.periods import Period, calendar_periods, outside, within
from projections.acts.lineage import Lineage
from projections.prices.book import Book, Law, split_tariff
from projections.prices.timeline import Span, Timeline

Changed = Iterator[tuple[str, Period]]


def of_own_acts(party: str, new: Book, old: Book, content: Callable[[Span], object]) -> Changed:
    """Through its decisions, price lists and caps. `content` says what counts as a difference."""
    names = {code: f"{party}/{code}" for book in (new, old) for code in book.codes}
    names |= {tariff: tariff for book in (new, old) for tariff in book.capped}
    for code, tariff in names.items():
        for span in new.timeline(code).spans:
            others = (
                old.timeline(code).during(span.period)
                if old.register.namings
                else [Span(span.period, None, None)]
            )
            yield from ((tariff, o.period) for o in others if content(span) != content(o))


def of_shared_acts(new: Lineage, old: Lineage, everybody: Callable[[], Law]) -> Changed:
    """Through its taxes and series, which any party's tariffs can use."""
    changed = [*_only_in(new, old), *_only_in(old, new)]
    for tariff in everybody().tariffs() if changed else ():
        for act, days in changed:
            yield from ((tariff, d) for d in _days_using(everybody().timeline(tariff), act, days))


def _only_in(one: Lineage, other: Lineage) -> Iterator[tuple[Tax | Series, Period]]:
    acts: list[Tax | Series] = [*one.of_kind(Tax), *one.of_kind(Series)]
    for act in acts:
        same = other.standing(act).in_force if other.acts.get(act.number) == act else ()
        for period in one.standing(act).in_force:
            yield from ((act, days) for days in outside(same, period))


def _days_using(timeline: Timeline, act: Tax | Series, days: Period) -> Iterator[Period]:
    code = split_tariff(timeline.tariff)[1]
    series = f"{act.party}/{act.name}" if isinstance(act, Series) else ""
    for span in timeline.spans:
        for term in span.billed.terms if span.billed else ():
            conversion = term.base.tariff(code).conversion
            is_taxed = isinstance(act, Tax) and act.commodity == term.commodity
            if is_taxed and term.vat_included and term.priced_on in days:
                yield span.period
            elif is_taxed or term.rule.plus == series:
                yield from within([days], span.period)
            elif conversion and conversion.calorific_value == series:
                yield from within(calendar_periods(days, months=1), span.period)
