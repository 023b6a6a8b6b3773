"""Finding the party, tariff or act that a user named, or else the nearest names."""

from collections.abc import Iterable

from events.refusals import BadInput, NoAnswer, listing, nearest, suggestion
from ledger.state.view import LedgerView
from ledger.store import index
from projections.prices.law import Law, split_tariff


def law_for(view: LedgerView, tariffs: Iterable[str]) -> Law:
    """The law for a question about `tariffs`, all of which must be on record."""
    tariffs = list(tariffs)
    for tariff in tariffs:
        if not is_tariff(view, tariff):
            raise _not_on_record(view, "tariff", tariff, _near_tariffs(view, tariff))
    return view.law(split_tariff(tariff)[0] for tariff in tariffs)


def checked_law(
    view: LedgerView, tariffs: Iterable[str], settings: Iterable[tuple[str, str]]
) -> Law:
    """The same, where the customer's attributes must all be in use too."""
    law = law_for(view, tariffs)
    law.vocabulary.check(settings)
    return law


def is_tariff(view: LedgerView, name: str) -> bool:
    party, code = split_tariff(name)
    return view.book(party).has_tariff(code)


def parties_for(view: LedgerView, party: str | None) -> list[str]:
    """The party named, or all of them."""
    if party is None:
        return view.parties
    if not view.has_party(party):
        raise _not_on_record(view, "party", party, suggestion(party, view.parties))
    return [party]


def tariffs_for(views: Iterable[LedgerView], name: str) -> list[str]:
    """The tariff named, or all of the party named, in any of `views`."""
    views = sorted(views, key=lambda view: -view.position)
    if of_party := [t for view in views for t in view.law([name]).tariffs()]:
        return of_party
    if any(is_tariff(view, name) for view in views):
        return [name]
    hint = suggestion(name, views[0].parties) if "/" not in name else ""
    hint = hint or _near_tariffs(views[0], name)
    raise _not_on_record(views[0], "tariff", name, hint)


def find_act(view: LedgerView, name: str) -> tuple[str, str]:
    """The party and number for `party/number`, or for a number that only one party has."""
    party, number = split_tariff(name)
    if number in view.register(party).records:
        return party, number
    holders = view.parties_under(index.act(name))
    if len(holders) == 1:
        return holders[0], name
    if holders:
        choices = listing((f"{holder}/{name}" for holder in holders), "or")
        raise BadInput(f"More than one party has an act {name}. Ask for {choices}.")
    acts = [f"{party}/{known}" for known in view.register(party).records]
    hint = suggestion(name, [*acts, *_candidates(view, name)]) or _near_tariffs(view, name)
    raise _not_on_record(view, "tariff or act", name, hint)


def _candidates(view: LedgerView, name: str) -> list[str]:
    party, _ = split_tariff(name)
    shortened = [known for known in view.parties if party and party.casefold() in known]
    return view.law(shortened[:3] or nearest(party, view.parties, cutoff=0.5)).tariffs()


def _near_tariffs(view: LedgerView, name: str) -> str:
    party, code = split_tariff(name)
    if view.has_party(party):
        codes = view.book(party).codes
        close = [f"{party}/{near}" for near in nearest(code, codes, cutoff=0.5)]
        offer = f" Did you mean {listing(close, 'or')}?" if close else ""
        return f"{offer} The tariffs of {party} are {listing(codes)}."
    code = code or party
    holders = view.law(view.parties_under(index.tariff(code))).tariffs()
    same_code = [t for t in holders if split_tariff(t)[1].casefold() == code.casefold()]
    if "/" not in name and same_code:
        return f" A tariff is named party/tariff, such as {listing(same_code[:5], 'or')}."
    candidates = _candidates(view, name)
    close = [t for t in candidates if t in same_code] or nearest(name, same_code + candidates)
    return f" Did you mean {close[0]}?" if close else ""


def _not_on_record(view: LedgerView, what: str, name: str, hint: str) -> NoAnswer:
    return NoAnswer(f"No {what} {name!r} is on record at position {view.position}.{hint}")
