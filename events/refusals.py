"""The ways in which the ledger declines to answer. Each message names its cause."""

from collections.abc import Iterable
from difflib import get_close_matches


class Refusal(Exception):
    """No answer is better than a guessed one."""


class NoAnswer(Refusal):
    """What was asked for is not on record."""


class BadInput(Refusal):
    """The question or the file is wrong or incomplete."""


class Conflict(Refusal):
    """The acts on record contradict each other."""


class Unavailable(Refusal):
    """The store cannot be used."""


def listing(items: Iterable[str], last: str = "and") -> str:
    """`a`, `a and b`, `a, b and c`."""
    *others, final = list(items) or ["none"]
    return f"{', '.join(others)} {last} {final}" if others else final


def nearest(typed: str, known: Iterable[str], cutoff: float = 0.6) -> list[str]:
    """Up to three of `known` that `typed` may be a slip for, best first."""
    by_fold: dict[str, list[str]] = {}
    for name in sorted(known):
        by_fold.setdefault(name.casefold(), []).append(name)
    folded = typed.casefold()
    close = [folded] if folded in by_fold else get_close_matches(folded, by_fold, 3, cutoff)
    return [name for match in close for name in by_fold[match]][:3]


def suggestion(typed: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, or nothing."""
    close = nearest(typed, known)
    return f" Did you mean {listing(close, 'or')}?" if close else ""
