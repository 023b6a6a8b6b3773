"""One recorded bill, credit note or debit note."""

from api.cli.render.bills import render_figures
from api.cli.render.phrases import position_line
from api.cli.render.printout import Heading, Printout
from api.cli.wording import label, spaced_term
from events.accounts import NoteIssued
from projections.answers.document import DocumentHeading, ShownDocument


def render_document(document: ShownDocument) -> Printout:
    title = label(
        "{number}: {kind}, for {supply_point}",
        number=document.number,
        kind=document_kind(document),
        supply_point=document.supply_point,
    )
    yield Heading(
        label("{title}, dated {day}", title=title, day=document.date) if document.date else title
    )
    tariffs = " + ".join(document.request.all_tariffs) if document.request else label("Supply")
    yield label(
        "{tariffs} from {first} to {last}", tariffs=tariffs, first=document.start, last=document.end
    )
    if document.customer:
        yield label("Customer: {customer}", customer=document.customer)
    if document.variable_symbol:
        yield label("Variable symbol: {symbol}", symbol=document.variable_symbol)
    yield from render_figures(document)
    for entry in document.not_judged:
        yield label(
            "Not judged: {component:term} {period}. {reason}",
            component=entry.component,
            period=entry.period,
            reason=entry.reason,
        )
    if document.imported:
        yield label("Another system issued it, so only its totals are on record.")
    elif document.bill and not document.reverses:
        yield label("Because of: {causes}.", causes=causes_of(document))
    if document.unexplained:
        yield label("No act or input explains {amount} of its gross.", amount=document.unexplained)
    if document.notes:
        yield label("Its notes: {notes}.", notes=document.notes)
    if document.reversed_by:
        yield label("It is reversed by {note}.", note=document.reversed_by)
    if document.position is not None:
        yield position_line(document.position, document.issued_by)


def document_kind(document: DocumentHeading) -> str:
    """Say what a document is: its kind, the bill that it is on, and what it takes back."""
    kind = spaced_term(document.kind)
    if document.bill:
        kind = label("imported {kind}", kind=kind) if document.imported else kind
        kind = label("{kind} on {bill}", kind=kind, bill=document.bill)
    if document.reverses:
        return label("{kind}, reversing {note}", kind=kind, note=document.reverses)
    return label("{kind}, cancelled", kind=kind) if document.cancelled else kind


def causes_of(note: NoteIssued | ShownDocument) -> str:
    """List the acts and the corrected inputs that a credit or debit note is due to."""
    if note.cancels:
        return label("cancellation")
    inputs = (label("new {input}", input=name) for name in note.inputs)
    return ", ".join([*note.acts, *inputs]) or label("a mismatch")
