"""Recognising a table's row: a line that is a label followed by figures."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ledger.drafting.reading.lines import Cell, DocumentLine
from ledger.drafting.slovak.figures import CURRENCY, PrintedFigure, is_only_qualifiers, numbers_in
from ledger.drafting.slovak.text import fold

LONGEST_ROW = 220
_ATTACHES = re.compile(r"\([^)]*$|[/+] ?$")


@dataclass(frozen=True)
class Slot:
    """What one column holds: a figure, perhaps with its gross or a further term."""

    figures: tuple[PrintedFigure, ...]
    cell: Cell | None
    """None if it shares its cell with other slots or with the label."""
    is_count: bool = False
    """A bare whole number, which is a price only in a column of prices."""


@dataclass(frozen=True)
class FigureRow:
    """A line that is split into its label and its figures."""

    line: DocumentLine
    labels: tuple[Cell, ...]
    slots: tuple[Slot, ...]

    @property
    def label(self) -> str:
        return " ".join(cell.text for cell in self.labels)

    def places_among_dashes(self, columns: int) -> list[int] | None:
        """Return the slots' columns by their order alone, if a dash stands for each empty cell."""
        words = self.line.text.split()[-columns:]
        places = [n for n, word in enumerate(words) if word not in ("-", "x")]
        printed = [slot.figures[0].printed for slot in self.slots]
        return places if len(words) == columns and [words[n] for n in places] == printed else None

    def without_counts(self, kept: list[Slot]) -> "FigureRow":
        """Drop the bare whole numbers, except those that are `kept`."""
        return replace(self, slots=tuple(s for s in self.slots if not s.is_count or s in kept))


def row_of(line: DocumentLine) -> FigureRow | None:
    """Read a line as a row. Return None if it is a sentence or has no price."""
    if len(line.cells) == 1 and len(line.text) > LONGEST_ROW:
        return None
    labels: list[Cell] = []
    slots: list[Slot] = []
    for cell in line.cells:
        numbers = numbers_in(cell.text, line.place)
        if len(numbers) == 1 and labels and numbers[0].printed == cell.text:
            slots.append(
                Slot((numbers[0],), cell, not numbers[0].looks_like_a_price and cell.text.isdigit())
            )
            continue
        figures = [number for number in numbers if number.looks_like_a_price]
        if figures and "=" not in cell.text and _ends_in_figures(cell.text, figures):
            if not is_only_qualifiers(label := cell.text[: figures[0].start]):
                labels.append(replace(cell, text=label.strip()))
            is_pair = len(line.cells) > 1 and _may_be_net_and_gross(figures)
            groups = [tuple(figures)] if is_pair else list(_grouped(figures))
            is_alone = len(groups) == 1 and is_only_qualifiers(label)
            slots += (Slot(group, cell if is_alone else None) for group in groups)
        elif figures and (len(line.cells) == 1 or any(figure.is_money for figure in figures)):
            return None  # It is a sentence.
        elif not (slots and is_only_qualifiers(cell.text) and not re.search(r"\w|€", cell.text)):
            labels.append(cell)
    has_currency = line.is_grid and re.search(CURRENCY, fold(line.text))
    is_row = any(not slot.is_count or (has_currency and not _is_year(slot)) for slot in slots)
    return FigureRow(line, tuple(labels), tuple(slots)) if is_row else None


def _may_be_net_and_gross(figures: list[PrintedFigure]) -> bool:
    return len(figures) == 2 and figures[0].value < figures[1].value < figures[0].value * 4 / 3


def _is_year(slot: Slot) -> bool:
    return bool(re.fullmatch(r"20\d\d", slot.figures[0].printed))


def _ends_in_figures(text: str, figures: list[PrintedFigure]) -> bool:
    ends = [*(figure.start for figure in figures[1:]), len(text)]
    return all(is_only_qualifiers(text[f.end : end]) for f, end in zip(figures, ends, strict=True))


def _grouped(figures: list[PrintedFigure]) -> Iterator[tuple[PrintedFigure, ...]]:
    """Group each figure with those that a bracket, a slash or a plus attaches to it."""
    group = [figures[0]]
    for figure in figures[1:]:
        if _ATTACHES.search(figure.text[group[-1].end : figure.start]):
            group.append(figure)
        else:
            yield tuple(group)
            group = [figure]
    yield tuple(group)
