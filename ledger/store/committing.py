"""Committing what was decided at the head, while other writers may move the head."""

import random
import time
from collections.abc import Callable
from datetime import datetime
from itertools import count
from typing import Generic, NamedTuple, TypeVar

from events.refusals import Unavailable
from events.stopping import stop_if_asked
from ledger.store.log import EventLog, Mark
from ledger.store.recorder import Overtaken
from ledger.store.stamps import NewEvents

T = TypeVar("T")

WRITE_TIMEOUT_S = 120
_LEAST_ATTEMPTS = 3


class Decision(NamedTuple, Generic[T]):
    events: NewEvents
    answer: T
    survives: Callable[[int, int], bool] | None = None
    """Says whether it holds after the events between two positions. By default it does not."""


class Committed(NamedTuple, Generic[T]):
    answer: T
    position: int
    """The head after the commit."""


def commit(
    log: EventLog, decide: Callable[[int], Decision[T]], author: str, clock: Callable[[], datetime]
) -> Committed[T]:
    """Save what `decide` makes of the head. If another writer voids that, ask it again."""
    deadline = time.monotonic() + WRITE_TIMEOUT_S
    for attempt in count(1):
        head = log.mark()
        decision = decide(head.position)
        if (position := _append(log, decision, head, author, clock)) is not None:
            return Committed(decision.answer, position)
        if attempt >= _LEAST_ATTEMPTS and time.monotonic() > deadline:
            break
        time.sleep(random.uniform(0, 0.01 * min(attempt, 20)))
    raise Unavailable("overtaken_too_often")


def _append(
    log: EventLog, decision: Decision[T], head: Mark, author: str, clock: Callable[[], datetime]
) -> int | None:
    """Return the new head, or None if the decision no longer holds."""
    # Deciding may have read the head again, and met a store that was restored.
    while log.history is head.history:
        stop_if_asked()
        try:
            if len(decision.events):
                log.append(decision.events, head, author, clock())
        except Overtaken:
            before, head = head, log.mark()
            if head.history is not before.history or not decision.survives:
                return None
            if not decision.survives(before.position, head.position):
                return None
        else:
            return head.position + len(decision.events)
    return None
