"""The units that tables name in titles, headings and cells."""

import re
import unicodedata

ENERGY_EXPONENTS = {"wh": -3, "kwh": 0, "mwh": 3, "gwh": 6}
"""The power of ten by which a figure in each unit becomes kWh."""

UNIT = (
    r"(?:[kmgt]?(?:w ?[·.]? ?h(?:od)?|va?rh?|vah)|[kmg](?:w|va|j)|tj|n?m\^?[3³]|dm[3³]"
    r"|(?:kilo|mega|giga)watt\w*|tis(?:[ií]c\w*)?|thousands?"
    r"|[kmg]cal|therms?|m*btu|[x×] ?1 ?000)"
)
"""A pattern for any unit of energy, power or volume, and for a word that means thousands."""

_UNIT_IN_TEXT = re.compile(rf"(?<![^\W\d]){UNIT}(?![^\W_])", re.IGNORECASE)
_FIGURE_AND_WORDS = re.compile(r"([-+\d\s.,']{0,60}\d)\s*([^\d\s.,].{0,40})")


def units_in(text: str) -> list[str]:
    """List the units that a text names, as they are written."""
    return _UNIT_IN_TEXT.findall(text)


def unit_key(text: str) -> str:
    """Reduce a unit to one spelling, so that `[MWh]` becomes `mwh` and `m³` becomes `m3`."""
    return re.sub(r"[\s\[\]().·^]", "", unicodedata.normalize("NFKC", text)).casefold()


def split_unit(text: str) -> tuple[str, str]:
    """Part a cell such as `2,5 MWh` into its figure and the words after it, if they hold a unit."""
    found = _FIGURE_AND_WORDS.fullmatch(text)
    return (found[1], found[2]) if found and units_in(found[2]) else (text, "")
