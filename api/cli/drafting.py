"""The command that drafts an act file."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from api.cli.inputs import validated
from api.cli.options import Encoding, LedgerOption, option
from api.cli.output import tell
from api.cli.wording import counted, label
from events.fields import Code, Frozen

app = typer.Typer()


class _Options(Frozen):
    party: Code | None = None


@app.command()
def draft(
    context: typer.Context,
    document: Annotated[Path, typer.Argument(metavar="DOCUMENT", help="Text, PDF, HTML or XLSX.")],
    party: Annotated[
        str | None, option("--party", "ID", "The party's id, if it is on record already.")
    ] = None,
    encoding: Encoding = None,
    _ledger: LedgerOption = None,
) -> None:
    """Print an act file to review, from a decision, a price list, a notice or a regulation.

    Nothing is recorded, and no ledger is read. What is missing or doubtful is marked with `review`,
    and `record` refuses the file until each mark is deleted.

    \b
    Example:
      tariff-ledger draft cennik.pdf > cennik.yaml
    """
    options = validated(context, _Options)
    from ledger.drafting import draft as drafting  # It brings the readers of every format.

    drafted = drafting.draft(document, options.party, encoding)
    sys.stdout.buffer.write(drafted.text.encode())
    sys.stdout.flush()
    tell(
        label(
            "Drafted {prices}, with {marks} to review and {figures} left out.",
            prices=counted("{count} price", "{count} prices", drafted.prices),
            marks=counted("{count} mark", "{count} marks", drafted.marks),
            figures=counted("{count} figure", "{count} figures", drafted.unused),
        )
    )
