"""A tariff's whole life, as runs of days on which the same acts say the same thing."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from events.acts import (
    DEFAULT_COMMODITY,
    MARKETS,
    Activity,
    Amendment,
    Commodity,
    PricingAct,
    Repeal,
    Tariff,
)
from events.periods import Period
from events.stopping import stop_if_asked
from events.units import Measure
from projections.acts.families import ActFamily, Families
from projections.caching import cached_property
from projections.prices.layer import layer_of
from projections.prices.lost_ceilings import LostCeilings
from projections.prices.span import Span, touching
from projections.prices.wording import Wording, Wordings


def _dropped(before: Span, now: Span) -> tuple[tuple[str, str], ...]:
    """Return each ended act with the components that it priced, and that no act prices now."""
    if not (before.billed and now.billed):
        return ()
    if not before.dropped and len(before.billed.bases) == 1:
        return ()
    acts, priced = now.billed.acts, {term.key.component for term in now.billed.terms}
    if not any(base.number in acts for base in before.billed.bases):
        return ()
    ended = [
        (t.base.number, t.key.component) for t in before.billed.terms if t.base.number not in acts
    ]
    return tuple(pair for pair in dict.fromkeys([*before.dropped, *ended]) if pair[1] not in priced)


def _lapsed(before: Span) -> tuple[str, ...]:
    """Return the price lists that were last in force, up to the end of a span."""
    return tuple(base.number for base in before.listed.bases) if before.listed else before.lapsed


def _say_the_same(a: Span, b: Span) -> bool:
    one, other = ((each.listed, each.approved, each.lapsed, each.lost_ceilings) for each in (a, b))
    return one == other


def _may_reach(family: ActFamily, day: date) -> bool:
    """Whether the act is in force on `day` or later."""
    days = family.standing.in_force
    return bool(days) and days[-1].last >= day


class Timeline:
    """Cuts one tariff's life into spans, by the acts of one party."""

    def __init__(self, families: Families, code: str) -> None:
        self._all_families, self.lineage = families, families.lineage
        self.code = code
        self.tariff = f"{self.lineage.register.party.id}/{code}"
        self.families = families.concerning(code)
        self.bases = [family.base for family in self.families]
        """The decisions and price lists that may concern the tariff, in order of issue."""
        self._inherited: list[Span] = []

    def inherit(self, earlier: "Timeline", day: date) -> None:
        """Take over all but the last span that starts before `day`, if `earlier` has them."""
        spans: list[Span] = vars(earlier).get("spans", [])
        starting_before = bisect_left(spans, day, key=lambda span: span.period.first)
        self._inherited = spans[: max(starting_before - 1, 0)]

    @cached_property
    def spans(self) -> list[Span]:
        """The spans, in order. Every day lies in exactly one."""
        spans = list(self._inherited)
        lost_ceilings = LostCeilings(self._all_families, self.code)
        for period, wordings in self._wordings(spans[-1].period.edges[1] if spans else date.min):
            listed = layer_of([w for w in wordings if w.base.kind == "price_list"])
            approved = layer_of([w for w in wordings if w.base.kind != "price_list"])
            before = spans[-1] if spans else None
            if listed:
                lost = tuple(lost_ceilings.on(period.first, listed, approved))
                span = Span(period, listed, approved, lost_ceilings=lost)
            else:
                span = Span(period, listed, approved, _lapsed(before) if before else ())
            if before and (dropped := _dropped(before, span)):
                span = replace(span, dropped=dropped)
            if before and _say_the_same(before, span):
                span = replace(span, period=Period(spans.pop().period.first, period.last))
            spans.append(span)
        return spans

    def _wordings(self, since: date) -> Iterator[tuple[Period, list[Wording]]]:
        """Cut the days from `since` on wherever an act or a price starts or stops."""
        acts = {f: Wordings(f, self.code) for f in self.families if _may_reach(f, since)}
        edges = [
            day for f in self.families for day in (*f.edges, *f.price_edges.get(self.code, ()))
        ]
        runs = [(d.first, d.last, own) for f, own in acts.items() for d in f.standing.in_force]
        for period in Period(since).split(edges):
            stop_if_asked()
            day = period.first
            wordings = [own.on(day) for first, last, own in runs if first <= day <= last]
            yield period, [wording for wording in wordings if wording.covers_tariff]

    def during(self, period: Period, caps: Sequence["Timeline"] = ()) -> list[Span]:
        """The spans of `period`, cut further where the cap authors' timelines change."""
        spans = touching(self.spans, period)
        return [part for own in spans for part in self._capped(own, period, caps)]

    def _capped(self, own: Span, period: Period, caps: Sequence["Timeline"]) -> Iterator[Span]:
        spans = [own.on(period)]
        commodities = {term.commodity for layer in own.layers for term in layer.terms if caps}
        for timeline in caps:
            if timeline.code in MARKETS and MARKETS[timeline.code] not in commodities:
                continue
            spans = [
                replace(span, period=cap.period, caps=(*span.caps, *cap.layers))
                for span in spans
                for cap in timeline.during(span.period)
            ]
        for span in spans:
            is_alone = any(cap.stands_alone for cap in span.caps)
            if is_alone and (act := self._nearest_act(own.period.first)):
                commodity = self._stated_commodity(act)
                layers = tuple(
                    cap.of_commodity(commodity) if commodity else cap for cap in span.caps
                )
                span = replace(span, caps=layers, description=self.description_in(act))
            yield span

    def description_in(self, act: PricingAct) -> Tariff:
        return self.lineage.register.index(act).description(self.code)

    def _nearest_act(self, day: date) -> PricingAct | None:
        """The act of the tariff's own party that best says what the tariff is on `day`.

        It is the last to start by that day, or else the first to start after it.
        """
        if not (acts := self.describing_acts):
            return None
        return acts[max(bisect_right(acts, day, key=lambda act: act.period.first) - 1, 0)]

    @cached_property
    def describing_acts(self) -> list[PricingAct]:
        """The acts that best say what the tariff is, one for each first day, in order of days.

        One that is annulled, or silent on the commodity, counts only if there is no better one.
        """
        ranked: dict[tuple[bool, bool], dict[date, PricingAct]] = {}
        for act in sorted(self._acts_on_record, key=lambda act: (act.period.first, act.number)):
            rank = bool(self.lineage.annulment_of(act)), not self._stated_commodity(act)
            ranked.setdefault(rank, {}).setdefault(act.period.first, act)
        return list(ranked[min(ranked)].values()) if ranked else []

    def _stated_commodity(self, act: PricingAct) -> Commodity | None:
        """Its commodity, unless that may be only the default of an act known by citation."""
        commodity = self.lineage.register.index(act).commodity_of(self.code)
        return None if act.cited_only and commodity == DEFAULT_COMMODITY else commodity

    @property
    def _acts_on_record(self) -> list[PricingAct]:
        """Like `bases`, but whenever they were issued."""
        return [*self.bases, *self._all_families.naming(self.code)]

    @cached_property
    def commodities(self) -> frozenset[Commodity]:
        index = self.lineage.register.index
        return frozenset(index(act).commodity_of(self.code) for act in self._acts_on_record)

    @cached_property
    def activities(self) -> dict[Activity, PricingAct]:
        """Each activity that the tariff was given, with the last act to give it.

        An activity is what the tariff is, so it holds on all days, whenever it was declared.
        """
        lineage = self.lineage
        acts = (act for act in self._acts_on_record if act.number not in lineage.without)
        return {
            activity: act
            for act in sorted(acts, key=lineage.order)
            if (activity := lineage.register.index(act).activity_of(self.code))
        }

    @cached_property
    def activity(self) -> Activity | None:
        """Its one activity. Recording refuses a second."""
        return next(reversed(self.activities), None)

    @cached_property
    def absent(self) -> tuple[Period, ...]:
        """The days on which the tariff is known not to exist: it was not yet, or is no longer."""
        repeals = self.lineage.of_kind(Repeal)
        if not any(a.abolishes for a in repeals) and not any(
            act.introduces or act.abolishes for act in self.bases
        ):
            return ()
        spans = self.spans
        bases = [[base for layer in span.layers for base in layer.bases] for span in spans]
        ended = (
            span.period
            for span, before in zip(spans[1:], bases, strict=False)
            if not span.layers and before and all(map(self._is_abolished, before))
        )
        is_new = not bases[0] and any(base.introduces for own in bases[1:2] for base in own)
        return (*([spans[0].period] if is_new else ()), *ended)

    def _is_abolished(self, act: PricingAct) -> bool:
        ending = self.lineage.standing(act).ending
        by = self.lineage.register[ending.by] if ending else None
        return act.abolishes or (isinstance(by, Repeal) and by.abolishes)

    @cached_property
    def billed_spans(self) -> list[Span]:
        """The spans on which some act covers the tariff."""
        return [span for span in self.spans if span.billed]

    @cached_property
    def doubtful_bases(self) -> list[PricingAct]:
        """Those of `bases` that contradict themselves, or that have no day in force."""
        return [f.base for f in self.families if f.base.conflicts or not f.standing.in_force]

    @cached_property
    def uncounted_acts(self) -> list[PricingAct | Amendment]:
        """The acts that name the tariff, but were issued too late to count."""
        register, counted = self.lineage.register, self.lineage.acts
        later = (act for act in register.priced_acts() if act.number not in counted)
        return [act for act in later if self.code in register.index(act).codes]

    def measures_until(self, day: date) -> frozenset[Measure]:
        """All that the tariff has charged for, on any day up to `day`."""
        return frozenset([each for each, first in self._first_charged.items() if first <= day])

    @cached_property
    def _first_charged(self) -> dict[Measure, date]:
        return {
            term.measure: span.period.first
            for span in reversed(self.spans)
            for layer in span.layers
            for term in layer.terms
            if term.runs_daily
        }
