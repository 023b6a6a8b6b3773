"""Giving the events of a commit their positions, their time and their author."""

from collections.abc import Generator, Iterator
from datetime import datetime, timedelta
from itertools import count, islice
from secrets import token_bytes, token_hex
from typing import Protocol

import orjson

from events.accounts import AccountEvent
from events.envelope import Commit, EncodedEvent, Envelope, canonical, data_of
from events.fields import Frozen, Moment, Text
from events.kinds import Event
from events.progress import report_progress
from events.stopping import stop_if_asked
from ledger.store import index
from ledger.store.prefetching import prefetched
from ledger.store.recorder import EventPage

_TICK = timedelta(microseconds=1)
_EVENTS_IN_A_PAGE = 1024
_SALT_BYTES = 16
_Private = EncodedEvent | AccountEvent


class NewEvents(Protocol):
    """The events of one commit. They need not all be in memory, and may be read more than once."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Event | EncodedEvent]: ...


class Stamp(Frozen):
    """What the envelopes of one commit share."""

    commit: Commit
    author: Text
    recorded_at: Moment

    @classmethod
    def after(cls, last: Envelope | None, events: int, author: str, now: datetime) -> "Stamp":
        """Make the stamp of a commit that follows `last`. Times never decrease along the log."""
        head = last.position if last else 0
        commit = Commit(id=token_hex(16), first=head + 1, last=head + events)
        time = max(now, last.recorded_at + _TICK) if last else now
        return cls(commit=commit, author=author, recorded_at=time)


def pages(events: NewEvents, stamp: Stamp, public: int) -> Generator[EventPage, None, None]:
    """Put events into their envelopes. The log has `public` public events so far."""
    made = _pages(events, stamp, public)
    return prefetched(made) if len(events) > _EVENTS_IN_A_PAGE else made


def _pages(events: NewEvents, stamp: Stamp, public: int) -> Generator[EventPage, None, None]:
    shared = {n: orjson.Fragment(canonical(v)) for n, v in stamp.model_dump(mode="json").items()}
    base, ordinals = stamp.commit.first - 1, count(public + 1)
    placed = enumerate(events, stamp.commit.first)
    while portion := list(islice(placed, _EVENTS_IN_A_PAGE)):
        stop_if_asked()
        page = EventPage([], [], [])
        salts = token_bytes(_SALT_BYTES * len(portion)).hex(" ", _SALT_BYTES).split()
        for (position, given), salt in zip(portion, salts, strict=True):
            fields: dict[str, object] = {**shared, "kind": given.kind, "position": position}
            if isinstance(given, _Private):
                kind, data = given if isinstance(given, EncodedEvent) else EncodedEvent.of(given)
                fields["data"], fields["salt"] = orjson.Fragment(data), salt
                rows = index.account_rows(kind, orjson.loads(data), position, base)
            else:
                fields |= {"data": data_of(given), "ordinal": next(ordinals)}
                rows = index.public_rows(given, position)
            page.add(position, given.kind, canonical(fields), rows)
        yield page
        report_progress(position - base, len(events))
