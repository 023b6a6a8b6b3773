"""The `eventsourcing` application: one stream of envelopes, stored as their own bytes."""

from dataclasses import dataclass
from typing import cast

from eventsourcing.application import Application
from eventsourcing.domain import DomainEventProtocol
from eventsourcing.persistence import ApplicationRecorder, Mapper, StoredEvent
from eventsourcing.utils import Environment, EnvType

from events.envelope import Envelope, encode
from ledger.store.recorder import STREAM, Recorder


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


class LedgerApplication(Application[str]):
    name = "tariff_ledger"

    def __init__(self, recorder: Recorder) -> None:
        self._given = recorder
        super().__init__()

    def construct_env(self, name: str, env: EnvType | None = None) -> Environment:
        """Leave out the process's variables, which could redirect or re-encode the store."""
        return Environment(name, env)

    def construct_mapper(self) -> EnvelopeMapper:
        return EnvelopeMapper(self.construct_transcoder())

    def construct_recorder(self) -> ApplicationRecorder:
        return cast(ApplicationRecorder, self._given)
