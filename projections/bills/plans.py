"""One kind of customer's charges on every day, worked out once for the bulk kernel.

A plan is made by the code that makes single bills, one run of days at a time, and takes its
refusals and warnings from there. It leaves out the days on which a bill depends on more than its
first day, its last day and its totals.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from events.bands import USUAL_BANDS
from events.messages import Message
from events.periods import Period, within
from events.prices import Band
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import BillRequest
from events.units import CONSUMED, Measure, Unit
from projections.bills.accruing import LineKey, pieces
from projections.bills.assessment import assess
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.joining import joint_warnings, refuse_joining
from projections.prices.law import Law
from projections.prices.selection import Selection
from projections.prices.span import Span

_PLAIN_UNITS = {Unit.PER_KWH, Unit.PER_MWH, Unit.PER_M3, Unit.PER_MONTH, Unit.PER_YEAR}


class Piece(NamedTuple):
    """One charge on days that are all charged alike."""

    key: LineKey
    charge: Charge
    place: int
    """Among the tariff's charges of those days, in the order of a bill's lines."""


@dataclass(eq=False)
class Plan:
    """One tariff's charges and warnings, for one set of attributes."""

    charges: dict[tuple[str, Band | None, Measure], list[Piece]] = field(default_factory=dict)
    """Each component and band, in the order of its days."""
    days: list[Period] = field(default_factory=list)
    """The days that the plan covers."""
    is_partial: bool = False
    """It leaves out days that have a bill, but one which only the single-bill code can make."""
    uncertain_days: list[Period] = field(default_factory=list)
    warnings: dict[Message, list[Period]] = field(default_factory=dict)
    descriptions: dict[object, Selection] = field(default_factory=dict)
    """One selection for each way in which the acts describe the tariff."""

    def extend(self, later: "Plan") -> None:
        for name, own in later.charges.items():
            self.charges.setdefault(name, []).extend(own)
        for warning, days in later.warnings.items():
            self.warnings.setdefault(warning, []).extend(days)
        self.days += later.days
        self.uncertain_days += later.uncertain_days
        self.is_partial |= later.is_partial
        for way, selection in later.descriptions.items():
            self.descriptions.setdefault(way, selection)


def pieces_of(plans: Iterable[Plan]) -> Iterator[Piece]:
    return (piece for plan in plans for pieces in plan.charges.values() for piece in pieces)


def warnings_of(
    plans: Sequence[Plan], tariffs: Sequence[str], on_all_days: Iterable[Message] = ()
) -> dict[Message, list[Period]] | None:
    """Gather the warnings of a bill for all of these plans, each with the days that bring it.

    Return None where only the single-bill code can tell which bills are refused or warned of.
    """
    try:
        for selection in (each for plan in plans for each in plan.descriptions.values()):
            refuse_joining(selection, tariffs)
    except (BadInput, Conflict, NoAnswer):
        return None
    found: dict[Message, list[Period]] = {}
    joint = joint_warnings([piece.charge for piece in pieces_of(plans)])
    always = dict.fromkeys(on_all_days, plans[0].days)
    for warnings in (*(plan.warnings for plan in plans), always, joint):
        for warning, days in warnings.items():
            found.setdefault(warning, []).extend(days)
    return found if all(joint.values()) else None


@dataclass(frozen=True)
class Planner:
    """Makes plans for the days of `horizon`."""

    law: Law
    horizon: Period
    parts: dict[Hashable, Plan] | None = None
    """Where given, days with the same figures are planned once for all that share this.

    Such plans have the right amounts, but may cite and warn of other acts than their own.
    """

    def attributes_of(self, tariff: str) -> set[str]:
        """Return the attributes that can make a difference to the tariff's plan."""
        names: set[str] = set()
        for layer in (layer for span in self.law.spans(tariff) for layer in span.layers_read):
            for term in layer.terms:
                names.update(term.price.when, term.rule.attributes)
            for blank in layer.blanks:
                names.update(dict(blank.key.when))
            for condition in layer.eligibility:
                names.update(condition.when, condition.requires)
        return names

    def plan(
        self,
        tariff: str,
        attributes: Mapping[str, str],
        vat_date: date | None,
        *,
        strict: bool,
        no_vat: bool,
    ) -> Plan:
        plan = Plan(days=list(within(self.law.timeline(tariff).absent, self.horizon)))
        fields: dict[str, object] = {"tariffs": [tariff], "set": attributes, "strict": strict}
        fields |= {"vat_date": vat_date, "no_vat": no_vat}
        known = {} if self.parts is None else self.parts
        for span, days in self._runs(tariff):
            key = days if self.parts is None else (days, _figures(span))
            if key not in known:
                own = fields | {"from": days.first, "to": days.last}
                known[key] = self._part(BillRequest.model_validate(own))
            plan.extend(known[key])
        return plan

    def _runs(self, tariff: str) -> Iterator[tuple[Span, Period]]:
        """Yield the runs of days on which neither a price nor a warning can change."""
        edges, absent = self.law.vat_edges(tariff), self.law.timeline(tariff).absent
        for span in self.law.spans(tariff, self.horizon):
            if span.billed and not span.billed.unknown and not within(absent, span.period):
                disputed = (each.period for act in span.billed.bases for each in act.conflicts)
                own = (edge for days in disputed if days for edge in days.edges)
                yield from ((span, days) for days in span.period.split([*edges, *own]))

    def _part(self, request: BillRequest) -> Plan:
        """Plan one of those runs."""
        try:
            context = BillContext(self.law, request)
            [selection] = context.selections
            if not self._is_plain(selection):
                return Plan(is_partial=True)
            found = [Piece(*pair, place) for place, pair in enumerate(pieces(selection, context))]
            if not all(p.key.size == 1 or (p.key.size and p.key.proration) for p in found):
                return Plan(is_partial=True)
            assessment = assess(context, [piece.charge for piece in found])
        except (BadInput, Conflict, NoAnswer):
            return Plan()  # A bill on these days gets the same refusal from the single-bill code.
        plan = Plan(days=[selection.period], descriptions={tuple(selection.described): selection})
        plan.uncertain_days = [selection.period] if assessment.is_uncertain else []
        plan.warnings = {warning: [selection.period] for warning in assessment.notices}
        for piece in found:
            key = piece.charge.term.key
            plan.charges.setdefault((key.component, key.band, piece.key.measure), []).append(piece)
        return plan

    def _is_plain(self, selection: Selection) -> bool:
        """Say whether a bill for these days is linear in its totals, whatever its other days.

        So they have no series, conversion, judged charge or limit on the mean, and they price all
        that the tariff ever measures, in both bands or in none. They charge only months, kWh
        and m³, and no price is per GJ.
        """
        terms = [choice.term for choice in selection.choices]
        running = [term for term in terms if term.runs_daily]
        ever = self.law.timeline(selection.tariff).measures_until(date.max) & CONSUMED
        required = (t for t in running if t.key.component not in selection.layer.optional)
        return (
            not any(term.rule.period or term.rule.plus for term in terms)
            and not any(choice.mean_limit for choice in selection.choices)
            and not any(entry.conversion for entry in selection.described)
            and ever <= {term.measure for term in running}
            and len({term.key.band for term in required} - {None}) != 1
            and all(term.price.charged_in in _PLAIN_UNITS for term in running)
            and not any(t.rule.fed_in or t.key.band not in (None, *USUAL_BANDS) for t in running)
        )


def _figures(span: Span) -> Hashable:
    """Return what decides the amounts on a span's days, whichever amendments set it."""
    return tuple(
        (
            *((base.party, base.number) for base in layer.bases),
            *((t.key, t.per_measure, t.rule, t.proration) for t in layer.terms),
            *(layer.unknown, len(layer.blanks), len(layer.clashes), layer.optional),
            *(repr(layer.eligibility), *layer.defaults.items()),
        )
        for layer in span.layers_read
    )
