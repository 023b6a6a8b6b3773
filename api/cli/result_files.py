"""The options that name a file to write, where `-` is standard output."""

from pathlib import Path
from typing import Any

import typer

from api.cli.invocation import current_invocation
from ledger.output.results import STANDARD_OUTPUT


def output_option(flag: str, text: str) -> Any:
    """Declare an option that names a result file."""
    return typer.Option(flag, metavar="FILE", help=text, show_default=False, callback=as_output)


def as_output(path: Path | None) -> Path | None:
    """Take a result's name. If it is `-`, all else that is printed goes to standard error."""
    if path == STANDARD_OUTPUT:
        current_invocation().reserve_standard_output()
    return path
