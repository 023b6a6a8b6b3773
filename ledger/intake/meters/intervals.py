"""A table of a meter's hours or quarter-hours, in our own columns or in a portal's."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from events.messages import Message, message_of
from events.metering import INVALID, Interval
from events.numbers import shortest
from events.slots import QUARTER
from events.units import KWH_IN_A_GJ
from ledger.intake.meters import stamps
from ledger.intake.meters.headings import Role, flow_in
from ledger.intake.meters.statuses import gravest
from ledger.intake.meters.table import Figure, MeterTable
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.table import Row

_TIMES: tuple[Role, ...] = ("start", "end", "time", "day")
_ROLES: tuple[Role, ...] = (
    *_TIMES, "figure", "unit", "multiplier", "direction", "band", "status", "meter", "point",
    "remark",
)  # fmt: skip
_RANGE = re.compile(r"(.*\d:\d\d) ?[-\u2013] (\d\d?:\d\d)|(\d\d?:\d\d) ?[-\u2013](\d\d?:\d\d)")
_CLOCK = re.compile(r"\d\d?:\d\d.*")
_PLACES_OF_A_GJ = 12


class _Entry(NamedTuple):
    """What one row says."""

    line: int
    stamp: datetime
    is_days_end: bool
    """Its time is written as `24:00`."""
    end: str
    """Where it gives the end too."""
    figures: list[Figure]
    multiplier: Decimal | int
    band: str


def read_intervals(path: Path, options: ReadingOptions) -> list[Interval]:
    """Read a table of intervals, or raise `FileFaults`."""
    table = MeterTable(path, options, _ROLES)
    return table.sheet.reading(_Reader(table).intervals)


class _Reader:
    def __init__(self, table: MeterTable) -> None:
        self._table = table
        roles = [role for role in _TIMES if role in table.places]
        if not roles:
            table.lacks("start")
        for place in table.figure_places:
            if table.columns[place].band or table.columns[place].is_of_new_meter:
                table.fault(table.header.line, place, Message("meter_column_unknown"))
        if text := table.title.multiplier:
            table.sheet.fault(0, "", Message("multiplier_above_intervals", multiplier=text))
        table.stop_at_faults()
        self._role, self._place = roles[0], table.places[roles[0]]
        self._is_in_utc = table.title.is_in_utc or table.columns[self._place].is_in_utc

    def intervals(self) -> list[Interval]:
        table = self._table
        by_direction: dict[object, list[_Entry]] = defaultdict(list)
        for row in table.rows():
            if entry := self._entry(row):
                direction = table.cell(row, "direction")
                by_direction[direction and flow_in(direction)].append(entry)
        if not (by_direction or table.sheet.faults):
            table.sheet.fault(0, "", Message("no_rows"))
        table.stop_at_faults()
        self._refuse_unbillable([entry for own in by_direction.values() for entry in own])
        joined: dict[tuple[str, int], list[_Entry]] = defaultdict(list)
        for entries in by_direction.values():
            seen = Counter[str]()
            for start, entry in self._started(entries):
                seen[text := start.isoformat()] += 1
                joined[text, seen[text]].append(entry)
        found = [
            table.sheet.fit(Interval, own[0].line, {"start": start, **self._fields(own)})
            for (start, _), own in joined.items()
        ]
        table.stop_at_faults()
        return list(filter(None, found))

    def _entry(self, row: Row) -> _Entry | None:
        table, text = self._table, self._table.cell(row, self._role)
        end = table.cell(row, "end") if self._role == "start" else ""
        if both := _RANGE.fullmatch(text):
            text, end = both[1] or both[3], both[2] or both[4]
        try:
            if self._role != "day" and "day" in table.places and _CLOCK.fullmatch(text):
                day = table.sheet.dated(table.cell(row, "day")).removesuffix(" 00:00:00")
                text = f"{day} {text}"
            stamp, is_days_end = stamps.parse_stamp(table.sheet.dated(text))
        except ValueError as error:
            table.fault(row.line, self._place, message_of(error))
            return None
        if self._is_in_utc and not stamp.tzinfo:
            stamp = stamp.replace(tzinfo=UTC)
        figures, multiplier = list(table.figures(row)), table.multiplier(row)
        if "multiplier" in table.places and not table.cell(row, "multiplier"):
            table.fault(row.line, table.places["multiplier"], Message("empty"))
        band = table.cell(row, "band")
        return _Entry(row.line, stamp, is_days_end, end, figures, multiplier or 1, band)

    def _refuse_unbillable(self, entries: Sequence[_Entry]) -> None:
        """Refuse a table of volumes, or of nothing but reactive energy."""
        table = self._table
        figures = (figure for entry in entries for figure in entry.figures)
        kinds = {(f.place, f.field): f.unit for f in figures if f.number is not None}
        has_active = any(unit.field != "kvarh" for unit in kinds.values())
        for (place, _), unit in kinds.items():
            if unit.field == "m3" or not has_active:
                code = "intervals_of_volume" if has_active else "intervals_only_reactive"
                table.fault(table.header.line, place, Message(code, unit=unit.symbol))
        if not kinds:
            table.fault(table.header.line, table.figure_places[0], Message("empty"))
        table.stop_at_faults()

    def _started(self, entries: list[_Entry]) -> list[tuple[datetime, _Entry]]:
        """Pair each entry with its start, earliest first."""
        if stamps.runs_backwards([entry.stamp for entry in entries]):
            entries.reverse()
        written = [entry.stamp for entry in entries]
        are_ends: bool | None = False
        if self._role != "start" and not entries[0].end:
            written = stamps.with_days_ended(written)
            is_said = self._role == "end" or any(entry.is_days_end for entry in entries)
            are_ends = is_said or stamps.mark_ends(written)
        if are_ends is None or (not are_ends and any(entry.is_days_end for entry in entries)):
            self._table.fault(self._table.header.line, self._place, Message("start_or_end_unclear"))
            self._table.stop_at_faults()
        starts = stamps.starts_before(written) if are_ends else map(stamps.as_start, written)
        started = list(zip(starts, entries, strict=True))
        self._check_lengths(started)
        return started

    def _check_lengths(self, started: Sequence[tuple[datetime, _Entry]]) -> None:
        """Refuse power that is given by the hour, and an end that leaves a gap."""
        days = [stamps.local(start).date() for start, _ in started]
        by_quarters = {day for day, (start, _) in zip(days, started, strict=True) if start.minute}
        hourly = {day for day, rows in Counter(days).items() if rows > 1} - by_quarters
        for day, (start, entry) in zip(days, started, strict=True):
            powers = [figure for figure in entry.figures if figure.unit.is_power]
            if powers and day in hourly:
                self._table.fault(0, powers[0].place, Message("export_has_hours", day=day))
                return
            due = start + (stamps.HOUR if day in hourly else QUARTER)
            if entry.end and day in hourly | by_quarters and not _ends_at(entry.end, due):
                self._table.fault(entry.line, self._place, Message("interval_of_other_length"))

    def _fields(self, entries: Sequence[_Entry]) -> dict[str, object]:
        """Join the rows of one interval. An invalid figure beside the consumption is left out."""
        fields: dict[str, object] = {"band": entries[0].band or None}
        places, statuses = dict[str, int](), []
        for entry in entries:
            for figure in entry.figures:
                name = "kwh" if figure.field == "gj" else figure.field
                if name in places:
                    other = self._table.header.cells[places[name]]
                    cause = Message("columns_of_one_quantity", other=other)
                    self._table.fault(self._table.header.line, figure.place, cause)
                    self._table.stop_at_faults()
                places[name] = figure.place
                if name == "kwh" or (figure.number is not None and figure.status != INVALID):
                    statuses.append(figure.status)
                    fields[name] = _energy(figure, entry.multiplier)
        return fields | {"status": gravest(statuses)}


def _energy(figure: Figure, multiplier: Decimal | int) -> Decimal | None:
    if figure.number is None:
        return None
    energy = figure.unit.converted(figure.number, multiplier)
    if figure.field == "gj":
        return shortest(Fraction(energy) * KWH_IN_A_GJ, _PLACES_OF_A_GJ)
    return energy


def _ends_at(text: str, due: datetime) -> bool:
    """Compare only the minutes, which a change of the clocks leaves alone. Some write `00:14`."""
    found = re.search(r"\d:(\d\d)", text)
    return not found or (due.minute - int(found[1])) % 60 <= 1
