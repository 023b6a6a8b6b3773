"""Running one job's files on Dask workers, which need the files but not the ledger."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version

from events.envelope import decode, encode
from events.kinds import PublicEvent
from events.messages import Translator, translating, translator
from events.refusals import Unavailable
from ledger.bulk.job import Job, Part, Task
from ledger.bulk.options import RebillOptions
from ledger.bulk.summary import Tally
from ledger.state.event_cache import EventCache, Excerpt
from ledger.state.view import LedgerView

_CONNECT_TIMEOUT_S = 10
_WORKER_TIMEOUT_S = 60
_WAIT_S = 0.02


@dataclass(frozen=True)
class _Parcel:
    """All that a worker needs to bill as the ledger does at one position."""

    release: str
    stored: list[bytes]
    position: int
    issued_by: date | None
    supposed: Sequence[PublicEvent] | None
    options: RebillOptions
    may_name_files: bool
    translator: Translator


def _work(task: Task, parcel: _Parcel) -> tuple[Part, Tally]:
    if (own := version("tariff-ledger")) != parcel.release:
        raise Unavailable("worker_of_other_release", worker=own, own=parcel.release)
    cache = EventCache(Excerpt(map(decode, parcel.stored)))
    now = LedgerView(cache, parcel.position, parcel.issued_by, parcel.supposed)
    with translating(parcel.translator):
        return Job(now, parcel.options, may_name_files=parcel.may_name_files).run(task)


def _kept(parcel: _Parcel) -> _Parcel:
    """As a task's result, unlike scattered data, the parcel survives the loss of its worker."""
    return parcel


def on_cluster(job: Job, tasks: Sequence[Task], address: str) -> Iterator[tuple[Part, Tally]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise Unavailable("dask_missing") from None
    now = job.now
    stored = [encode(envelope) for party in now.parties for envelope in now.events_of(party)]
    release = version("tariff-ledger")
    parcel = _Parcel(
        release,
        stored,
        now.position,
        now.issued_by,
        now.supposed,
        job.options,
        job.may_name_files,
        translator(),
    )
    try:
        with Client(address, timeout=_CONNECT_TIMEOUT_S, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=_WORKER_TIMEOUT_S)
            shared = client.submit(_kept, parcel, pure=False)
            for future in [client.submit(_work, task, shared, pure=False) for task in tasks]:
                while not future.done():
                    time.sleep(_WAIT_S)  # Unlike a wait for the result, Ctrl-C ends it.
                yield future.result()
    except (OSError, ValueError, KilledWorker, CancelledError) as error:
        raise Unavailable("cluster_unusable", address=address, cause=str(error)) from None
