"""What a column's heading means, in English or in Slovak."""

import re
from functools import lru_cache
from typing import NamedTuple

from ledger.intake.tables.table import heading
from ledger.intake.unit_words import ENERGY_EXPONENTS

_SLOVAK = {
    "supply_point": "odberne_miesto cislo_odberneho_miesta om cislo_om",
    "tariff": "sadzba tarifa",
    "from": "od datum_od obdobie_od platnost_od period_from date_from",
    "to": "do datum_do obdobie_do platnost_do period_to date_to",
    "day": "datum den",
    "start": "zaciatok cas datum_a_cas",
    "kwh": "spotreba spotreba_kwh spotreba_v_kwh",
    "kwh_vt": "vt vt_kwh spotreba_vt spotreba_vt_kwh",
    "kwh_nt": "nt nt_kwh spotreba_nt spotreba_nt_kwh",
    "m3": "spotreba_m3 spotreba_v_m3",
    "gj": "spotreba_gj spotreba_v_gj",
    "weight": "vaha",
    "band": "pasmo",
    "component": "zlozka polozka",
    "price": "cena",
    "unit": "jednotka merna_jednotka jednotka_spotreby mj units uom unit_of_measure",
    "multiplier": "nasobitel nasobitel_merania nasobitel_elektromera meter_multiplier "
    "konstanta_elektromera konstanta_merania",
    "intervals": "intervaly subor_intervalov intervals_file",
    "readings": "odpocty subor_odpoctov readings_file",
    "billed_net": "fakturovane_bez_dph",
    "billed_vat": "fakturovana_dph",
    "customer": "zakaznik cislo_zakaznika cislo_odberatela zakaznicke_cislo",
    "advances": "zalohy zaplatene_zalohy preddavky zaplatene_preddavky",
    "advances_vat": "dph_zo_zaloh dph_z_preddavkov",
    "number": "cislo_faktury",
    "date": "datum_vystavenia",
    "corrects": "opravuje k_fakture opravovana_faktura povodna_faktura",
    "hodnota_profilu": "hodnota_profilu_kw",
}
SPELLINGS = {slovak: name for name, headings in _SLOVAK.items() for slovak in headings.split()}
"""Our name for each other heading."""

_BANDS = {"vt", "nt"}
_CONSUMPTION = {"spotreba", "consumption"}
_BESIDE_A_UNIT = {
    "v",
    "in",
    "odber",
    "usage",
    "mnozstvo",
    "quantity",
    "elektriny",
    "plynu",
    "cinny",
    "energy",
}
_IN_EUROS = re.compile(r"(?:_v|_in)?_eur$")


class QuantityHeading(NamedTuple):
    register: str
    units: frozenset[str]
    """Those that it names. More than one is a contradiction."""


@lru_cache(1024)
def column_name(cell: str) -> str:
    """Return our name for the column that a cell heads, in English or in Slovak."""
    if quantity := quantity_heading(cell):
        return quantity.register
    name = _IN_EUROS.sub("", heading(cell))
    name = SPELLINGS.get(name, name)
    return "multiplier_percent" if name == "multiplier" and "%" in cell else name


def quantity_heading(cell: str) -> QuantityHeading | None:
    """Read a heading such as `Spotreba VT (MWh)`, whose words may stand in any order."""
    words = set(heading(cell).split("_"))
    units, bands = words & {*ENERGY_EXPONENTS, "m3"}, words & _BANDS
    others = words - units - bands - _CONSUMPTION - (_BESIDE_A_UNIT if units or bands else set())
    if others or len(bands) > 1 or (bands and "m3" in units):
        return None
    register = "m3" if "m3" in units else "_".join(["kwh", *bands])
    return QuantityHeading(register, frozenset(units))
