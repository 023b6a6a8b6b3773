"""The MSCONS messages in XML that OKTE's data centre sends: one supply point's day in each."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from events import limits
from events.days import parse_clock_time, parse_moment
from events.faults import Fault
from events.messages import InvalidValue, message_of
from events.metering import SHARED, Interval
from events.numbers import parse_number
from events.slots import QUARTER
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults
from ledger.intake.meters.stamps import HOUR
from ledger.intake.meters.statuses import gravest
from ledger.intake.meters.units import UNITS
from ledger.intake.xml import opening_of, parsed_xml

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_METERED = {"PS15": "kwh", "PM15": "fed_in_kwh"}
_LESS_SHARED = {"CPS15": "kwh", "CPM15": "fed_in_kwh"}
_SHARED = "SHA15"
_UNITS = {"KWT": "kw", "MAW": "mw", "KWH": "kwh", "MWH": "mwh"}
_OFFSETS = {"CET": 1, "CEST": 2, "UTC": 0, "GMT": 0}
_START, _END, _PLAIN_QUANTITY, _CANCELLATION = "158", "159", "136", "1"
_COMPACT_TIME = re.compile(rf"(\d{{12}})({'|'.join(_OFFSETS)})", re.ASCII)
_ROOT = re.compile(rb"<(?:\w+:|!DOCTYPE )?MSCONS")


class _Value(NamedTuple):
    kwh: Decimal
    status: str | None


_Series = dict[datetime, _Value]


def is_mscons(path: Path) -> bool:
    """Tell whether a path is such a message, or a folder that holds some."""
    if path.is_dir():
        return bool(_files(path))
    return path.is_file() and bool(_ROOT.search(opening_of(path)))


def read_mscons(path: Path, wanted: str | None) -> list[Interval]:
    """Read a message or a folder of them. `wanted` names a series; by default, the metered one."""
    intervals: list[Interval] = []
    points: set[str] = set()
    for file in _files(path) if path.is_dir() else [path]:
        try:
            root = _parsed(file)
            points.update(_text(place, "PLACE_ID") for place in root.iter("{*}LOC"))
            if len(points) > 1:
                raise InvalidValue("several_supply_points")
            intervals += _intervals(_all_series(root), wanted and wanted.upper())
            if len(intervals) > limits.ENTRIES_IN_A_BILL:
                raise InvalidValue("too_many_rows", most=limits.ENTRIES_IN_A_BILL)
        except ValueError as error:
            raise FileFaults(Fault(str(file), 0, "", message_of(error))) from None
    return intervals


def _files(folder: Path) -> list[Path]:
    named = (file for file in folder.glob("*") if file.name.lower().endswith((".xml", ".xml.gz")))
    return sorted(filter(Path.is_file, named))


def _parsed(path: Path) -> "Element":
    root = parsed_xml(path)
    if _text(root, "BGM/{*}DOCUMENTFUNC") == _CANCELLATION:
        raise InvalidValue("mscons_cancels")
    return root


def _text(parent: "Element", path: str) -> str:
    return (parent.findtext(f"{{*}}{path}") or "").strip()


def _all_series(root: "Element") -> dict[str, _Series]:
    found: dict[str, _Series] = {}
    for line in root.iter("{*}LIN"):
        name, code = (
            _text(line, "ITEM_NUMBER").upper(),
            _text(line, "MEA/{*}MEASURMENT_UNIT_QUALIFIER"),
        )
        if name not in (known := (*_METERED, *_LESS_SHARED, _SHARED)):
            raise InvalidValue("mscons_series_unknown", name=name, known=known)
        if code not in _UNITS:
            raise InvalidValue("meter_unit_unknown", text=code)
        series = found.setdefault(name, {})
        for start, value in _values(line, _UNITS[code]):
            if series.setdefault(start, value) is not value:
                raise InvalidValue("interval_repeated", start=start.isoformat(timespec="minutes"))
    return found


def _values(line: "Element", symbol: str) -> Iterator[tuple[datetime, _Value]]:
    unit, lengths = UNITS[symbol], set()
    for quantity in line.iterfind("{*}QTY"):
        stop_if_asked()
        times = {_text(t, "DATUMQUALIFIER"): _text(t, "DATUM") for t in quantity.iterfind("{*}DTM")}
        start, end = (_time(times.get(qualifier, "")) for qualifier in (_START, _END))
        lengths.add(length := end.astimezone(UTC) - start.astimezone(UTC))
        if length not in (QUARTER, HOUR) or len(lengths) > 1:
            raise InvalidValue("interval_of_other_length")
        if (own := _text(quantity, "MEASURMENT_UNIT_QUALIFIER")) and _UNITS.get(own) != symbol:
            raise InvalidValue("meter_units_disagree", units=(unit.symbol, own))
        if (number := parse_number(_text(quantity, "QUANTITY"))) < 0:
            raise InvalidValue("negative_number", number=number)
        qualifier = _text(quantity, "QUANTITY_QUALIFIER")
        energy = unit.converted(number, length // QUARTER if unit.is_power else 1)
        yield start, _Value(energy, None if qualifier == _PLAIN_QUANTITY else f"QTY {qualifier}")


def _time(text: str) -> datetime:
    """Read `202605010015CEST`, or an ISO time with its offset."""
    if compact := _COMPACT_TIME.fullmatch(text):
        day, clock = compact[1][:8], compact[1][8:]
        moment = parse_clock_time(f"{day[:4]}-{day[4:6]}-{day[6:]} {clock[:2]}:{clock[2:]}")
        return moment.replace(tzinfo=timezone(timedelta(hours=_OFFSETS[compact[2]])))
    return parse_moment(text) if ":" in text else parse_clock_time(text)


def _intervals(series: dict[str, _Series], wanted: str | None) -> Iterator[Interval]:
    """Join the chosen series. Unless one was named, mark the intervals that hold shared energy."""
    offered = [name for name in series if name != _SHARED and series[name]]
    if not offered or wanted not in (None, *offered):
        raise InvalidValue("mscons_series_missing", name=wanted or "PS15", known=offered)
    is_less_shared = wanted in _LESS_SHARED or _METERED.keys().isdisjoint(offered)
    names = _LESS_SHARED if is_less_shared else _METERED
    chosen = {field: series[name] for name, field in names.items() if name in series}
    shared = {} if wanted else series.get(_SHARED, {})
    for start in sorted({start for own in chosen.values() for start in own}):
        values = {field: own[start] for field, own in chosen.items() if start in own}
        mark = SHARED if start in shared and shared[start].kwh and not is_less_shared else None
        status = gravest([*(value.status for value in values.values()), mark])
        figures = {field: value.kwh for field, value in values.items()}
        yield Interval.model_validate({"start": start.isoformat(), "status": status, **figures})
