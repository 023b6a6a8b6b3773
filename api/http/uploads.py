"""Re-billing a usage file that was sent, and keeping the result for a while to be fetched."""

import re
import secrets
import shutil
import time
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import suppress
from pathlib import Path
from typing import Literal

from fastapi import HTTPException, Request
from fastapi.responses import FileResponse

from events import limits
from ledger.application import Ledger
from ledger.bulk.summary import RebillSummary
from ledger.conversions import SUFFIXES
from ledger.questions import RebillOptions
from projections.refusals import NoAnswer, Refusal

Download = Literal["result.csv", "result.xlsx", "result.parquet", "rejects.csv", "manifest.json"]

KEPT_S = 3600
_MOST_KEPT = 20
_USAGE = "usage"


class Run:
    """A folder whose id cannot be guessed, so that knowing the id is the right to read it."""

    def __init__(self, request: Request, run_id: str | None = None) -> None:
        self._runs: Path = request.app.state.settings.folder / "runs"
        self.id = run_id or secrets.token_hex(16)
        self.folder = self._runs / self.id
        if not re.fullmatch("[0-9a-f]{32}", self.id):
            raise NoAnswer("There is no such run.")

    async def receive(self, chunks: AsyncIterator[bytes]) -> None:
        self._make_room()
        self.folder.mkdir(parents=True)
        with (self.folder / _USAGE).open("wb") as file:
            async for chunk in chunks:
                file.write(chunk)

    def bill(self, ledger: Ledger, options: RebillOptions) -> RebillSummary:
        from ledger.bulk import job, runs  # They bring Polars, which most workers never need.

        result = self.folder / f"result{SUFFIXES[options.format or 'csv']}"
        task = job.Task(self.folder / _USAGE, result, rejects=self.folder / "rejects.csv")
        try:
            summary = runs.rebill(ledger, task, options)
        except Refusal as refusal:
            shutil.rmtree(self.folder)
            raise type(refusal)(self._without_folder(str(refusal))) from None
        task.source.unlink()
        Path(summary.manifest).rename(self.folder / "manifest.json")
        urls = {"out": self.url(result.name), "manifest": self.url("manifest.json")}
        warnings = tuple(
            w.replace(str(task.rejects), self.url("rejects.csv")) for w in summary.warnings
        )
        return summary.model_copy(update={**urls, "warnings": warnings})

    def url(self, name: str) -> str:
        return f"/v1/rebills/{self.id}/{name}"

    def download(self, name: Download) -> FileResponse:
        path = self.folder / name
        if not path.is_file() or time.time() - path.stat().st_mtime > KEPT_S:
            raise NoAnswer("That result is no longer kept. Send the usage file again.")
        return FileResponse(path, filename=name, headers={"Cache-Control": "no-store"})

    def _without_folder(self, message: str) -> str:
        return message.replace(f"{self.folder}/", "")

    def _make_room(self) -> None:
        with suppress(FileNotFoundError):  # Another worker may be doing the same.
            runs = sorted(((p.stat().st_mtime, p) for p in self._runs.iterdir()), reverse=True)
            for place, (modified, path) in enumerate(runs):
                if place >= _MOST_KEPT or time.time() - modified > KEPT_S:
                    shutil.rmtree(path, ignore_errors=True)


async def bounded(request: Request) -> AsyncGenerator[bytes, None]:
    received = 0
    async for chunk in request.stream():
        if (received := received + len(chunk)) > limits.UPLOAD_BYTES:
            raise HTTPException(413, f"The file is over {limits.UPLOAD_BYTES} bytes.")
        yield chunk
