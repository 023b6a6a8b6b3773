"""Drawing with Rich, which is loaded only by a command that has something to draw."""

import sys

from rich import box
from rich.console import Console
from rich.segment import Segments
from rich.table import Table
from rich.text import Text

from api.cli.render.printout import Heading, Printout, TextTable
from events.quoting import escaped

# A figure that is cut short or folded can be misread, so nothing is fitted to the terminal.
_UNLIMITED_WIDTH = 100_000


def draw(printout: Printout) -> None:
    """Write to standard output. Users' text is never taken for markup or for a control code."""
    console = Console(width=_UNLIMITED_WIDTH, markup=False, emoji=False, highlight=False)
    with console.capture() as captured:
        for part in printout:
            pieces = console.render(_drawable(part))
            console.print(Segments(p._replace(text=escaped(p.text)) for p in pieces))
    sys.stdout.writelines(f"{line.rstrip()}\n" for line in captured.get().splitlines())


def _drawable(part: str | Heading | TextTable) -> str | Text | Table:
    if isinstance(part, Heading):
        return Text(part.text, style="bold")
    return _grid(part) if isinstance(part, TextTable) else part


def _grid(table: TextTable) -> Table:
    headers, rows = table.headers, list(table.rows)
    kept = [i for i in range(len(headers)) if any(row[i] for row in rows)]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header in (headers[i] for i in kept):
        grid.add_column(header.lstrip(">"), justify="right" if header[:1] == ">" else "left")
    for row in rows:
        grid.add_row(*(Text(row[i]) for i in kept))
    return grid
