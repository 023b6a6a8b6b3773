"""Gathering the warnings of many bills, so that each kind is told once, with a count."""

import re
from collections import Counter
from collections.abc import Iterable

_MOST_KINDS = 50
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


class CountedWarnings:
    def __init__(self) -> None:
        self._counts = Counter[str]()
        self._first: dict[str, str] = {}

    def add(self, warnings: Iterable[str]) -> None:
        """Count one bill's. Two that differ only in their days are of one kind."""
        for kind, text in {_DAY.sub("", text): text for text in warnings}.items():
            self._counts[kind] += 1
            self._first.setdefault(kind, text)

    def sentences(self, total: int, noun: str) -> list[str]:
        counted = self._counts.most_common(_MOST_KINDS)
        found = [f"{self._first[kind]} (in {count} of {total} {noun})" for kind, count in counted]
        more = len(self._counts) - len(found)
        return [*found, f"There are {more} more kinds of warning."] if more else found
