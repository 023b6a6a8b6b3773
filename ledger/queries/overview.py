"""What a ledger holds, for somebody who does not know it yet."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from events.acts import Commodity
from events.periods import Period, union
from events.stopping import stop_if_asked
from ledger.state.view import LedgerView
from projections.answers.acts import ActSummary, Days, summaries_of
from projections.answers.catalogue import TariffEntry, catalogue

PARTIES_READ = 60
"""How many parties' acts one page reads unasked. A ledger may hold thousands."""

_EXAMPLES = 3


@dataclass(frozen=True)
class Holding:
    """One party's tariffs."""

    party: str
    name: str
    tariffs: Sequence[TariffEntry]

    @property
    def commodities(self) -> list[Commodity]:
        return sorted({each for entry in self.tariffs for each in entry.commodities})

    @property
    def priced(self) -> list[Days]:
        """The days on which any of them has a figure."""
        periods: Iterable[Period] = (days.period for e in self.tariffs for days in e.priced)
        return list(map(Days.of, union(periods)))


@dataclass(frozen=True)
class Overview:
    holdings: Sequence[Holding]
    unlisted: int
    """How many more parties there are."""
    examples: Sequence[TariffEntry]
    """A tariff from each of a few suppliers, the most recently priced first."""
    cap: ActSummary | None
    """The latest cap with a published source, as an example of an act."""


def overview(view: LedgerView) -> Overview:
    parties = list(view.suppliers)[:PARTIES_READ]
    found = (Holding(party, view.suppliers[party], tariffs_of(view, party)) for party in parties)
    holdings = [holding for holding in found if holding.priced]
    acts = (act for party in parties for act in acts_of(view, party))
    caps = [act for act in acts if act.kind == "cap" and act.url and act.in_force]
    return Overview(
        holdings=holdings,
        unlisted=len(view.suppliers) - len(parties),
        examples=_examples(holdings),
        cap=max(caps, key=lambda act: act.in_force[0].period.first, default=None),
    )


def tariffs_of(view: LedgerView, party: str) -> Sequence[TariffEntry]:
    stop_if_asked()
    law = view.law([party])
    own = [tariff for tariff in law.tariffs() if tariff.startswith(f"{party}/")]
    return catalogue(law, own).tariffs


def acts_of(view: LedgerView, party: str) -> Sequence[ActSummary]:
    lineage = view.book(party).lineage
    return summaries_of(lineage, lineage.acts)


def party_names(view: LedgerView) -> dict[str, str]:
    """Return the name of every party, the suppliers first."""
    others = (party for party in view.parties if party not in view.suppliers)
    return view.suppliers | {party: view.register(party).party.name for party in others}


def _examples(holdings: Sequence[Holding]) -> list[TariffEntry]:
    def is_example(entry: TariffEntry) -> bool:
        return bool(entry.priced) and entry.activity in ("supply", None)

    firsts = (next(filter(is_example, holding.tariffs), None) for holding in holdings)
    latest = sorted(
        filter(None, firsts),
        key=lambda entry: (entry.name is not None, entry.priced[-1].period.last),
        reverse=True,
    )
    return latest[:_EXAMPLES]
