"""The short form in which bills and notes are stored.

Lines are most of a bill, and most of a line repeats its neighbour. So the acts are listed once, and
the lines of one charge share a heading:

    {"acts": ["D1", "A1"],
     "charges": [["acme/T", "energy", "VT", "kWh", "EUR/kWh",
                  ["..2024-06-30 500 0.10 50.00 20 0", ".. 500 0.09 45.00 20 0-1"]]]}

A line has its days, quantity, price, amount, rate of VAT, and the places of its acts in the list.
Unless it says otherwise, it starts the day after the line before it, or on the document's first
day, and ends on the document's last day. A charge's seventh item has its rarer fields, if any.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import groupby
from typing import Any

from events.messages import InvalidValue

Json = dict[str, Any]

_HEADING = ("tariff", "component", "band", "quantity_unit", "unit")
_RARE = ("basis", "vat_included", "outside_vat")
_FIGURES = ("quantity", "price", "amount", "vat_rate")
_LISTS_OF_LINES = ("lines", "lines_before", "lines_after")


def packed(data: Json) -> Json:
    """Shorten the JSON of an account's event."""
    found = {name: value for name, value in data.items() if value or name != "advance_lines"}
    if "figures" in data:
        found["figures"] = packed(data["figures"])
    if "request" in data:
        found["request"] = shortened(data["request"])
    for name in (name for name in _LISTS_OF_LINES if name in data):
        found[name] = packed_lines(data[name], data["from"], data["to"])
    return found


def shortened(request: Json) -> Json:
    """Leave out the fields of a request that have their defaults, which are all empty."""
    return {name: value for name, value in request.items() if value}


def unpacked(data: Json) -> Json:
    """Undo `packed`. The JSON of an event that was stored in full stays as it is."""
    found = dict(data)
    if isinstance(data.get("figures"), dict):
        found["figures"] = unpacked(data["figures"])
    try:
        for name in (name for name in _LISTS_OF_LINES if isinstance(data.get(name), dict)):
            found[name] = list(_unpacked_lines(data[name], data["from"], data["to"]))
    except (AttributeError, LookupError, OverflowError, TypeError, ValueError):
        raise InvalidValue("lines_malformed") from None
    return found


def packed_lines(lines: Iterable[Json], first: str, last: str) -> Json:
    """Pack the lines of a document that runs from the day `first` to the day `last`."""
    places: dict[str, int] = {}
    charges = []
    for (heading, rare), own in groupby(lines, key=_charge_of):
        texts, expected = [], _ordinal(first)
        for line in own:
            start = "" if _ordinal(line["from"]) == expected else line["from"]
            end = "" if line["to"] == last else line["to"]
            acts = _ranges([places.setdefault(act, len(places)) for act in line["acts"]])
            texts.append(" ".join([f"{start}..{end}", *(line[name] for name in _FIGURES), acts]))
            expected = _ordinal(line["to"]) + 1
        charges.append([*heading, texts, *([rare] if rare else [])])
    return {"acts": list(places), "charges": charges}


def _unpacked_lines(lines: Mapping[str, Any], first: str, last: str) -> Iterator[Json]:
    for charge in lines["charges"]:
        texts, *rare = charge[len(_HEADING) :]
        shared = {"vat_included": False, **dict(zip(_HEADING, charge, strict=False)), **dict(*rare)}
        expected = _ordinal(first)
        for text in texts:
            days, *figures, places = text.split(" ")
            start, end = days.split("..")
            yield {
                **shared,
                "from": start or date.fromordinal(expected).isoformat(),
                "to": end or last,
                **dict(zip(_FIGURES, figures, strict=True)),
                "acts": [lines["acts"][place] for place in _places(places)],
            }
            expected = _ordinal(end or last) + 1


def _charge_of(line: Json) -> tuple[list[Any], Json]:
    return [line.get(name) for name in _HEADING], {n: line[n] for n in _RARE if line.get(n)}


def _ordinal(day: str) -> int:
    return date.fromisoformat(day).toordinal()


def _ranges(places: Sequence[int]) -> str:
    """Spell 0, 1, 2, 5 as `0-2,5`."""
    runs = ([p for _, p in run] for _, run in groupby(enumerate(places), lambda e: e[1] - e[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _places(ranges: str) -> Iterator[int]:
    for run in filter(None, ranges.split(",")):
        low, _, high = run.partition("-")
        yield from range(int(low), int(high or low) + 1)
