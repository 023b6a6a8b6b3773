"""What the lines above a meter's table say of its figures."""

import re
import unicodedata
from dataclasses import dataclass

from events.messages import InvalidValue
from events.metering import PRELIMINARY
from ledger.intake.meters.headings import Flow, flow_in
from ledger.intake.meters.statuses import status_of
from ledger.intake.meters.units import UNITS, MeterUnit

_GAP = r"[\s:=\[(]+"
_UNIT = re.compile(
    rf"(?P<lead>\b(?:jednotk[ay]|units?|mj|v|vo|in){_GAP}|[\[(]|/ ?|\d+ ?)?"
    rf"(?<![a-z])(?P<unit>{'|'.join(UNITS)})\b(?P<figure>[\s:=\])]*\d)?"
)
_YEAR = re.compile(r"(?:19|20)\d\d ?")
_SAID_UNIT = re.compile(rf"\b(?:jednotka|unit){_GAP}([a-z]\w{{0,4}})\b")
_SCALE = re.compile(r"\b(?:tis|tisic\w*|thousands?|k?vah?|(?:kilo|mega|giga)watt\w*|tj)\b")
_MULTIPLIER = re.compile(
    rf"\b(?:(nasobitel|nasobnost|konstanta|multiplier)|koeficient|prevod|factor)\b"
    rf"(?: [a-z]+){{0,2}}?{_GAP}(?:x ?)?(\d[\d.,/]*)(?: (\d{{3}})\b(?![.,/-]))?"
)
_SAID_FLOW = re.compile(
    rf"\b(?:typ profilu|profil|smer(?: toku)?|direction|velicina)\s*:[\s:]*(\S+)( \S+)?"
    rf"|\b(?:typ profilu|smer toku|smer|direction){_GAP}(\S+)( \S+)?"
)
_FLOWS = re.compile(
    r"(?:cinn|jalov)\w+ (?:odber|dodavka)|jalov\w+|reactive|dodavka do (?:siete|sustavy)"
    r"|\bfe?ed.in\b|prebyt(?:ok|ky)|(?<![\d.])[1-4]\.(?:5|8|29)\.0(?![\d.])"
)
_SAID_STATUS = re.compile(r"\b(?:status|kvalita|quality|stav (?:dat|udajov|hodnot))\s*:[\s:]*(\w+)")
_PRELIMINARY = re.compile(r"\b(?:predbezn|preliminary|provisional)")


@dataclass(frozen=True)
class Title:
    units: frozenset[MeterUnit]
    """Those that it names, other than for a figure of its own."""
    is_unit_clear: bool
    """It says that the table is in them, as in `Jednotka: MWh` or `v MWh`."""
    doubtful_units: frozenset[MeterUnit]
    """Those that may be the table's, or that of a figure which follows them."""
    flows: frozenset[Flow]
    multiplier: str | None
    status: str | None
    is_in_utc: bool


def read_title(text: str) -> Title:
    """Read a title, or raise `InvalidValue` where it bears on the figures in an unknown way."""
    letters = unicodedata.normalize("NFKD", text)
    plain = " ".join("".join(c for c in letters if not unicodedata.combining(c)).lower().split())
    clear, named, doubtful = _units(plain)
    unknown = _SCALE.search(plain) or (None if clear | named else _SAID_UNIT.search(plain))
    if unknown:
        raise InvalidValue("title_not_understood", words=unknown[0])
    said = _SAID_STATUS.search(plain)
    return Title(
        frozenset(clear or named),
        bool(clear),
        frozenset(doubtful),
        frozenset(_flows(plain)),
        _multiplier(plain),
        PRELIMINARY if _PRELIMINARY.search(plain) else said and status_of(said[1]),
        bool(re.search(r"\b(?:utc|gmt)\b(?! ?[+-])", plain)),
    )


def _units(plain: str) -> tuple[set[MeterUnit], set[MeterUnit], set[MeterUnit]]:
    """Sort the units that are named into the clear, the merely named and the doubtful."""
    clear, named, doubtful = set[MeterUnit](), set[MeterUnit](), set[MeterUnit]()
    for found in _UNIT.finditer(plain):
        lead, unit = found["lead"] or "", UNITS[found["unit"]]
        is_of_a_figure = lead[:1].isdigit() and not _YEAR.fullmatch(lead)
        is_a_word = found["unit"] in ("w", "var", "mj") and not lead
        if lead.startswith(("jednotk", "unit", "mj")):
            clear.add(unit)
        elif not (is_of_a_figure or is_a_word or lead.startswith("/")):
            (doubtful if found["figure"] else clear if lead[:1].isalpha() else named).add(unit)
    return clear, named, doubtful


def _flows(plain: str) -> set[Flow]:
    if said := _SAID_FLOW.search(plain):
        first, second = said[1] or said[3], said[2] or said[4] or ""
        if not (flow := flow_in(first + second) or flow_in(first)):
            raise InvalidValue("title_not_understood", words=said[0])
        return {flow}
    return set(filter(None, map(flow_in, _FLOWS.findall(plain))))


def _multiplier(plain: str) -> str | None:
    found = [each for each in _MULTIPLIER.finditer(plain) if each[2].rstrip(".,") != "1" or each[3]]
    if not found:
        return None
    if len(found) > 1 or not found[0][1] or found[0][3] or "/" in found[0][2]:
        raise InvalidValue("title_not_understood", words=found[-1][0])
    return found[0][2].rstrip(".,")
