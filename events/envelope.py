"""An event with its place in the log, and the bytes that it is stored as."""

import hashlib
from typing import NamedTuple, get_args

import orjson

from events.accounts import AccountEvent
from events.fields import Frozen, Moment, Text
from events.kinds import KINDS, Event, PublicEvent
from events.messages import InvalidValue
from events.packing import Json, packed, unpacked

PUBLIC_KINDS = frozenset(kind for kind, of in KINDS.items() if of in get_args(PublicEvent))


class Commit(Frozen):
    """The events that one command recorded, all or none."""

    id: str
    first: int
    last: int


class _Stamped(Frozen):
    position: int
    kind: str
    """The kind of event and the version of its shape, such as `decision_issued.v1`."""
    commit: Commit
    author: Text
    recorded_at: Moment


class PublicEnvelope(_Stamped):
    """An event about parties and acts, which anybody may read."""

    data: PublicEvent
    ordinal: int
    """Its place among the public events, so that none can be withheld unnoticed."""


class PrivateEnvelope(_Stamped):
    """An event of a customer's account."""

    data: AccountEvent
    salt: str
    """Random, so that a hash of the event can be shown without its content being guessed."""


Envelope = PublicEnvelope | PrivateEnvelope


class EncodedEvent(NamedTuple):
    """An account's event as it will be stored, but for its envelope. Bulk work makes these."""

    kind: str
    data: bytes

    @classmethod
    def of(cls, event: AccountEvent) -> "EncodedEvent":
        return cls(event.kind, canonical(data_of(event)))

    def decoded(self) -> AccountEvent:
        event = event_of(self.kind, orjson.loads(self.data))
        assert isinstance(event, AccountEvent)
        return event


def canonical(value: object) -> bytes:
    """Write JSON in the one form that is stored: on one line, with sorted keys."""
    return orjson.dumps(value, option=orjson.OPT_SORT_KEYS)


def data_of(event: Event) -> Json:
    """Return the JSON that is stored as an event's `data`."""
    data = event.model_dump(mode="json", exclude_none=True, round_trip=True)
    return packed(data) if isinstance(event, AccountEvent) else data


def event_of(kind: str, data: object) -> Event:
    """Read the `data` of a stored event."""
    if (event_type := KINDS.get(kind)) is None:
        raise InvalidValue("unknown_event_kind", kind=kind)
    if kind not in PUBLIC_KINDS and isinstance(data, dict):
        data = unpacked(data)
    return event_type.model_validate(data)


def encode(envelope: Envelope) -> bytes:
    """Write one line of JSON that holds all that is known of the event."""
    stamp = envelope.model_dump(mode="json", exclude={"data"})
    return canonical(stamp | {"data": data_of(envelope.data)})


def decode(stored: bytes) -> Envelope:
    """Read what `encode` has written, in this release or an earlier one."""
    fields = orjson.loads(stored)
    if not (isinstance(fields, dict) and isinstance(fields.get("kind"), str) and "data" in fields):
        raise InvalidValue("not_an_event")
    fields["data"] = event_of(fields["kind"], fields["data"])
    if fields["kind"] in PUBLIC_KINDS:
        return PublicEnvelope.model_validate(fields)
    return PrivateEnvelope.model_validate(fields)


def is_private(stored: bytes) -> bool:
    """Say whether an event must be withheld. One of an unknown kind is."""
    return orjson.loads(stored)["kind"] not in PUBLIC_KINDS


def leaf_hash(stored: bytes) -> bytes:
    """Hash an event as RFC 6962 hashes a leaf."""
    return hashlib.sha256(b"\x00" + stored).digest()


def node_hash(left: bytes, right: bytes) -> bytes:
    """Hash two subtrees as RFC 6962 does."""
    return hashlib.sha256(b"\x01" + left + right).digest()
