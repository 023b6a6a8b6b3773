"""What a new act must satisfy on its own, beyond its shape."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from events import limits
from events.acts import Act, Amendment, PricingAct, Series, Tax
from events.clauses import SourceConflict
from events.prices import Price
from events.slots import lengths_of
from events.units import Measure
from ledger.intake.faults import Objection, under
from ledger.recording.rules import of_rule


def incoherences(act: Act) -> Iterator[Objection]:
    if isinstance(act, PricingAct | Amendment | Tax):
        yield from _backwards(act)
    if isinstance(act, PricingAct | Amendment):
        yield from _of_priced_act(act)
    if isinstance(act, PricingAct):
        yield from _of_schedule(act)
    if isinstance(act, Series):
        yield from _of_series(act)
    if isinstance(act, Amendment):
        yield from _of_amendment(act)
    if isinstance(act, Tax) and act.rate > 100:
        yield ("rate",), "is a percentage, and cannot be above 100"


def fees(act: PricingAct | Amendment) -> list[int]:
    """The places of the prices that are charged by time."""
    return [i for i, price in enumerate(act.prices) if price.charged_in.measure is Measure.MONTH]


def _backwards(dated: PricingAct | Amendment | Tax | Price | SourceConflict) -> Iterator[Objection]:
    if dated.start and dated.end and dated.end < dated.start:
        yield ("to",), f"{dated.end} is before `from`, {dated.start}"


def lacks_proration(act: PricingAct) -> bool:
    """A cap takes the rule of the fee that it limits."""
    return not act.proration and (act.kind != "cap" or act.stands_alone)


def _of_schedule(act: PricingAct) -> Iterator[Objection]:
    if fees(act) and lacks_proration(act):
        yield ("proration",), "is missing; a price per month or per year needs it"
    if act.kind == "cap" and not act.codes:
        yield ("prices",), "is missing; a cap must name the tariffs that it limits"
    if act.stands_alone and act.kind != "cap":
        yield ("stands_alone",), "is only for a cap"


def _of_series(act: Series) -> Iterator[Objection]:
    for day, figures in act.values.items():
        if len(figures) not in (allowed := (1, *lengths_of(day))):
            counts = "{}, {} or {}".format(*allowed)
            yield ("values", str(day)), f"has {len(figures)} figures, and that day takes {counts}"


def _of_priced_act(act: PricingAct | Amendment) -> Iterator[Objection]:
    if act.start is None and not act.cited_only:
        yield ("from",), "is missing; only an act known by citation alone may have no start"
    codes = [tariff.code for tariff in act.tariffs]
    for number, code in enumerate(codes):
        if code in codes[:number]:
            yield ("tariffs", number), f"{code} is listed twice"
    for number, conflict in enumerate(act.conflicts):
        yield from under(("conflicts", number), _backwards(conflict))
    yield from _of_prices(act)


def _of_prices(act: PricingAct | Amendment) -> Iterator[Objection]:
    by_component = defaultdict(list)
    for number, price in enumerate(act.prices):
        objections = list(_backwards(price)) or list(_of_price(price, act))
        yield from under(("prices", number), objections)
        if not objections:
            by_component[price.tariff, price.component].append((number, price))
    for prices in by_component.values():
        if len(prices) > limits.VARIANTS_OF_A_COMPONENT:
            cause = f"one component may have at most {limits.VARIANTS_OF_A_COMPONENT} prices"
            yield ("prices", prices[-1][0]), cause
            continue
        for (first, a), (second, b) in combinations(prices, 2):
            if a.key.collides(b.key) and a.period & b.period:
                yield ("prices", second), _collision(a, b, first)


def _collision(a: Price, b: Price, first: int) -> str:
    if a.key == b.key:
        return f"{a.key} is priced twice; see prices[{first}]"
    one, other = sorted(map(str, (a.key, b.key)))
    return f"{one} and {other} can both apply to one customer; see prices[{first}]"


def _of_price(price: Price, act: PricingAct | Amendment) -> Iterator[Objection]:
    for field, day in (("from", price.start), ("to", price.end)):
        if day and not any(_backwards(act)) and day not in act.period:
            yield (field,), f"{day} is outside the act's period, {act.period}"
    if price.band and price.charged_in.measure is not Measure.KWH:
        yield ("band",), f"a price in {price.unit} cannot have a band"
    if price.evidence == "inferred" and not price.reason:
        yield ("reason",), "is missing; an inferred figure must say why it is believed"
    if price.rule or isinstance(act, PricingAct):
        yield from under(("rule",), of_rule(price))


def _of_amendment(act: Amendment) -> Iterator[Objection]:
    if act.replaces_all_prices and not act.prices:
        yield ("prices",), "is missing; the amendment says that it replaces all prices"
    if act.replaces_all_prices and act.withdraws:
        yield ("withdraws",), "is needless; the amendment replaces all prices"
    if act.tariffs and not act.cited_only:
        yield ("tariffs",), "is only for an amendment known by citation alone"
    for number, tariff in enumerate(act.tariffs):
        if tariff.model_fields_set != {"code"}:
            yield ("tariffs", number), "must be a plain code; the base act describes the tariff"
    priced = {price.key for price in act.prices}
    for number, withdrawn in enumerate(act.withdraws):
        if withdrawn.key in priced:
            yield ("withdraws", number), f"{withdrawn.key} is both withdrawn and priced"
