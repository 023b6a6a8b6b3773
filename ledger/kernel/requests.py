"""A request that has only days and totals, in the integers that the kernel takes."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from events.metering import REGISTERS
from events.packing import Json
from ledger.kernel.arithmetic import ABSENT
from ledger.kernel.calendar import HORIZON, number_of
from ledger.kernel.planning import CustomerKind

_FIELDS = {"from", "to", "tariffs", "set", "vat_date", "no_vat", "strict", "whole", *REGISTERS}
_FIELDS |= {"customer", "advances"}
_QUANTITY = re.compile(r"(\d{1,11})(?:\.(\d{1,6}))?", re.ASCII)


class PlainRequest(NamedTuple):
    kind: CustomerKind
    first: int
    stop: int
    kwh: int
    kwh_vt: int
    kwh_nt: int
    m3: int
    """These four are in millionths, or ABSENT. Two bands give their sum too."""


def plain_request(request: Json) -> PlainRequest | None:
    """Read a stored request. Return None if only the single-bill code can bill it.

    Its advances are no part of this: see `AdvanceSplitter`.
    """
    if not (request.keys() <= _FIELDS or all(n in _FIELDS for n, v in request.items() if v)):
        return None
    quantities = []
    for register in REGISTERS:
        if (text := request.get(register)) is None:
            quantities.append(ABSENT)
        elif digits := _QUANTITY.fullmatch(text):
            quantities.append(int(digits[1] + (digits[2] or "").ljust(6, "0")))
        else:
            return None
    kwh, high, low, m3 = quantities
    first, last = _day(request["from"]), _day(request["to"])
    if not 0 <= first <= last or (kwh != ABSENT and max(high, low) != ABSENT):
        return None
    attributes = tuple(request["set"].items()) if "set" in request else ()
    kind = _kind(
        tuple(request["tariffs"]),
        attributes,
        request.get("vat_date"),
        request.get("no_vat", False),
        request.get("strict", False),
        request.get("whole", False),
    )
    return PlainRequest(
        kind, first, last + 1, high + low if min(high, low) >= 0 else kwh, high, low, m3
    )


@lru_cache(2**14)
def _day(text: str) -> int:
    day = date.fromisoformat(text)
    return number_of(day) if day in HORIZON else -1


@lru_cache(2**14)
def _kind(
    tariffs: tuple[str, ...],
    attributes: tuple[tuple[str, str], ...],
    vat_date: str | None,
    no_vat: bool,
    strict: bool,
    whole: bool,
) -> CustomerKind:
    day = date.fromisoformat(vat_date) if vat_date else None
    return CustomerKind(tariffs, attributes, day, no_vat, strict, whole)
