"""Results go to standard output and messages to standard error. Users' text stays text."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO, TypeVar

from pydantic import BaseModel
from rich import box
from rich.console import Console
from rich.segment import Segments
from rich.table import Table
from rich.text import Text

from events.messages import Message
from events.quoting import escaped

Answer = TypeVar("Answer", bound=BaseModel)
Printout = Iterable[str | Text | Table]

# A figure that is cut short or folded can be misread, so nothing is fitted to the terminal.
_UNLIMITED_WIDTH = 100_000


class EscapedStream(io.TextIOBase):
    """Standard error, with control characters spelt out, whichever library writes to it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(escaped(text))
        return len(text)

    def flush(self) -> None:
        self._stream.flush()

    def close(self) -> None:
        """The stream is not its own."""


def show(answer: Answer, as_json: bool, write: Callable[[Answer], Printout]) -> None:
    if as_json:
        print_json(answer)
    else:
        console = Console(width=_UNLIMITED_WIDTH, markup=False, emoji=False, highlight=False)
        with console.capture() as captured:
            for part in write(answer):
                pieces = console.render(part)
                console.print(Segments(p._replace(text=escaped(p.text)) for p in pieces))
        sys.stdout.writelines(f"{line.rstrip()}\n" for line in captured.get().splitlines())
    sys.stdout.flush()
    for warning in getattr(answer, "warnings", ()):
        tell(f"Warning: {warning}")


def print_json(answer: BaseModel) -> None:
    text = escaped(answer.model_dump_json(indent=2)) + "\n"
    if isinstance(sys.stdout, EscapedStream):  # A result file has taken standard output.
        sys.stdout.write(text)
    else:
        sys.stdout.buffer.write(text.encode())


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a function to tell how much is done, or None where nobody is watching."""
    if not (sys.__stderr__ and sys.__stderr__.isatty()):
        yield None
        return
    from rich.progress import Progress

    console = Console(file=sys.__stderr__)
    with Progress(
        console=console, transient=True, redirect_stdout=False, redirect_stderr=False
    ) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def tell(message: str | Message) -> None:
    print(message, file=sys.stderr)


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
