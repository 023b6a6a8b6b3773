"""The acts that moved a bill's lines between two states of the law."""

from collections.abc import Iterator, Sequence

from events.acts import Act, Amendment, Series, Tax, target_of
from events.bills import Line, TaxLine
from projections.acts.register import Register
from projections.prices.book import Law, split_tariff


def causes(old: Law, new: Law, moved: Sequence[Line], taxes: Sequence[TaxLine]) -> tuple[str, ...]:
    """The new and the corrected acts that stand behind `moved`, or that ended what stood there."""
    cited = {number for line in moved for number in line.acts}
    cited |= {number for tax in taxes for number in tax.acts}
    found = []
    for party in new.parties_behind():
        earlier, lineage = old.any_book(party).lineage.acts, new.any_book(party).lineage
        for act in sorted(lineage.acts.values(), key=lineage.order):
            if earlier.get(act.number) != act:
                chain = list(_chain(act, lineage.register))
                is_cited = any(link.number in cited for link in chain)
                if is_cited and all(_touches(link, moved) for link in chain):
                    found.append(act.number)
    return tuple(found)


def _chain(act: Act, register: Register) -> Iterator[Act]:
    """The act, the one that it is aimed at, and so on."""
    yield act
    while (target := target_of(act)) is not None:
        yield (act := register[target])


def _touches(act: Act, moved: Sequence[Line]) -> bool:
    """A line cites every amendment in force, also those that are about something else."""
    if isinstance(act, Tax | Series):
        return any(act.period & line.period for line in moved)
    if not isinstance(act, Amendment):
        return True
    named = {entry.tariff for entry in (*act.prices, *act.withdraws)}
    general = act.extends or act.replaces_all_prices or bool(act.defaults) or not named
    return any(
        act.period & line.period
        and (general or {line.tariff, split_tariff(line.tariff)[1]} & named)
        for line in moved
    )
