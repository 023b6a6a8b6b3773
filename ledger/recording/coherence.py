"""What a new act must satisfy on its own, beyond its shape."""

from collections import defaultdict
from collections.abc import Iterator

from events import limits
from events.acts import MARKETS, Act, Amendment, PricingAct, Series, Tax, activities_in
from events.clauses import SourceConflict
from events.messages import Message
from events.prices import Price
from events.relative import Relative
from events.slots import lengths_of
from events.units import Measure, Unit
from ledger.intake.faults import Objection, under
from ledger.recording.rules import of_rule
from projections.acts.collisions import colliding_pairs


def incoherences(act: Act) -> Iterator[Objection]:
    """Yield what is wrong within one act, whatever else is on record."""
    if isinstance(act, PricingAct | Amendment | Tax):
        yield from _backwards(act)
    if isinstance(act, PricingAct | Amendment):
        yield from _of_priced_act(act)
    if isinstance(act, PricingAct):
        yield from _of_base_act(act)
    if isinstance(act, Series):
        yield from _of_series(act)
    if isinstance(act, Amendment):
        yield from _of_amendment(act)
    if isinstance(act, Tax) and act.rate > 100:
        yield ("rate",), Message("rate_above_100")


def places_of_fees(act: PricingAct | Amendment) -> list[int]:
    """Return the places in `prices` of those that may need a rule for parts of a month."""
    fees = ((i, p) for i, p in enumerate(act.prices) if p.charged_in.measure is Measure.MONTH)
    return [place for place, price in fees if price.tariff not in MARKETS]


def _backwards(dated: PricingAct | Amendment | Tax | Price | SourceConflict) -> Iterator[Objection]:
    """Object to a period that ends before it starts."""
    if dated.start and dated.end and dated.end < dated.start:
        yield ("to",), Message("to_before_from", last=dated.end, first=dated.start)


def lacks_proration(act: PricingAct) -> bool:
    """Tell whether an act has no rule for parts of a month, and cannot borrow one.

    A cap borrows the rule of the fee that it limits, unless it stands alone.
    """
    return not act.proration and (act.kind != "cap" or act.stands_alone)


def _of_base_act(act: PricingAct) -> Iterator[Objection]:
    if places_of_fees(act) and lacks_proration(act):
        yield ("proration",), Message("proration_missing")
    if act.kind == "cap" and not act.codes:
        yield ("prices",), Message("cap_names_no_tariff")
    if act.stands_alone and act.kind != "cap":
        yield ("stands_alone",), Message("only_for_cap")
    if act.kind == "cap" and (activities_in(act) or act.introduces or act.abolishes):
        yield (), Message("cap_describes_tariff")


def _of_series(act: Series) -> Iterator[Objection]:
    for day, figures in act.values.items():
        if len(figures) not in (allowed := (1, *lengths_of(day))):
            yield (
                ("values", str(day)),
                Message("series_day_wrong_length", count=len(figures), allowed=allowed),
            )


def _of_priced_act(act: PricingAct | Amendment) -> Iterator[Objection]:
    if act.start is None and not act.cited_only:
        yield ("from",), Message("start_missing")
    first_places: dict[str, int] = {}
    for number, code in enumerate(tariff.code for tariff in act.tariffs):
        if first_places.setdefault(code, number) != number:
            yield ("tariffs", number), Message("tariff_listed_twice", tariff=code)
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
            cause = Message("too_many_variants", most=limits.VARIANTS_OF_A_COMPONENT)
            yield ("prices", prices[-1][0]), cause
            continue
        if len(prices) > 1:
            keys, periods = [p.key for _, p in prices], [p.period for _, p in prices]
            for one, other in colliding_pairs(keys, periods):
                (first, a), (second, b) = prices[one], prices[other]
                yield ("prices", second), _collision(a, b, first)


def _collision(a: Price, b: Price, first: int) -> Message:
    if a.key == b.key:
        return Message("price_repeated", key=a.key.message, index=first)
    one, other = (key.message for key in sorted((a.key, b.key), key=repr))
    return Message("two_prices_for_one_customer", one=one, other=other, index=first)


def _of_price(price: Price, act: PricingAct | Amendment) -> Iterator[Objection]:
    for field, day in (("from", price.start), ("to", price.end)):
        if day and not any(_backwards(act)) and day not in act.period:
            yield (field,), Message("day_outside_act", day=day, period=act.period)
    if price.band and price.charged_in.measure is not Measure.KWH:
        yield ("band",), Message("band_not_allowed", unit=price.unit)
    if price.evidence == "inferred" and not price.reason:
        yield ("reason",), Message("inferred_without_reason")
    if price.on_mean and price.charged_in.measure not in (Measure.KWH, Measure.M3):
        yield ("on_mean",), Message("mean_needs_consumption")
    if price.relative:
        yield from under(("relative",), _of_relative(price, price.relative, act))
    elif price.rule or isinstance(act, PricingAct):
        yield from under(("rule",), of_rule(price))


def _of_relative(
    price: Price, relative: Relative, act: PricingAct | Amendment
) -> Iterator[Objection]:
    is_factor = price.unit is Unit.MULTIPLE
    if is_factor != (relative.by == "times"):
        yield ("by",), Message("relative_unit_unsuited")
    has_unit = price.charged_in is not Unit.MULTIPLE
    if (relative.unit and not is_factor) or not (has_unit or relative.all_components):
        yield ("unit",), Message("relative_needs_unit")
    if relative.at_most is not None and not has_unit:
        yield ("at_most",), Message("relative_needs_unit")
    if price.rule:
        yield (), Message("relative_with_rule")
    if relative.on and relative.on > (price.start or act.period.first):
        yield ("on",), Message("reference_day_too_late")
    if relative.since and not (relative.on and relative.since <= relative.on):
        yield ("since",), Message("since_needs_day")
    if relative.tariffs and not relative.on:
        yield ("tariffs",), Message("since_needs_day")
    is_summed = bool(relative.summed_with)
    if relative.pro_rata > is_summed or (is_summed and relative.all_components):
        yield ("summed_with",), Message("sum_needs_components")
    if price.component in relative.summed_with:
        yield ("summed_with",), Message("sum_needs_components")


def _of_amendment(act: Amendment) -> Iterator[Objection]:
    if act.changes_no_price and (act.prices or act.withdraws or act.extends):
        yield ("changes_no_price",), Message("changes_prices_after_all")
    if act.replaces_all_prices and not act.prices:
        yield ("prices",), Message("replacing_prices_missing")
    if act.replaces_all_prices and act.withdraws:
        yield ("withdraws",), Message("withdrawal_needless")
    if act.tariffs and not act.cited_only:
        yield ("tariffs",), Message("only_for_cited_amendment")
    for number, tariff in enumerate(act.tariffs):
        if tariff.model_fields_set != {"code"}:
            yield ("tariffs", number), Message("amendment_describes_tariff")
    priced = {price.key for price in act.prices}
    for number, withdrawn in enumerate(act.withdraws):
        if withdrawn.key in priced:
            yield ("withdraws", number), Message("withdrawn_and_priced", key=withdrawn.key.message)
