"""Results go to standard output and messages to standard error. Users' text stays text."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from pydantic import BaseModel
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

Answer = TypeVar("Answer", bound=BaseModel)
Note = Iterable[str | Text | Table]

# A figure that is cut short or folded can be misread, so nothing is fitted to the terminal.
_UNLIMITED_WIDTH = 100_000
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def show(answer: Answer, as_json: bool, write: Callable[[Answer], Note]) -> None:
    if as_json:
        print_json(answer)
    else:
        console = Console(width=_UNLIMITED_WIDTH, markup=False, emoji=False, highlight=False)
        with console.capture() as captured:
            for part in write(answer):
                console.print(part)
        sys.stdout.writelines(f"{line.rstrip()}\n" for line in captured.get().splitlines())
    sys.stdout.flush()
    for warning in getattr(answer, "warnings", ()):
        tell(f"Warning: {warning}")


def print_json(answer: BaseModel) -> None:
    sys.stdout.buffer.write(answer.model_dump_json(indent=2).encode() + b"\n")


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a function to tell how much is done, or None where nobody is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def tell(message: str) -> None:
    print(_CONTROL.sub(lambda found: ascii(found[0])[1:-1], message), file=sys.stderr)


def heading(text: str) -> Text:
    return Text(text, style="bold")


def table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """A header that starts with `>` is aligned right. A column with no content is left out."""
    rows = list(rows)
    kept = [i for i in range(len(headers)) if any(row[i] for row in rows)]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header in (headers[i] for i in kept):
        grid.add_column(header.lstrip(">"), justify="right" if header[:1] == ">" else "left")
    for row in rows:
        grid.add_row(*(Text(row[i]) for i in kept))
    return grid
