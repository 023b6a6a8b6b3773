"""The entry point: it prepares the process, and runs one command."""

import atexit
import gc
import os
import sys

from api.cli.signals import ending_on_signals


def main() -> None:
    with ending_on_signals():
        _run()


def _run() -> None:
    """Import the rest and run it. Signals are handled by now, so Ctrl-C prints no traceback."""
    # Start-up makes many objects and no garbage. Collecting less often saves a fifth of its time.
    gc.set_threshold(1_000_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start idle threads.
    from api.cli.commands import app
    from api.cli.invocation import invoked_with
    from api.cli.streams import safe_streams

    if "_TARIFF_LEDGER_COMPLETE" in os.environ:  # A shell's completion script is asking.
        from api.cli.completion import register_shells

        register_shells()
    with safe_streams(), invoked_with(sys.argv[1:]):
        try:
            app()
        finally:
            atexit.register(gc.freeze)  # Nor need the heap be searched on the way out.
