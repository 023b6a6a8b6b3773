"""Stopping long work from outside, at places where it leaves nothing half done.

Whoever starts the work says when it must stop, with `stoppable`. Every loop whose length the input
decides calls `stop_if_asked`. So the rules need know nothing of clocks, clients or signals.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Check = Callable[[], None]
"""A function that raises `Stopped` if the work must stop."""

_CHECKS: ContextVar[tuple[Check, ...]] = ContextVar("checks", default=())


class Stopped(BaseException):
    """The work was asked to stop.

    Like `KeyboardInterrupt` it is no `Exception`, so that nothing takes it for bad input.
    """


@contextmanager
def stoppable(check: Check) -> Iterator[None]:
    """Let `check` stop the block's work. The checks of enclosing blocks still hold."""
    token = _CHECKS.set((*_CHECKS.get(), check))
    try:
        yield
    finally:
        _CHECKS.reset(token)


def stop_if_asked() -> None:
    """Raise `Stopped` if any check of an enclosing `stoppable` says so."""
    for check in _CHECKS.get():
        check()
