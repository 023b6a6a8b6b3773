"""Ways of billing otherwise than the acts say, for what a cap costs and why an invoice is wrong."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from events.acts import PricingAct, Proration


class Departure(NamedTuple):
    """With no field set, it is the law as it stands."""

    lifted: frozenset[str] = frozenset()
    """The numbers of the caps that limit nothing."""
    ignores_decisions: bool = False
    """No decision limits a price list."""
    frozen: tuple[str, date] | None = None
    """A tariff, and the day whose prices it keeps on all later days."""
    proration: Proration | None = None
    vat_rate: Decimal | None = None

    def lifts(self, ceiling: PricingAct) -> bool:
        return ceiling.number in self.lifted if ceiling.kind == "cap" else self.ignores_decisions

    def for_tariff(self, tariff: str) -> "Departure":
        """Leave out what concerns only another tariff."""
        return self._replace(frozen=None) if self.frozen and self.frozen[0] != tariff else self


AS_IT_STANDS = Departure()
