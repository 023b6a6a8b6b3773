"""A customer's attributes: each is understood or refused, never ignored by mistake."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from events.acts import Amendment, PricingAct
from events.clauses import Attribute
from events.conditions import Condition, Range, one_of, values_of
from events.messages import Message, Param, message_of
from events.numbers import parse_number
from events.refusals import BadInput, did_you_mean, nearest
from projections.caching import cached_property

_OPPOSITES = {"yes": "no", "no": "yes"}


@dataclass
class Domain:
    """What one attribute can be."""

    named: set[str] = field(default_factory=set)
    declared: list[Attribute] = field(default_factory=list)

    @property
    def ranges(self) -> list[Attribute]:
        return [entry for entry in self.declared if entry.unit and not entry.values]

    @property
    def is_numeric(self) -> bool:
        return any(entry.unit for entry in self.declared)

    @cached_property
    def values(self) -> tuple[str, ...]:
        return () if self.ranges else values_of(one_of(self.named))

    @property
    def whole(self) -> Condition:
        return self.values or Range()

    def objection(self, value: str) -> Message | None:
        """Say why the attribute cannot have this value, or return None if it can."""
        if not self.ranges:
            is_known = value in self.named
            return None if is_known else Message("value_unknown", value=value, values=self.values)
        try:
            number = parse_number(value)
        except ValueError as error:
            return Message("value_not_numeric", unit=self.ranges[-1].unit, cause=message_of(error))
        if number < 0 or not any(number in entry.range for entry in self.ranges):
            return Message("value_out_of_range", value=number, **self.numbers)
        return None

    @property
    def numbers(self) -> dict[str, Param]:
        """The `unit` and the `range` of a numeric attribute, as a message's parameters."""
        entry = self.ranges[-1]
        return {"unit": entry.unit, "range": entry.range.message or Message("range_from_zero")}


class Vocabulary:
    """The attributes that some acts use."""

    def __init__(self, acts: Iterable[PricingAct | Amendment]) -> None:
        domains: dict[str, Domain] = defaultdict(Domain)
        self._parties: set[str] = set()
        for act in acts:
            self._parties.add(act.party)
            for entry in act.attributes:
                domains[entry.name].declared.append(entry)
                domains[entry.name].named.update(entry.values)
            for name, condition in conditions_in(act):
                domains[name].named.update(values_of(condition))
                if act.kind == "cap" and condition in _OPPOSITES:
                    # A cap names only those whom it covers. The others need a value too.
                    domains[name].named.add(_OPPOSITES[str(condition)])
        self.domains: Mapping[str, Domain] = dict(domains)

    @classmethod
    def merged(cls, vocabularies: Iterable["Vocabulary"]) -> "Vocabulary":
        """Return the vocabulary of all their acts together."""
        whole = cls(())
        domains: dict[str, Domain] = defaultdict(Domain)
        for vocabulary in vocabularies:
            whole._parties |= vocabulary._parties
            for name, domain in vocabulary.domains.items():
                domains[name].declared += domain.declared
                domains[name].named |= domain.named
        whole.domains = dict(domains)
        return whole

    def is_numeric(self, name: str) -> bool:
        return name in self.domains and self.domains[name].is_numeric

    def described(self, name: str) -> Message:
        """Return the attribute's name with the values that it can have."""
        if (domain := self.domains.get(name)) is None:
            return Message("attribute", name=name)
        if domain.ranges:
            return Message("attribute_of_numbers", name=name, **domain.numbers)
        return Message("attribute_of_values", name=name, values=domain.values)

    def check(self, settings: Iterable[tuple[str, str]]) -> None:
        """Refuse the names that no act uses, and the values that an attribute cannot have."""
        if faults := list(self._faults(settings)):
            raise BadInput.of(faults[0].adding(further=faults[1:]))

    def _faults(self, settings: Iterable[tuple[str, str]]) -> Iterator[Message]:
        for name, value in settings:
            if name not in self.domains:
                yield Message(
                    "unknown_attribute",
                    name=name,
                    parties=sorted(self._parties),
                    hint=did_you_mean(nearest(name, self.domains)),
                    attributes=map(self.described, sorted(self.domains)),
                    further=(),
                )
            elif cause := self.domains[name].objection(value):
                yield Message("invalid_attribute", name=name, cause=cause, further=())

    def missing(self, tariff: str, names: Iterable[str]) -> BadInput:
        """Make the refusal that asks for these attributes."""
        needed = [self.described(name) for name in sorted(set(names))]
        return BadInput("missing_attribute", tariff=tariff, attributes=needed, count=len(needed))


def numeric_value(name: str, attributes: Mapping[str, str]) -> Fraction:
    """Read the value of one of the customer's attributes as a number, or refuse it."""
    try:
        return Fraction(parse_number(attributes[name]))
    except ValueError as error:
        raise BadInput("attribute_not_numeric", name=name, cause=message_of(error)) from None


def conditions_in(act: PricingAct | Amendment) -> Iterator[tuple[str, Condition]]:
    """Yield each attribute that the act names, with the value or the range that it names."""
    yield from act.defaults.items()
    for price in act.prices:
        if price.when:
            yield from price.when.items()
    for eligibility in act.eligibility:
        yield from (*eligibility.when.items(), *eligibility.requires.items())
