"""Writing a batch of documents into their folder, in whichever process."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from events.messages import Message, Translator
from events.refusals import Refusal, Unavailable
from events.stopping import stop_if_asked
from ledger.application import Ledger
from ledger.documents.archive import Saved, save
from ledger.documents.formats import file_name
from ledger.documents.options import FormatName
from ledger.documents.parties import Buyer, Seller
from ledger.documents.recorded import OwnDocument, Renderer
from ledger.store.history import decoded


class FolderJob(NamedTuple):
    """What all the documents of a run share."""

    folder: Path
    format: FormatName
    seller: Seller
    translator: Translator


class Order(NamedTuple):
    """One document to write."""

    position: int
    stored: bytes
    buyer: Buyer


class Failure(NamedTuple):
    position: int
    number: str
    reason: Message


Outcome = Saved | Failure


class BatchWriter:
    def __init__(self, ledger: Ledger, job: FolderJob) -> None:
        self._job, self._renderer = job, Renderer(ledger, job.seller, job.format, job.translator)

    def write(self, batch: Sequence[Order]) -> list[Outcome]:
        """Go on after a document that is refused, but not once the store or the disk fails."""
        return list(map(self._write_one, batch))

    def _write_one(self, order: Order) -> Outcome:
        stop_if_asked()
        document = decoded(order.position, order.stored).data
        assert isinstance(document, OwnDocument)
        path = self._job.folder / file_name(document.number, self._job.format)
        try:
            return save(path, self._renderer.render(document, order.buyer))
        except Unavailable:
            raise
        except Refusal as refusal:
            return Failure(order.position, document.number, refusal.explanation)
