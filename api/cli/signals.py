"""Ending the process on Ctrl-C or a request to terminate: soon, quietly, and leaving nothing."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from events.stopping import Stopped, stoppable

_SIGNALS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]
_CLEAN_UP_S = 5


@contextmanager
def ending_on_signals() -> Iterator[None]:
    """Let a signal unwind the block, so that its unfinished files are removed, and then exit."""
    received: list[int] = []

    def handle(number: int, _: object) -> None:
        # Wrappers such as `timeout` send a signal twice, which must not cut the clean-up short.
        if not received:
            received.append(number)
            overdue = threading.Timer(_CLEAN_UP_S, os._exit, [128 + number])
            overdue.daemon = True
            overdue.start()
            raise Stopped

    def check() -> None:
        """Stop other threads too, and this one if a library has swallowed the first exception."""
        if received:
            raise Stopped

    # A signal that the caller ignores, as `nohup` does, stays ignored.
    before = {n: h for n in _SIGNALS if (h := signal.getsignal(n)) is not signal.SIG_IGN}
    hook, sys.unraisablehook = sys.unraisablehook, lambda lost: received or hook(lost)
    try:
        for number in before:
            signal.signal(number, handle)
        with stoppable(check):
            yield
    finally:
        if received:  # Whatever is being raised: an interrupted import can raise anything.
            _exit_by(received[0])
        sys.unraisablehook = hook
        for number, handler in before.items():
            signal.signal(number, handler)


def _exit_by(number: int) -> NoReturn:
    """End the process with the status by which a shell knows that signal."""
    if number != signal.SIGINT:
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
    os._exit(128 + number)
