"""Re-billing a usage file that was sent, and keeping the result for a while to be fetched."""

import re
import secrets
import shutil
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path
from typing import Literal, Self

from fastapi import Request
from fastapi.responses import FileResponse

from api.messages.file_names import renamed, renamed_in_refusal
from events.refusals import NoAnswer, Refusal
from ledger.application import Ledger
from ledger.bulk.options import RebillOptions
from ledger.bulk.summary import RebillSummary
from ledger.output.conversions import SUFFIXES

Download = Literal["result.csv", "result.xlsx", "result.parquet", "rejects.csv", "manifest.json"]

KEPT_S = 3600
_MOST_KEPT = 20
_USAGE, _REJECTS = "usage", "rejects.csv"


class Upload:
    """A usage file that is being received or billed. Nothing else removes its folder."""

    def __init__(self, request: Request) -> None:
        self._kept = KeptResults(request)
        self._root_path: str = request.scope["root_path"]
        self._id = secrets.token_hex(16)
        self.folder: Path = request.app.state.settings.folder / "uploads" / self._id

    def __enter__(self) -> Self:
        self.folder.mkdir(parents=True)
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure:
            shutil.rmtree(self.folder)
        else:
            self._kept.add(self.folder)

    async def receive(self, chunks: AsyncIterator[bytes]) -> None:
        with (self.folder / _USAGE).open("wb") as file:
            async for chunk in chunks:
                file.write(chunk)

    def bill(self, ledger: Ledger, options: RebillOptions) -> RebillSummary:
        from ledger.bulk import job, rebill  # They bring Polars, which most workers never need.

        result = self.folder / f"result{SUFFIXES[options.format or 'csv']}"
        task = job.Task(self.folder / _USAGE, result, rejects=self.folder / _REJECTS)
        try:
            summary = rebill.rebill(ledger, task, options)
        except Refusal as refusal:
            raise renamed_in_refusal(refusal, self._public_names) from None
        task.source.unlink()
        Path(summary.manifest).rename(self.folder / "manifest.json")
        urls = {"out": self.url(result.name), "manifest": self.url("manifest.json")}
        notices = tuple(renamed(notice, self._public_names) for notice in summary.notices)
        return summary.model_copy(update={**urls, "notices": notices})

    @property
    def _public_names(self) -> dict[str, str]:
        """What messages call the run's files, so that the server's folder stays out of them."""
        return {f"{self.folder}/{_REJECTS}": self.url(_REJECTS), f"{self.folder}/": ""}

    def url(self, name: str) -> str:
        return f"{self._root_path}/v1/rebills/{self._id}/{name}"


class KeptResults:
    """The latest finished runs. An id cannot be guessed, so knowing it is the right to read."""

    def __init__(self, request: Request) -> None:
        self._folder: Path = request.app.state.settings.folder / "results"

    def add(self, finished: Path) -> None:
        self._folder.mkdir(exist_ok=True)
        self.tidy(room=1)
        finished.rename(self._folder / finished.name)

    def file(self, run: str, name: str) -> Path:
        """Return one of a run's files, unless its time is up."""
        if not re.fullmatch("[0-9a-f]{32}", run):
            raise NoAnswer("no_such_run")
        path = self._folder / run / name
        if not path.is_file() or time.time() - path.stat().st_mtime > KEPT_S:
            raise NoAnswer("result_expired")
        return path

    def download(self, run: str, name: Download) -> FileResponse:
        path = self.file(run, name)
        return FileResponse(path, filename=name, headers={"Cache-Control": "no-store"})

    def tidy(self, room: int = 0) -> None:
        """Remove the runs whose time is up, and the oldest, to leave room for so many more."""
        with suppress(FileNotFoundError):  # Another worker may be doing the same.
            runs = sorted(((p.stat().st_mtime, p) for p in self._folder.iterdir()), reverse=True)
            for place, (modified, path) in enumerate(runs, 1):
                if place + room > _MOST_KEPT or time.time() - modified > KEPT_S:
                    shutil.rmtree(path, ignore_errors=True)
