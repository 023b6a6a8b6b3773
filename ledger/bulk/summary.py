"""What a run came to, gathered batch by batch."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from events.bills import Amounts
from events.fields import Day, Frozen, Number
from events.messages import Message
from events.notices import Notice, Warned
from events.numbers import cents
from ledger.output.conversions import Summary
from ledger.output.counted_warnings import CountedWarnings
from ledger.state.view import LedgerView
from projections.bills.bill import ARITHMETIC
from projections.bills.cap_cost import CapCost, cap_cost
from projections.bills.sums import amounts

LARGEST_SHOWN = 5


class Changed(NamedTuple):
    """One row's difference in gross, in cents. The largest sorts first, and then the earliest."""

    rank: int
    file: str
    line: int
    supply_point: str
    delta: int


@dataclass
class Tally:
    by_tariff: dict[str, list[int]] = field(default_factory=dict)
    """The rows, and in cents the net, the VAT, and the differences in both."""
    counts: Counter[str] = field(default_factory=Counter)
    cap_costs: Counter[str] = field(default_factory=Counter)
    """In cents, by the cap's number."""
    warnings: CountedWarnings = field(default_factory=CountedWarnings)
    remarks: list[Message] = field(default_factory=list)
    largest: list[Changed] = field(default_factory=list)

    def count(self, tariff: str, figures: list[int]) -> None:
        so_far = self.by_tariff.get(tariff) or [0] * len(figures)
        self.by_tariff[tariff] = [a + b for a, b in zip(so_far, figures, strict=True)]

    def add(self, other: "Tally") -> None:
        for tariff, figures in other.by_tariff.items():
            self.count(tariff, figures)
        self.counts.update(other.counts)
        self.cap_costs.update(other.cap_costs)
        self.warnings.merge(other.warnings)
        self.remarks = list(dict.fromkeys([*self.remarks, *other.remarks]))
        self.largest = sorted([*self.largest, *other.largest])[:LARGEST_SHOWN]


class Totals(Amounts):
    rows: int
    delta: Amounts | None
    """The new bills less the old ones, where there are old ones to compare with."""


class TariffTotals(Totals):
    tariff: str


class LargeChange(Frozen):
    file: str
    line: int
    supply_point: str
    delta_gross: Number


class Figures(Totals):
    """All that must come out the same when a run is repeated."""

    rejected: int
    pay_more: int | None
    pay_less: int | None
    by_tariff: tuple[TariffTotals, ...]
    largest_changes: tuple[LargeChange, ...]
    cap_cost: CapCost | None = None


class RebillSummary(Figures, Warned):
    position: int
    issued_by: Day | None
    before: int | None
    hypothetical: bool
    arithmetic: int
    one_by_one: int
    """How many of the rows left the fast path."""
    out: str
    manifest: str
    notices: tuple[Notice, ...]


def figures_of(tally: Tally) -> Figures:
    compares = bool(tally.counts["compared files"])

    def totals(rows: int = 0, *figures: int) -> Totals:
        net, vat, *delta = (Fraction(figure, 100) for figure in figures or [0] * 4)
        difference = amounts(*delta) if compares else None
        return Totals(**dict(amounts(net, vat)), rows=rows, delta=difference)

    whole = totals(*map(sum, zip(*tally.by_tariff.values(), strict=True)))
    return Figures(
        **dict(whole),
        cap_cost=_cap_cost(tally, whole) if tally.counts["costed files"] else None,
        rejected=tally.counts["rejected"],
        pay_more=tally.counts["pay more"] if compares else None,
        pay_less=tally.counts["pay less"] if compares else None,
        by_tariff=tuple(
            TariffTotals(**dict(totals(*figures)), tariff=tariff)
            for tariff, figures in sorted(tally.by_tariff.items())
        ),
        largest_changes=tuple(
            LargeChange(
                file=change.file,
                line=change.line,
                supply_point=change.supply_point,
                delta_gross=cents(Fraction(change.delta, 100)),
            )
            for change in tally.largest
        ),
    )


def _cap_cost(tally: Tally, billed: Amounts) -> CapCost:
    counts = tally.counts
    uncapped = amounts(Fraction(counts["uncapped net"], 100), Fraction(counts["uncapped vat"], 100))
    costs = {act: cents(Fraction(cost, 100)) for act, cost in tally.cap_costs.items()}
    return cap_cost(billed, uncapped, costs, complete=not counts["incomplete"])


def summary_rows(figures: Figures, basis: LedgerView) -> Summary:
    """Lay out the summary sheet of a workbook."""

    def row(name: str | Message, totals: Totals) -> list[str | Message | int | Decimal]:
        sides = (side for side in (totals, totals.delta) if side)
        return [name, totals.rows, *(a for side in sides for a in (side.net, side.vat, side.gross))]

    facts: dict[Message, Message | date | int | Decimal | None] = {
        Message("sheet_position"): basis.position,
        Message("sheet_issued_by"): basis.issued_by or Message("sheet_any_day"),
        Message("sheet_hypothetical"): Message(
            "sheet_no" if basis.supposed is None else "sheet_yes"
        ),
        Message("sheet_arithmetic"): ARITHMETIC,
        Message("sheet_rejected"): figures.rejected,
        Message("sheet_pay_more"): figures.pay_more,
        Message("sheet_pay_less"): figures.pay_less,
    }
    for each in figures.cap_cost.by_act if figures.cap_cost else ():
        facts[Message("sheet_cap_cost", act=each.act)] = each.net
    headings = ["sheet_tariff", "sheet_bills", "sheet_net", "sheet_vat", "sheet_gross"]
    headings += ["sheet_delta_net", "sheet_delta_vat", "sheet_delta_gross"] if figures.delta else []
    return [
        [Message(code) for code in headings],
        *(row(totals.tariff, totals) for totals in figures.by_tariff),
        row(Message("sheet_total"), figures),
        [],
        *([name, value] for name, value in facts.items() if value is not None),
    ]
