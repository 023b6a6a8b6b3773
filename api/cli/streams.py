"""Making standard output and standard error safe for any text."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from typing import TextIO

from events.quoting import escaped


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
        """Leave the stream open, since it is only borrowed."""


@contextmanager
def safe_streams() -> Iterator[None]:
    """Spell out control characters on standard error, and letters that the locale lacks on both."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    with redirect_stderr(EscapedStream(sys.stderr)):
        yield
