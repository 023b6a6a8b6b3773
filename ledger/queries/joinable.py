"""The tariffs that can join a supply on one bill."""

from collections.abc import Iterable, Iterator, Sequence

from ledger.queries.overview import PARTIES_READ, tariffs_of
from ledger.state import names
from ledger.state.view import LedgerView
from projections.answers.catalogue import TariffEntry
from projections.bills.whole import whole_tariffs
from projections.prices.law import split_tariff


def distribution_for(view: LedgerView, supply: TariffEntry) -> list[TariffEntry]:
    """List the distribution tariffs for a supply's commodity."""
    if supply.activity != "supply":
        return []
    return [
        entry
        for entry in _tariffs(view)
        if entry.activity == "distribution" and {*entry.commodities} & {*supply.commodities}
    ]


def levies_for(view: LedgerView, tariffs: Sequence[str]) -> Sequence[str]:
    """List the levies that a whole bill adds to these tariffs."""
    law = names.law_for(view, tariffs).for_bills(whole=True)
    return whole_tariffs(law, tariffs)[len(tariffs) :]


def all_levies(view: LedgerView) -> list[TariffEntry]:
    return [entry for entry in _tariffs(view) if entry.activity == "levy"]


def tariffs_named_in(
    view: LedgerView, cells: Iterable[str], party: str | None
) -> list[TariffEntry]:
    """List the tariffs that any of a table's cells name, in full or as a code of `party`."""
    named = {part.strip() for cell in cells for part in cell.split("+")}
    named |= {f"{party}/{name}" for name in named}
    parties = sorted({split_tariff(name)[0] for name in named} & view.suppliers.keys())
    return [entry for own in parties for entry in tariffs_of(view, own) if entry.tariff in named]


def _tariffs(view: LedgerView) -> Iterator[TariffEntry]:
    for party in list(view.suppliers)[:PARTIES_READ]:
        yield from tariffs_of(view, party)
