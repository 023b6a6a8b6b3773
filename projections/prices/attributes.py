"""A customer's attributes: each is understood or refused, never ignored by mistake."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from events.acts import Amendment, PricingAct
from events.clauses import Attribute
from events.conditions import Condition, Range, one_of, values_of
from events.numbers import parse_number
from events.refusals import BadInput, listing, suggestion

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

    @property
    def values(self) -> tuple[str, ...]:
        return () if self.ranges else values_of(one_of(self.named))

    @property
    def whole(self) -> Condition:
        return self.values or Range()

    def objection(self, value: str) -> str | None:
        if not self.ranges:
            return None if value in self.named else f"cannot be {value!r}; it can be {self}"
        try:
            number = parse_number(value)
        except ValueError as error:
            return f"is a number in {self.ranges[-1].unit}, and {error}"
        if number < 0 or not any(number in entry.range for entry in self.ranges):
            return f"cannot be {value}; it is {self}"
        return None

    def __str__(self) -> str:
        if not self.ranges:
            return listing(self.values, "or")
        entry = self.ranges[-1]
        return f"a number in {entry.unit}, {str(entry.range) or 'from 0'}"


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

    def is_numeric(self, name: str) -> bool:
        return name in self.domains and self.domains[name].is_numeric

    def described(self, name: str) -> str:
        return f"{name} ({self.domains[name]})" if name in self.domains else name

    def check(self, settings: Iterable[tuple[str, str]]) -> None:
        faults = []
        for name, value in settings:
            if name not in self.domains:
                faults.append(
                    f"No act of {listing(sorted(self._parties), 'or')} uses the attribute {name!r}."
                    f"{suggestion(name, self.domains)} "
                    f"Attributes in use: {listing(map(self.described, sorted(self.domains)))}."
                )
            elif objection := self.domains[name].objection(value):
                faults.append(f"{name} {objection}.")
        if faults:
            raise BadInput("\n".join(faults))

    def missing(self, tariff: str, names: Iterable[str]) -> BadInput:
        needed = [self.described(name) for name in sorted(set(names))]
        noun = "attribute" if len(needed) == 1 else "attributes"
        return BadInput(f"{tariff} needs the {noun} {listing(needed)}.")


def number(name: str, attributes: Mapping[str, str]) -> Fraction:
    try:
        return Fraction(parse_number(attributes[name]))
    except ValueError as error:
        raise BadInput(f"{name}: {error}.") from None


def conditions_in(act: PricingAct | Amendment) -> Iterator[tuple[str, Condition]]:
    yield from act.defaults.items()
    for price in act.prices:
        yield from price.when.items()
    for eligibility in act.eligibility:
        yield from (*eligibility.when.items(), *eligibility.requires.items())
