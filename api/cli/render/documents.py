"""One recorded bill or note."""

from api.cli.render.bills import render_figures
from api.cli.render.phrases import position_line
from api.cli.render.printout import Heading, Printout
from events.accounts import NoteIssued
from events.refusals import listing
from projections.answers.document import DocumentHeading, ShownDocument


def render_document(document: ShownDocument) -> Printout:
    dated = f", dated {document.date}" if document.date else ""
    yield Heading(
        f"{document.number}: {document_kind(document)}, for {document.supply_point}{dated}"
    )
    tariffs = f"{' + '.join(document.request.all_tariffs)} " if document.request else "Supply "
    yield f"{tariffs}from {document.start} to {document.end}"
    yield from render_figures(document)
    for entry in document.not_judged:
        yield f"Not judged: {entry.component} {entry.period}. {entry.reason}"
    if document.imported:
        yield "Another system issued it, so only its totals are on record."
    elif document.bill and not document.reverses:
        yield f"Because of: {causes_of(document)}."
    if document.unexplained:
        yield f"No act or input explains {document.unexplained} of its gross."
    if document.notes:
        yield f"Its notes: {listing(document.notes)}."
    if document.reversed_by:
        yield f"It is reversed by {document.reversed_by}."
    if document.position is not None:
        yield position_line(document.position, document.issued_by)


def document_kind(document: DocumentHeading) -> str:
    kind = document.kind.replace("_", " ")
    if document.bill:
        kind = f"{'imported ' * document.imported}{kind} on {document.bill}"
    if document.reverses:
        return f"{kind}, reversing {document.reverses}"
    return f"{kind}, cancelled" if document.cancelled else kind


def causes_of(note: NoteIssued | ShownDocument) -> str:
    reasons = ["cancellation"] if note.cancels else [*note.acts, *(f"new {n}" for n in note.inputs)]
    return ", ".join(reasons) or "a mismatch"
