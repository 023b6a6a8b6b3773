"""Finding the bills and notes to write, and rendering one as it stood when it was issued."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import orjson

from events.accounts import BillImported, BillIssued, NoteImported, NoteIssued
from events.envelope import PrivateEnvelope
from events.kinds import KINDS
from events.messages import Translator, translating
from events.packing import Json
from events.refusals import BadInput
from events.stopping import stop_if_asked
from ledger.application import Ledger
from ledger.documents.content import content_of
from ledger.documents.formats import load_format
from ledger.documents.options import FormatName
from ledger.documents.parties import Buyer, Seller
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf
from ledger.store import index
from ledger.store.history import decoded
from ledger.store.log import EventLog
from projections.accounts.account import Account, BillHistory

OwnDocument = BillIssued | NoteIssued


class Addressed(NamedTuple):
    """As much of a bill or a note as it takes to find and to check its parties."""

    number: str
    supply_point: str
    customer: str | None
    charges_vat: bool

    @classmethod
    def of(cls, document: OwnDocument) -> "Addressed":
        return cls.of_json(document.model_dump(mode="json", round_trip=True))

    @classmethod
    def of_json(cls, data: Json) -> "Addressed":
        figures = data.get("figures", data)
        sums = [*figures["taxes"], *figures.get("advance_lines", ())]
        charges_vat = any(Decimal(each["vat"]) or Decimal(each.get("rate") or 0) for each in sums)
        customer = data.get("request", data).get("customer")
        return cls(data["number"], data["supply_point"], customer, charges_vat)

    @property
    def buyer_id(self) -> str:
        return self.customer or self.supply_point


class StoredDocument(NamedTuple):
    position: int
    stored: bytes
    addressed: Addressed | None
    """None if another system issued it."""


def documents_after(log: EventLog, after: int, upto: int) -> Iterator[StoredDocument]:
    """Yield the bills and notes in the order of the log, without decoding their lines."""
    for position, stored in enumerate(log.stored(after, upto), after + 1):
        stop_if_asked()
        fields = orjson.loads(stored)
        kind = KINDS.get(fields["kind"]) or type(decoded(position, stored).data)
        if issubclass(kind, OwnDocument):
            yield StoredDocument(position, stored, Addressed.of_json(fields["data"]))
        elif issubclass(kind, BillImported | NoteImported):
            yield StoredDocument(position, stored, None)


def own_document(ledger: Ledger, number: str) -> OwnDocument:
    document = AccountRepository(ledger.log, ledger.log.head()).existing_document(number)
    if not isinstance(document, OwnDocument):
        raise BadInput("document_is_imported", number=document.number)
    return document


class Renderer:
    """Renders one seller's documents in one format, and in the language of `translator`."""

    def __init__(
        self, ledger: Ledger, seller: Seller, name: FormatName, translator: Translator
    ) -> None:
        self._log, self._now = ledger.log, ledger.view(AsOf())
        self._seller, self._format, self._translator = seller, load_format(name), translator

    def render(self, document: OwnDocument, buyer: Buyer) -> bytes:
        history = self._history_until(document)
        with translating(self._translator):
            content = content_of(document, history, self._now, self._seller, buyer)
            return self._format.render(content)

    def _history_until(self, document: OwnDocument) -> BillHistory:
        """Fold a bill's events up to this document, so that no later one can change it."""
        if isinstance(document, BillIssued):
            return BillHistory.of(document)
        account = Account(document.supply_point)
        subject = index.bill(document.bill)
        if self._log.format() == 1:  # Its index does not file a bill's later events under it.
            subject = index.supply_point(document.supply_point)
        for envelope in self._log.about(subject, self._now.position):
            assert isinstance(envelope, PrivateEnvelope)
            account.apply(event := envelope.data)
            if isinstance(event, NoteIssued) and event.number == document.number:
                break
        return account.bill_of(document)
