"""Refusing days that have no usable price, and saying why."""

from collections.abc import Iterator

from events.acts import PricingAct, kind_name
from events.periods import Period
from events.refusals import Conflict, NoAnswer
from projections.acts.lineage import Lineage
from projections.prices.layer import Layer
from projections.prices.span import Span
from projections.prices.timeline import Timeline


def priced_spans(timeline: Timeline, spans: list[Span]) -> list[tuple[Span, Layer]]:
    """Each span with the layer that it bills, or a refusal naming all bad days."""
    reasons = [
        f"{timeline.tariff} has no price {span.period}: {reason}"
        for span in spans
        if (reason := _why_not(timeline, span))
    ]
    if reasons:
        refusal = Conflict if any(span.clashes for span in spans) else NoAnswer
        raise refusal("\n".join(reasons))
    return [(span, span.billed) for span in spans if span.billed]


def _why_not(timeline: Timeline, span: Span) -> str | None:
    if span.clashes:
        return "; ".join(clash.message for clash in span.clashes) + "."
    if span.billed is None:
        context = [*_neighbours(timeline, span.period), *_absentees(timeline, span.period)]
        return " ".join(["no act in force prices it.", *context])
    unknown = [layer.unknown for layer in (span.billed, *span.caps) if layer.unknown]
    return f"{unknown[0]}." if unknown else None


def _neighbours(timeline: Timeline, gap: Period) -> Iterator[str]:
    lineage = timeline.lineage
    covered = [(span.period, span.billed) for span in timeline.spans if span.billed]
    for days, layer in [entry for entry in covered if entry[0].last < gap.first][-1:]:
        for act in layer.bases:
            fate = _fate(lineage, act, gap)
            yield f"The nearest before is {_name(act)}, until {days.last}{fate}."
    for days, layer in [entry for entry in covered if entry[0].first > gap.last][:1]:
        for act in layer.bases:
            yield f"The nearest after is {_name(act)}, from {days.first}."


def _absentees(timeline: Timeline, gap: Period) -> Iterator[str]:
    """The acts that a reader might expect on these days, and why they give no price."""
    lineage = timeline.lineage
    for act in timeline.bases:
        yield from disputes(act, gap)
        standing = lineage.standing(act)
        if standing.annulment:
            if any(days & gap for days in standing.days):
                yield f"The {_name(act)} was annulled by {standing.annulment.number}."
        elif act.start is None:
            yield f"The {_name(act)} is known only by citation, and its start is unknown."
        elif not standing.days and act.period & gap:
            yield f"The {_name(act)} never took effect{_fate(lineage, act, gap)}."
    for later in lineage.register.priced_acts():
        if later.number not in lineage.acts and timeline.code in later.codes and later.period & gap:
            yield f"The {kind_name(later)} {later.number} was issued after {lineage.issued_by}."


def disputes(act: PricingAct, days: Period) -> Iterator[str]:
    for conflict in act.conflicts:
        if conflict.period and conflict.period & days:
            yield f"The {_name(act)} contradicts itself on these days: {conflict.about}"


def _name(act: PricingAct) -> str:
    return f"{kind_name(act)} {act.number}"


def _fate(lineage: Lineage, act: PricingAct, gap: Period) -> str:
    ending = lineage.standing(act).ending
    if ending and ending.effective <= gap.last:
        return f" ({ending.how} by {ending.by} from {ending.effective})"
    return ""
