"""All of a bill's charges, with the refusals and warnings that go with them.

A single bill and the plans of the bulk kernel both come here, so neither can miss one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from events.bills import NotJudged
from events.messages import Message
from events.periods import Period
from events.refusals import BadInput
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.eligibility import breaches
from projections.bills.joining import joint_warnings
from projections.bills.mean_limits import mean_limit_credits
from projections.bills.period_end import period_end_charges
from projections.bills.services import service_charges
from projections.bills.unbilled import unbilled_consumption, unbilled_others
from projections.metering.statuses import marked_figures
from projections.prices.selection import refuse_doubts


@dataclass(frozen=True)
class Assessment:
    charges: list[Charge]
    not_judged: list[NotJudged]
    is_uncertain: bool
    notices: tuple[Message, ...]


def assess(context: BillContext, accruing: Sequence[Charge]) -> Assessment:
    """Add the other charges to those that accrue with the days, and refuse the bill or warn."""
    period_end = period_end_charges(context)
    credits = mean_limit_credits(context, accruing)
    charges = [*accruing, *credits, *period_end.charges, *service_charges(context)]
    doubts = [term.doubt for charge in charges for term in charge.terms if term.doubt]
    marked = _marked(context)
    doubts += (warning for warning, is_doubt in marked if is_doubt)
    if context.request.strict:
        refuse_doubts(doubts)
        if period_end.unpriced or (period_end.not_judged and not charges):
            raise BadInput("too_incomplete_for_strict", reasons=period_end.warnings())
    notices = [
        *context.law.cautions,
        *context.warnings,
        *doubts,
        *period_end.warnings(),
        *breaches(context),
        *(period_end.unpriced or unbilled_consumption(context)),
        *unbilled_others(context),
        *(warning for warning, _ in marked),
        *joint_warnings(accruing),
    ]
    is_uncertain = bool(doubts or period_end.unpriced)
    return Assessment(charges, period_end.not_judged, is_uncertain, tuple(dict.fromkeys(notices)))


def _marked(context: BillContext) -> list[tuple[Message, bool]]:
    """Warn of the marked figures on the bill's days, and on earlier ones that a charge read."""
    request, meter = context.request, context.meter
    if not (request.intervals or request.readings):
        return []
    read = (days.first for runs in meter.consulted.values() for days in runs)
    period = Period(min([request.start, *read]), request.end)
    return list(marked_figures(meter.consumption.intervals, request.readings, period))
