"""All that an invoice or a note says, gathered once for both formats."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from events.accounts import BillIssued, Document, NoteIssued
from events.acts import Act
from events.bills import TaxLine
from events.refusals import BadInput
from events.requests import BillRequest
from ledger.documents.parties import Buyer, Seller
from ledger.state.view import LedgerView
from projections.accounts.account import BillHistory
from projections.answers.document import ShownDocument, shown
from projections.answers.net_lines import NetLine, net_lines
from projections.bills.advances import advances_by_rate
from projections.bills.sums import sum_by_rate
from projections.prices.law import split_tariff


class CausingAct(NamedTuple):
    act: Act
    party_name: str
    is_corrected: bool
    """Our transcription of it has been corrected, which may be what caused the note."""


@dataclass(frozen=True)
class DocumentContent:
    """Nothing in it changes when more is recorded, so the same inputs give the same bytes."""

    document: ShownDocument
    issued: date
    variable_symbol: str
    seller: Seller
    buyer: Buyer
    request: BillRequest
    """The bill's inputs, as they stood when the document was issued."""
    bill_date: date | None
    """The date of the bill that it is, or is a note on. An imported bill may have none."""
    lines: Sequence[NetLine]
    causes: Sequence[CausingAct]
    tariff_names: Mapping[str, str]
    """The names that the acts give the tariffs, where they give one."""

    @property
    def due_date(self) -> date:
        return self.issued + timedelta(self.seller.due_days)

    @property
    def supply_date(self) -> date:
        """The day on which the tax on the supply arose: the VAT date, or else the last day."""
        return self.document.vat_date or self.document.end

    @property
    def taxes_due(self) -> tuple[TaxLine, ...]:
        """The net and the VAT by rate, less those of the advances."""
        return sum_by_rate(self.document.taxes, less=advances_by_rate(self.document.advance_lines))


def content_of(
    document: Document, history: BillHistory, now: LedgerView, seller: Seller, buyer: Buyer
) -> DocumentContent:
    """Gather a document's content. `history` must end with the document's own event."""
    if not isinstance(document, BillIssued | NoteIssued):
        raise BadInput("document_is_imported", number=document.number)
    stored, request = shown(document, history), history.request
    law = now.at(stored.position or 0, None)
    return DocumentContent(
        document=stored,
        issued=document.date,
        variable_symbol=document.symbol,
        seller=seller,
        buyer=buyer,
        request=request,
        bill_date=history.bill.date,
        lines=net_lines(stored),
        causes=tuple(_causes(law, stored.acts, request.all_tariffs)),
        tariff_names=dict(_tariff_names(law, request)),
    )


def _causes(
    law: LedgerView, numbers: Sequence[str], tariffs: Sequence[str]
) -> Iterator[CausingAct]:
    registers = list(map(law.register, law.parties_behind(tariffs))) if numbers else []
    for number in numbers:
        for register in [each for each in registers if number in each.records][:1]:
            is_corrected = len(register.records[number].wordings) > 1
            yield CausingAct(register[number], register.party.name, is_corrected)


def _tariff_names(view: LedgerView, request: BillRequest) -> Iterator[tuple[str, str]]:
    for tariff in request.all_tariffs:
        party, code = split_tariff(tariff)
        if (law := view.law([party])).has_tariff(tariff):
            spans = law.spans(tariff, request.period)
            yield from (
                (tariff, e.name) for span in spans for e in span.descriptions(code) if e.name
            )
