"""Processes that apply one function to the items that they are sent.

Each runs this module, reads pickles from its standard input, and answers on its standard output.
It is in a session of its own, so Ctrl-C reaches only the parent, which then asks it to stop. If the
parent is killed, the worker ends with its input.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, Generic, TypeVar

from events.refusals import Refusal
from events.stopping import Stopped, stoppable

Item = TypeVar("Item")
Result = TypeVar("Result")

Setup = Callable[[], Callable[[Item], Result]]
"""Makes a worker's function. It is pickled, and called once in the worker."""

_ITEMS_AHEAD = 3
_STOPPING_S = 2
_PIPE_BYTES = 2**20


class WorkerEnded(Exception):
    """A worker ended without an answer."""


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_workers(
    setup: Setup[Item, Result], items: Iterable[Item], processes: int
) -> Generator[Result, None, None]:
    """Yield each item's result in order. Only a few items are held at a time."""
    idle: SimpleQueue[Worker[Item, Result]] = SimpleQueue()

    def ask(item: Item) -> Result:
        worker = idle.get()
        try:
            return worker.ask(item)
        finally:
            idle.put(worker)

    workers: list[Worker[Item, Result]] = []
    threads = ThreadPoolExecutor(processes)
    try:
        for _ in range(processes):
            workers.append(Worker(setup))
            idle.put(workers[-1])
        running: deque[Future[Result]] = deque()
        for item in items:
            running.append(threads.submit(ask, item))
            if len(running) > processes * _ITEMS_AHEAD:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        end(workers, threads)


class Worker(Generic[Item, Result]):
    def __init__(self, setup: Setup[Item, Result]) -> None:
        self._unsent = pickle.dumps(setup, pickle.HIGHEST_PROTOCOL)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
        )

    def ask(self, item: Item) -> Result:
        """Wait for an item's result, or raise the refusal that it met."""
        assert self.process.stdin
        assert self.process.stdout
        try:
            _send((self._unsent, item), self.process.stdin)
            self._unsent = b""
            answer: Result | Refusal = pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise WorkerEnded from None
        if isinstance(answer, Refusal):
            raise answer
        return answer

    def wait(self) -> None:
        """Wait for its end, and bring that about if one long item holds it up."""
        with suppress(OSError), self.process:
            if self.process.stdin:
                with suppress(OSError):
                    self.process.stdin.close()
            try:
                self.process.wait(_STOPPING_S)
            except subprocess.TimeoutExpired:
                self.process.kill()


def end(workers: Sequence[Worker[Any, Any]], threads: ThreadPoolExecutor) -> None:
    """End some workers, and the threads that wait for them."""
    threads.shutdown(wait=False, cancel_futures=True)
    for worker in workers:
        worker.process.terminate()
    for worker in workers:
        worker.wait()
    threads.shutdown()


def _send(value: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def _serve(questions: IO[bytes], answers: IO[bytes]) -> None:
    """Answer each item with its result, or with the refusal that it met."""
    function, setup = None, b""
    while True:
        sent, item = pickle.load(questions)
        try:
            function = function or pickle.loads(setup := setup or sent)()
            _send(function(item), answers)
        except Refusal as refusal:
            _send(refusal, answers)


def _widen(*pipes: IO[bytes]) -> None:
    """Let an answer pass in few reads, since after each the parent's thread waits for its turn."""
    if sys.platform == "linux":
        import fcntl

        for pipe in pipes:
            with suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _main() -> None:
    signals: list[int] = []

    def check() -> None:
        if signals:
            raise Stopped

    gc.set_threshold(100_000)  # An item makes many objects, and few of them form cycles.
    signal.signal(signal.SIGTERM, lambda number, _: signals.append(number))
    ends = Stopped, EOFError, BrokenPipeError, pickle.UnpicklingError
    with suppress(*ends), stoppable(check), os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # What a library prints must not get among the answers.
        _widen(sys.stdin.buffer, answers)
        _serve(sys.stdin.buffer, answers)
    gc.freeze()  # The parent waits, and the heap need not be searched on the way out.


if __name__ == "__main__":
    _main()
