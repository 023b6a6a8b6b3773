"""Finding the party, tariff or act that a user named, or else the nearest names."""

from collections.abc import Iterable

from events.refusals import BadInput, NoAnswer, listing, nearest, suggestion
from ledger.state.view import LedgerView
from ledger.store import index
from projections.prices.law import Law, split_tariff


def law_for(snapshot: LedgerView, tariffs: Iterable[str]) -> Law:
    """The law for a question about `tariffs`, all of which must be on record."""
    tariffs = list(tariffs)
    for tariff in tariffs:
        if not is_tariff(snapshot, tariff):
            raise _not_on_record(snapshot, "tariff", tariff, _near_tariffs(snapshot, tariff))
    return snapshot.law(split_tariff(tariff)[0] for tariff in tariffs)


def checked_law(
    snapshot: LedgerView, tariffs: Iterable[str], settings: Iterable[tuple[str, str]]
) -> Law:
    """The same, where the customer's attributes must all be in use too."""
    law = law_for(snapshot, tariffs)
    law.vocabulary.check(settings)
    return law


def is_tariff(snapshot: LedgerView, name: str) -> bool:
    party, code = split_tariff(name)
    return snapshot.book(party).has_tariff(code)


def parties_for(snapshot: LedgerView, party: str | None) -> list[str]:
    """The party named, or all of them."""
    if party is None:
        return snapshot.parties
    if not snapshot.has_party(party):
        raise _not_on_record(snapshot, "party", party, suggestion(party, snapshot.parties))
    return [party]


def tariffs_for(snapshots: Iterable[LedgerView], name: str) -> list[str]:
    """The tariff named, or all of the party named, in any of `snapshots`."""
    snapshots = sorted(snapshots, key=lambda snapshot: -snapshot.position)
    if of_party := [t for snapshot in snapshots for t in snapshot.law([name]).tariffs()]:
        return of_party
    if any(is_tariff(snapshot, name) for snapshot in snapshots):
        return [name]
    hint = suggestion(name, snapshots[0].parties) if "/" not in name else ""
    hint = hint or _near_tariffs(snapshots[0], name)
    raise _not_on_record(snapshots[0], "tariff", name, hint)


def find_act(snapshot: LedgerView, name: str) -> tuple[str, str]:
    """The party and number for `party/number`, or for a number that only one party has."""
    party, number = split_tariff(name)
    if number in snapshot.register(party).records:
        return party, number
    holders = snapshot.parties_under(index.act(name))
    if len(holders) == 1:
        return holders[0], name
    if holders:
        choices = listing((f"{holder}/{name}" for holder in holders), "or")
        raise BadInput(f"More than one party has an act {name}. Ask for {choices}.")
    acts = [f"{party}/{known}" for known in snapshot.register(party).records]
    hint = suggestion(name, [*acts, *_candidates(snapshot, name)]) or _near_tariffs(snapshot, name)
    raise _not_on_record(snapshot, "tariff or act", name, hint)


def _candidates(snapshot: LedgerView, name: str) -> list[str]:
    party, _ = split_tariff(name)
    shortened = [known for known in snapshot.parties if party and party.casefold() in known]
    return snapshot.law(shortened[:3] or nearest(party, snapshot.parties, cutoff=0.5)).tariffs()


def _near_tariffs(snapshot: LedgerView, name: str) -> str:
    party, code = split_tariff(name)
    if snapshot.has_party(party):
        codes = snapshot.book(party).codes
        close = [f"{party}/{near}" for near in nearest(code, codes, cutoff=0.5)]
        offer = f" Did you mean {listing(close, 'or')}?" if close else ""
        return f"{offer} The tariffs of {party} are {listing(codes)}."
    code = code or party
    holders = snapshot.law(snapshot.parties_under(index.tariff(code))).tariffs()
    same_code = [t for t in holders if split_tariff(t)[1].casefold() == code.casefold()]
    if "/" not in name and same_code:
        return f" A tariff is named party/tariff, such as {listing(same_code[:5], 'or')}."
    candidates = _candidates(snapshot, name)
    close = [t for t in candidates if t in same_code] or nearest(name, same_code + candidates)
    return f" Did you mean {close[0]}?" if close else ""


def _not_on_record(snapshot: LedgerView, what: str, name: str, hint: str) -> NoAnswer:
    return NoAnswer(f"No {what} {name!r} is on record at position {snapshot.position}.{hint}")
