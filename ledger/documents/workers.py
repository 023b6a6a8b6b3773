"""Processes that write batches of documents, since rendering holds the interpreter's lock.

Each runs this module, reads pickles from its standard input, and answers on its standard output.
It is in a session of its own, so Ctrl-C reaches only the parent, which then asks it to stop between
two documents. If the parent is killed, the worker ends with its input.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Generator, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from queue import SimpleQueue
from typing import IO

from events.refusals import Refusal, Unavailable
from events.stopping import Stopped, stoppable
from ledger.application import Ledger
from ledger.documents.batch_writer import BatchWriter, FolderJob, Order, Outcome

_BATCHES_AHEAD = 3
_STOPPING_S = 2


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def write_in_processes(
    location: str, job: FolderJob, batches: Iterable[Sequence[Order]], processes: int
) -> Generator[list[Outcome], None, None]:
    """Yield each batch's outcomes in order. Only a few batches are held at a time."""
    idle: SimpleQueue[_Worker] = SimpleQueue()

    def write(batch: Sequence[Order]) -> list[Outcome]:
        worker = idle.get()
        try:
            return worker.write(location, job, batch)
        finally:
            idle.put(worker)

    workers: list[_Worker] = []
    threads = ThreadPoolExecutor(processes)
    try:
        for _ in range(processes):
            workers.append(_Worker())
            idle.put(workers[-1])
        running: deque[Future[list[Outcome]]] = deque()
        for batch in batches:
            running.append(threads.submit(write, batch))
            if len(running) > processes * _BATCHES_AHEAD:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        _end(workers, threads)


class _Worker:
    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
        )

    def write(self, location: str, job: FolderJob, batch: Sequence[Order]) -> list[Outcome]:
        assert self.process.stdin
        assert self.process.stdout
        try:
            _send((location, job, batch), self.process.stdin)
            answer: list[Outcome] | Refusal = pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise Unavailable("document_worker_ended") from None
        if isinstance(answer, Refusal):
            raise answer
        return answer

    def wait(self) -> None:
        """Wait for its end, and bring that about if one long document holds it up."""
        with suppress(OSError), self.process:
            if self.process.stdin:
                with suppress(OSError):
                    self.process.stdin.close()
            try:
                self.process.wait(_STOPPING_S)
            except subprocess.TimeoutExpired:
                self.process.kill()


def _end(workers: Sequence[_Worker], threads: ThreadPoolExecutor) -> None:
    threads.shutdown(wait=False, cancel_futures=True)
    for worker in workers:
        worker.process.terminate()
    for worker in workers:
        worker.wait()
    threads.shutdown()


def _send(value: object, pipe: IO[bytes]) -> None:
    pickle.dump(value, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _serve(questions: IO[bytes], answers: IO[bytes]) -> None:
    """Answer each batch with its outcomes, or with the refusal that ends the whole run."""
    writer = None
    with ExitStack() as resources:
        while True:
            location, job, batch = pickle.load(questions)
            try:
                writer = writer or BatchWriter(resources.enter_context(Ledger.open(location)), job)
                _send(writer.write(batch), answers)
            except Refusal as refusal:
                _send(refusal, answers)


def _main() -> None:
    signals: list[int] = []

    def check() -> None:
        if signals:
            raise Stopped

    signal.signal(signal.SIGTERM, lambda number, _: signals.append(number))
    ends = Stopped, EOFError, BrokenPipeError, pickle.UnpicklingError
    with suppress(*ends), stoppable(check), os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # What a library prints must not get among the answers.
        _serve(sys.stdin.buffer, answers)


if __name__ == "__main__":
    _main()
