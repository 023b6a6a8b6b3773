"""The components that an invoice under some tariffs can have."""

from collections.abc import Sequence

from ledger.state import names
from ledger.state.view import LedgerView


def charged_components(view: LedgerView, tariffs: Sequence[str]) -> list[tuple[str, str]]:
    """List each as its tariff and its name, apart from those that are charged only on request."""
    law = names.law_for(view, tariffs)
    found = (
        (tariff, term.key.component)
        for tariff in tariffs
        for span in law.spans(tariff)
        for layer in span.layers_read
        for term in layer.terms
        if not (layer.is_general or term.is_one_off)
    )
    return list(dict.fromkeys(found))
