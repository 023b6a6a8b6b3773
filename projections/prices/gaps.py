"""Refusing days that have no usable price, and saying why."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import date

from events.acts import PricingAct, act_name
from events.messages import Message
from events.periods import Period
from events.refusals import Conflict, NoAnswer
from projections.acts.lineage import Lineage
from projections.prices.law import Law
from projections.prices.span import Span
from projections.prices.timeline import Timeline


def refuse_unpriced(law: Law, tariff: str, period: Period) -> None:
    """Refuse a period if any of its days has no usable price, and name all such days."""
    spans = law.spans(tariff, period)
    clashing = [_contradiction(tariff, span) for span in spans if span.clashes]
    unpriced = [
        no_price(tariff, span.period, reason)
        for span in spans
        if not span.clashes and (reason := _why_unpriced(law.timeline(tariff), span, law.issued_by))
    ]
    if clashing or unpriced:
        first, *further = *clashing, *unpriced
        raise (Conflict if clashing else NoAnswer).of(first.adding(further=further))


def no_price(tariff: str, days: Period, reason: Message, charge: Message | None = None) -> Message:
    """Say that the tariff, or only its `charge`, has no price on these days."""
    only = charge and Message("for_charge", charge=charge)
    return Message("no_price", tariff=tariff, days=days, only=only, reason=reason, further=())


def _contradiction(tariff: str, span: Span) -> Message:
    clashes = (clash.message for clash in span.clashes)
    return Message("acts_contradict", tariff=tariff, days=span.period, clashes=clashes, further=())


def _why_unpriced(timeline: Timeline, span: Span, issued_by: date | None) -> Message | None:
    if span.billed is None:
        if any(span.period.first in days for days in timeline.absent):
            return Message("tariff_absent", context=_nearest_acts(timeline, span.period))
        context = [
            *_nearest_acts(timeline, span.period),
            *_acts_without_effect(timeline, span.period),
            *_acts_issued_later(timeline, span.period, issued_by),
        ]
        return Message("no_act_in_force", context=context)
    unknown = [layer.unknown for layer in (span.billed, *span.caps) if layer.unknown]
    return Message("sentence", clause=unknown[0]) if unknown else None


def _nearest_acts(timeline: Timeline, gap: Period) -> Iterator[Message]:
    covered = timeline.billed_spans
    for span in covered[: bisect_left(covered, gap.first, key=lambda s: s.period.last)][-1:]:
        for act in span.billed.bases if span.billed else ():
            ending, last = _ending(timeline.lineage, act, gap), span.period.last
            yield Message("nearest_act_before", act=act_name(act), last=last, ending=ending)
    for span in covered[bisect_right(covered, gap.last, key=lambda s: s.period.first) :][:1]:
        for act in span.billed.bases if span.billed else ():
            yield Message("nearest_act_after", act=act_name(act), first=span.period.first)


def _acts_without_effect(timeline: Timeline, gap: Period) -> Iterator[Message]:
    """The acts that a reader might expect on these days, and why they give no price."""
    lineage = timeline.lineage
    for act in timeline.doubtful_bases:
        name, standing = act_name(act), lineage.standing(act)
        for about in disputes(act, gap):
            yield Message("act_contradicts_itself", act=name, about=about)
        if standing.annulment:
            if any(days & gap for days in standing.days):
                yield Message("act_was_annulled", act=name, by=standing.annulment.number)
        elif act.start is None:
            yield Message("act_start_unknown", act=name)
        elif not standing.days and act.period & gap:
            yield Message("act_never_in_force", act=name, ending=_ending(lineage, act, gap))


def _acts_issued_later(
    timeline: Timeline, gap: Period, issued_by: date | None
) -> Iterator[Message]:
    for later in timeline.uncounted_acts:
        if later.period & gap:
            yield Message("act_issued_later", act=act_name(later), issued_by=issued_by)


def disputes(act: PricingAct, days: Period) -> Iterator[str]:
    """Yield the act's own account of each contradiction that touches these days."""
    return (each.about for each in act.conflicts if each.period and each.period & days)


def _ending(lineage: Lineage, act: PricingAct, gap: Period) -> Message | None:
    ending = lineage.standing(act).ending
    if ending is None or ending.effective > gap.last:
        return None
    return Message(
        "ended_by_repeal" if ending.how == "repealed" else "ended_by_successor",
        by=ending.by,
        first=ending.effective,
    )
