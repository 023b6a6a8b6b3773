"""The ways in which the ledger declines to answer. Each message names its cause."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Self

from events.faults import Fault
from events.messages import Message, Param


class Refusal(Exception):
    """The ledger gives no answer, since any answer would be a guess.

    It is raised with a message's code and parameters, as in `NoAnswer("no_such_run")`.
    """

    def __init__(self, code: str, /, **params: Param) -> None:
        super().__init__(code)
        self.message = Message(code, **params)
        self.faults: Sequence[Fault] = ()
        """What is wrong in a file or a request, place by place."""
        self.unlisted = 0
        """How many more faults there are."""

    @classmethod
    def of(cls, message: Message, faults: Sequence[Fault] = (), unlisted: int = 0) -> Self:
        """Make a refusal from a message that exists already."""
        refusal = cls(message.code, **message.params)
        refusal.faults, refusal.unlisted = faults, unlisted
        return refusal

    @property
    def code(self) -> str:
        """What was refused, such as `no_price`. It never changes, while the words may."""
        return self.message.code

    @property
    def params(self) -> Mapping[str, Param]:
        """The values that the message names."""
        return self.message.params

    @property
    def explanation(self) -> Message:
        """The message, followed by each fault on a line of its own."""
        lines = [self.message, *(fault.message for fault in self.faults)]
        lines += [Message("more_faults", count=self.unlisted)] if self.unlisted else []
        return Message("paragraph", lines=lines) if self.faults else self.message

    def __str__(self) -> str:
        return str(self.explanation)


class NoAnswer(Refusal):
    """What was asked for is not on record."""


class BadInput(Refusal):
    """The question or the file is wrong or incomplete."""


class Conflict(Refusal):
    """The acts on record contradict each other."""


class Unavailable(Refusal):
    """The store cannot be used."""


def nearest(typed: str, known: Iterable[str], cutoff: float = 0.6) -> list[str]:
    """Return up to three of `known` that `typed` may be a slip for, best first."""
    by_fold: dict[str, list[str]] = {}
    for name in sorted(known):
        by_fold.setdefault(name.casefold(), []).append(name)
    folded = typed.casefold()
    close = [folded] if folded in by_fold else get_close_matches(folded, by_fold, 3, cutoff)
    return [name for match in close for name in by_fold[match]][:3]


def did_you_mean(names: Sequence[str]) -> Message | None:
    """Offer the names that the user may have meant, if there are any."""
    return Message("did_you_mean", names=names) if names else None
