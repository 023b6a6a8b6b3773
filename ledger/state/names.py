"""Finding the party, tariff or act that a user named, or else the nearest names."""

from collections.abc import Iterable

from events.messages import Message
from events.refusals import BadInput, NoAnswer, did_you_mean, nearest
from ledger.state.view import LedgerView
from ledger.store import index
from projections.accounts.recomputing import unknown_tariff
from projections.prices.law import Law, split_tariff


def law_for(view: LedgerView, tariffs: Iterable[str]) -> Law:
    """The law for a question about `tariffs`, all of which must be on record."""
    tariffs = list(tariffs)
    for tariff in tariffs:
        if not is_tariff(view, tariff):
            raise unknown_tariff(tariff, view.position, _near_tariffs(view, tariff))
    return view.law(split_tariff(tariff)[0] for tariff in tariffs)


def checked_law(
    view: LedgerView,
    tariffs: Iterable[str],
    settings: Iterable[tuple[str, str]],
    whole: bool = False,
) -> Law:
    """The same, where the customer's attributes must all be in use too."""
    law = law_for(view, tariffs).for_bills(whole)
    law.check(settings)
    return law


def is_tariff(view: LedgerView, name: str) -> bool:
    party, code = split_tariff(name)
    return view.book(party).has_tariff(code)


def parties_for(view: LedgerView, party: str | None) -> list[str]:
    """The party named, or all of them."""
    if party is None:
        return view.parties
    if not view.has_party(party):
        hint = did_you_mean(nearest(party, view.parties))
        raise NoAnswer("unknown_party", party=party, position=view.position, hint=hint)
    return [party]


def tariffs_for(views: Iterable[LedgerView], name: str) -> list[str]:
    """The tariff named, or all of the party named, in any of `views`."""
    views = sorted(views, key=lambda view: -view.position)
    if of_party := [t for view in views for t in view.law([name]).tariffs()]:
        return of_party
    if any(is_tariff(view, name) for view in views):
        return [name]
    hint = did_you_mean(nearest(name, views[0].parties)) if "/" not in name else None
    hint = hint or _near_tariffs(views[0], name)
    raise unknown_tariff(name, views[0].position, hint)


def find_act(view: LedgerView, name: str) -> tuple[str, str]:
    """The party and number for `party/number`, or for a number that only one party has."""
    party, number = split_tariff(name)
    if number in view.register(party).records:
        return party, number
    holders = view.parties_under(index.act(name))
    if len(holders) == 1:
        return holders[0], name
    if holders:
        raise BadInput("ambiguous_act", number=name, choices=[f"{h}/{name}" for h in holders])
    acts = [f"{party}/{known}" for known in view.register(party).records]
    hint = did_you_mean(nearest(name, [*acts, *_candidates(view, name)]))
    raise NoAnswer(
        "unknown_tariff_or_act",
        name=name,
        position=view.position,
        hint=hint or _near_tariffs(view, name),
    )


def _candidates(view: LedgerView, name: str) -> list[str]:
    party, _ = split_tariff(name)
    shortened = [known for known in view.parties if party and party.casefold() in known]
    return view.law(shortened[:3] or nearest(party, view.parties, cutoff=0.5)).tariffs()


def _near_tariffs(view: LedgerView, name: str) -> Message | None:
    party, code = split_tariff(name)
    if view.has_party(party):
        codes = view.book(party).codes
        close = [f"{party}/{near}" for near in nearest(code, codes, cutoff=0.5)]
        return Message("tariffs_of_party", offer=did_you_mean(close), party=party, codes=codes)
    code = code or party
    holders = view.law(view.parties_under(index.tariff(code))).tariffs()
    same_code = [t for t in holders if split_tariff(t)[1].casefold() == code.casefold()]
    if "/" not in name and same_code:
        return Message("tariff_lacks_party", examples=same_code[:5])
    candidates = _candidates(view, name)
    close = [t for t in candidates if t in same_code] or nearest(name, same_code + candidates)
    return did_you_mean(close[:1])
