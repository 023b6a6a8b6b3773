"""Planning each kind of customer once, for all the states of the ledger that price it alike."""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple, get_args

from events.acts import Amendment, Commodity, PricingAct
from events.conditions import Range
from events.messages import Message
from events.refusals import BadInput
from events.stopping import stop_if_asked
from ledger.intake.options import FileOptions
from ledger.kernel.calendar import HORIZON
from ledger.kernel.price_arrays import ArrayBuilder, Profile
from ledger.state import names
from ledger.state.view import LedgerView
from projections.bills.plans import Plan, Planner, warnings_of
from projections.bills.whole import what_is_missing, whole_tariffs
from projections.prices.attributes import Vocabulary, conditions_in
from projections.prices.departure import AS_IT_STANDS, Departure

UNPLANNED_PROFILE = 0


class CustomerKind(NamedTuple):
    """All of a request but its days and its quantities."""

    tariffs: tuple[str, ...]
    attributes: tuple[tuple[str, str], ...] = ()
    vat_date: date | None = None
    no_vat: bool = False
    strict: bool = False
    whole: bool = False
    departure: Departure = AS_IT_STANDS
    amounts_only: bool = False
    """Its plans need not have the right acts and warnings, so they can share parts."""

    @classmethod
    def of_row(
        cls, tariffs: tuple[str, ...], attributes: Mapping[str, str], options: FileOptions
    ) -> "CustomerKind":
        shared = options.vat_date, options.no_vat, options.strict, options.whole
        return cls(tariffs, tuple(attributes.items()), *shared)


class Planning:
    """Gives each kind of customer a profile in one set of arrays."""

    def __init__(self) -> None:
        self.builder = ArrayBuilder()
        self.builder.add(Profile())
        self._attributes: dict[object, set[str]] = {}
        self._plans: dict[object, Plan] = {}
        self._parts: dict[object, dict[Hashable, Plan]] = {}
        self._profiles: dict[object, int] = {}

    def profile(self, view: LedgerView, kind: CustomerKind) -> int:
        """Return its profile, or the unplanned one where only the single-bill code can bill it."""
        stop_if_asked()
        tariffs = kind.tariffs
        if len(set(tariffs)) < len(tariffs) or not all(names.is_tariff(view, t) for t in tariffs):
            return UNPLANNED_PROFILE
        missing: tuple[Message, ...] = ()
        if kind.whole:
            law = names.law_for(view, tariffs).with_levies()
            try:
                tariffs = whole_tariffs(law, tariffs)
            except BadInput:
                return UNPLANNED_PROFILE
            missing = tuple(what_is_missing(law, tariffs))
        plans = tuple(filter(None, (self._plan(view, tariff, kind) for tariff in tariffs)))
        if not plans or len(plans) < len(tariffs):
            return UNPLANNED_PROFILE
        if (key := (plans, missing)) not in self._profiles:
            if self.builder.is_full:
                return UNPLANNED_PROFILE
            warnings = warnings_of(plans, tariffs, missing)
            self._profiles[key] = (
                UNPLANNED_PROFILE
                if warnings is None
                else self.builder.add(Profile(plans, warnings))
            )
        return self._profiles[key]

    def _plan(self, view: LedgerView, tariff: str, kind: CustomerKind) -> Plan | None:
        law = names.law_for(view, [tariff]).departing(kind.departure.for_tariff(tariff))
        books = law.book_of(tariff), *law.cap_setters, *law.referred
        taxes = tuple(map(view.book, view.tax_setters))
        source = tariff, law.hypothetical, law.departure, *books, *taxes
        if source not in self._attributes:
            self._attributes[source] = Planner(law, HORIZON).attributes_of(tariff)
        attributes = {name: v for name, v in kind.attributes if name in self._attributes[source]}
        vat_day = kind.vat_date and bisect_right(_vat_edges(view), kind.vat_date)
        customer = frozenset(attributes.items()), vat_day, kind.no_vat, kind.strict
        shares_parts = kind.amounts_only and (source, customer, False) not in self._plans
        key = source, customer, shares_parts
        if key not in self._plans and not self.builder.is_full:
            alike = tariff, law.departure._replace(frozen=None), taxes, customer
            parts = self._parts.setdefault(alike, {}) if shares_parts else None
            planner = Planner(law, HORIZON, parts)
            plan = planner.plan(
                tariff, attributes, kind.vat_date, strict=kind.strict, no_vat=kind.no_vat
            )
            self.builder.runs.strands_of(plan)  # It now counts towards the builder's bound.
            self._plans[key] = plan
        return self._plans.get(key)


def _vat_edges(view: LedgerView) -> list[date]:
    return sorted(view.vat.edges(get_args(Commodity)))


class StandIns:
    """Lets one value of a numeric attribute stand for all that no act tells apart from it."""

    def __init__(self, acts: Iterable[PricingAct | Amendment], vocabulary: Vocabulary) -> None:
        acts = list(acts)
        counted = {n for act in acts for price in act.prices for n in price.charged_by.attributes}
        conditions = [pair for act in acts for pair in conditions_in(act)]
        self.bounds: dict[str, list[Decimal]] = {}
        """Of the numeric attributes that no rule counts: every bound that an act sets on them."""
        for name, domain in vocabulary.domains.items():
            asked = [condition for n, condition in conditions if n == name]
            ranges = [each for each in asked if isinstance(each, Range)]
            if domain.ranges and name not in counted and len(ranges) == len(asked):
                ranges += (entry.range for entry in domain.ranges)
                ends = (end for each in ranges for end in (each.above, each.up_to))
                self.bounds[name] = sorted({end for end in ends if end is not None})
        self._first: dict[tuple[str, int], str] = {}

    def of(self, name: str, number: Decimal, text: str) -> str:
        """Return the first text met whose number lies between the same bounds."""
        place = bisect_left(self.bounds[name], number) if number >= 0 else -1
        return self._first.setdefault((name, place), text)
