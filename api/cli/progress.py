"""Showing how far long work has come."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from events.progress import watched_by


@contextmanager
def progress_bar(title: str) -> Iterator[None]:
    """Show the block's progress, if standard error is a terminal."""
    if not (sys.__stderr__ and sys.__stderr__.isatty()):
        yield
        return
    from rich.console import Console
    from rich.progress import Progress

    console = Console(file=sys.__stderr__)
    with Progress(
        console=console, transient=True, redirect_stdout=False, redirect_stderr=False
    ) as bar:
        task = bar.add_task(title, total=None)
        with watched_by(lambda done, total: bar.update(task, completed=done, total=total)):
            yield
