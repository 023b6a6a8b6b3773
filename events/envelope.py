"""An event with its place in the log, and the bytes that it is stored as."""

import hashlib
from typing import get_args

import orjson

from events.accounts import AccountEvent
from events.fields import Frozen, Moment, Text
from events.kinds import KINDS, PublicEvent
from events.messages import InvalidValue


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


def encode(envelope: Envelope) -> bytes:
    """One line of JSON that holds all that is known of the event."""
    return orjson.dumps(
        envelope.model_dump(mode="json", exclude_none=True, round_trip=True),
        option=orjson.OPT_SORT_KEYS,
    )


def leaf_hash(stored: bytes) -> bytes:
    """As RFC 6962 hashes a leaf."""
    return hashlib.sha256(b"\x00" + stored).digest()


def is_private(stored: bytes) -> bool:
    """An event of a kind that this release does not know is taken to be."""
    return KINDS.get(orjson.loads(stored)["kind"]) not in get_args(PublicEvent)


def decode(stored: bytes) -> Envelope:
    fields = orjson.loads(stored)
    if not (isinstance(fields, dict) and isinstance(fields.get("kind"), str) and "data" in fields):
        raise InvalidValue("not_an_event")
    event_type = KINDS.get(fields["kind"])
    if event_type is None:
        raise InvalidValue("unknown_event_kind", kind=fields["kind"])
    fields["data"] = event_type.model_validate(fields["data"])
    if isinstance(fields["data"], AccountEvent):
        return PrivateEnvelope.model_validate(fields)
    return PublicEnvelope.model_validate(fields)
