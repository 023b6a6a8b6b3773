"""The process: how it starts, and the exit status of a refusal."""

import atexit
import gc
import io
import os
import sys
from contextlib import redirect_stderr

from api.cli.signals import ending_on_signals


def main() -> None:
    with ending_on_signals():
        _run()


def _run() -> None:
    # Start-up makes many objects and no garbage. Collecting less often saves a fifth of its time.
    gc.set_threshold(100_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start idle threads.
    from api.cli.commands import app
    from api.cli.output import EscapedStream, tell
    from api.messages.words import Words, speaking
    from events.refusals import Refusal

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A narrow locale must not turn a Slovak name into a crash.
            stream.reconfigure(errors="backslashreplace")
    with redirect_stderr(EscapedStream(sys.stderr)), speaking(Words()):
        try:
            app()
        except Refusal as refusal:
            tell(str(refusal))
            sys.exit(1)
        finally:
            atexit.register(gc.freeze)  # Nor need the heap be searched on the way out.
