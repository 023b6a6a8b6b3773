"""Whom a price is for: customers of some yearly volume, in some locality, or households."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from events.numbers import parse_number
from ledger.drafting.slovak.text import fold, slug

_KWH_IN = {"kwh": 1, "mwh": 1000, "gwh": 1_000_000}
_AMOUNT = r"(\d{1,3}(?: \d{3}){1,3}|\d{1,9}(?:,\d{1,3})?)"
_ENERGY = r" ?([kmg]wh)\b"
_VOLUMES = re.compile(
    rf"(?:(?:\b(?:nad|od|viac ako) |(?<![\w,.])(?<!rok )(?<!roku ))"
    rf"(?:{_AMOUNT}(?:{_ENERGY})?(?: vratane)? ?(?:do|az|-))"
    rf"|\b(?:do|najviac|menej ako)) ?{_AMOUNT}{_ENERGY}"
    rf"|\b(?:nad|od|viac ako) {_AMOUNT}{_ENERGY}"
)
_WORD = r"[A-ZÁČĎÉÍĽŇÓŠŤÚÝŽ]\w*"
_LOCALITY = re.compile(
    r"(?:(?i:\b(?:v|pre) (?:mest[eoá]\w*|obc[ie]\w*|obec|lokalit\w+|mestsk\w+ čas\w+|okres\w*)"
    r"|\blokalita:?|\bodberné miesta(?: vo?)?)|\bna sídlisku) "
    rf"((?![A-Z]+\d|[VN]+\b){_WORD}(?:(?: ?- ?| a | nad | pri | ){_WORD}){{0,4}})"
)
_OTHERS = re.compile(r"\b(?:okrem|mimo) domacnost|\bnedomacnost")


@dataclass(frozen=True, order=True)
class VolumeBand:
    """A range of yearly consumption in kWh, which includes its upper end only."""

    above: Decimal = Decimal(0)
    up_to: Decimal = Decimal("Infinity")

    def overlaps(self, other: "VolumeBand") -> bool:
        return self.above < other.up_to and other.above < self.up_to


Condition = str | VolumeBand


def volume_band_in(folded: str) -> VolumeBand | None:
    """Return the one range of volume that a text gives, such as "nad 1 GWh do 100 GWh"."""
    bands = set()
    for found in _VOLUMES.finditer(folded):
        low, low_unit, high, unit, least, least_unit = found.groups()
        above = _kwh(low or least or "0", low_unit or unit or least_unit)
        bands.add(VolumeBand(above, _kwh(high, unit)) if high else VolumeBand(above))
    return bands.pop() if len(bands) == 1 and all(b.overlaps(b) for b in bands) else None


def _kwh(amount: str, unit: str) -> Decimal:
    return (parse_number(amount, ",") * _KWH_IN[unit]).normalize()


def localities_in(text: str) -> Iterator[tuple[int, str]]:
    """Yield each place whose supply points a text speaks of, after its offset."""
    return ((found.start(), slug(found[1], 6)) for found in _LOCALITY.finditer(text))


def is_for_households(text: str) -> bool | None:
    """Tell whether a label is for households or for all others. None if it speaks of neither."""
    folded = fold(text)
    return False if _OTHERS.search(folded) else "domacnost" in folded or None
