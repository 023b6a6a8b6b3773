"""VAT rates by commodity and day, from the tax acts of every party."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import combinations

from events.acts import Commodity, Tax
from events.messages import Message
from events.periods import Period
from events.refusals import Conflict
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage


class VatTable:
    """The VAT rates in force."""

    def __init__(self, lineages: Iterable[Lineage]) -> None:
        self._rates = [
            (period, tax)
            for lineage in lineages
            for tax in lineage.of_kind(Tax)
            for period in lineage.standing(tax).in_force
        ]

    def on(self, commodity: Commodity, day: date) -> Tax | None:
        """Return the tax act in force on the day, if any. Two of them are a conflict."""
        taxes = [tax for period, tax in self._rates if tax.commodity == commodity and day in period]
        if len(taxes) > 1:
            raise Conflict("vat_acts_contradict", day=day, clash=_clash(taxes).message)
        return taxes[0] if taxes else None

    def days(self, commodity: Commodity) -> list[Period]:
        return [days for days, tax in self._rates if tax.commodity == commodity]

    def edges(self, commodities: Iterable[Commodity]) -> set[date]:
        """The days on which a rate for one of `commodities` starts or stops."""
        return {day for each in commodities for days in self.days(each) for day in days.edges}

    def clashes(self) -> Iterator[tuple[Clash, Period]]:
        for (days, tax), (other_days, other) in combinations(self._rates, 2):
            if tax.commodity == other.commodity and (shared := days & other_days):
                yield _clash([tax, other]), shared


def _clash(taxes: list[Tax]) -> Clash:
    acts = sorted((tax.party, tax.number) for tax in taxes)
    names = (Message("act_of_party", number=number, party=party) for party, number in acts)
    message = Message("vat_rates_overlap", acts=names, commodity=taxes[0].commodity)
    return Clash(frozenset(acts), message)
