"""Labels, figures and days in the language now spoken. Those that recur are worded once."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from events.messages import Message, Translator, translator
from events.periods import Period
from events.units import Measure

_Key = TypeVar("_Key", str, date)

NO_BREAK = "\N{NO-BREAK SPACE}"

_ABBREVIATION = re.compile("[b-df-hj-np-tv-xz]{2,3}")
_SHORT_UNITS: dict[str, str] = {
    Measure.MONTH: "pdf_unit_month",
    Measure.ITEM: "pdf_unit_item",
    Measure.DAY: "pdf_unit_day",
}


def _remembered(message_for: Callable[[_Key], Message]) -> Callable[[_Key], str]:
    @lru_cache(2048)
    def worded(say: Translator, key: _Key) -> str:
        return say(message_for(key))

    return lambda key: worded(translator(), key)


@_remembered
def label(code: str) -> Message:
    """Word a message that has no parameters."""
    return Message(code)


@_remembered
def day(value: date) -> Message:
    return Message("pdf_value", value=value)


@_remembered
def term(name: str) -> Message:
    return Message("pdf_term", name=name)


@_remembered
def prose(text: str) -> Message:
    return Message("pdf_prose", text=text)


@_remembered
def _digits(text: str) -> Message:
    """Word a number from its text, since 1.0 and 1.00 are equal as keys."""
    return Message("pdf_value", value=Decimal(text))


def figure(value: Decimal) -> str:
    return _digits(str(value))


def euros(amount: Decimal) -> str:
    return f"{figure(amount)}{NO_BREAK}EUR"


def percent(rate: Decimal) -> str:
    return f"{figure(rate)}{NO_BREAK}%"


def days(period: Period) -> str:
    first, last = day(period.first), day(period.last)
    return first if first == last else f"{first} \N{EN DASH} {last}"


def unit(name: str) -> str:
    """Word a unit such as `A × month` in a form that can follow any number."""
    parts = (label(_SHORT_UNITS[p]) if p in _SHORT_UNITS else term(p) for p in name.split(" × "))
    return f"{NO_BREAK}×{NO_BREAK}".join(parts).replace("m3", "m³")


def caption(name: str) -> str:
    """Word a recorded name such as `monthly_fee` as the start of a line, and `tss` as `TSS`."""
    words = term(name).replace("_", " ")
    return words.upper() if _ABBREVIATION.fullmatch(words) else words[:1].upper() + words[1:]
