"""The columns and the totals that show what the government's caps take off a file's bills."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import polars as pl

from events.messages import Message
from events.periods import Period
from ledger.bulk.summary import Tally
from ledger.intake.usage import UsageFile
from ledger.kernel import formats
from ledger.kernel.arithmetic import Kernel
from ledger.kernel.calendar import Ints
from ledger.state import names
from ledger.state.view import LedgerView
from projections.accounts.overlaps import tariffs_charged
from projections.bills.cap_cost import CapCost, caps_reaching, hides_a_cost


@dataclass(frozen=True)
class CapColumns:
    """A row's figures are its uncapped net and VAT, 1 if that is complete, and each cap's cost."""

    caps: Sequence[str]

    @classmethod
    def of(cls, file: UsageFile, view: LedgerView, whole: bool) -> "CapColumns":
        """Have a column for each cap that reaches one of the file's tariffs on any day."""
        named = {tariff for cell in file.tariff_cells() for tariff in file.tariffs_in(cell.strip())}
        known = (tariff for tariff in named if names.is_tariff(view, tariff))
        tariffs = {each for tariff in known for each in tariffs_charged(view, [tariff], whole)}
        return cls(caps_reaching(names.law_for(view, sorted(tariffs)), tariffs, Period()))

    @property
    def liftings(self) -> list[frozenset[str]]:
        return [frozenset(self.caps), *(frozenset([cap]) for cap in self.caps)]

    @property
    def header(self) -> list[str]:
        uncapped = ["uncapped_net", "uncapped_vat", "uncapped_gross"]
        return [*uncapped, "cap_cost", *(f"cap_cost_{cap}" for cap in self.caps), "complete"]

    def by_kernel(self, kernels: Sequence[Kernel], net: Ints, known: list[Message]) -> Ints:
        """Work the figures out from one kernel for each of the liftings."""
        uncapped, *each = kernels
        hidden = [place for place, warning in enumerate(known) if hides_a_cost(warning)]
        costs = (kernel.bill()[0] - net for kernel in each)
        return np.array([*uncapped.bill(), ~uncapped.is_warned(hidden), *costs], np.int64)

    def of_single(self, cost: CapCost) -> list[int]:
        by_act = {each.act: each.net for each in cost.by_act}
        amounts = cost.uncapped.net, cost.uncapped.vat, *(by_act.get(cap, 0) for cap in self.caps)
        net, vat, *costs = (int(Fraction(amount) * 100) for amount in amounts)
        return [net, vat, cost.complete, *costs]

    def count(self, figures: Ints, tally: Tally) -> None:
        net, vat, complete, *costs = (sum(row) for row in figures.tolist())
        incomplete = figures.shape[1] - complete
        tally.counts.update({"uncapped net": net, "uncapped vat": vat, "incomplete": incomplete})
        tally.cap_costs.update(dict(zip(self.caps, costs, strict=True)))

    def columns(self, figures: Ints, capped_net: Ints) -> list[pl.Series]:
        net, vat, complete, *costs = figures
        amounts = map(formats.money, (net, vat, net + vat, net - capped_net, *costs))
        return [*amounts, pl.Series(complete.astype(np.bool_)).cast(pl.String)]
