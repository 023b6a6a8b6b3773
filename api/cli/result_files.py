"""The options that name a file to write, where `-` is standard output."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import typer

from ledger.output.results import STANDARD_OUTPUT


def output_option(flag: str, text: str) -> Any:
    return typer.Option(flag, metavar="FILE", help=text, show_default=False, callback=as_output)


def as_output(context: typer.Context, path: Path | None) -> Path | None:
    """Where a file is written to standard output, all else that is printed makes way for it."""
    if path == STANDARD_OUTPUT:
        context.with_resource(redirect_stdout(sys.stderr))
    return path
