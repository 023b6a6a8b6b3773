"""A refusal as a page shows it: a sentence, a list of faults, or both."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from api.messages.problems import STATUSES, Problem
from events.faults import SHOWN, Fault
from events.messages import Message
from events.refusals import BadInput, Refusal


@dataclass(frozen=True)
class PageRefusal:
    status: int
    message: Message | None
    faults: Sequence[Fault] = ()
    """Those without a file are in the fields of the form."""
    unlisted: int = 0
    """How many more faults there are."""

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        return cls(STATUSES[type(refusal)], refusal.message, refusal.faults, refusal.unlisted)

    @classmethod
    def of_problem(cls, problem: Problem) -> Self:
        return cls(problem.status, problem.detail)

    @classmethod
    def of_fields(cls, faults: Sequence[Fault]) -> Self:
        return cls(STATUSES[BadInput], None, faults[:SHOWN], len(faults[SHOWN:]))

    @property
    def wrong_fields(self) -> dict[str, Message]:
        """What is wrong with each of the form's fields."""
        return {fault.field: fault.cause for fault in self.faults if not fault.file}
