"""Contradictions between acts. Recording refuses a new one; a question refuses its days."""

from dataclasses import dataclass

from events.messages import Message


@dataclass(frozen=True, slots=True)
class Clash:
    """One contradiction, and the acts between which it lies."""

    acts: frozenset[tuple[str, str]]
    """The party and number of each act involved."""
    message: Message
    """What contradicts what. It names no days, so that one clash is one value on all of them."""
