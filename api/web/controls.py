"""The names of the forms' fields, and the label that goes with each."""

from api.messages.remedies import CONTROLS
from api.messages.words import Words

ATTRIBUTE_PREFIX = "set."
"""It starts the name of each field that sets an attribute of the customer."""
BAND_PREFIX = "band_"
COLUMN_PREFIX = "column."
"""Then comes a heading of an uploaded table."""
LINE_PREFIX = "line."
"""Then come a component, a full stop and a tariff."""
READING_ENDS = ("opening", "closing")
"""Then come a full stop and a register."""

_REGISTERS = {"kwh": "kWh", "kwh_vt": "VT, kWh", "kwh_nt": "NT, kWh", "m3": "m³"}


def label_of(words: Words, field: str) -> str:
    first, _, rest = field.partition(".")
    if field in CONTROLS:
        return words.translated("pages", CONTROLS[field])
    if field.startswith((ATTRIBUTE_PREFIX, LINE_PREFIX)):
        return words.term(rest.partition(".")[0])
    if field.startswith(BAND_PREFIX):
        return f"{label_of(words, 'kwh')} ({words.term(field.removeprefix(BAND_PREFIX))})"
    if first in READING_ENDS and rest in _REGISTERS:
        return f"{label_of(words, first)} ({_REGISTERS[rest]})"
    return field.removeprefix(COLUMN_PREFIX)


def column_label(words: Words, column: str) -> str:
    """Name a column of a table of invoices, or the attribute that it gives."""
    return label_of(words, column if column in CONTROLS else ATTRIBUTE_PREFIX + column)
