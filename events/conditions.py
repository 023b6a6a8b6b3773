"""What an act asks of a customer's attribute: one value, one of several, or a number in a range."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator, ValidationError

from events.fields import Frozen, Name, Number, Text, clean_text
from events.messages import InvalidValue, Message
from events.numbers import parse_number, plain


class Range(Frozen):
    """The numbers over `above`, up to and including `up_to`. Either end may be open."""

    above: Number | None = None
    up_to: Number | None = None

    def __contains__(self, number: Decimal) -> bool:
        return (self.above is None or number > self.above) and (
            self.up_to is None or number <= self.up_to
        )

    @property
    def is_empty(self) -> bool:
        return self.above is not None and self.up_to is not None and self.up_to <= self.above

    @property
    def message(self) -> Message | None:
        """The bounds as a phrase, such as "above 1 and up to 5"; None if there are none."""
        if self.above is None:
            return None if self.up_to is None else Message("range_up_to", up_to=self.up_to)
        if self.up_to is None:
            return Message("range_above", above=self.above)
        return Message("range_between", above=self.above, up_to=self.up_to)

    def __str__(self) -> str:
        return str(self.message or "")


def one_of(values: Iterable[str]) -> str | tuple[str, ...]:
    """The one spelling of a set of values: in order, 9 before 10, and a lone one bare."""
    ordered = tuple(sorted(set(values), key=lambda v: (v.isdigit() and len(v), v)))
    return ordered[0] if len(ordered) == 1 else ordered


def _condition(given: object) -> "Condition":
    if isinstance(given, str):
        return clean_text(given)
    if isinstance(given, list | tuple) and given and all(isinstance(v, str) for v in given):
        return one_of(map(clean_text, given))
    try:
        bounds = Range.model_validate(given)
    except ValidationError:
        bounds = Range()
    if bounds == Range() or bounds.is_empty:
        raise InvalidValue("not_a_condition")
    return bounds


Condition = Text | tuple[Text, ...] | Range
When = Mapping[Name, Annotated[Condition, BeforeValidator(_condition)]]


def values_of(condition: Condition) -> tuple[str, ...]:
    """Return the values that a condition lists. A range lists none."""
    if isinstance(condition, Range):
        return ()
    return (condition,) if isinstance(condition, str) else condition


def holds(condition: Condition, value: str) -> bool:
    """Whether a customer's value satisfies the condition."""
    if not isinstance(condition, Range):
        return value in values_of(condition)
    try:
        return parse_number(value) in condition
    except ValueError:
        return False


def meet(a: Condition, b: Condition) -> Condition | None:
    """Return the condition that both imply together, or None if no value satisfies both."""
    if isinstance(a, str):
        return a if holds(b, a) else None
    if not isinstance(a, Range):
        return one_of(value for value in a if holds(b, value)) or None
    if not isinstance(b, Range):
        return meet(b, a)
    shared = Range(
        above=max((r.above for r in (a, b) if r.above is not None), default=None),
        up_to=min((r.up_to for r in (a, b) if r.up_to is not None), default=None),
    )
    return None if shared.is_empty else shared


def undecided(when: Mapping[str, Condition], facts: Mapping[str, Condition]) -> list[str]:
    """The names in `when` that `facts` do not show to be satisfied."""
    return [n for n, asked in when.items() if n not in facts or meet(facts[n], asked) != facts[n]]


def cases(whole: Condition, cut: Condition) -> list[Condition]:
    """Split `whole` into parts, each of which lies all inside `cut` or all outside it."""
    if not isinstance(whole, Range):
        return list(values_of(whole))
    if not isinstance(cut, Range):
        return list(values_of(cut))
    parts = [cut]
    if cut.above is not None:
        parts.insert(0, Range(up_to=cut.above))
    if cut.up_to is not None:
        parts.append(Range(above=cut.up_to))
    return [shared for part in parts if (shared := meet(whole, part))]


def describe(when: Mapping[str, Condition]) -> Message:
    """Return the conditions as a phrase, such as "area=ZSD, breaker up to 25". It may be empty."""
    parts = [
        Message("condition_of_range", name=name, range=asked.message)
        if isinstance(asked, Range)
        else Message("condition_of_values", name=name, values=values_of(asked))
        for name, asked in sorted(when.items())
    ]
    return parts[0] if len(parts) == 1 else Message("conditions", parts=parts)


def spell(when: Mapping[str, Condition]) -> str:
    """Return the conditions as a program reads them in a CSV cell, the same in every language."""
    return ", ".join(name + _spelt(asked) for name, asked in sorted(when.items()))


def _spelt(asked: Condition) -> str:
    if not isinstance(asked, Range):
        return f"={'|'.join(values_of(asked))}"
    ends = (("above", asked.above), ("up to", asked.up_to))
    return " and".join(f" {word} {plain(end)}" for word, end in ends if end is not None)
