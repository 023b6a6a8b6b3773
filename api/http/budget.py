"""The work that one request may cause. It ends with its budget, its client, or the service."""

import asyncio
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.http.problems import CLIENT_LEFT, response_of
from api.messages.problems import Problem, problem
from events import limits, messages
from events.stopping import Stopped, stoppable

GRACE_S = 5
"""How long the requests in progress may go on once the service is told to stop."""

_thread = threading.local()


class RequestStopped(Stopped):
    def __init__(self, found: Problem) -> None:
        super().__init__(found.code)
        self.problem = found


class Shutdown:
    def __init__(self) -> None:
        self.deadline = math.inf

    def begin(self) -> None:
        self.deadline = min(self.deadline, time.monotonic() + GRACE_S)


class Budget:
    """It counts processor time, so that a busy server refuses nothing that an idle one answers."""

    def __init__(self, shutdown: Shutdown) -> None:
        self.seconds = limits.SECONDS_OF_A_PUBLIC_REQUEST
        self.has_client = True
        self._shutdown, self._spent = shutdown, 0.0

    def trust(self) -> None:
        """Give the larger budget of a request that has shown its right."""
        self.seconds = limits.SECONDS_OF_A_REQUEST_WITH_A_TOKEN

    def check(self) -> None:
        # Threads serve one request after another, so each notes whose time it last counted.
        now = time.thread_time()
        if getattr(_thread, "budget", None) is self:
            self._spent += now - _thread.counted
        _thread.budget, _thread.counted = self, now
        if not self.has_client:
            raise RequestStopped(CLIENT_LEFT)
        if time.monotonic() > self._shutdown.deadline:
            raise RequestStopped(problem(503, messages.Message("service_stopping")))
        if self._spent > self.seconds:
            raise RequestStopped(
                problem(422, messages.Message("over_budget", seconds=self.seconds))
            )


class Budgeted:
    """Gives each request its budget, as `request.state.budget`."""

    def __init__(self, app: ASGIApp, shutdown: Shutdown) -> None:
        self._app, self._shutdown = app, shutdown

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        budget = scope.setdefault("state", {})["budget"] = Budget(self._shutdown)
        try:
            with _watching(scope, receive, budget) as watched, stoppable(budget.check):
                await self._app(scope, watched, send)
        except RequestStopped as stopped:
            await response_of(stopped.problem)(scope, receive, send)


@contextmanager
def _watching(scope: Scope, receive: Receive, budget: Budget) -> Iterator[Receive]:
    """Yield a `receive` that reads ahead, since only reading shows that the client has left."""
    messages: asyncio.Queue[Message] = asyncio.Queue(1)
    reader: asyncio.Task[None] | None = None

    async def read_ahead() -> None:
        while (message := await receive())["type"] != "http.disconnect":
            await messages.put(message)
        budget.has_client = False
        while True:
            await messages.put(message)

    async def watched() -> Message:
        nonlocal reader
        reader = reader or asyncio.create_task(read_ahead())
        return await messages.get()

    # The first read of a body invites the client to send it, so that is left to the route.
    if scope["method"] != "POST":
        reader = asyncio.create_task(read_ahead())
    try:
        yield watched
    finally:
        if reader:
            reader.cancel()
