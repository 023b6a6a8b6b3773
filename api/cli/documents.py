"""The commands that write invoices and notes to send. They import the formats late."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.inputs import clean_argument, open_ledger, validated
from api.cli.options import Encoding, Json, LedgerOption, SheetName, option
from api.cli.output import show
from api.cli.progress import progress_bar
from api.cli.render.document_files import render_document_file, render_document_folder
from api.cli.wording import label
from api.messages.documents import DocumentWording
from ledger.documents.options import FolderQuestion, PartyFiles

app = typer.Typer()

SellerFile = Annotated[Path, option("--seller", "FILE", "The seller's particulars, in YAML.")]
CustomersFile = Annotated[Path, option("--customers", "FILE", "A table of names and addresses.")]
DocumentLanguage = Annotated[
    str | None, option("--document-lang", "sk|en", "The documents' language. Default: sk.")
]


@app.command()
def document(
    context: typer.Context,
    number: Annotated[str, typer.Argument(metavar="NUMBER", help="Of a bill or a note.")],
    seller: SellerFile,
    customers: CustomersFile,
    out: Annotated[Path, option("--out", "FILE", "Ending in .pdf, or in .xml for UBL.")],
    document_lang: DocumentLanguage = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Write an issued bill or a note as a PDF, or as a UBL e-invoice.

    \b
    Example:
      tariff-ledger document B-000001 --seller seller.yaml --customers customers.csv --out b.pdf
    """
    files, wording = validated(context, PartyFiles), validated(context, DocumentWording)
    named = clean_argument(context, "NUMBER", number)
    from ledger.documents.single import write_document

    written = write_document(open_ledger(context, ledger), named, files, out, wording.translator)
    show(written, as_json, render_document_file)


@app.command()
def documents(
    context: typer.Context,
    seller: SellerFile,
    customers: CustomersFile,
    out: Annotated[Path, option("--out", "FOLDER", "Each file is named by its number.")],
    format: Annotated[str, option("--format", "pdf|ubl", "For people, or for their systems.")],
    after: Annotated[
        str | None, option("--after", "N", "Only those recorded after this position.")
    ] = None,
    only: Annotated[
        str | None, option("--only", "businesses|households", "Only those for such customers.")
    ] = None,
    document_lang: DocumentLanguage = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Write every issued bill and note into a folder.

    No file is ever replaced. The exit status is 1 if a document could not be written.

    \b
    Example:
      tariff-ledger documents --seller seller.yaml --customers customers.csv --out sent --format pdf
    """
    files, wording = validated(context, PartyFiles), validated(context, DocumentWording)
    asked = validated(context, FolderQuestion)
    from ledger.documents.folder import write_documents

    with progress_bar(label("Writing documents")):
        done = write_documents(open_ledger(context, ledger), asked, files, out, wording.translator)
    show(done, as_json, render_document_folder)
    if done.failed:
        raise typer.Exit(1)
