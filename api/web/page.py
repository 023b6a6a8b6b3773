"""One request for a page: what was typed, the links from it, and its refusal if it has one."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, TypeVar
from urllib.parse import quote, urlencode

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, ValidationError

from api.http.budget import RequestStopped
from api.messages.problems import (
    Problem,
    problem_of_fields,
    problem_of_invalid,
    problem_of_refusal,
)
from api.web.language import DECIMAL_MARKS, LANGUAGES, preferred, templates
from events.faults import Fault, errors_of
from events.messages import verbatim
from events.numbers import DoubtfulNumber, parse_number, plain
from events.refusals import BadInput, Refusal, listing
from ledger.application import Ledger
from ledger.state.as_of import AsOf
from ledger.state.names import law_for
from ledger.state.view import LedgerView

Model = TypeVar("Model", bound=BaseModel)

TIMES = ("issued_by", "position", "recorded_by")

_SET = "set."
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Vary": "Accept-Language",
}


class _WrongFields(Exception):
    """Its arguments are the errors."""


class Page:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.ledger: Ledger = request.app.state.ledger
        self.typed = {name: v.strip() for name, v in request.query_params.items() if v.strip()}
        asked = self.typed.pop("lang", "")
        self.language = (
            asked if asked in LANGUAGES else preferred(request.headers.get("accept-language", ""))
        )
        self.key = self.typed.pop("key", "")
        """The server's own. Links between the pages keep it, and the pinned one does not."""
        self._drawn_for = self.typed.pop("drawn_for", None)
        self.problem: Problem | None = None
        self._view: LedgerView | None = None
        self._shown: dict[str, object] = {}

    @property
    def attributes(self) -> dict[str, str]:
        return {n.removeprefix(_SET): v for n, v in self.typed.items() if n.startswith(_SET)}

    @property
    def choice(self) -> str:
        """The tariffs chosen. A form sends back those that it was drawn for."""
        return f"{self.typed.get('tariff', '')} {self.typed.get('also', '')}".strip()

    def drop_leftovers(self, names: Iterable[str]) -> None:
        """Forget these fields if the form that sent them was drawn for other tariffs.

        In any other case a field that does not fit is refused, never dropped.
        """
        if self._drawn_for not in (None, self.choice):
            for name in list(names):
                self.typed.pop(name, None)

    def numbers(self, names: Iterable[str]) -> dict[str, str]:
        """The filled fields among `names`, read with the decimal mark of the page's language."""
        read, errors, mark = {}, [], DECIMAL_MARKS[self.language]
        for name in (name for name in names if name in self.typed):
            try:
                read[name] = plain(parse_number(self.typed[name], mark))
            except ValueError as error:
                advice = f"; leave out a mark of thousands, and write decimals after {mark!r}"
                cause = f"{error}{advice if isinstance(error, DoubtfulNumber) else ''}"
                errors.append(Fault("", 0, name, verbatim(cause)))
        if errors:
            raise _WrongFields(*errors)
        return read

    def settings(self, view: LedgerView, tariffs: Iterable[str]) -> dict[str, str]:
        """The attributes, with those that the tariffs' parties take as numbers read as such."""
        domains = law_for(view, tariffs).vocabulary.domains
        numbers = self.numbers(f"{_SET}{name}" for name, domain in domains.items() if domain.ranges)
        return self.attributes | {name.removeprefix(_SET): v for name, v in numbers.items()}

    def show(self, **values: object) -> None:
        self._shown |= values

    @contextmanager
    def answering(self, *fields: str) -> Iterator[None]:
        """A refusal ends the block, and the page is shown with it and with all found so far."""
        try:
            yield
            known = {*fields, *TIMES}
            if unknown := [n for n in self.typed if n not in known and not n.startswith(_SET)]:
                self._shown.pop("answer", None)
                raise BadInput(f"The address has the unknown parameter {listing(unknown)}.")
        except Refusal as refusal:
            self.problem = problem_of_refusal(refusal)
        except _WrongFields as wrong:
            self.problem = problem_of_fields(wrong.args)
        except RequestStopped as stopped:
            self.problem = stopped.problem
        except ValidationError as invalid:
            self.problem = problem_of_invalid(errors_of(invalid))

    def view(self) -> LedgerView:
        """It pins the page: all else that the page asks is asked at the same position."""
        if self._view is None:
            times = {name: self.typed[name] for name in TIMES if name in self.typed}
            self._view = self.ledger.view(AsOf.model_validate(times))
        return self._view

    @property
    def position(self) -> int | None:
        return self._view.position if self._view else None

    def ask(self, model: type[Model], *names: str, **fields: object) -> Model:
        given = {name: self.typed[name] for name in (*names, "issued_by") if name in self.typed}
        return model.model_validate({**given, "position": self.position, **fields})

    def link(self, path: str, **query: object) -> str:
        """To another page, in the same language and at the same times."""
        return self.address(path, {n: self.typed.get(n) for n in TIMES} | query)

    def same(self, **changes: object) -> str:
        return self.address(self.request.scope["path"], self.typed | changes)

    @property
    def pinned(self) -> str:
        path = self.same(position=self.position, recorded_by=None, key=None)
        return f"{str(self.request.base_url).rstrip('/')}{path}"

    def address(self, path: str, query: Mapping[str, object] | None = None) -> str:
        kept = {"lang": self.language, "key": self.key or None}
        given = {name: v for name, v in {**kept, **(query or {})}.items() if v is not None}
        return f"{quote(path)}?{urlencode(given, safe='/')}"

    def render(self, name: str) -> HTMLResponse:
        template = templates(self.language).get_template(f"{name}.html")
        html = template.render(page=self, view=name, languages=LANGUAGES, **self._shown)
        return HTMLResponse(html, self.problem.status if self.problem else 200, _HEADERS)


Viewed = Annotated[Page, Depends()]
