"""The invoices that a visitor has uploaded, kept between the steps of an audit.

They are among the server's kept runs, so they are few and soon removed. Reading them takes both
their address and a cookie, which only the browser that sent them has.
"""

import hashlib
import secrets
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from fastapi import Response
from starlette.datastructures import UploadFile

from api.http.uploads import KEPT_S, KeptResults, Upload
from api.web.page import Page
from events.fields import Frozen
from events.quoting import escaped
from events.refusals import NoAnswer

_COOKIE = "audit"
_CONTENTS = "contents.json"
_LONGEST_NAME = 200


class _Contents(Frozen):
    owner: str
    """The digest of the cookie."""
    invoices: tuple[str, ...]
    suppliers: tuple[str, ...]
    """The names that the user's files have. On the server, each is only a number."""


@dataclass(frozen=True)
class KeptInvoices:
    folder: Path
    invoices: dict[Path, str]
    suppliers: dict[Path, str]
    """The files of names for electronic invoices. Each file has the user's name for it."""

    @classmethod
    def of(cls, page: Page, run: str) -> Self:
        """Find a visitor's own upload. Somebody else's is refused like one that is gone."""
        (kept := KeptResults(page.request)).tidy()
        try:
            path = kept.file(run, _CONTENTS)
            contents = _Contents.model_validate_json(path.read_bytes())
        except (NoAnswer, FileNotFoundError):
            raise NoAnswer("invoices_not_kept") from None
        shown = _digest(page.request.cookies.get(_COOKIE, ""))
        if not secrets.compare_digest(contents.owner, shown):
            raise NoAnswer("invoices_not_kept")
        page.request.state.budget.trust()
        names = enumerate((*contents.invoices, *contents.suppliers))
        files = [(_file(path.parent, place), name) for place, name in names]
        count = len(contents.invoices)
        return cls(path.parent, dict(files[:count]), dict(files[count:]))

    @property
    def address(self) -> str:
        return f"/audit/{self.folder.name}"

    @property
    def scratch(self) -> Path:
        """Where to write what is made of them. Writing there does not prolong their stay."""
        return self.folder / "scratch"

    @property
    def names(self) -> dict[str, str]:
        """The user's name for each path."""
        return {str(path): name for path, name in (self.invoices | self.suppliers).items()}

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def keep(page: Page, invoices: Sequence[UploadFile], suppliers: Sequence[UploadFile]) -> Response:
    """Keep the files, and send their owner on to the next step."""
    secret = secrets.token_urlsafe()
    with Upload(page.request) as upload:
        (upload.folder / "scratch").mkdir()
        for place, file in enumerate([*invoices, *suppliers]):
            with _file(upload.folder, place).open("wb") as copy:
                shutil.copyfileobj(file.file, copy)
        contents = _Contents(
            owner=_digest(secret), invoices=_names(invoices), suppliers=_names(suppliers)
        )
        (upload.folder / _CONTENTS).write_text(contents.model_dump_json(), encoding="utf-8")
    address = f"/audit/{upload.folder.name}"
    response = page.redirect(f"{address}/columns", party=page.typed.get("party"))
    is_secure = page.request.url.scheme == "https"
    response.set_cookie(
        _COOKIE, secret, KEPT_S, path=page.url(address), secure=is_secure, httponly=True
    )
    return response


def _file(folder: Path, place: int) -> Path:
    return folder / f"{place:04}"


def _names(files: Sequence[UploadFile]) -> tuple[str, ...]:
    return tuple(escaped((file.filename or "")[-_LONGEST_NAME:]) for file in files)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
