"""Gathering the warnings of many bills, so that each kind is told once, with a count."""

from collections import Counter
from collections.abc import Iterable
from typing import Literal

from events.messages import Message
from events.notices import kind_of

_MOST_KINDS = 50


class CountedWarnings:
    """Two warnings that differ only in their days are of one kind. The first stands for both."""

    def __init__(self) -> None:
        self._counts = Counter[object]()
        self._first: dict[object, Message] = {}

    def add(self, warnings: Iterable[Message], bills: int = 1) -> None:
        """Count the warnings of one bill, or those that some number of bills share."""
        firsts = {kind_of(warning): warning for warning in reversed([*warnings])}
        for kind, warning in reversed(firsts.items()):
            self._counts[kind] += bills
            self._first.setdefault(kind, warning)

    def merge(self, other: "CountedWarnings") -> None:
        self._counts.update(other._counts)
        self._first = other._first | self._first

    def notices(self, total: int, code: Literal["in_rows", "in_bills"]) -> list[Message]:
        """Return the commonest, each saying in how many of `total` rows or bills it occurs."""
        found = [
            self._first[kind].adding(repeats=Message(code, count=min(count, total), total=total))
            for kind, count in self._counts.most_common(_MOST_KINDS)
        ]
        more = len(self._counts) - len(found)
        return [*found, Message("more_warnings", count=more)] if more else found
