"""A tariff's whole life, as runs of days on which the same acts say the same thing."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

from events.acts import DEFAULT_COMMODITY, Amendment, Commodity, PricingAct, is_qualified
from events.periods import Period
from events.stopping import stop_if_asked
from events.units import Measure
from projections.acts.lineage import Lineage
from projections.prices.layer import layer_of
from projections.prices.lost_ceilings import lost_ceilings
from projections.prices.span import Span
from projections.prices.wording import Wording, wording_on


def _dropped(before: Span, now: Span) -> tuple[tuple[str, str], ...]:
    """Return each ended act with the components that it priced, and that no act prices now."""
    if not (before.billed and now.billed):
        return ()
    acts, priced = now.billed.acts, {term.key.component for term in now.billed.terms}
    if not any(base.number in acts for base in before.billed.bases):
        return ()
    ended = [
        (t.base.number, t.key.component) for t in before.billed.terms if t.base.number not in acts
    ]
    return tuple(pair for pair in dict.fromkeys([*before.dropped, *ended]) if pair[1] not in priced)


class Timeline:
    """Cuts one tariff's life into spans, by the acts of one party."""

    def __init__(self, lineage: Lineage, code: str) -> None:
        self.lineage = lineage
        self.code = code
        self.tariff = f"{lineage.register.party.id}/{code}"

    @cached_property
    def bases(self) -> list[PricingAct]:
        """The decisions and price lists that may concern the tariff, in order of issue."""
        return [base for base in self.lineage.of_kind(PricingAct) if self._concerns(base)]

    @cached_property
    def spans(self) -> list[Span]:
        """The spans, in order. Every day lies in exactly one."""
        spans: list[Span] = []
        lapsed: tuple[str, ...] = ()
        for period in Period().split(self._edges()):
            wordings = list(self._wordings(period.first))
            listed = layer_of([w for w in wordings if w.base.kind == "price_list"])
            approved = layer_of([w for w in wordings if w.base.kind != "price_list"])
            span = Span(period, listed, approved, lapsed)
            if listed:
                lapsed = tuple(base.number for base in listed.bases)
                lost = lost_ceilings(
                    self.lineage, self.code, period.first, self.bases, listed, approved
                )
                span = Span(period, listed, approved, lost_ceilings=tuple(lost))
            span = replace(span, dropped=_dropped(spans[-1], span) if spans else ())
            if spans and replace(spans[-1], period=period, dropped=span.dropped) == span:
                span = replace(span, period=Period(spans.pop().period.first, period.last))
            spans.append(span)
        return spans

    def during(self, period: Period, caps: Sequence["Timeline"] = ()) -> list[Span]:
        """The spans of `period`, cut further where the cap authors' timelines change."""
        first = bisect_left(self.spans, period.first, key=lambda span: span.period.last)
        stop = bisect_right(self.spans, period.last, key=lambda span: span.period.first)
        return [part for own in self.spans[first:stop] for part in self._capped(own, period, caps)]

    def _capped(self, own: Span, period: Period, caps: Sequence["Timeline"]) -> Iterator[Span]:
        spans = [replace(own, period=own.period & period or period)]
        for timeline in caps:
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
                span = replace(span, caps=layers, described_by=act)
            yield span

    def _nearest_act(self, day: date) -> PricingAct | None:
        """The act of the tariff's own party that best says what the tariff is on `day`."""

        def remoteness(act: PricingAct) -> tuple[bool, bool, bool, timedelta, str]:
            is_annulled = bool(self.lineage.annulment_of(act))
            start, is_silent = act.period.first, not self._stated_commodity(act)
            return is_annulled, is_silent, start > day, abs(start - day), act.number

        return min(self._acts_on_record, key=remoteness, default=None)

    def _stated_commodity(self, act: PricingAct) -> Commodity | None:
        """Its commodity, unless that may be only the default of an act known by citation."""
        commodity = act.commodity_of(self.code)
        return None if act.cited_only and commodity == DEFAULT_COMMODITY else commodity

    @cached_property
    def _acts_on_record(self) -> list[PricingAct]:
        """Like `bases`, but whenever they were issued."""
        register = self.lineage.register
        roots = (register.root(act) for act in register.priced_acts() if self.code in act.codes)
        return [act for act in (*self.bases, *roots) if isinstance(act, PricingAct)]

    @cached_property
    def commodities(self) -> frozenset[Commodity]:
        return frozenset(act.commodity_of(self.code) for act in self._acts_on_record)

    def measures_until(self, day: date) -> frozenset[Measure]:
        """All that the tariff has charged for, on any day up to `day`."""
        return frozenset(measure for measure, first in self._first_charged.items() if first <= day)

    @cached_property
    def _first_charged(self) -> dict[Measure, date]:
        return {
            term.measure: span.period.first
            for span in reversed(self.spans)
            for layer in span.layers
            for term in layer.terms
            if term.runs_daily
        }

    def _concerns(self, base: PricingAct) -> bool:
        if (base.kind == "cap") != is_qualified(self.code):
            return False
        return not base.codes or any(self.code in act.codes for act in self._family(base))

    def _family(self, base: PricingAct) -> list[PricingAct | Amendment]:
        return [base, *self.lineage.aimed_at(base.number, Amendment)]

    def _edges(self) -> Iterator[date]:
        for act in (act for base in self.bases for act in self._family(base)):
            for period in self.lineage.standing(act).days:
                yield from period.edges
            for price in self.lineage.prices_of(act, self.code):
                yield from price.period.edges

    def _wordings(self, day: date) -> Iterator[Wording]:
        stop_if_asked()
        for base in self.bases:
            standing = self.lineage.standing(base)
            if not standing.annulment and standing.covers(day):
                wording = wording_on(day, self.code, base, self.lineage)
                if wording.covers_tariff:
                    yield wording
