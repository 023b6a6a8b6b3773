"""Recognising the usual bills and notes by their bytes, without building their models.

The patterns here are narrower than the models: `decode` reads every event that fits one, and
changes nothing in it. An event that fits none may still be sound, and only `decode` can tell.

They are held only against valid JSON, so they need not mind where a comma is due.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any

import orjson
from pydantic_core import SchemaValidator, core_schema

from events import limits
from events.accounts import BillImported, BillIssued, NoteImported, NoteIssued
from events.bands import USUAL_BANDS
from events.messages import Message
from events.metering import REGISTERS
from events.notices import loaded
from events.packing import Json
from events.units import Unit

_KEPT = 2**14

_DAY_OF_ANY_YEAR = (
    "(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31"
)
_LEAP_YEAR = "20(?:[02468][048]|[13579][26])"
_DAY = f"(?:20[0-9][0-9]-(?:{_DAY_OF_ANY_YEAR})|{_LEAP_YEAR}-02-29)"
"""A day of this century, so that no period is too long."""
_QUANTITY = r"[0-9]{1,12}(?:\.[0-9]{1,12})?"
_CENTS = r"[0-9]{1,12}\.[0-9]{2}"
_PLACES = "[0-9]{1,4}(?:-[0-9]{1,4})?"
_LINE = rf'"{_DAY}?\.\.{_DAY}?(?: -?{_QUANTITY}){{4}} (?:{_PLACES}(?:,{_PLACES})*)?"'
_LETTER = r"[!#-\[\]-~À-ž]"
_LABEL = f'"{_LETTER}(?: ?{_LETTER}){{0,63}}"'
"""Printable ASCII, Latin letters and single spaces, which `clean_text` leaves as they are."""
_TEXT = r'"(?:[^"\\]|\\.)*"'
_WHOLE = "[0-9]{1,15}"
_FLAG = "true|false"
_DEEPEST_BASIS = 8


def is_plain(stored: bytes, event: Any) -> bool:
    """Say whether these bytes, whose JSON is `event`, are a usual bill or note.

    Its author and its time are only known to be text.
    """
    kind = event.get("kind") if type(event) is dict else None
    if type(kind) is not str or kind not in _DATA or not _matcher(kind)(stored):
        return False
    data = event["data"]
    if "request" in data and not _is_coherent(data["request"]):
        return False
    if kind == NoteIssued.kind:
        return _are_readable(data["lines_before"]) and _are_readable(data["lines_after"])
    return kind != BillIssued.kind or _are_readable(data["figures"]["lines"])


def _is_coherent(request: Json) -> bool:
    tariffs = request["tariffs"]
    return (
        request["from"] <= request["to"]
        and 0 < len(set(tariffs)) == len(tariffs) <= limits.TARIFFS_IN_A_BILL
        and len(request.get("set", ())) <= limits.ATTRIBUTES_OF_A_CUSTOMER
        and len(request.get("advances", ())) <= limits.CHANGES_IN_A_BILL
        and not ("kwh" in request and ("kwh_vt" in request or "kwh_nt" in request))
    )


def _are_readable(lines: Json) -> bool:
    """Say whether each line cites only acts of the list, and each basis is a message."""
    listed = len(lines["acts"])
    for charge in lines["charges"]:
        for text in charge[5]:
            if _highest(text.rpartition(" ")[2]) >= listed:
                return False
        has_basis = len(charge) > 6 and "basis" in charge[6]
        if has_basis and not _is_message(orjson.dumps(charge[6]["basis"])):
            return False
    return True


@lru_cache(_KEPT)
def _highest(places: str) -> int:
    return max(map(int, re.findall("[0-9]+", places)), default=-1)


@lru_cache(_KEPT)
def _is_message(stored: bytes) -> bool:
    try:
        return isinstance(loaded(orjson.loads(stored)), Message)
    except (ArithmeticError, TypeError, ValueError):
        return False


@cache
def _matcher(kind: str) -> Callable[[bytes], bool]:
    """Compile a kind's pattern with pydantic's engine, which is much faster than `re`."""
    envelope = dict.fromkeys(("kind", "author", "recorded_at", "salt"), _TEXT)
    commit = _object({"id": _TEXT, "first": _WHOLE, "last": _WHOLE})
    pattern = _object(envelope | {"position": _WHOLE, "commit": commit, "data": _DATA[kind]})
    return SchemaValidator(core_schema.str_schema(pattern=f"^{pattern}$")).isinstance_python


def _list(of: str) -> str:
    return rf"\[(?:(?:{of}),?)*\]"


def _object(required: dict[str, str], **optional: str) -> str:
    """Make the pattern of an object whose keys are in order."""
    fields = (
        f'(?:"{name}":(?:{value}),?){"" if name in required else "?"}'
        for name, value in sorted((required | optional).items())
    )
    return rf"\{{{''.join(fields)}\}}"


def _any_value(depth: int) -> str:
    nested = rf"|[\[{{](?:(?:{_any_value(depth - 1)})[,:]?)*[\]}}]" if depth else ""
    return f"{_TEXT}|-?{_WHOLE}|{_FLAG}|null{nested}"


def _one_of(texts: Iterable[str]) -> str:
    return f'"(?:{"|".join(texts)})"'


def _data_patterns() -> dict[str, str]:
    day, number, texts = f'"{_DAY}"', f'"-?{_QUANTITY}"', _list(_TEXT)
    days, amounts = {"from": day, "to": day}, {"net": number, "vat": number, "gross": number}
    advance = _object({"gross": f'"{_CENTS}"'}, day=day, number=_LABEL)
    advance_lines = _list(_object({**amounts, "rate": number}, day=day, number=_TEXT))
    request = _object(
        {**days, "tariffs": _list(_LABEL)},
        **dict.fromkeys(REGISTERS, f'"{_QUANTITY}"'),
        set=rf"\{{(?:{_LABEL}:{_LABEL},?)*\}}",
        vat_date=day,
        no_vat=_FLAG,
        strict=_FLAG,
        whole=_FLAG,
        customer=_LABEL,
        advances=_list(advance),
    )
    heading = f"{_TEXT},{_TEXT},(?:null|{_one_of(USUAL_BANDS)}),{_TEXT},{_one_of(Unit)}"
    rare = _object({}, basis=_any_value(_DEEPEST_BASIS), vat_included=_FLAG, outside_vat=_FLAG)
    lines = _object({"acts": texts, "charges": _list(rf"\[{heading},{_list(_LINE)}(?:,{rare})?\]")})
    taxes = _list(_object({"net": number, "vat": number, "acts": texts}, rate=number))
    computed = {**days, **amounts, "position": _WHOLE, "arithmetic": _WHOLE, "taxes": taxes}
    figures = _object(
        {**computed, "lines": lines, "not_judged": r"\[\]", "uncertain": _FLAG},
        issued_by=day,
        advance_lines=advance_lines,
        vat_date=day,
    )
    billed = _object(amounts, advance_lines=advance_lines)
    named = {"supply_point": _LABEL, "number": _LABEL}
    note = {**named, "date": day, "bill": _LABEL}
    causes = {"acts": texts, "inputs": texts, "cancels": _FLAG}
    return {
        BillIssued.kind: _object(
            {**named, "date": day, "request": request, "figures": figures}, serial=_WHOLE
        ),
        BillImported.kind: _object(
            {**named, "request": request, "figures": billed, "position": _WHOLE}, date=day
        ),
        NoteIssued.kind: _object(
            {**note, **computed, **causes, "lines_before": lines, "lines_after": lines},
            vat_date=day,
            unexplained=number,
            serial=_WHOLE,
            customer=_LABEL,
        ),
        NoteImported.kind: _object(note | amounts),
    }


_DATA = _data_patterns()
