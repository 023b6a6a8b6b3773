"""The unit of a column of quantities. All that name one must agree, and it is then converted."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from events import limits
from events.messages import InvalidValue, Message
from events.numbers import shortest
from ledger.intake.tables.headings import quantity_heading
from ledger.intake.tables.table import Table, heading
from ledger.intake.unit_words import ENERGY_EXPONENTS, UNIT, unit_key, units_in

_LABELLED_UNIT = re.compile(r"\b(?:jednotk[ay]|units?|mj)\s*[:=]?\s*((?:tis\.? )?\S+)", re.I)
_NOT_OF_THE_TABLE = re.compile(rf"(?:/|\d(?<!\b(?:19|20)\d\d)) ?{UNIT}", re.I)
"""A price's unit, or that of a figure in the title, as in `Customers above 30 MWh`."""
_POWER_OR_VOLUME = re.compile(r"[kmg](?:w|va)|[nd]?m3")
_OTHER_QUANTITY = re.compile(
    r"(?<![a-z])(?:"
    r"(?:nasobitel|multiplier|konstanta|koeficient|factor)"
    r"(?:_[a-z]+)?_(?!1(?:_0+)?(?!_?\d))\d"
    r"|jalov[aye]|reactive|cinna_dodavka|dodavka_do_(?:siete|sustavy)|fed_in"
    r"|(?:smer|direction|typ_profilu)_(?:dodavka|export|vyroba)"
    r"|predbezne_(?:udaje|hodnoty|data)|preliminary"
    r"|(?:status|stav)_(?:predbezn|nahradn|odhad|estimat|substitut)[a-z]*"
    r")"
)
SYMBOLS = {"wh": "Wh", "kwh": "kWh", "mwh": "MWh", "gwh": "GWh", "m3": "m3"}
_OTHER_DIRECTION = {"dodavka", "vyroba", "export", "prebytky", "generation", "production"}


def stated_unit(table: Table, place: int, register: str) -> str | None:
    """Return the unit that a column's heading or the title gives it, or raise `InvalidValue`."""
    own = quantity_heading(table.header.cells[place])
    units = sorted(own.units) if own else []
    labelled = [unit for unit in _LABELLED_UNIT.findall(table.title) if units_in(unit)]
    unit = agreed_unit(register, [*units, *(each.rstrip(".,;") for each in labelled)])
    named = {unit_key(u): u for u in units_in(_NOT_OF_THE_TABLE.sub("", table.title))}
    if unit not in named:
        for key, written in named.items():
            is_harmless = _POWER_OR_VOLUME.fullmatch(key) or (unit, key) == ("m3", "kwh")
            if not (is_harmless if unit else key == "kwh"):
                raise InvalidValue("title_speaks_of_unit", unit=written)
    headed = {u for cell in table.header.cells if (h := quantity_heading(cell)) for u in h.units}
    if unit is None and (others := headed - {"kwh", "m3"}):
        raise InvalidValue("unit_not_stated", unit=SYMBOLS[min(others)])
    return unit


def title_objections(table: Table, places: Iterable[int]) -> Iterator[tuple[int, Message]]:
    """Yield each line above the header that makes the quantities other than plain consumption."""
    for row in table.above:
        over = (row.cells[i] for i in places if row is table.above[-1] and 0 < i < len(row.cells))
        if _OTHER_QUANTITY.search(heading(text := " ".join(filter(None, row.cells)))) or any(
            heading(cell).partition("_")[0] in _OTHER_DIRECTION for cell in over
        ):
            yield row.line, Message("title_bears_on_quantity", text=text)


def agreed_unit(register: str, written: Iterable[str | None]) -> str | None:
    """Return the one unit among those `written`, which must suit the register."""
    units = {unit_key(unit): unit for unit in written if unit}
    for key, unit in units.items():
        if key not in (("m3",) if register == "m3" else ENERGY_EXPONENTS):
            raise InvalidValue("unit_not_usable", unit=unit)
    if len(units) > 1:
        raise InvalidValue("units_disagree", units=[SYMBOLS[key] for key in units])
    return next(iter(units), None)


def converted(number: Decimal, unit: str | None, multiplier: Decimal | int = 1) -> Decimal:
    """Return a figure in kWh or m³. One that needs no change keeps its digits."""
    exponent = ENERGY_EXPONENTS.get(unit or "", 0)
    if not exponent and multiplier == 1:
        return number
    exact = Fraction(number) * Fraction(multiplier) * Fraction(10) ** exponent
    return shortest(exact, 3 * limits.DIGITS)
