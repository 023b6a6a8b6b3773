"""Reading the head for many requests at once, and never an old one."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ledger.store.log import EventLog, Mark

_POLL_S = 0.1


class Head:
    def __init__(self, log: EventLog) -> None:
        self._log = log
        self._thread = ThreadPoolExecutor(1)
        self._one_at_a_time = asyncio.Lock()
        self._next: asyncio.Task[Mark] | None = None
        self.is_stopping = False

    async def now(self) -> int:
        return (await self.mark()).position

    async def mark(self) -> Mark:
        """Callers share a read only if it starts after they asked, so none misses a commit."""
        if self._next is None:
            self._next = asyncio.create_task(self._read())
        return await asyncio.shield(self._next)

    async def _read(self) -> Mark:
        async with self._one_at_a_time:
            self._next = None
            return await asyncio.get_running_loop().run_in_executor(self._thread, self._log.mark)

    async def wait_past(self, position: int, seconds: int, is_wanted: Callable[[], bool]) -> None:
        """It holds no thread, so any number of readers can wait."""
        clock = asyncio.get_running_loop().time
        deadline = clock() + seconds
        if not seconds or (first := await self.mark()).position != position:
            return
        while clock() < deadline and not self.is_stopping and await self.mark() == first:
            if not is_wanted():
                return
            await asyncio.sleep(_POLL_S)
