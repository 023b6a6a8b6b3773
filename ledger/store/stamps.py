"""Giving the events of a commit their positions, their time and their author."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import count
from secrets import token_hex
from typing import Any

from events.accounts import AccountEvent
from events.envelope import Commit, Envelope, PrivateEnvelope, PublicEnvelope
from events.kinds import Event

_TICK = timedelta(microseconds=1)


def stamped(
    events: Sequence[Event], last: Envelope | None, public: int, author: str, now: datetime
) -> Iterator[Envelope]:
    """They follow `last`, and the log has `public` public events so far."""
    head = last.position if last else 0
    commit = Commit(id=token_hex(16), first=head + 1, last=head + len(events))
    time = max(now, last.recorded_at + _TICK) if last else now
    ordinals = count(public + 1)
    for position, event in enumerate(events, commit.first):
        stamp: dict[str, Any] = {"commit": commit, "author": author, "recorded_at": time}
        stamp |= {"position": position, "kind": event.kind}
        if isinstance(event, AccountEvent):
            yield PrivateEnvelope(data=event, salt=token_hex(16), **stamp)
        else:
            yield PublicEnvelope(data=event, ordinal=next(ordinals), **stamp)
