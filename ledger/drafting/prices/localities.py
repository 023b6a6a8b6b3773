"""Giving each price the locality that is named before or after it."""

from events.messages import Message
from ledger.drafting.prices.candidates import PriceCandidate

Mention = PriceCandidate | str
"""A price, or the name of a locality."""


def place_in_localities(mentions: list[Mention]) -> list[str]:
    """Give each candidate its locality if a document names several, and return their names.

    `mentions` are in the document's order. A heat decision names a locality after its prices,
    and most other documents before them, so the first and the last mention tell the order.
    """
    names = list(dict.fromkeys(each for each in mentions if isinstance(each, str)))
    if len(names) < 2:
        return names
    leads, trails = isinstance(mentions[0], str), isinstance(mentions[-1], str)
    ordered = mentions[::-1] if trails and not leads else mentions
    locality, is_shared = None, False
    for mention, previous in zip(ordered, [None, *ordered], strict=False):
        if isinstance(mention, str):
            is_shared = isinstance(previous, str) and (is_shared or previous != mention)
            locality = mention
            continue
        if locality:
            mention.when["locality"] = locality
        if leads == trails or is_shared:
            mention.doubts.append(Message("draft_locality_unsure"))
    return names
