"""Keeping what was worked out, without locks, so that no thread ever waits for another's work."""

from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class cached_property(Generic[T]):  # noqa: N801
    """A property that is worked out once.

    It stands in for that of `functools`, whose instances all share one lock in Python 3.11.
    """

    def __init__(self, work_out: Callable[[Any], T]) -> None:
        self._work_out, self._name = work_out, work_out.__name__
        self.__doc__ = work_out.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value: T = instance.__dict__.setdefault(self._name, self._work_out(instance))
        return value


class Memo:
    """Keeps values by key, and forgets those that have not been asked for lately.

    It holds two generations, each of at most `capacity` in weight. When the newer one is full, the
    older one is dropped. A value that is asked for again moves to the newer one.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity, self._weight = capacity, 0
        self._newer: dict[Hashable, tuple[Any, int]] = {}
        self._older: dict[Hashable, tuple[Any, int]] = {}

    def get(self, key: Hashable) -> Any:
        """Return the value that is kept under `key`, or None."""
        if entry := self._newer.get(key):
            return entry[0]
        entry = self._older.get(key)
        return entry and self.put(key, *entry)

    def put(self, key: Hashable, value: T, weight: int = 1) -> T:
        """Keep `value`, unless it alone outweighs a generation, and return it."""
        if weight <= self._capacity:
            self._weight += weight
            if self._weight > self._capacity:
                self._older, self._newer, self._weight = self._newer, {}, weight
            self._newer[key] = value, weight
        return value
