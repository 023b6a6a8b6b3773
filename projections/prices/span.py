"""A run of days on which the same acts say the same thing about one tariff."""

from dataclasses import dataclass

from events.acts import PricingAct, Tariff
from events.periods import Period
from projections.acts.clashes import Clash
from projections.prices.layer import Layer
from projections.prices.lost_ceilings import LostCeiling


@dataclass(frozen=True)
class Span:
    """A run of days, with the layers that price a tariff on all of them."""

    period: Period
    listed: Layer | None
    """What the supplier's price lists say."""
    approved: Layer | None
    """What the regulator's decisions say; on the timeline of a cap's author, what its caps say."""
    lapsed: tuple[str, ...] = ()
    """The price lists that were last in force, where none is now."""
    dropped: tuple[tuple[str, str], ...] = ()
    """Each act and component that was priced beside the billed acts, and now is not."""
    lost_ceilings: tuple[LostCeiling, ...] = ()
    caps: tuple[Layer, ...] = ()
    described_by: PricingAct | None = None
    """Where a cap stands alone, the party's own act that says what the tariff is."""

    @property
    def billed(self) -> Layer | None:
        """The layer whose prices are billed.

        It is the price list, or else the decision. A cap that stands alone takes their place where
        their prices are not on record.
        """
        own = self.listed or self.approved
        alone = (cap for cap in self.caps if cap.stands_alone)
        return own if own and not own.unknown else next(alone, own)

    @property
    def ceilings(self) -> list[Layer]:
        """The layers that the billed one may not exceed."""
        return [layer for layer in self.layers if layer is not self.billed]

    @property
    def layers(self) -> list[Layer]:
        return [layer for layer in (self.listed, self.approved, *self.caps) if layer]

    def descriptions(self, code: str) -> list[Tariff]:
        """What the party's own acts say of the tariff itself."""
        own = [base for layer in (self.listed, self.approved) if layer for base in layer.bases]
        return [act.tariff(code) for act in own or filter(None, [self.described_by])]

    @property
    def clashes(self) -> list[Clash]:
        return [clash for layer in self.layers for clash in layer.clashes]
