"""All that an invoice or a note says, gathered once for both formats."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from events.accounts import BillIssued, Document, NoteIssued
from events.acts import Act, target_of
from events.bills import Line, TaxLine
from events.kinds import ActEvent
from events.periods import Period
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
    target: Act | None = None
    """The act that it amends, repeals or annuls."""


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
    party_names: Mapping[str, str] = field(default_factory=dict)
    """Of the parties whose tariffs the lines have, by their ids."""
    caps: frozenset[str] = frozenset()
    """The numbers of the caps among the lines' acts."""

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
    tariffs = list(dict.fromkeys([*request.all_tariffs, *(line.tariff for line in stored.lines)]))
    parties = filter(law.has_party, (split_tariff(tariff)[0] for tariff in tariffs))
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
        tariff_names=dict(_tariff_names(law, tariffs, request.period)),
        party_names={party: law.register(party).party.name for party in parties},
        caps=frozenset(_caps(law, stored.lines)),
    )


def _causes(
    law: LedgerView, numbers: Sequence[str], tariffs: Sequence[str]
) -> Iterator[CausingAct]:
    parties = law.parties_behind(tariffs) if numbers else []
    for number, count in Counter(numbers).items():
        # A note holds only numbers. Where parties share one, the act recorded last is the new one.
        holders = [party for party in parties if number in law.register(party).records]
        if len(holders) > count:
            holders.sort(key=partial(_last_recorded, law, number))
        for register in map(law.register, holders[-count:]):
            act, is_corrected = register[number], len(register.records[number].wordings) > 1
            target = register[other] if (other := target_of(act)) else None
            yield CausingAct(act, register.party.name, is_corrected, target)


def _last_recorded(law: LedgerView, number: str, party: str) -> int:
    return max(
        event.position
        for event in law.events_of(party)
        if isinstance(event.data, ActEvent) and event.data.act.number == number
    )


def _caps(view: LedgerView, lines: Sequence[Line]) -> Iterator[str]:
    """Yield the cited caps, except one whose number could also be that of the party's own act."""
    cited = {(split_tariff(line.tariff)[0], number) for line in lines for number in line.acts}
    for party, number in cited:
        if number in view.register(party).records:
            continue
        for book in view.law([party]).cap_setters:
            if number in book.register.records and book.register[number].kind == "cap":
                yield number


def _tariff_names(
    view: LedgerView, tariffs: Sequence[str], days: Period
) -> Iterator[tuple[str, str]]:
    for tariff in tariffs:
        party, code = split_tariff(tariff)
        if (law := view.law([party])).has_tariff(tariff):
            spans = law.spans(tariff, days)
            yield from (
                (tariff, e.name) for span in spans for e in span.descriptions(code) if e.name
            )
