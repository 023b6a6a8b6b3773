"""The `eventsourcing` application: one stream of envelopes, stored as their own bytes."""

from dataclasses import dataclass
from typing import cast

from eventsourcing.application import Application
from eventsourcing.domain import DomainEventProtocol
from eventsourcing.persistence import Mapper, StoredEvent
from eventsourcing.sqlite import SQLiteFactory
from eventsourcing.utils import Environment, EnvType

from events.envelope import Envelope, decode, encode
from ledger.store.sqlite import STREAM, IndexedRecorder
from projections.refusals import Unavailable

LOCK_TIMEOUT_S = 30


@dataclass(frozen=True)
class StreamItem:
    """An envelope as `eventsourcing` sees it: the position is the stream's version."""

    envelope: Envelope

    @property
    def originator_id(self) -> str:
        return STREAM

    @property
    def originator_version(self) -> int:
        return self.envelope.position


class EnvelopeMapper(Mapper[str]):
    def to_stored_event(self, domain_event: DomainEventProtocol[str]) -> StoredEvent:
        envelope = cast(StreamItem, domain_event).envelope
        return StoredEvent(STREAM, envelope.position, envelope.kind, encode(envelope))

    def to_domain_event(self, stored_event: StoredEvent) -> StreamItem:
        position = stored_event.originator_version
        try:
            envelope = decode(stored_event.state)
            if envelope.position != position:
                raise ValueError(f"it says that it is event {envelope.position}")
        except (ValueError, KeyError, TypeError) as error:
            raise Unavailable(
                f"Event {position} cannot be read; it is damaged, or from a newer release: {error}"
            ) from None
        return StreamItem(envelope)


class LedgerApplication(Application[str]):
    name = "tariff_ledger"
    recorder: IndexedRecorder
    mapper: EnvelopeMapper

    def __init__(self, uri: str) -> None:
        super().__init__(
            {
                "PERSISTENCE_MODULE": "eventsourcing.sqlite",
                "SQLITE_DBNAME": uri,
                "SQLITE_LOCK_TIMEOUT": str(LOCK_TIMEOUT_S),
                "ORIGINATOR_ID_TYPE": "text",
            }
        )

    def construct_env(self, name: str, env: EnvType | None = None) -> Environment:
        """Leave out the process's variables, which could redirect or re-encode the store."""
        return Environment(name, env)

    def construct_mapper(self) -> EnvelopeMapper:
        return EnvelopeMapper(self.construct_transcoder())

    def construct_recorder(self) -> IndexedRecorder:
        return IndexedRecorder(cast(SQLiteFactory, self.factory).datastore)
