"""All of a bill but its days, quantities and amounts, made once for the bills that share it.

Bills of one profile share a *layout* if their first days lie in one cell, and their last days too.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import NamedTuple

from events.bills import Line
from events.envelope import canonical
from events.numbers import plain
from events.packing import Json, packed_lines
from events.periods import Period, within
from ledger.kernel.calendar import day_of
from ledger.kernel.price_arrays import Profile
from ledger.kernel.runs import Runs
from projections.bills.bill import tax_lines
from projections.bills.charges import Charge

_MARK = re.compile(r"\\u0000(\d+)\\u0001")
"""Stands for a figure in JSON. No text can, since its backslashes are doubled there."""
_TEMPLATES_KEPT = 16


class _Terms(NamedTuple):
    """What a line says besides its days, its quantity and its amount."""

    charge: Charge
    line: Line
    stored: Json


class _Slot(NamedTuple):
    """One line of a layout."""

    in_kernel: tuple[int, int]
    in_bill: tuple[int, int, int, int]
    """The two orders of a bill's lines."""
    first: int
    stop: int
    terms: _Terms


class LinesTemplate(NamedTuple):
    """The stored form of some lines, to be filled with their quantities and amounts."""

    text: str
    arrange: Callable[[Sequence[str]], tuple[str, ...]]
    """Puts those figures from the kernel's order of the lines into the bill's."""


class LineTerms:
    """Works out a line's price and acts from the pieces of its run that a bill reaches."""

    def __init__(self, runs: Runs) -> None:
        self.runs = runs
        self.of = lru_cache(2**14)(self._terms)

    def _terms(self, run: int, first_piece: int, last_piece: int) -> _Terms:
        charge = self.runs.all[run].charge(first_piece, last_piece)
        line = charge.line()
        return _Terms(
            charge, line, line.model_dump(mode="json", exclude_none=True, round_trip=True)
        )


class Layout:
    """It is made from one of its bills, which runs from the day `first` up to the day `stop`."""

    def __init__(self, profile: Profile, first: int, stop: int, terms: LineTerms) -> None:
        self._profile, self._first, self._stop, self._terms = profile, first, stop, terms
        days = Period(day_of(first), day_of(stop - 1))
        self.notices = tuple(w for w, own in profile.warnings.items() if within(own, days))
        self.is_uncertain = any(within(plan.uncertain_days, days) for plan in profile.plans)
        self._templates: dict[bytes | None, LinesTemplate] = {}

    @cached_property
    def taxes(self) -> list[tuple[str, tuple[str, ...]]]:
        """Each rate of VAT, with the acts that set it."""
        in_order = sorted(self._slots, key=lambda slot: slot.in_bill)
        found = tax_lines([(slot.terms.charge, slot.terms.line) for slot in in_order])
        return [(plain(tax.rate), tax.acts) for tax in found if tax.rate is not None]

    def template(self, kept: bytes | None = None) -> LinesTemplate:
        """Return the template of the lines.

        `kept` has a byte for each line in the kernel's order, which is zero to leave it out.
        """
        if kept not in self._templates:
            if len(self._templates) > _TEMPLATES_KEPT:
                self._templates.clear()
            self._templates[kept] = self._template(kept)
        return self._templates[kept]

    def _template(self, kept: bytes | None) -> LinesTemplate:
        slots = self._slots
        if kept is not None:
            slots = [slot for slot, is_kept in zip(slots, kept, strict=True) if is_kept]
        lines = [
            slot.terms.stored
            | {"from": _text(slot.first), "to": _text(slot.stop - 1)}
            | {"quantity": f"\0{2 * place}\1", "amount": f"\0{2 * place + 1}\1"}
            for place, slot in sorted(enumerate(slots), key=lambda pair: pair[1].in_bill)
        ]
        text = canonical(packed_lines(lines, _text(self._first), _text(self._stop - 1))).decode()
        order = list(map(int, _MARK.findall(text)))
        return LinesTemplate(
            _MARK.sub("%s", text.replace("%", "%%")), itemgetter(*order) if order else tuple
        )

    @cached_property
    def _slots(self) -> list[_Slot]:
        return sorted(self._find_slots(), key=lambda slot: slot.in_kernel)

    def _find_slots(self) -> Iterator[_Slot]:
        """Yield the lines. A bill orders them by tariff, by a charge's first day, and by day."""
        runs = self._terms.runs
        for tariff, plan in enumerate(self._profile.plans):
            found = sorted(
                line for strand in runs.strands_of(plan) for line in self._lines_of(*strand[:2])
            )
            appears: dict[int, tuple[int, int]] = {}
            for first, stop, number in found:
                run, charge = runs.all[number], runs.columns.charge[number]
                pieces = run.piece_on(first), run.piece_on(stop - 1)
                place = appears.setdefault(charge, (first, run.pieces[pieces[0]].place))
                terms = self._terms.of(number, *pieces)
                yield _Slot((charge, first), (tariff, *place, first), first, stop, terms)

    def _lines_of(self, first_run: int, stops: list[int]) -> Iterator[tuple[int, int, int]]:
        """Yield the first day, the stop and the run of each line of a strand."""
        day = self._first
        for place in range(bisect_right(stops, day), bisect_right(stops, self._stop - 1) + 1):
            if self._terms.runs.all[first_run + place].pieces:
                yield day, min(stops[place], self._stop), first_run + place
            day = stops[place]


@lru_cache(2**12)
def _text(day: int) -> str:
    return day_of(day).isoformat()
