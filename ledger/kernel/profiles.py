"""The kinds of customer met so far in a file, each planned once for each position billed."""

from collections.abc import Mapping, Sequence
from functools import cache
from threading import Lock

from events.refusals import BadInput, NoAnswer
from events.stopping import stop_if_asked
from events.units import Measure
from ledger.intake.options import FileOptions
from ledger.intake.usage import UsageFile, joined
from ledger.kernel.calendar import HORIZON
from ledger.kernel.price_arrays import Builder, Tables
from ledger.state import names
from ledger.state.view import LedgerView
from projections.bills.plans import Plan, Planner, pieces_of

UNPLANNED_PROFILE = 0

# Past these, further kinds of customer go to the single-bill code, so that memory stays bounded.
_MOST_PROFILES = 20_000
_MOST_DAYS = 8_000_000


class Side:
    """The plans at one position."""

    def __init__(self, view: LedgerView, options: FileOptions) -> None:
        self.view, self._options = view, options
        self.builder = Builder()
        self._attributes_of = cache(lambda tariff: self._planner(tariff).attributes_of(tariff))
        self._plan = cache(lambda tariff, known: self._planner(tariff).plan(tariff, dict(known)))

    def plans(self, tariffs: Sequence[str], attributes: Mapping[str, str]) -> list[Plan]:
        """None where only the single-bill code can say what is wrong."""
        if not all(names.is_tariff(self.view, tariff) for tariff in tariffs):
            return []
        plans = [
            self._plan(
                t, frozenset(i for i in attributes.items() if i[0] in self._attributes_of(t))
            )
            for t in tariffs
        ]
        kinds = {
            (line_key.measure, charge.term.commodity)
            for line_key, charge in pieces_of(plans)
            if line_key.measure is not Measure.MONTH
        }
        is_mixed = len(kinds) > len({measure for measure, _ in kinds})
        return [] if is_mixed or any(plan.includes & {*tariffs} for plan in plans) else plans

    def _planner(self, tariff: str) -> Planner:
        law = names.law_for(self.view, [tariff])
        return Planner(law, HORIZON, self._options.strict, self._options.vat_date)


class Profiles:
    """A profile has the same number on every side."""

    def __init__(self, file: UsageFile, sides: Sequence[Side]) -> None:
        self._file, self.sides = file, sides
        self._lock = Lock()
        self._known: dict[tuple[tuple[int, ...], ...], int] = {}
        self._tables: list[Tables] = []
        self.tariffs: list[str] = []
        """By profile, as a summary names them."""
        self._add("", [[] for _ in sides])

    def of(self, cell: str, attributes: Mapping[str, str]) -> int:
        tariffs = joined(cell.strip())
        with self._lock:
            stop_if_asked()
            is_full = len(self.tariffs) > _MOST_PROFILES or self.sides[0].builder.days > _MOST_DAYS
            if is_full or len(set(tariffs)) < len(tariffs):
                return UNPLANNED_PROFILE
            try:
                self._file.vocabulary_of(tariffs).check(attributes.items())
            except (BadInput, NoAnswer):
                return UNPLANNED_PROFILE
            plans = [side.plans(tariffs, attributes) for side in self.sides]
            if not all(plans):
                return UNPLANNED_PROFILE
            key = tuple(tuple(map(id, each)) for each in plans)
            if key not in self._known:
                self._known[key] = self._add("+".join(tariffs), plans)
            return self._known[key]

    def tables(self) -> list[Tables]:
        with self._lock:
            self._tables = self._tables or [side.builder.tables() for side in self.sides]
            return self._tables

    def _add(self, name: str, plans: Sequence[Sequence[Plan]]) -> int:
        for side, own in zip(self.sides, plans, strict=True):
            side.builder.add(own)
        self._tables = []
        self.tariffs.append(name)
        return len(self.tariffs) - 1
