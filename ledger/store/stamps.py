"""Giving the events of a commit their positions, their time and their author."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import count, islice
from secrets import token_hex
from typing import Protocol

import orjson

from events.accounts import AccountEvent
from events.envelope import Commit, EncodedEvent, Envelope, canonical, data_of
from events.fields import Frozen, Moment, Text
from events.kinds import Event
from events.progress import report_progress
from events.stopping import stop_if_asked
from ledger.store import index
from ledger.store.recorder import EventPage

_TICK = timedelta(microseconds=1)
_EVENTS_IN_A_PAGE = 2000
_SALT_DIGITS = 32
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


def pages(events: Iterable[Event | EncodedEvent], stamp: Stamp, public: int) -> Iterator[EventPage]:
    """Put events into their envelopes. The log has `public` public events so far."""
    shared = {n: orjson.Fragment(canonical(v)) for n, v in stamp.model_dump(mode="json").items()}
    base, ordinals = stamp.commit.first - 1, count(public + 1)
    placed = enumerate(events, stamp.commit.first)
    while portion := list(islice(placed, _EVENTS_IN_A_PAGE)):
        stop_if_asked()
        page, salts = EventPage([], []), token_hex(_SALT_DIGITS // 2 * len(portion))
        for place, (position, given) in enumerate(portion):
            fields: dict[str, object] = {**shared, "kind": given.kind, "position": position}
            if isinstance(given, _Private):
                kind, data = given if isinstance(given, EncodedEvent) else EncodedEvent.of(given)
                fields["data"] = orjson.Fragment(data)
                fields["salt"] = salts[place * _SALT_DIGITS : (place + 1) * _SALT_DIGITS]
                page.index_rows.extend(index.account_rows(kind, orjson.loads(data), position, base))
            else:
                fields |= {"data": data_of(given), "ordinal": next(ordinals)}
                page.index_rows.extend(index.public_rows(given, position))
            page.events.append((position, given.kind, canonical(fields)))
        yield page
        report_progress(position - base, stamp.commit.last - base)
