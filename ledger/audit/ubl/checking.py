"""Auditing electronic invoices: each with its notes, by its totals and by its components."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from pydantic import ValidationError

from events.faults import cause_of, errors_of
from events.messages import Message, message_of
from events.numbers import cents, parse_number
from events.periods import Period
from events.progress import report_progress
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import BillRequest
from ledger.audit.auditor import Auditor
from ledger.audit.cases import Heading
from ledger.audit.ubl.names import SupplierNames, names_for, own_meaning
from ledger.audit.ubl.reading import StatedInvoice, StatedLine, days_of, read_invoice
from ledger.audit.ubl.requests import Json, MatchedLine, fields_of, matched
from ledger.documents.ubl.elements import CURRENCY
from ledger.documents.ubl.items import ADVANCE
from ledger.state import names as on_record
from projections.accounts.overlaps import tariffs_charged
from projections.audit.billed import Billed
from projections.audit.components import ComponentCheck, compare_components
from projections.audit.diagnosis import Diagnosis, RightBill
from projections.audit.judging import Judgement
from projections.prices.law import Law

_NAMES_LISTED = 20


def audit_documents(
    auditor: Auditor, paths: Mapping[int, Path], files: Sequence[SupplierNames]
) -> None:
    """Add the invoices to the auditor's cases. `paths` are by their place among the sources."""
    documents: dict[int, StatedInvoice] = {}
    for source, path in paths.items():
        try:
            documents[source] = read_invoice(path)
        except ValueError as error:
            reason = Message("document_unreadable", cause=message_of(error))
            auditor.cases.add(Heading(source), None, None, reason)
    notes: dict[object, list[int]] = {}
    for source, note in documents.items():
        if note.is_note:
            notes.setdefault((note.supplier[:1], note.corrects), []).append(source)
    for done, (source, invoice) in enumerate(documents.items()):
        if not invoice.is_note:
            own = [documents[n] for n in notes.pop((invoice.supplier[:1], invoice.number), ())]
            for note in sorted(own, key=lambda each: (str(each.issued), str(each.number))):
                invoice = _with_note(invoice, note)
            _Check(auditor, source, invoice, names_for(invoice, files)).run(has_notes=bool(own))
        report_progress(done + 1, len(documents))
    for source in (each for left in notes.values() for each in left):
        reason = Message("note_without_invoice", number=documents[source].corrects or "?")
        auditor.cases.add(_heading(source, documents[source]), None, None, reason)


def _heading(source: int, invoice: StatedInvoice) -> Heading:
    return Heading(source, 0, invoice.number, invoice.supply_point, invoice.issued)


def _with_note(invoice: StatedInvoice, note: StatedInvoice) -> StatedInvoice:
    """Apply a note. One that takes no line back only moves amounts, not quantities."""
    lines, added = list(invoice.lines), []
    for line in note.lines:
        if taken := next((each for each in lines if _takes_back(line, each)), None):
            lines.remove(taken)
            added += (
                [replace(line, net=rest, quantity=None)] if (rest := taken.net + line.net) else []
            )
        else:
            added.append(line)
    if len(lines) == len(invoice.lines):
        added = [replace(line, quantity=None) for line in added]
    follows_lines = invoice.days == days_of(invoice.lines)
    return replace(
        invoice,
        days=(follows_lines and days_of([*lines, *added])) or invoice.days,
        currency=note.currency if invoice.currency == CURRENCY else invoice.currency,
        tax_dates=(*invoice.tax_dates[:1], *note.tax_dates),
        lines=(*lines, *added),
        net=invoice.net + note.net,
        vat=invoice.vat + note.vat,
        gross=invoice.gross + note.gross,
    )


def _takes_back(line: StatedLine, earlier: StatedLine) -> bool:
    """The net of a line that was priced with VAT may be rounded a cent otherwise in a note."""
    is_same = (line.name, line.identifier, line.days) == (
        earlier.name,
        earlier.identifier,
        earlier.days,
    )
    is_opposite = line.quantity == earlier.negated().quantity
    return is_same and is_opposite and abs(line.net + earlier.net) <= Decimal("0.01")


class _Check:
    def __init__(
        self, auditor: Auditor, source: int, invoice: StatedInvoice, names: SupplierNames | None
    ) -> None:
        self._auditor, self._source, self._invoice = auditor, source, invoice
        is_own = all(own_meaning(line) or not line.identifier for line in invoice.lines)
        self._names = None if is_own and any(map(own_meaning, invoice.lines)) else names
        meaning_of = self._names.meaning_of if self._names else own_meaning
        self._meanings = [(line, meaning_of(line)) for line in invoice.lines]
        self._advances = [line for line, m in self._meanings if m and m.component == ADVANCE]
        self._is_whole = bool(self._names and (self._names.whole or auditor.options.whole))
        self._request: BillRequest | None = None

    def run(self, *, has_notes: bool) -> None:
        invoice, billed = self._invoice, None
        outcome: Judgement | Message | None
        try:
            if invoice.currency != CURRENCY:
                raise NoAnswer("other_currency", currency=invoice.currency or "?")
            billed = self._billed()
            outcome = None if has_notes and not any(billed) else self._judged(billed)
        except (BadInput, Conflict, NoAnswer) as refusal:
            outcome = refusal.message
        except ValueError as error:
            causes = map(cause_of, errors_of(error)) if isinstance(error, ValidationError) else None
            outcome = Message(
                "document_unreadable", cause=next(causes) if causes else message_of(error)
            )
        self._auditor.cases.add(_heading(self._source, invoice), self._request, billed, outcome)

    def _billed(self) -> Billed:
        """Return the totals of the whole supply, before any advance is deducted."""
        invoice = self._invoice
        net = sum(Fraction(line.net) for line in self._advances)
        vat = sum(Fraction(_vat_in(line)) for line in self._advances)
        stated = (invoice.net, net), (invoice.vat, vat), (invoice.gross, net + vat)
        return Billed.of(*(cents(Fraction(amount) - deducted) for amount, deducted in stated))

    def _judged(self, billed: Billed) -> Judgement | Message:
        if not (days := self._invoice.days):
            raise NoAnswer("invoice_has_no_period")
        law, lines, unmatched = self._matched(days)
        if not lines:
            return _not_matched(unmatched)
        outcome = self._best_outcome(fields_of(lines, days, self._names, law), days, billed)
        if isinstance(outcome, Message):
            return _not_matched(unmatched) if unmatched else outcome
        checks = compare_components(((x.component, x.stated.net) for x in lines), outcome.right)
        self._auditor.cases.components[self._source] = checks
        return _not_matched(unmatched) if unmatched else _with_components(outcome, checks)

    def _matched(self, days: Period) -> tuple[Law, list[MatchedLine], list[StatedLine]]:
        view, names = self._auditor.view, self._names
        stated = (meaning.tariff for _, meaning in self._meanings if meaning and meaning.tariff)
        named = names.tariffs if names else tuple(dict.fromkeys(stated))
        law = on_record.law_for(view, named).for_bills(self._is_whole)
        tariffs = tariffs_charged(view, named, self._is_whole)
        charges = [(line, m) for line, m in self._meanings if line not in self._advances]
        found = [(x, m and matched(x, m, law, tariffs, days)) for x, m in charges]
        unmatched = [line for line, each in found if line.net and not each]
        return law, [each for _, each in found if each], unmatched

    def _best_outcome(self, fields: Json, days: Period, billed: Billed) -> Judgement | Message:
        """Judge it with VAT by the days of supply, or else at the rate of its tax date."""
        options, invoice = self._auditor.options, self._invoice
        no_vat = options.no_vat or not (invoice.is_taxed or invoice.vat)
        fields |= {"whole": self._is_whole, "no_vat": no_vat, "vat_date": options.vat_date}
        self._request = request = BillRequest.model_validate(fields)
        outcome = self._auditor.outcome(request, billed)
        if isinstance(outcome, Judgement) and outcome.diagnosis and not options.vat_date:
            for day in (day for day in invoice.tax_dates if day >= days.last):
                other = self._auditor.outcome(request.model_copy(update={"vat_date": day}), billed)
                if isinstance(other, Judgement) and not other.diagnosis:
                    self._auditor.cases.warnings.add([Message("vat_by_tax_date")], 1)
                    return other
        return outcome


def _vat_in(advance: StatedLine) -> Decimal:
    """Our own documents state the VAT that was charged on an advance. Others' is worked out."""
    if (stated := dict(advance.properties).get("vat")) is not None:
        return parse_number(stated).copy_sign(advance.net)
    return cents(Fraction(advance.net) * Fraction(advance.rate) / 100)


def _not_matched(lines: Sequence[StatedLine]) -> Message:
    names = list(dict.fromkeys(line.name[:100] for line in lines))
    return Message("lines_not_matched", names=names[:_NAMES_LISTED], count=len(names))


def _with_components(judgement: Judgement, checks: Sequence[ComponentCheck]) -> Judgement:
    """Name the components that are wrong, even where their errors cancel out in the totals."""
    wrong = [
        Message("component_differs", component=c.component, billed=c.billed, net=c.net)
        for c in checks
        if not c.matches
    ]
    if not wrong:
        return judgement
    acts = RightBill.of(judgement.right).acts
    found = judgement.diagnosis or Diagnosis("unexplained", (), acts, Message("totals_agree"))
    message = Message("diagnosis", sentences=[found.message, *wrong])
    if found.cause == "rounding":
        found, message = found._replace(cause="unexplained"), Message("diagnosis", sentences=wrong)
    return judgement._replace(diagnosis=found._replace(message=message))
