"""Which column each of a table's figures belongs to, where cells may be merged or have slipped."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from events.messages import Message
from ledger.drafting.layout.headers import Column, Layout, layouts
from ledger.drafting.layout.outline import Table
from ledger.drafting.layout.rows import Row, Slot
from ledger.drafting.prices.mentions import UNCLEAN, Mention, mention_of, spoil
from ledger.drafting.slovak.facts import METERED, Facts, Reader
from ledger.drafting.slovak.figures import Figure, accessory_end

_FAR_APART = 4
"""A figure this many times off all others in its column is out of place."""


@dataclass(frozen=True)
class Placed:
    row: Row
    columns: list[Column]
    """One for each slot."""
    misfits: int = 0
    doubt: Message | None = None
    remark: Message | None = None


def placed_rows(table: Table, reader: Reader) -> list[Placed]:
    rows = _without_counts(table, reader)
    if not (filled := [row for row in rows if row.slots]):
        return [Placed(row, []) for row in rows]
    readings = (_Reading(layout, rows, reader) for layout in layouts(table.header, filled, reader))
    best = min(readings, key=lambda reading: reading.cost)
    if best.is_clean:
        return best.placed
    return [replace(row, doubt=row.doubt or UNCLEAN) for row in best.placed]


def layers_of(figure: Figure, row: Row, column: Column, reader: Reader) -> list[Facts]:
    """The label knows best what is priced, and the column how."""
    label = reader.facts(row.label)
    what = replace(label, band=None, nature=None, per=(), has_vat=None)
    if label.per and not any(reader.facts(text).nature for text in column):
        what = replace(what, per=label.per)
    return [own_facts(figure, reader), what, *map(reader.facts, column), label]


def own_facts(figure: Figure, reader: Reader) -> Facts:
    after = figure.text[figure.end : accessory_end(figure.text, figure.end)]
    if after.count("(") > after.count(")"):
        after = after.rpartition("(")[0]  # The rest belongs to the next figure.
    return reader.facts(f"0{after}")


def _without_counts(table: Table, reader: Reader) -> list[Row]:
    slots = [slot for row in table.rows for slot in row.slots]
    priced = {s.cell for s in slots if s.cell and not s.is_count}
    priced |= {
        c for line in table.header for c in line.cells if reader.facts(c.text).describes_a_figure
    }

    def kept(row: Row) -> list[Slot]:
        if row.line.is_grid and reader.facts(row.label).is_money and len(row.slots) == 1:
            return list(row.slots)
        return [s for s in row.slots if s.is_count and s.cell and any(map(s.cell.overlaps, priced))]

    return [row.without_counts(kept(row)) for row in table.rows]


class _Reading:
    def __init__(self, layout: Layout, rows: list[Row], reader: Reader) -> None:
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
        return not (self._layout.is_guess or (rows > 1 and spoil(odd, rows)))

    def _place(self, row: Row) -> Placed:
        layout, standing = self._layout, self._layout.places(row)
        ranked = sorted(
            {tuple(places): self._misfits(row, places) for places in self._candidates(row)}.items(),
            key=lambda entry: entry[1],
        )
        if not ranked and row.slots:
            doubt = Message("draft_row_does_not_fit")
            return Placed(row, [()] * len(row.slots), 3 * len(row.slots), doubt)
        (best, misfits), *others = ranked or [((), 0)]
        is_tie = bool(others) and others[0][1] == misfits
        has_slipped = standing is not None and list(best) != standing
        return Placed(
            row,
            [layout.columns[place] for place in best],
            misfits,
            Message("draft_row_ambiguous") if is_tie else None,
            Message("draft_cells_slipped") if has_slipped else layout.remark,
        )

    def _candidates(self, row: Row) -> Iterator[list[int]]:
        """Where it stands, or all columns but those that a tariff with other bands leaves empty."""
        if standing := self._layout.places(row):
            yield standing
        if not row.slots:
            return
        figure, facts = row.slots[0].figures[0], self._reader.facts
        probes = (mention_of(figure, [Facts(), *map(facts, c)]) for c in self._layout.columns)
        kinds = [(p.band or "single") if p.per in METERED else "fee" for p in probes]
        for absent in ([], ["NT"], ["single"], ["VT", "NT"]):
            places = [n for n, kind in enumerate(kinds) if kind not in absent]
            if len(places) == len(row.slots) and not (absent == ["NT"] and "single" in kinds):
                yield places

    def _misfits(self, row: Row, places: list[int]) -> int:
        figures = [slot.figures[0] for slot in row.slots]
        mentions = [
            mention_of(figure, layers_of(figure, row, self._layout.columns[place], self._reader))
            for figure, place in zip(figures, places, strict=True)
        ]
        is_short = len(places) < len(self._layout.columns)
        unusual = (_is_far(f.value, self._usual[p]) for f, p in zip(figures, places, strict=True))
        return (
            sum(not m.fits_its_unit for m in mentions)
            + _contradictions(mentions)
            + is_short * sum(unusual)
        )


def _is_far(value: Decimal, usual: list[Decimal]) -> bool:
    return bool(usual) and not min(usual) / _FAR_APART <= abs(value) <= max(usual) * _FAR_APART


def _contradictions(mentions: list[Mention]) -> int:
    """A low band with no high one, and a gross figure that has no net one just below it."""
    bands = {mention.band for mention in mentions}
    nets = [mention for mention in mentions if mention.has_vat is False]
    strays = (
        not any(
            net.subject == gross.subject
            and abs(net.figure.value) <= abs(gross.figure.value) <= abs(net.figure.value) * 3 / 2
            for net in nets
        )
        for gross in mentions
        if gross.has_vat and nets
    )
    return sum(strays) + (
        len(mentions) > 1 and "NT" in bands and "VT" not in bands and None in bands
    )
