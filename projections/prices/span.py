"""A run of days on which the same acts say the same thing about one tariff."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from operator import attrgetter

from events.acts import PricingAct, Tariff
from events.periods import Period
from events.relative import Relative
from projections.acts.clashes import Clash
from projections.caching import cached_property
from projections.prices.layer import Layer
from projections.prices.lost_ceilings import LostCeiling

_FIRST_DAY, _LAST_DAY = attrgetter("period.first"), attrgetter("period.last")


ReferenceKey = tuple[date | None, date | None, tuple[str, ...]]


def reference_key(relative: Relative) -> ReferenceKey:
    """Return all of a relative limit that decides where its reference prices stand."""
    return relative.on, relative.since, relative.tariffs


@dataclass(frozen=True)
class Referred:
    """The tariff that a relative cap refers to, as it stood on the reference day."""

    tariff: str
    span: "Span"
    changed: frozenset[str] = frozenset()
    """The components whose prices changed on the days that the cap names."""
    is_unlisted: bool = False
    """The cap refers only to tariffs of other codes."""
    listed_instead: tuple[str, ...] = ()
    """Those of them that the party had."""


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
    description: Tariff | None = None
    """Where a cap stands alone, what the party's own nearest act says the tariff is."""
    referred: Mapping[ReferenceKey, Referred] = field(default_factory=dict)
    """What its caps refer to on earlier days."""

    @cached_property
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

    @cached_property
    def layers(self) -> list[Layer]:
        return [layer for layer in (self.listed, self.approved, *self.caps) if layer]

    @cached_property
    def layers_read(self) -> list[Layer]:
        """Its layers, and those that its caps refer to."""
        return [*self.layers, *(x for each in self.referred.values() for x in each.span.layers)]

    def descriptions(self, code: str) -> list[Tariff]:
        """What the party's own acts say of the tariff itself."""
        layers = filter(None, (self.listed, self.approved))
        own = [each for layer in layers for each in layer.descriptions]
        return own or list(filter(None, [self.description]))

    @cached_property
    def clashes(self) -> list[Clash]:
        return [clash for layer in self.layers for clash in layer.clashes]

    @cached_property
    def is_priced(self) -> bool:
        """Whether its figures are all on record, and none contradicts another."""
        layers = (self.billed, *self.caps)
        return not self.clashes and all(layer and not layer.unknown for layer in layers)

    @cached_property
    def attributes(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The attributes whose values choose among its prices, and those that its rules count."""
        terms = [term for layer in self.layers_read for term in layer.terms]
        keys = [entry.key for layer in self.layers for entry in layer.blanks]
        chosen_by = {name for key in (*keys, *(t.key for t in terms)) for name, _ in key.when}
        counted = {name for term in terms for name in term.rule.attributes}
        return tuple(sorted(chosen_by)), tuple(sorted(counted))

    @cached_property
    def disputed(self) -> tuple[PricingAct, ...]:
        """The billed acts that contradict themselves, on these days or on others."""
        return tuple(base for base in self.billed.bases if base.conflicts) if self.billed else ()

    @cached_property
    def has_conditions(self) -> bool:
        """Whether any act says who may have the tariff."""
        return any(layer.eligibility for layer in self.layers)

    def on(self, period: Period) -> "Span":
        """The same, on those of its days that are in `period`."""
        if period.first <= self.period.first and self.period.last <= period.last:
            return self
        return replace(self, period=self.period & period or period)


def touching(spans: list[Span], period: Period) -> list[Span]:
    """Return those of a tariff's spans, which are in order, that have a day in `period`."""
    first = bisect_left(spans, period.first, key=_LAST_DAY)
    return spans[first : bisect_right(spans, period.last, first, key=_FIRST_DAY)]
