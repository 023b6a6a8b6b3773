"""Comparing two collections of rows that come in different orders, and are too large to hold."""

from collections.abc import Iterable
from secrets import token_bytes

import orjson


class RowBalance:
    """Adds the hashes of the rows that are expected, and takes away those of the rows found.

    Each is Python's SipHash of a row's bytes behind a secret of this run. So nobody can prepare
    rows that cancel out, and wrong ones do so by chance once in 2**64 runs.
    """

    def __init__(self) -> None:
        self._secret, self._balance = token_bytes(16), 0

    def expect(self, rows: Iterable[object]) -> None:
        self._balance += self._sum(rows)

    def find(self, rows: Iterable[object]) -> None:
        self._balance -= self._sum(rows)

    @property
    def is_even(self) -> bool:
        return not self._balance

    def _sum(self, rows: Iterable[object]) -> int:
        secret, dumps = self._secret, orjson.dumps
        return sum([hash(secret + dumps(row, _tagged)) for row in rows])


def _tagged(value: object) -> object:
    """Spell a value that JSON lacks, such as the bytes that SQLite allows in a column of text."""
    return [repr(value)]
