"""Printing: answers go to standard output, and messages to standard error."""

import sys
from collections.abc import Callable
from itertools import chain
from typing import TypeVar

from pydantic import BaseModel

from api.cli.invocation import current_invocation
from api.cli.render.printout import Printout
from api.cli.streams import EscapedStream
from api.cli.wording import warning
from events.messages import Message
from events.quoting import escaped

Answer = TypeVar("Answer", bound=BaseModel)


def show(answer: Answer, as_json: bool, render: Callable[[Answer], Printout]) -> None:
    """Print an answer, as JSON or for a person, and then its warnings."""
    if as_json:
        print_json(answer)
    else:
        from api.cli.terminal import draw

        draw(render(answer))
        sys.stdout.flush()
    for text in getattr(answer, "warnings", ()):
        tell(warning(text))


def print_json(answer: BaseModel) -> None:
    """Print a JSON document, in UTF-8 whatever the locale."""
    from ledger.output.listing import json_chunks

    current_invocation().has_printed_json = True
    for text in map(escaped, chain(json_chunks(answer, indent=2), "\n")):
        if isinstance(sys.stdout, EscapedStream):  # A result file has taken standard output.
            sys.stdout.write(text)
        else:
            sys.stdout.buffer.write(text.encode())
    sys.stdout.flush()


def tell(message: str | Message) -> None:
    """Print a message on standard error."""
    print(message, file=sys.stderr)
