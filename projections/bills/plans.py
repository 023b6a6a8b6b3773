"""One kind of customer's charges on every day, worked out once for the bulk kernel.

A plan is made by the code that makes single bills. It leaves to that code whatever depends on more
than a bill's days and totals.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

from events.messages import Message
from events.periods import Period
from events.prices import Band
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import BillRequest
from events.units import Measure
from projections.bills.accruing import LineKey, pieces
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.eligibility import breaches
from projections.prices.law import Law
from projections.prices.selection import Selection

Piece = tuple[LineKey, Charge]


@dataclass
class Plan:
    """One tariff's charges and warnings, for one set of attributes."""

    strands: dict[tuple[str, Band | None, Measure], list[Piece]] = field(default_factory=dict)
    """Each component and band, in the order of its days."""
    days: list[Period] = field(default_factory=list)
    """The days that the plan covers."""
    warnings: dict[Message, list[Period]] = field(default_factory=dict)
    includes: set[str] = field(default_factory=set)


def pieces_of(plans: Iterable[Plan]) -> Iterator[Piece]:
    return (piece for plan in plans for strand in plan.strands.values() for piece in strand)


@dataclass(frozen=True)
class Planner:
    """Makes plans for the days of `horizon`."""

    law: Law
    horizon: Period
    strict: bool
    vat_date: date | None

    def attributes_of(self, tariff: str) -> set[str]:
        """Return the attributes that can make a difference to the tariff's plan."""
        names: set[str] = set()
        for layer in (layer for span in self.law.spans(tariff) for layer in span.layers):
            for term in layer.terms:
                names.update(term.price.when, term.rule.attributes)
            for blank in layer.blanks:
                names.update(dict(blank.key.when))
            for condition in layer.eligibility:
                names.update(condition.when, condition.requires)
        return names

    def plan(self, tariff: str, attributes: Mapping[str, str]) -> Plan:
        plan = Plan()
        for days in self._parts(tariff):
            fields = {"tariffs": [tariff], "from": days.first, "to": days.last, "set": attributes}
            request = BillRequest.model_validate(fields | {"vat_date": self.vat_date})
            try:
                self._add(plan, BillContext(self.law, request))
            except (BadInput, Conflict, NoAnswer):
                continue  # A bill on these days gets the same refusal from the single-bill code.
        return plan

    def _parts(self, tariff: str) -> Iterator[Period]:
        edges = self.law.vat_edges(tariff)
        for span in self.law.spans(tariff, self.horizon):
            if span.billed and not span.billed.unknown:
                yield from span.period.split(edges)

    def _add(self, plan: Plan, context: BillContext) -> None:
        [selection] = context.selections
        if not self._is_plain(selection):
            return
        found = list(pieces(selection, context))
        doubts = [term.doubt for _, charge in found for term in charge.terms if term.doubt]
        sized = (a.size == 1 or (a.size and a.measure is Measure.MONTH) for a, _ in found)
        if (doubts and self.strict) or not all(sized):
            return
        plan.days.append(selection.period)
        plan.includes.update(name for entry in selection.described for name in entry.includes)
        for warning in (*context.warnings, *doubts, *breaches(context)):
            plan.warnings.setdefault(warning, []).append(selection.period)
        for line_key, charge in found:
            key = charge.term.key
            plan.strands.setdefault((key.component, key.band, line_key.measure), []).append(
                (line_key, charge)
            )

    def _is_plain(self, selection: Selection) -> bool:
        """Whether the kernel can bill these days.

        They must have no series, conversion or judged charge, and no consumption that could go
        unpriced.
        """
        terms = [choice.term for choice in selection.choices]
        running = [term for term in terms if term.runs_daily]
        ever = self.law.timeline(selection.tariff).measures_until(date.max) - {Measure.MONTH}
        required = (t for t in running if t.key.component not in selection.layer.optional)
        return (
            not any(term.rule.period or term.rule.plus for term in terms)
            and not any(entry.conversion for entry in selection.described)
            and ever <= {term.measure for term in running}
            and len({term.key.band for term in required} - {None}) != 1
        )
