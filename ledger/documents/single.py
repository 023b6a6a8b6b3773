"""One document: into a file, or as bytes for parties that are given with the request."""

from pathlib import Path

from events.fields import Frozen, Label
from events.messages import Translator
from ledger.application import Ledger
from ledger.documents.archive import save
from ledger.documents.formats import format_by_suffix, load_format
from ledger.documents.options import FormatName, PartyFiles
from ledger.documents.particulars import CheckedParties, check_given
from ledger.documents.parties import Buyer, Seller
from ledger.documents.recorded import Addressed, Renderer, own_document
from ledger.output.results import refuse_undecodable_name


class DocumentQuestion(Frozen):
    number: Label
    """Of a bill or a note."""
    format: FormatName
    seller: Seller
    buyer: Buyer


class DocumentFile(Frozen):
    number: str
    format: FormatName
    out: str
    written: bool
    """False if the same file was there already."""


def render_document(ledger: Ledger, asked: DocumentQuestion, translator: Translator) -> bytes:
    document = own_document(ledger, asked.number)
    check_given(asked.seller, asked.buyer, load_format(asked.format), Addressed.of(document))
    return Renderer(ledger, asked.seller, asked.format, translator).render(document, asked.buyer)


def write_document(
    ledger: Ledger, number: str, files: PartyFiles, out: Path, translator: Translator
) -> DocumentFile:
    refuse_undecodable_name(out)
    name, document = format_by_suffix(out), own_document(ledger, number)
    parties = CheckedParties(files, name, [addressed := Addressed.of(document)])
    renderer = Renderer(ledger, parties.seller, name, translator)
    saved = save(out, renderer.render(document, parties.buyer_of(addressed)))
    return DocumentFile(number=number, format=name, out=str(out), written=saved == "written")
