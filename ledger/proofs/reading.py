"""Reading stored bytes that may hold anything, as quickly as their content allows."""

from typing import NamedTuple

import orjson
from pydantic import ValidationError

from events.envelope import Envelope, PublicEnvelope, data_of, decode
from events.faults import faults_of
from events.messages import Message, message_of
from events.packing import Json
from events.stopping import stop_if_asked
from ledger.proofs.plain_events import is_plain
from ledger.store import index
from ledger.store.index import IndexRow
from ledger.store.recorder import FORMAT
from ledger.store.stamps import Stamp


class ReadEvent(NamedTuple):
    """An event that `decode` can read."""

    stored: bytes
    position: int
    """The one that it states."""
    kind: str
    stamp: Stamp
    data: Json
    """An account's event as this release would store it. It is empty for a public one."""
    envelope: Envelope | None = None
    """None for a plain bill or note, which is not decoded."""

    def index_rows(self, store_format: int = FORMAT) -> list[IndexRow]:
        if isinstance(self.envelope, PublicEnvelope):
            return index.public_rows(self.envelope.data, self.position)
        if self.envelope or store_format != FORMAT:
            return index.rows_of(self.stored, store_format)
        return index.account_rows(self.kind, self.data, self.position, self.stamp.commit.first - 1)


class EventReader:
    """Reads a log's events in order. The plain ones of a commit share one stamp."""

    def __init__(self) -> None:
        self._given: tuple[Json, str, str] | None = None
        self._stamp: Stamp

    def read(self, stored: bytes, position: int) -> ReadEvent | Message:
        """Return the event, or say why the one at this position cannot be read."""
        try:
            fields = orjson.loads(stored)
            if is_plain(stored, fields) and (stamp := self._stamp_of(fields)):
                return ReadEvent(stored, fields["position"], fields["kind"], stamp, fields["data"])
            return _decoded(stored)
        except orjson.JSONDecodeError:
            return Message("event_not_json", position=position)
        except ValidationError as error:
            cause = faults_of("", error)[0].message
        except ValueError as error:
            cause = message_of(error)
        except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError):
            cause = Message("not_an_event")
        return Message("event_undecodable", position=position, cause=cause)

    def _stamp_of(self, fields: Json) -> Stamp | None:
        given = fields["commit"], fields["author"], fields["recorded_at"]
        if given != self._given:
            try:
                self._stamp = Stamp(commit=given[0], author=given[1], recorded_at=given[2])
            except ValidationError:
                return None
            self._given = given
        return self._stamp


def _decoded(stored: bytes) -> ReadEvent:
    stop_if_asked()
    found, data = decode(stored), {}
    if not isinstance(found, PublicEnvelope):
        data = data_of(found.data)
        index.rows_of(stored)  # The models are more lenient than the code that files an event.
    stamp = Stamp(commit=found.commit, author=found.author, recorded_at=found.recorded_at)
    return ReadEvent(stored, found.position, found.kind, stamp, data, found)
