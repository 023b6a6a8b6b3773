"""A second process that works ahead of a long job.

It only saves time. Where it fails or is refused, the job does that part itself, and so meets the
same refusal in its turn. There is at most one, so memory does not grow with the number of cores.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from itertools import islice
from typing import Generic

from events.refusals import Refusal
from events.stopping import stop_if_asked
from ledger.processes.workers import Item, Result, Setup, Worker, WorkerEnded, end, usable_cores

ITEMS_BEFORE_IT_STARTS = 10
"""A job of fewer would end before a new process has loaded its modules."""

_ITEMS_AHEAD = 5
_ITEMS_IN_FLIGHT = 2
_WAIT_S = 0.05
_IS_ALLOWED = ContextVar("is_allowed", default=False)


@contextmanager
def second_process_allowed() -> Iterator[None]:
    """Let the block's jobs start one. A server does not, since it must count a request's work."""
    token = _IS_ALLOWED.set(usable_cores() > 1)
    try:
        yield
    finally:
        _IS_ALLOWED.reset(token)


def is_second_process_allowed() -> bool:
    return _IS_ALLOWED.get()


class SecondProcess(Generic[Item, Result]):
    """Where it is not allowed or cannot start, it has no result for any item."""

    def __init__(self, setup: Setup[Item, Result]) -> None:
        self._setup, self._thread = setup, ThreadPoolExecutor(1)
        self._worker: Worker[Item, Result | None] | None = None

    def submit(self, item: Item) -> Future[Result | None]:
        """The first item starts the process."""
        if not self._worker and _IS_ALLOWED.get():
            with suppress(OSError):
                self._worker = Worker(partial(_without_errors, self._setup))
        return self._thread.submit(self._ask, item)

    def close(self) -> None:
        end([self._worker] if self._worker else [], self._thread)

    def _ask(self, item: Item) -> Result | None:
        with suppress(Refusal, WorkerEnded):
            return self._worker.ask(item) if self._worker else None
        return None


def result_of(future: Future[Result | None]) -> Result | None:
    """Wait for a result, in a way that can be stopped."""
    while not wait([future], _WAIT_S).done:
        stop_if_asked()
    return future.result()


def worked_ahead(
    setup: Setup[Item, Result], items: Iterable[Item]
) -> Generator[tuple[Item, Result | None], None, None]:
    """Yield each item with its result, or with None if the caller must work that out.

    Whenever the second process is free, it gets an item some way ahead. So the two share the items
    by their speed. Close the generator to end the process early.
    """
    items = iter(items)
    for item in islice(items, ITEMS_BEFORE_IT_STARTS) if _IS_ALLOWED.get() else items:
        yield item, None
    ahead: deque[tuple[Item, Future[Result | None] | None]] = deque()

    def first() -> tuple[Item, Result | None]:
        item, future = ahead.popleft()
        return item, result_of(future) if future else None

    with closing(SecondProcess(setup)) as second:
        for item in items:
            is_free = sum(1 for _, f in ahead if f and not f.done()) < _ITEMS_IN_FLIGHT
            ahead.append((item, second.submit(item) if is_free else None))
            if len(ahead) > _ITEMS_AHEAD:
                yield first()
        while ahead:
            yield first()


def _without_errors(setup: Setup[Item, Result]) -> Callable[[Item], Result | None]:
    function = setup()

    def attempt(item: Item) -> Result | None:
        with suppress(Exception):
            return function(item)
        return None

    return attempt
