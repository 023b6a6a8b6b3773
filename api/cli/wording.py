"""The command line's labels, days and numbers, in the language of the current run.

A label is written in English where it is used, and `labels/cli.po` has its Slovak. A test reads the
labels out of the source, so the English given to `label`, `counted` and `columns` must be literal.
"""

from decimal import Decimal

from api.messages.words import current
from events.messages import Message, Param

_CATALOG = "cli"


def label(english: str, /, **params: Param) -> str:
    """Translate a label, and fill in its parameters."""
    return current().label(_CATALOG, english, **params)


def counted(one: str, many: str, count: int, /, **params: Param) -> str:
    """Translate a label in the plural form for `count`, and fill in its parameters."""
    return current().counted(_CATALOG, one, many, count, **params)


def columns(*headers: str) -> list[str]:
    """Translate a table's headers. Each keeps the `>` that aligns it right."""
    return [">" + label(each[1:]) if each.startswith(">") else label(each) for each in headers]


def worded(value: Param) -> str:
    """Word a message, a day, a period or a number. None gives an empty text."""
    return current().value(value)


def term(name: str) -> str:
    """Word a component, a commodity, a unit, or a kind or status that programs know by a name."""
    return current().term(name)


def spaced_term(name: str) -> str:
    """Word a term for running text, in which `price_list` reads `price list`."""
    return term(name).replace("_", " ")


def prose(text: str | None) -> str:
    """Translate a text of the bundled records. A user's own text stays as it is."""
    return current().prose(text or "")


def quoted(text: str) -> str:
    """Put a user's text in the language's quotation marks."""
    return current().quoted(text)


def figure(number: Decimal | None) -> str:
    """Word a price or an amount, which may be unknown."""
    return label("unknown") if number is None else worded(number)


def signed(number: Decimal | None) -> str:
    """Word a difference with its sign, which a zero has too."""
    if number is None:
        return ""
    return ("-" if number.is_signed() else "+") + worded(number.copy_abs())


def warning(text: str | Message) -> str:
    return label("Warning: {text}", text=text)
