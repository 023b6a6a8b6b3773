"""The tariffs that can join a supply on one bill."""

from collections.abc import Sequence

from ledger.queries.overview import PARTIES_READ, tariffs_of
from ledger.state import names
from ledger.state.view import LedgerView
from projections.answers.catalogue import TariffEntry
from projections.bills.whole import whole_tariffs


def distribution_for(view: LedgerView, supply: TariffEntry) -> list[TariffEntry]:
    """List the distribution tariffs for a supply's commodity."""
    if supply.activity != "supply":
        return []
    return [
        entry
        for party in list(view.suppliers)[:PARTIES_READ]
        for entry in tariffs_of(view, party)
        if entry.activity == "distribution" and {*entry.commodities} & {*supply.commodities}
    ]


def levies_for(view: LedgerView, tariffs: Sequence[str]) -> Sequence[str]:
    """List the levies that a whole bill adds to these tariffs."""
    law = names.law_for(view, tariffs).for_bills(whole=True)
    return whole_tariffs(law, tariffs)[len(tariffs) :]
