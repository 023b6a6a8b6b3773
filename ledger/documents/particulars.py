"""Checking that the seller and the buyers have all that their documents need."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pydantic import ValidationError

from events.faults import Fault, cause_of, errors_of, field_name
from events.messages import Message
from events.refusals import BadInput
from ledger.documents.customers import CustomerTable
from ledger.documents.formats import DocumentFormat, load_format, unprintable_in
from ledger.documents.options import BuyerKind, FormatName, PartyFiles
from ledger.documents.parties import Buyer, Seller
from ledger.documents.recorded import Addressed
from ledger.intake.document import parse_document
from ledger.intake.faults import FileFaults
from ledger.intake.shapes import Shape
from ledger.intake.text import read_text

_MOST_FAULTS_NAMED = 10_000
_SELLER = Shape[Seller](Seller)


class _Faults:
    """Gathers faults. Like ones are not merged, since each names another customer."""

    def __init__(self) -> None:
        self._named: list[Fault] = []
        self._count = 0

    def add(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            self._count += 1
            self._named += [fault] if self._count <= _MOST_FAULTS_NAMED else []

    @contextmanager
    def gathering(self) -> Iterator[None]:
        try:
            yield
        except FileFaults as unreadable:
            self.add(unreadable.faults)

    def refuse_if_any(self) -> None:
        if self._count:
            outcome = Message("no_document_written")
            message = Message("file_faults", outcome=outcome, count=self._count)
            raise BadInput.of(message, self._named, self._count - len(self._named))


class CheckedParties:
    """The seller and the customers of some documents, from their files."""

    def __init__(
        self,
        files: PartyFiles,
        name: FormatName,
        documents: Iterable[Addressed],
        only: BuyerKind | None = None,
    ) -> None:
        """Refuse all that is wrong at once. Rows that no document needs may be incomplete."""
        self._file, self._format, faults = str(files.customers), load_format(name), _Faults()
        self._only = only
        seller = table = taxed = None
        with faults.gathering():
            seller = read_seller(files.seller)
            faults.add(_faults_of(seller, self._format, str(files.seller)))
        with faults.gathering():
            table = CustomerTable(files.customers, files)
        for document in documents:
            taxed = taxed or (document if document.charges_vat else None)
            if table and table.is_first_mention(document.buyer_id):
                faults.add(self._faults_of_buyer(table, document))
        if seller and taxed and (cause := _unregistered(seller, taxed)):
            faults.add([Fault(str(files.seller), 0, "vat_id", cause)])
        faults.refuse_if_any()
        assert seller
        assert table
        self.seller, self._table = seller, table

    def is_chosen(self, document: Addressed) -> bool:
        """Say whether its buyer is of the kind that was asked for."""
        row = self._only and self._table.find(document.buyer_id)
        return not row or row.kind == self._only

    def buyer_of(self, document: Addressed) -> Buyer:
        row = self._table.find(document.buyer_id)
        assert row
        return Buyer.model_validate(row.cells)

    def _faults_of_buyer(self, table: CustomerTable, document: Addressed) -> Iterator[Fault]:
        whose = document.buyer_id
        if (row := table.find(whose)) is None:
            code = "customer_not_listed" if document.customer else "supply_point_not_listed"
            yield Fault(self._file, 0, "", Message(code, id=whose, number=document.number))
            return
        if self._only not in (None, row.kind):
            return
        try:
            buyer = Buyer.model_validate(row.cells)
        except ValidationError as invalid:
            causes = [(field_name(error["loc"]), cause_of(error)) for error in errors_of(invalid)]
        else:
            causes = unprintable_in(self._format, buyer)
            if lacking := self._format.lacking_in_buyer(buyer):
                cause = Message("customer_lacks", customer=whose, fields=lacking)
                yield Fault(self._file, row.line, "", cause)
        for field, cause in causes:
            named = Message("of_customer", customer=whose, cause=cause)
            yield Fault(self._file, row.line, field, named)


def read_seller(path: Path) -> Seller:
    """Read the seller's file, or raise `FileFaults`."""
    document = parse_document(str(path), read_text(path))
    seller = _SELLER.fit(document.root, document)
    if seller is None or document.faults:
        raise FileFaults(*document.faults)
    return seller


def check_given(seller: Seller, buyer: Buyer, form: DocumentFormat, document: Addressed) -> None:
    """Refuse all that is lacking in parties that come with a request, and not from files."""
    faults = _Faults()
    faults.add(_faults_of(seller, form, prefix="seller."))
    if cause := _unregistered(seller, document):
        faults.add([Fault("", 0, "seller.vat_id", cause)])
    faults.add(_faults_of(buyer, form, prefix="buyer."))
    faults.refuse_if_any()


def _faults_of(
    party: Seller | Buyer, form: DocumentFormat, file: str = "", prefix: str = ""
) -> list[Fault]:
    lacking = (
        form.lacking_in_seller(party) if isinstance(party, Seller) else form.lacking_in_buyer(party)
    )
    causes = [*((name, Message("missing")) for name in lacking), *unprintable_in(form, party)]
    return [Fault(file, 0, prefix + name, cause) for name, cause in causes]


def _unregistered(seller: Seller, document: Addressed) -> Message | None:
    is_wrong = document.charges_vat and not seller.vat_id
    return Message("vat_needs_vat_id", number=document.number) if is_wrong else None
