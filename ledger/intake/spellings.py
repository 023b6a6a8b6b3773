"""The tariff or the value that a cell means, where it differs from ours and only one fits."""

from collections.abc import Collection, Sequence

from ledger.intake.tables.answers import yes_or_no
from ledger.state.names import is_tariff
from ledger.state.view import LedgerView
from projections.prices.law import split_tariff


def tariffs_in(states: Sequence[LedgerView], cell: str) -> tuple[str, ...]:
    """Split a cell into the tariffs that it joins with `+`, each in its recorded letter case."""
    return tuple(_tariff_meant(states, part.strip()) for part in cell.split("+")) if cell else ()


def _tariff_meant(states: Sequence[LedgerView], typed: str) -> str:
    if any(is_tariff(state, typed) for state in states):
        return typed
    party, code = split_tariff(typed.casefold())
    fitting = {
        f"{known}/{own}"
        for state in states
        for known in state.parties
        if known.casefold() == party
        for own in state.book(known).codes
        if own.casefold() == code
    }
    return fitting.pop() if len(fitting) == 1 else typed


def value_meant(typed: str, values: Collection[str]) -> str:
    """Return the one of an attribute's `values` that is `typed` in another case or language."""
    if typed in values:
        return typed
    answer = yes_or_no(typed)
    fitting = [value for value in values if value.casefold() == typed.casefold()]
    if answer and not fitting:
        fitting = [answer] if answer in values else [v for v in values if yes_or_no(v) == answer]
    return fitting[0] if len(fitting) == 1 else typed
