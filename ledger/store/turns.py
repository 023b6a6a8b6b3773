"""The writers of one process take turns, so that waiting leaves the readers what they need."""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Lock, Semaphore

from events.messages import Message
from events.stopping import stop_if_asked

LOCK_TIMEOUT_S = 20

_PATIENT_WRITERS = 16
_LONG_TURN_S = 1
_POLL_S = 0.02
_LOOKS = 20


class Busy(Exception):
    """The store answers, but somebody else holds a lock. Nothing was changed."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class Turns:
    """Only the writer whose turn it is uses a connection.

    Each of the others still holds one of a server's few threads. So when a turn is long, only some
    of them wait on, and the rest are told at once.
    """

    def __init__(self) -> None:
        self._turn, self._taken_at = Lock(), time.monotonic()
        self._patient = Semaphore(_PATIENT_WRITERS)

    @contextmanager
    def taken(self, growth: Callable[[], object]) -> Iterator[Callable[[], None]]:
        """Wait for a turn. Yield a function that pauses, and raises `Busy` when the time is up.

        The time starts again whenever `growth` shows that the lock's holder is still writing.
        """
        asked_at = looked_at = time.monotonic()
        size = None

        def pause() -> None:
            nonlocal asked_at, looked_at, size
            if (now := time.monotonic()) > looked_at + LOCK_TIMEOUT_S / _LOOKS:
                before, size, looked_at = size, growth(), now
                if before not in (None, size):
                    asked_at = now
            _give_up_after(asked_at + LOCK_TIMEOUT_S)
            time.sleep(random.uniform(0, _POLL_S))

        is_patient = self._patient.acquire(blocking=False)
        try:
            while not self._turn.acquire(timeout=_POLL_S):
                _give_up_after(asked_at + LOCK_TIMEOUT_S)
                if not is_patient:
                    _give_up_after(self._taken_at + _LONG_TURN_S)
        finally:
            if is_patient:
                self._patient.release()
        try:
            self._taken_at = time.monotonic()
            yield pause
        finally:
            self._turn.release()


def _give_up_after(deadline: float) -> None:
    stop_if_asked()
    if time.monotonic() > deadline:
        raise Busy(Message("writer_holds_lock"))
