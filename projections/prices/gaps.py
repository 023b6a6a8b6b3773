"""Refusing days that have no usable price, and saying why."""

from collections.abc import Iterator

from events.acts import PricingAct, act_name
from events.messages import Message
from events.periods import Period
from events.refusals import Conflict, NoAnswer
from projections.acts.lineage import Lineage
from projections.prices.layer import Layer
from projections.prices.span import Span
from projections.prices.timeline import Timeline


def priced_spans(timeline: Timeline, spans: list[Span]) -> list[tuple[Span, Layer]]:
    """Each span with the layer that it bills, or a refusal naming all bad days."""
    clashing = [_contradiction(timeline.tariff, span) for span in spans if span.clashes]
    unpriced = [
        no_price(timeline.tariff, span.period, reason)
        for span in spans
        if not span.clashes and (reason := _why_unpriced(timeline, span))
    ]
    if clashing or unpriced:
        first, *further = *clashing, *unpriced
        raise (Conflict if clashing else NoAnswer).of(first.adding(further=further))
    return [(span, span.billed) for span in spans if span.billed]


def no_price(tariff: str, days: Period, reason: Message, charge: Message | None = None) -> Message:
    """Say that the tariff, or only its `charge`, has no price on these days."""
    only = charge and Message("for_charge", charge=charge)
    return Message("no_price", tariff=tariff, days=days, only=only, reason=reason, further=())


def _contradiction(tariff: str, span: Span) -> Message:
    clashes = (clash.message for clash in span.clashes)
    return Message("acts_contradict", tariff=tariff, days=span.period, clashes=clashes, further=())


def _why_unpriced(timeline: Timeline, span: Span) -> Message | None:
    if span.billed is None:
        context = [
            *_nearest_acts(timeline, span.period),
            *_acts_without_effect(timeline, span.period),
        ]
        return Message("no_act_in_force", context=context)
    unknown = [layer.unknown for layer in (span.billed, *span.caps) if layer.unknown]
    return Message("sentence", clause=unknown[0]) if unknown else None


def _nearest_acts(timeline: Timeline, gap: Period) -> Iterator[Message]:
    covered = [(span.period, span.billed) for span in timeline.spans if span.billed]
    for days, layer in [entry for entry in covered if entry[0].last < gap.first][-1:]:
        for act in layer.bases:
            ending = _ending(timeline.lineage, act, gap)
            yield Message("nearest_act_before", act=act_name(act), last=days.last, ending=ending)
    for days, layer in [entry for entry in covered if entry[0].first > gap.last][:1]:
        for act in layer.bases:
            yield Message("nearest_act_after", act=act_name(act), first=days.first)


def _acts_without_effect(timeline: Timeline, gap: Period) -> Iterator[Message]:
    """The acts that a reader might expect on these days, and why they give no price."""
    lineage = timeline.lineage
    for act in timeline.bases:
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
    for later in lineage.register.priced_acts():
        if later.number not in lineage.acts and timeline.code in later.codes and later.period & gap:
            yield Message("act_issued_later", act=act_name(later), issued_by=lineage.issued_by)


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
