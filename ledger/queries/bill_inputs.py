"""What somebody must give to have some tariffs billed together."""

from collections.abc import Sequence
from dataclasses import dataclass

from events.metering import SINGLE_QUANTITIES
from events.refusals import NoAnswer
from ledger.state import names
from ledger.state.view import LedgerView
from projections.answers.catalogue import Input, TariffEntry, catalogue


@dataclass(frozen=True)
class BillInputs:
    registers: tuple[str, ...]
    """The totals to ask for. `kwh` is left out where it is the sum of the two bands."""
    attributes: tuple[Input, ...]
    """Each once, as needed for a price if any of the tariffs needs it so."""
    needs_intervals: bool


def tariff_entries(view: LedgerView, tariffs: Sequence[str]) -> list[TariffEntry]:
    """Describe the tariffs. Each must have a decision or a price list."""
    entries = catalogue(names.law_for(view, tariffs), tariffs).tariffs
    if uncovered := {*tariffs} - {entry.tariff for entry in entries}:
        raise NoAnswer("tariff_without_act", tariff=min(uncovered))
    return list(entries)


def bill_inputs(entries: Sequence[TariffEntry]) -> BillInputs:
    """Merge what each of the tariffs needs."""
    needed = {quantity for entry in entries for quantity in entry.quantities}
    if "kwh_vt" in needed:
        needed.discard("kwh")
    if needed & {"kwh", "kwh_vt"}:
        needed.discard("gj")
    attributes: dict[str, Input] = {}
    found = (attribute for entry in entries for attribute in entry.attributes)
    for attribute in sorted(found, key=lambda each: each.needed_for != "price"):
        attributes.setdefault(attribute.name, attribute)
    return BillInputs(
        registers=tuple(name for name in SINGLE_QUANTITIES if name in needed),
        attributes=tuple(attributes.values()),
        needs_intervals="intervals" in needed,
    )
