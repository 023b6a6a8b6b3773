"""The tariffs, components and attributes that an act names must exist."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from events.acts import Amendment, PricingAct, is_qualified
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
    yield from _of_tariffs(act, own.register.root(act).kind == "cap", party_indexes)
    yield from _of_attributes(act, own.vocabulary)
    capped = {split_tariff(code)[0] for code in act.codes if is_qualified(code)}
    yield from _misspelt(act, [party_indexes(party).vocabulary for party in {act.party, *capped}])
    for i, price in enumerate(act.prices):
        yield from under(("prices", i), _of_price(price, family, own.vocabulary))
        if price.rule is None and isinstance(act, Amendment):
            yield from under(("prices", i), _of_kept_rule(price, act, family))
    for i, condition in enumerate(act.eligibility):
        for code in (c for c in dict.fromkeys(condition.tariffs) if c not in family.components):
            yield ("eligibility", i, "tariffs"), Message("tariff_not_in_act", tariff=code)


def _of_tariffs(
    act: PricingAct | Amendment, is_cap: bool, party_indexes: PartyIndexes
) -> Iterator[Objection]:
    named = [(("tariffs", i), entry.code, None) for i, entry in enumerate(act.tariffs)]
    priced = [(("prices", i, "tariff"), p.tariff, p.component) for i, p in enumerate(act.prices)]
    for path, tariff, component in (*named, *priced):
        if is_qualified(tariff) != is_cap:
            yield (
                path,
                Message(
                    "capped_tariff_lacks_party" if is_cap else "tariff_names_party", tariff=tariff
                ),
            )
        elif is_cap and (cause := _unknown(tariff, component, party_indexes)):
            yield path, cause
    for i, entry in enumerate(act.tariffs):
        for cause in filter(None, (_unknown(name, None, party_indexes) for name in entry.includes)):
            yield ("tariffs", i, "includes"), cause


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
