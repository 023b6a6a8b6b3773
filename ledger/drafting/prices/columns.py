"""Finding the column of each figure in a table whose cells may be merged or have slipped."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from events.messages import Message
from ledger.drafting.layout.headers import Column, HeaderLayout, layouts
from ledger.drafting.layout.outline import DocumentTable
from ledger.drafting.layout.rows import FigureRow, Slot
from ledger.drafting.prices.candidates import (
    UNRELIABLE_TABLE,
    PriceCandidate,
    candidate_of,
    is_unreliable,
)
from ledger.drafting.slovak.facts import METERED, FactReader, PriceFacts
from ledger.drafting.slovak.figures import PrintedFigure, qualifiers_end

_FAR_APART = 4
"""A figure this many times off all others in its column is out of place."""


@dataclass(frozen=True)
class PlacedRow:
    """A row with the column of each of its figures, and how badly they fit there."""

    row: FigureRow
    columns: list[Column]
    """One for each slot."""
    misfits: int = 0
    doubt: Message | None = None
    remark: Message | None = None


def placed_rows(table: DocumentTable, reader: FactReader) -> list[PlacedRow]:
    """Place a table's rows under the layout of its header that contradicts them least."""
    rows = _without_counts(table, reader)
    if not (filled := [row for row in rows if row.slots]):
        return [PlacedRow(row, []) for row in rows]
    placements = (
        _RowPlacement(layout, rows, reader) for layout in layouts(table.header, filled, reader)
    )
    best = min(placements, key=lambda placement: placement.cost)
    if best.is_clean:
        return best.placed
    return [replace(row, doubt=row.doubt or UNRELIABLE_TABLE) for row in best.placed]


def facts_about(
    figure: PrintedFigure, row: FigureRow, column: Column, reader: FactReader
) -> list[PriceFacts]:
    """Return the facts about a figure in a table, those that prevail first.

    The row's label knows best what is priced, and the column how it is charged.
    """
    label = reader.facts_of_label(row.label)
    what = replace(label, band=None, nature=None, per=(), has_vat=None)
    if label.per and not any(reader.facts(text).nature for text in column):
        what = replace(what, per=label.per)
    return [own_facts(figure, reader), what, *map(reader.facts, column), label]


def own_facts(figure: PrintedFigure, reader: FactReader) -> PriceFacts:
    """Return what the units and the words on VAT right after a figure say."""
    after = figure.text[figure.end : qualifiers_end(figure.text, figure.end)]
    if after.count("(") > after.count(")"):
        after = after.rpartition("(")[0]  # The rest belongs to the next figure.
    return reader.facts(f"0{after}")


def _without_counts(table: DocumentTable, reader: FactReader) -> list[FigureRow]:
    """Return the rows without the whole numbers that stand in no column of prices."""
    slots = [slot for row in table.rows for slot in row.slots]
    priced = {s.cell for s in slots if s.cell and not s.is_count}
    priced |= {
        c for line in table.header for c in line.cells if reader.facts(c.text).describes_a_figure
    }

    def kept(row: FigureRow) -> list[Slot]:
        if row.line.is_grid and reader.facts(row.label).is_money and len(row.slots) == 1:
            return list(row.slots)
        return [s for s in row.slots if s.is_count and s.cell and any(map(s.cell.overlaps, priced))]

    return [row.without_counts(kept(row)) for row in table.rows]


class _RowPlacement:
    """All rows placed under one layout of the header, and the cost of what does not fit."""

    def __init__(self, layout: HeaderLayout, rows: list[FigureRow], reader: FactReader) -> None:
        self._layout, self._reader, columns = layout, reader, layout.columns
        full = [row.slots for row in rows if len(row.slots) == len(columns)]
        self._usual = [
            [abs(slots[n].figures[0].value) for slots in full] for n in range(len(columns))
        ]
        self.placed = [self._place(row) for row in rows]
        bare = sum(not any(reader.facts(text).heads_a_column for text in c) for c in columns)
        alike = len(columns) - len(set(columns))
        self.cost = sum(row.misfits for row in self.placed) + (2 * bare + alike) * len(rows)

    @property
    def is_clean(self) -> bool:
        odd, rows = sum(bool(row.misfits) for row in self.placed), len(self.placed)
        return not (self._layout.is_guess or (rows > 1 and is_unreliable(odd, rows)))

    def _place(self, row: FigureRow) -> PlacedRow:
        layout, standing = self._layout, self._layout.places(row)
        ranked = sorted(
            {
                tuple(places): self._misfits(row, places) for places in self._possible_places(row)
            }.items(),
            key=lambda entry: entry[1],
        )
        if not ranked and row.slots:
            doubt = Message("draft_row_does_not_fit")
            return PlacedRow(row, [()] * len(row.slots), 3 * len(row.slots), doubt)
        (best, misfits), *others = ranked or [((), 0)]
        is_tie = bool(others) and others[0][1] == misfits
        has_slipped = standing is not None and list(best) != standing
        return PlacedRow(
            row,
            [layout.columns[place] for place in best],
            misfits,
            Message("draft_row_ambiguous") if is_tie else None,
            Message("draft_cells_slipped") if has_slipped else layout.remark,
        )

    def _possible_places(self, row: FigureRow) -> Iterator[list[int]]:
        """Yield the columns that a row's figures may belong to.

        They are those where it stands, or all but those that a tariff with other bands leaves
        empty.
        """
        if standing := self._layout.places(row):
            yield standing
        if not row.slots:
            return
        figure, facts = row.slots[0].figures[0], self._reader.facts
        probes = (
            candidate_of(figure, [PriceFacts(), *map(facts, c)]) for c in self._layout.columns
        )
        kinds = [(p.band or "single") if p.per in METERED else "fee" for p in probes]
        for absent in ([], ["NT"], ["single"], ["VT", "NT"]):
            places = [n for n, kind in enumerate(kinds) if kind not in absent]
            if len(places) == len(row.slots) and not (absent == ["NT"] and "single" in kinds):
                yield places

    def _misfits(self, row: FigureRow, places: list[int]) -> int:
        figures = [slot.figures[0] for slot in row.slots]
        candidates = [
            candidate_of(
                figure, facts_about(figure, row, self._layout.columns[place], self._reader)
            )
            for figure, place in zip(figures, places, strict=True)
        ]
        is_short = len(places) < len(self._layout.columns)
        unusual = (_is_far(f.value, self._usual[p]) for f, p in zip(figures, places, strict=True))
        return (
            sum(not c.fits_its_unit for c in candidates)
            + _contradictions(candidates)
            + is_short * sum(unusual)
        )


def _is_far(value: Decimal, usual: list[Decimal]) -> bool:
    return bool(usual) and not min(usual) / _FAR_APART <= abs(value) <= max(usual) * _FAR_APART


def _contradictions(candidates: list[PriceCandidate]) -> int:
    """Count a low band with no high one, and each gross figure with no net one just below it."""
    bands = {candidate.band for candidate in candidates}
    nets = [candidate for candidate in candidates if candidate.has_vat is False]
    strays = (
        not any(
            net.subject == gross.subject
            and abs(net.figure.value) <= abs(gross.figure.value) <= abs(net.figure.value) * 3 / 2
            for net in nets
        )
        for gross in candidates
        if gross.has_vat and nets
    )
    return sum(strays) + (
        len(candidates) > 1 and "NT" in bands and "VT" not in bands and None in bands
    )
