"""The numbers of the ledger's own bills and notes, and their variable symbols.

Bills run from `B-000001` and notes from `N-000001`. A series such as `2026` has numbers of its own,
from `B-2026-000001`. A document's *serial* counts the bills, or the notes, of all series together.
"""

import re
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from events.messages import InvalidValue

BILL_PREFIX, NOTE_PREFIX = "B-", "N-"

_SERIES = "[A-Z0-9]{1,10}"
_NUMBER = re.compile(rf"([BN]-)(?:({_SERIES})-)?([0-9]{{6,20}})")
_SYMBOL_STARTS = {BILL_PREFIX: "1", NOTE_PREFIX: "2"}


class OwnNumber(NamedTuple):
    prefix: str
    series: str | None
    place: int
    """In its series, from 1."""

    @classmethod
    def read(cls, text: str) -> "OwnNumber | None":
        found = _NUMBER.fullmatch(text)
        return cls(found[1], found[2], int(found[3])) if found else None

    def __str__(self) -> str:
        return numbered(stem_of(self.prefix, self.series), self.place)


class NewNumber(NamedTuple):
    """The fields that number a new document."""

    number: str
    serial: int | None = None


def stem_of(prefix: str, series: str | None) -> str:
    """Return what all numbers of a series start with."""
    return f"{prefix}{series}-" if series else prefix


def numbered(stem: str, place: int) -> str:
    return f"{stem}{place:06}"


def serial_of(number: str, serial: int | None) -> int:
    """Return a document's serial, which its event holds only where its number does not tell."""
    return serial or int(number.rpartition("-")[2])


def variable_symbol(number: str, serial: int | None) -> str:
    """Return ten digits that no other bill or note has: 1 or 2, and then the serial."""
    return f"{_SYMBOL_STARTS[number[:2]]}{serial_of(number, serial):09}"


def _series(text: str) -> str:
    if not re.fullmatch(_SERIES, text):
        raise InvalidValue("series_malformed", text=text)
    return text


NumberSeries = Annotated[str, AfterValidator(_series)]
