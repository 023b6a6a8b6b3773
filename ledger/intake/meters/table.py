"""A meter's table: which column holds what, and each row's figures with all that bears on them."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from events import limits
from events.messages import InvalidValue, Message
from events.numbers import looks_numeric
from ledger.intake.faults import FileFaults
from ledger.intake.meters.headings import ANY_FLOW, Flow, Heading, Role, flow_in, read_heading
from ledger.intake.meters.statuses import gravest, status_of
from ledger.intake.meters.titles import read_title
from ledger.intake.meters.units import UNITS, MeterUnit
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.table import Row, Table, heading

_FIGURE_WITH_UNIT = re.compile(r"([-+\d\s.,']{0,60}\d)\s*([A-Za-z]{1,5}[3³]?)")
_PORTALS_HEADING = re.compile(r"hodnota_profilu|\d_5_0_")
_HOURLY_SUMMARY = "hodinova_praca"
"""In the name of the sheet on which ZSD's portal adds its quarter-hours up."""


class Figure(NamedTuple):
    """A cell of a column of figures. An empty one has no number."""

    place: int
    field: str
    """The quantity of a request that it belongs to, such as `kwh` or `fed_in_kvarh`."""
    number: Decimal | None
    unit: MeterUnit
    status: str | None


class MeterTable:
    """A table whose header and title have been understood. Its faults gather in `sheet`."""

    def __init__(self, path: Path, options: ReadingOptions, roles: Collection[Role]) -> None:
        """Open a table that may have columns of these `roles`, or raise `FileFaults`."""
        table = _open(path, options)
        self.sheet, self.header = Sheet(table, (), options), table.header
        self.columns: dict[int, Heading] = {}
        self.places: dict[Role, int] = {}
        self._unread: list[int] = []
        self._meanings: dict[tuple[int, str, str, str], tuple[str, MeterUnit]] = {}
        try:
            self.title = read_title(table.title)
        except InvalidValue as unknown:
            self.sheet.fault(0, "", unknown.message)
        self._over = table.above[-1] if table.above else Row(0, [])
        self._sort_columns(roles)
        self.figure_places = [p for p, column in self.columns.items() if column.role == "figure"]
        for place in (place for place in self.figure_places if place in table.merged):
            self.fault(table.merged[place], place, Message("figure_merged"))
        if not (self.figure_places or self.sheet.faults):
            self.lacks("kwh")
        self.stop_at_faults()

    def _sort_columns(self, roles: Collection[Role]) -> None:
        """Give each column its role. In a portal's export, an unknown one may hold mere text."""
        cells = self.header.cells
        is_export = any(_PORTALS_HEADING.match(heading(cell)) for cell in cells)
        for place, cell in enumerate(cells):
            column = read_heading(cell)
            if heading(cell) == "stav" and "time" in roles:
                column = Heading("status")  # Among readings, it is the meter's figure.
            if not column or column.role not in roles:
                if is_export:
                    self._unread.append(place)
                elif heading(cell):
                    self.fault(self.header.line, place, Message("meter_column_unknown"))
            elif column.role in ("figure", "status", "remark") or column.role not in self.places:
                self.columns[place] = column
                self.places[column.role] = place
            else:
                self.fault(self.header.line, place, Message("column_repeated"))

    def lacks(self, name: str) -> None:
        cause = Message("column_missing", headings=filter(None, self.header.cells))
        self.sheet.fault(self.header.line, name, cause)

    def fault(self, line: int, place: int, cause: Message) -> None:
        self.sheet.fault(line, self.header.cells[place], cause)

    def stop_at_faults(self) -> None:
        if self.sheet.faults:
            raise FileFaults(*self.sheet.faults)

    def rows(self) -> Iterator[Row]:
        """Yield the rows that fit the header, and are all of one supply point."""
        point = None
        for row in self.sheet.bounded_rows(limits.ENTRIES_IN_A_BILL):
            if self.sheet.cells(row) is None:
                continue
            point = point or self.cell(row, "point")
            if self.cell(row, "point") not in (point, ""):
                self.fault(row.line, self.places["point"], Message("several_supply_points"))
            for place in (place for place in self._unread if looks_numeric(_at(row, place))):
                self.fault(self.header.line, place, Message("meter_column_unknown"))
                self.stop_at_faults()
            yield row

    def cell(self, row: Row, role: Role) -> str:
        return _at(row, self.places[role]) if role in self.places else ""

    def multiplier(self, row: Row) -> Decimal | None:
        """Read a row's multiplier, if it has one."""
        if not (text := self.cell(row, "multiplier")):
            return None
        name = self.header.cells[self.places["multiplier"]]
        number = self.sheet.number(row.line, name, text)
        if number is not None and number <= 0:
            self.sheet.fault(row.line, name, Message("multiplier_of_zero"))
        return number

    def figures(self, row: Row) -> Iterator[Figure]:
        """Read a row's figures. A column that cannot be understood stops the reading."""
        for place in self.figure_places:
            text, shown = _at(row, place), ""
            if not text[-1:].isdecimal() or text.endswith("m3"):
                found = _FIGURE_WITH_UNIT.fullmatch(text)
                text, shown = found.groups() if found else (text, "")
            key = place, shown, self.cell(row, "unit"), self.cell(row, "direction")
            if key not in self._meanings:
                try:
                    self._meanings[key] = self._meaning(*key)
                except InvalidValue as doubt:
                    if not text:
                        continue
                    self.fault(row.line if any(key[1:]) else self.header.line, place, doubt.message)
                    self.stop_at_faults()
            field, unit = self._meanings[key]
            number = self.sheet.number(row.line, self.header.cells[place], text) if text else None
            yield Figure(place, field, number, unit, self._status(row, field))

    def _status(self, row: Row, field: str) -> str | None:
        if "status" not in self.places:
            return self.title.status
        flow = Flow(field.startswith("fed_in"), field.endswith("kvarh"))
        own = (p for p, c in self.columns.items() if c.role == "status" and c.flow.joined(flow))
        return gravest([self.title.status, *(status_of(_at(row, place)) for place in own)])

    def _meaning(self, place: int, shown: str, unit: str, direction: str) -> tuple[str, MeterUnit]:
        """Work out which quantity a cell holds, and in which unit, from all that speaks of it."""
        column = self.columns[place]
        if column.is_of_new_meter and not column.unit:
            column = self._like_old_meter(column)
        found = self._unit(column, [text for text in (shown, unit) if text])
        said = [Flow(is_reactive=found.field == "kvarh")]
        if direction:
            if not (own := flow_in(direction)):
                raise InvalidValue("direction_unknown", text=direction)
            said.append(own)
        if place and (over := flow_in(_at(self._over, place))):
            said.append(over)  # The upper half of a header of two rows.
        if self._has_one_figure or column.flow == ANY_FLOW:
            said += self.title.flows
        flow: Flow | None = column.flow
        for other in said:
            flow = flow and flow.joined(other)
        if not flow or (flow.is_fed_in and found.field not in ("kwh", "kvarh")):
            flows = [each for each in (column.flow, *said) if each != ANY_FLOW]
            raise InvalidValue("flows_disagree", flows=dict.fromkeys(map(_named, flows)))
        return f"fed_in_{found.field}" if flow.is_fed_in else found.field, found

    @property
    def _has_one_figure(self) -> bool:
        return len({self.columns[place].flow for place in self.figure_places}) == 1

    def _like_old_meter(self, column: Heading) -> Heading:
        """Give a new meter's column the unit of the old meter's column that it goes with."""
        olds = [
            c for c in map(self.columns.__getitem__, self.figure_places) if not c.is_of_new_meter
        ]
        alike = [old for old in olds if old.band == column.band and old.flow.joined(column.flow)]
        if len(alike) != 1:
            raise InvalidValue("new_meter_column_unclear")
        return replace(alike[0], is_of_new_meter=True)

    def _unit(self, column: Heading, written: list[str]) -> MeterUnit:
        title, own = self.title, [column.unit] if column.unit else []
        for text in written:
            if not (unit := UNITS.get(heading(text))):
                raise InvalidValue("meter_unit_unknown", text=text)
            own.append(unit)
        if not own and not self._has_one_figure:
            own += (u for u in title.units if (u.field == "kvarh") == bool(column.flow.is_reactive))
        if not own or (title.is_unit_clear and self._has_one_figure and own[0] not in title.units):
            own += title.units
        if not own and column.usual_unit:
            own = [column.usual_unit, *title.doubtful_units]
        if not own:
            raise InvalidValue("meter_unit_missing")
        if len(set(own)) > 1:
            raise InvalidValue("meter_units_disagree", units=sorted({unit.symbol for unit in own}))
        return own[0]


def _at(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def _named(flow: Flow) -> Message:
    kind = {True: Message("flow_reactive"), False: Message("flow_active"), None: None}
    way = {True: Message("flow_fed_in"), False: Message("flow_taken"), None: None}
    return Message("flow", parts=(kind[flow.is_reactive], way[flow.is_fed_in]))


def _is_known(cell: str) -> bool:
    """Tell whether a cell marks a row as the header, and not as a line of the title."""
    column = (
        None if cell.endswith(":") or len(cell) > limits.LABEL_CHARACTERS else read_heading(cell)
    )
    is_label = heading(cell) in ("od", "do", "from", "to")
    return (
        bool(column and column.role in ("day", "start", "end", "time", "figure")) and not is_label
    )


def _open(path: Path, options: ReadingOptions) -> Table:
    """Open the table. Of a sheet of quarter-hours and its hourly summary, take the first."""
    try:
        return open_table(path, options, _is_known)
    except FileFaults as unreadable:
        cause = unreadable.faults[0].cause
        sheets = cause.params["sheets"] if cause.code == "sheet_needed" else ()
        assert isinstance(sheets, tuple)
        others = [name for name in sheets if _HOURLY_SUMMARY not in heading(name)]
        if len(others) != 1:
            raise
    return open_table(path, options.model_copy(update={"sheet": others[0]}), _is_known)
