"""What the heading of a column in a meter's table says. Each of its words must be understood."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

from events.prices import Band
from ledger.intake.meters.units import UNITS, MeterUnit
from ledger.intake.tables.table import heading

Role = Literal[
    "day", "start", "end", "time", "unit", "multiplier", "direction", "band", "meter", "point",
    "status", "figure", "remark",
]  # fmt: skip

_METER = r"(?:meradl[oa]|(?:elektro|plyno|vodo)mer[au]?)"
_ROLES: dict[Role, str] = {
    "day": r"day|date|datum|den|(?:datum|den)_(?:odpoctu|merania|dodavky)|reading_date",
    "start": r"(?:(?:datum_a_)?cas_|time_|interval_|period_)?(?:od|from|start)|start_time"
    r"|zaciatok(?:_intervalu|_periody)?",
    "end": r"(?:(?:datum_a_)?cas_|time_|interval_|period_)?(?:do|to|end)|end_time"
    r"|koniec(?:_intervalu|_periody)?|datum_a_cas_merania",
    "time": r"cas|cas_merania|datum(?:_a)?_cas|time|timestamp|date_?time|date_and_time|interval",
    "unit": r"unit|(?:merna_)?jednotka|mj",
    "multiplier": rf"(?:meter_)?multiplier|(?:nasobitel|nasobnost|konstanta)(?:_{_METER})?",
    "direction": r"direction|smer(?:_toku)?|typ_profilu",
    "band": r"band|pasmo|tarif[ay]?|tarifne_pasmo",
    "meter": rf"meter(?:_id|_number|_no)?|(?:(?:vyrobne_)?cislo_)?{_METER}|vyrobne_cislo",
    "point": r"supply_point|eic(?:_kod)?|pod|(?:cislo_)?(?:om|odberne(?:ho)?_miest[oa])",
    "remark": r"poznamk[ay]|notes?|remarks?|comments?|period[a]?|cislo_periody|poradie",
    "status": r"(?:typ|druh|sposob|stav)_(?:odpoctu|hodnoty|udaja|merania)|platnost|reading_type",
}
_WORDS = {
    "taken": "odber odberu spotreba spotreby consumption usage import taken",
    "fed_in": "dodavka dodavky export fed feed prebytok prebytky pretok pretoky",
    "active": "cinny cinna cinne cinneho cinnej active",
    "reactive": "jalovy jalova jalove jaloveho jalovej reactive",
    "power": "vykon power profilu",
    "figure": "hodnota value mnozstvo quantity energia energy praca stav odpocet reading",
    "new": "new novy nove noveho",
    "status": "status kvalita quality priznak",
    "filler": "v vo in z zo do to from of the siete sustavy grid energie elektriny elektrickej "
    "meter meradlo meradla elektromer elektromera plynomer plynomera vodomer vodomera plynu vody "
    "tepla namerana namerany stredny priemerny mean celkom celkova total spolu",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
_REGISTER_CODE = re.compile(r"(?:1-\d:)?([1-4])\.(5|8|9|29)\.\d|(?<!\w)([AP] ?[+-]|[+-][AP])(?!\w)")
_PARTED_PREFIX = re.compile(r"(?<=_[kmg])_(?=wh$)")
_NAMED_BAND = re.compile(r"(new_meter_)?(?:band|pasmo)_([a-z][a-z0-9_]*?)(?:_([kmg]?wh))?")
_IN_KWH_UNLESS_SAID = re.compile(r"(?:spotreba|consumption)|(?:\w+_)?[vn]t")


class Flow(NamedTuple):
    """Which of a meter's four flows some words speak of. None is where they do not say."""

    is_fed_in: bool | None = None
    is_reactive: bool | None = None

    def joined(self, other: "Flow") -> "Flow | None":
        """Combine two statements, or return None if they contradict each other."""
        pairs = list(zip(self, other, strict=True))
        if any({one, two} == {True, False} for one, two in pairs):
            return None
        return Flow(*(two if one is None else one for one, two in pairs))


ANY_FLOW = Flow()


@dataclass(frozen=True)
class Heading:
    """A column's role. The other fields are those of a figure, or of the figure of a status."""

    role: Role
    flow: Flow = ANY_FLOW
    unit: MeterUnit | None = None
    usual_unit: MeterUnit | None = None
    """The one to assume where the file names none."""
    band: Band | None = None
    is_of_new_meter: bool = False
    is_in_utc: bool = False


@lru_cache(4096)
def read_heading(cell: str) -> Heading | None:
    """Understand a heading, or return None."""
    name = heading(cell)
    local = re.sub(r"_(?:v_|in_)?utc$", "", name)
    for role, pattern in _ROLES.items():
        if re.fullmatch(pattern, local):
            return Heading(role, is_in_utc=local != name)
    if named := _NAMED_BAND.fullmatch(name):
        unit, is_new = UNITS.get(named[3]), bool(named[1])
        return Heading("figure", Flow(False, False), unit, UNITS["kwh"], named[2], is_new)
    found = _of_figure(cell)
    if found and not found.usual_unit and _IN_KWH_UNLESS_SAID.fullmatch(name):
        return replace(found, usual_unit=UNITS["kwh"])
    return found


def flow_in(text: str) -> Flow | None:
    """Understand a direction or a type of profile, such as `Činná dodávka`, or return None."""
    found = _of_figure(text)
    return found.flow if found and found.flow != ANY_FLOW and not found.band else None


def _of_figure(cell: str) -> Heading | None:
    code = _REGISTER_CODE.search(cell)
    words = _PARTED_PREFIX.sub("", heading(_REGISTER_CODE.sub(" ", cell))).split("_")
    units = {UNITS[word] for word in words if word in UNITS}
    bands = {word.upper() for word in words if word in ("vt", "nt")}
    kinds = {_KINDS.get(word) for word in words if word and word not in (*UNITS, "vt", "nt")}
    if code:
        kinds.add("fed_in" if code[1] in ("2", "4") or "-" in (code[3] or "") else "taken")
        kinds.add("reactive" if code[1] in ("3", "4") else "active")
    is_of_one_tariff = code and code[1] and not code[0].endswith("0") and not bands
    is_mixed = {"taken", "fed_in"} <= kinds or {"active", "reactive"} <= kinds
    if None in kinds or is_mixed or is_of_one_tariff or len(units) > 1 or len(bands) > 1:
        return None
    if not (units or bands or kinds - {"filler"}):
        return None
    flow = Flow(_either("fed_in", "taken", kinds), _either("reactive", "active", kinds))
    is_power = "power" in kinds or (code and code[2] == "5")
    return Heading(
        "status" if "status" in kinds else "figure",
        flow,
        next(iter(units), None),
        UNITS["kvar" if flow.is_reactive else "kw"] if is_power else None,
        next(iter(bands), None),
        "new" in kinds,
    )


def _either(yes: str, no: str, kinds: set[str | None]) -> bool | None:
    return yes in kinds if kinds & {yes, no} else None
