"""The tariffs, components and attributes that an act names must exist."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from events.acts import ANY_PARTY, MARKETS, Act, Amendment, PricingAct, is_qualified
from events.bands import USUAL_BANDS
from events.conditions import Range, values_of
from events.messages import Message
from events.prices import Price
from events.refusals import did_you_mean, nearest
from events.units import Unit
from ledger.intake.faults import Objection, under
from ledger.recording.party_index import Family, PartyIndex
from projections.prices.attributes import Vocabulary, conditions_in
from projections.prices.law import split_tariff

PartyIndexes = Callable[[str], PartyIndex]


def bad_names(act: PricingAct | Amendment, party_indexes: PartyIndexes) -> Iterator[Objection]:
    """Object to each tariff, component or attribute that is unknown or wrongly used."""
    own = party_indexes(act.party)
    family = own.family_of(act)
    base = own.register.root(act)
    yield from _of_tariffs(act, base.kind == "cap", party_indexes)
    yield from _of_activities(act, own)
    yield from _of_attributes(act, own.vocabulary)
    capped = {split_tariff(code)[0] for code in act.codes if is_qualified(code)} - {ANY_PARTY}
    yield from _misspelt(act, [party_indexes(party).vocabulary for party in {act.party, *capped}])
    for i, price in enumerate(act.prices):
        yield from under(("prices", i), _of_price(price, family, own.vocabulary))
        yield from under(("prices", i), _of_limit(price, base))
        yield from under(("prices", i), _of_band(price, base))
        if price.rule is None and not price.relative and isinstance(act, Amendment):
            yield from under(("prices", i), _of_kept_rule(price, act, family))
    for i, condition in enumerate(act.eligibility):
        for code in (c for c in dict.fromkeys(condition.tariffs) if c not in family.components):
            yield ("eligibility", i, "tariffs"), Message("tariff_not_in_act", tariff=code)


def _of_tariffs(
    act: PricingAct | Amendment, is_cap: bool, party_indexes: PartyIndexes
) -> Iterator[Objection]:
    named = [(("tariffs", i), entry.code, None) for i, entry in enumerate(act.tariffs)]
    priced = [
        (("prices", i, "tariff"), p.tariff, None if _limits_all(p) else p.component)
        for i, p in enumerate(act.prices)
    ]
    for path, tariff, component in (*named, *priced):
        if is_qualified(tariff) != is_cap:
            yield (
                path,
                Message(
                    "capped_tariff_lacks_party" if is_cap else "tariff_names_party", tariff=tariff
                ),
            )
        elif tariff.startswith(ANY_PARTY):
            if tariff not in MARKETS:
                hint = did_you_mean(nearest(tariff, MARKETS))
                yield path, Message("market_unknown", tariff=tariff, hint=hint)
        elif is_cap and (cause := _unknown(tariff, component, party_indexes)):
            yield path, cause
    for i, entry in enumerate(act.tariffs):
        for cause in filter(None, (_unknown(name, None, party_indexes) for name in entry.includes)):
            yield ("tariffs", i, "includes"), cause
        if name := entry.reference_tariff:
            name = name if is_qualified(name) else f"{act.party}/{name}"
            if cause := _unknown(name, None, party_indexes):
                yield ("tariffs", i, "reference_tariff"), cause


def _limits_all(price: Price) -> bool:
    return bool(price.relative and price.relative.all_components)


def _of_activities(act: PricingAct | Amendment, own: PartyIndex) -> Iterator[Objection]:
    for code in sorted(act.codes):
        if len(given := own.activities.get(code, {})) > 1:
            sides = (Message("activity_in_act", activity=a, act=n) for a, n in given.items())
            yield (), Message("tariff_has_two_activities", tariff=code, activities=sides)


def _of_limit(price: Price, base: Act) -> Iterator[Objection]:
    """Object to a kind of limit that the act cannot set."""
    if price.relative and base.kind != "cap":
        yield ("relative",), Message("only_for_cap")
    if price.on_mean and base.kind == "price_list":
        yield ("on_mean",), Message("mean_needs_maximum")
    stands_alone = isinstance(base, PricingAct) and base.stands_alone
    if price.relative and stands_alone and price.tariff not in MARKETS:
        yield ("relative",), Message("relative_stands_alone")


def _of_band(price: Price, base: Act) -> Iterator[Objection]:
    """Object to a band that the tariff does not have. A cap cannot know a tariff's bands."""
    if price.band and isinstance(base, PricingAct) and base.kind != "cap":
        bands = [band.name for band in base.tariff(price.tariff).bands] or USUAL_BANDS
        if price.band not in bands:
            yield ("band",), Message("band_undeclared", band=price.band, bands=bands)


def _unknown(tariff: str, component: str | None, party_indexes: PartyIndexes) -> Message | None:
    """Object to a `party/tariff`, or to a component of it, that is not on record."""
    party, code = split_tariff(tariff)
    known = party_indexes(party).components
    if (components := known.get(code)) is None:
        return Message(
            "named_tariff_unknown", tariff=tariff, hint=did_you_mean(nearest(code, known))
        )
    if component and components and component not in components:
        return Message(
            "capped_component_unknown",
            tariff=tariff,
            component=component,
            components=sorted(components),
        )
    return None


def _of_attributes(act: PricingAct | Amendment, vocabulary: Vocabulary) -> Iterator[Objection]:
    for name, condition in dict.fromkeys(conditions_in(act)):
        domain = vocabulary.domains[name]
        if isinstance(condition, Range) and not domain.is_numeric:
            yield (), _undeclared(name)
        elif act.defaults.get(name) == condition:
            if objection := domain.objection(act.defaults[name]):
                yield ("defaults", name), objection
        elif domain.ranges and values_of(condition):
            yield (), Message("attribute_needs_range", name=name)
    for i, tariff in enumerate(act.tariffs):
        if tariff.conversion and not vocabulary.is_numeric(tariff.conversion.factor):
            yield ("tariffs", i, "conversion"), _undeclared(tariff.conversion.factor)


def _misspelt(act: PricingAct | Amendment, vocabularies: list[Vocabulary]) -> Iterator[Objection]:
    """Object to two spellings of one value, which would let a customer slip past an act."""
    conditions = dict.fromkeys(conditions_in(act))
    spellings: dict[tuple[str, str], set[str]] = defaultdict(set)
    for name in {name for name, _ in conditions}:
        for domain in (each.domains[name] for each in vocabularies if name in each.domains):
            for value in domain.named:
                spellings[name, _one_spelling(value)].add(value)
    for name, condition in conditions:
        for value in values_of(condition):
            for known in sorted(spellings[name, _one_spelling(value)] - {value}):
                yield (), Message("value_spelt_two_ways", name=name, one=value, other=known)


def _one_spelling(value: str) -> str:
    return {"true": "yes", "false": "no"}.get(value.casefold(), value.casefold())


def _of_price(price: Price, family: Family, vocabulary: Vocabulary) -> Iterator[Objection]:
    for name in price.charged_by.attributes:
        if not vocabulary.is_numeric(name):
            yield ("rule",), _undeclared(name)
    reference = price.charged_by.multiple_of
    if reference and reference.component not in (None, *family.components[price.tariff]):
        yield (
            ("rule", "multiple_of"),
            Message(
                "multiple_of_unknown_component", tariff=price.tariff, component=reference.component
            ),
        )


def _of_kept_rule(price: Price, act: Amendment, family: Family) -> Iterator[Objection]:
    """Object to a unit that does not suit the rule which a price without one keeps."""
    key = price.key
    unsuited = {unit for unit in family.ruled_units.get(key, ()) if not _suits(unit, price.unit)}
    if price.unit is Unit.MULTIPLE and not any(
        other.rule and other.unit is Unit.MULTIPLE for other in family.others(key, act)
    ):
        yield ("rule",), Message("multiple_needs_rule")
    for other in family.others(key, act) if unsuited else ():
        if other.rule and other.unit in unsuited:
            yield ("unit",), Message("unit_unsuited_to_rule", key=key.message, unit=other.unit)


def _suits(one: Unit, other: Unit) -> bool:
    return one.measure is other.measure and {one, other} != {Unit.EACH, Unit.MULTIPLE}


def _undeclared(name: str) -> Message:
    return Message("numeric_attribute_undeclared", name=name)
