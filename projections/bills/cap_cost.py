"""What the government's caps take off a bill: the same bill without them, less the bill itself."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from events.bills import Amounts
from events.fields import Frozen, Number
from events.messages import Message
from events.periods import Period
from projections.bills.sums import amounts, difference
from projections.prices.law import Law

ONLY_A_DIFFERENCE = Message("cap_cost_is_price_difference")

_HIDING_THE_COST = "only_cap_billed", "listed_at_cap"


class CostOfCap(Frozen):
    act: str
    net: Number
    """What the bill would be dearer without this cap alone."""


class CapCost(Amounts):
    """The difference in price that the caps make. It is not the state's whole compensation."""

    uncapped: Amounts
    by_act: tuple[CostOfCap, ...]
    complete: bool
    """It is not, where the price without a cap is not on record. That part counts as nothing."""


def caps_reaching(law: Law, tariffs: Iterable[str], days: Period) -> list[str]:
    """List the numbers of the caps on any of these tariffs and days, the earliest first."""
    spans = (span for tariff in tariffs for span in law.whole_spans(tariff, days))
    caps = {(b.period.first, b.number) for span in spans for cap in span.caps for b in cap.bases}
    return list(dict.fromkeys(number for _, number in sorted(caps)))


def hides_a_cost(warning: Message) -> bool:
    """Say whether a warning on a bill without caps means that a capped price is still on it."""
    return warning.code in _HIDING_THE_COST


def cap_cost(
    billed: Amounts, uncapped: Amounts, by_act: Mapping[str, Decimal], *, complete: bool
) -> CapCost:
    return CapCost(
        **dict(difference(uncapped, billed)),
        uncapped=amounts(uncapped.net, uncapped.vat),
        by_act=tuple(CostOfCap(act=act, net=net) for act, net in by_act.items() if net),
        complete=complete,
    )
