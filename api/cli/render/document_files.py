"""What was written of invoices and notes."""

from typing import TYPE_CHECKING

from api.cli.render.printout import Heading, Printout
from api.cli.wording import counted, label

if TYPE_CHECKING:
    from ledger.documents.folder import DocumentFolder
    from ledger.documents.single import DocumentFile


def render_document_file(file: "DocumentFile") -> Printout:
    if file.written:
        yield label("Wrote {number} to {file}.", number=file.number, file=file.out)
    else:
        yield label("{file} holds {number} already.", number=file.number, file=file.out)


def render_document_folder(folder: "DocumentFolder") -> Printout:
    yield Heading(
        counted(
            "Wrote {count} document to {folder}",
            "Wrote {count} documents to {folder}",
            folder.written,
            folder=folder.out,
        )
    )
    if folder.unchanged:
        yield label("Already there, and the same: {count}.", count=folder.unchanged)
    if folder.imported:
        yield label("Skipped, since another system issued them: {count}.", count=folder.imported)
    if folder.not_chosen:
        yield label(
            "Skipped, since they are for other customers: {count}.", count=folder.not_chosen
        )
    if not folder.failed:
        yield label(
            "To get only newer ones next time, give --after {position}.", position=folder.position
        )
        return
    yield Heading(label("Not written: {count}", count=len(folder.failed)))
    yield from (f"{each.number}: {each.reason}" for each in folder.failed)
    yield label(
        "To try those again, give --after {position}. To leave them out, give --after {head}.",
        position=folder.position,
        head=folder.head,
    )
