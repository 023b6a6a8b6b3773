"""One request for a page: what was typed, the links from it, and its refusal if it has one."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Annotated, TypeVar
from urllib.parse import urlencode

from fastapi import Depends, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from pydantic import BaseModel, TypeAdapter, ValidationError
from starlette.exceptions import HTTPException

from api.http.budget import RequestStopped
from api.http.problems import problem_of_rejection
from api.messages.languages import LANGUAGES, Language, preferred
from api.web.addresses import own_path, public_path
from api.web.controls import ATTRIBUTE_PREFIX
from api.web.refusals import PageRefusal
from api.web.templating import environment
from events.faults import Fault, faults_of
from events.messages import Message, message_of
from events.numbers import DecimalMark, DoubtfulNumber, parse_number, plain
from events.refusals import BadInput, Refusal
from ledger.application import Ledger
from ledger.state.as_of import AsOf
from ledger.state.names import law_for
from ledger.state.view import LedgerView

Model = TypeVar("Model", bound=BaseModel)

TIMES = ("issued_by", "position", "recorded_by")

_DECIMAL_MARKS: dict[Language, DecimalMark] = {"sk": ",", "en": "."}
_CHOOSING = ("tariff", "distribution", "also", "whole")
_YES_OR_NO = TypeAdapter(bool)
_PARAMETERS_NAMED = 10
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def language_of(request: Request) -> Language:
    """Return the language that the address names, or else the one that the browser prefers."""
    named = request.query_params.get("lang", "").strip()
    accepted = ",".join(request.headers.getlist("accept-language"))
    return next((each for each in LANGUAGES if each == named), None) or preferred(accepted)


class _WrongFields(Exception):
    """Fields of a form that cannot be read. Its arguments are their faults."""


class Page:
    """Reads the fields of one request, gathers what its template shows, and makes its links."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.path = own_path(request.scope)
        self.ledger: Ledger = request.app.state.ledger
        self.typed = {name: v.strip() for name, v in request.query_params.items() if v.strip()}
        """The filled fields of the address or the form, by name."""
        self.typed.pop("lang", None)
        self.language = language_of(request)
        self.key = self.typed.pop("key", "")
        """The key from the link that `serve` printed. All links but the pinned one keep it."""
        self._drawn_for = self.typed.pop("drawn_for", None)
        self.today = self.ledger.today()
        self.refusal: PageRefusal | None = None
        self._view: LedgerView | None = None
        self._shown: dict[str, object] = {}

    @property
    def attributes(self) -> dict[str, str]:
        return self.under(ATTRIBUTE_PREFIX)

    def under(self, prefix: str) -> dict[str, str]:
        """Return the fields whose names start with `prefix`, by the rest of their names."""
        return {n.removeprefix(prefix): v for n, v in self.typed.items() if n.startswith(prefix)}

    def numbers_under(self, prefix: str) -> dict[str, str]:
        read = self.numbers([prefix + name for name in self.under(prefix)])
        return {name.removeprefix(prefix): number for name, number in read.items()}

    @property
    def choice(self) -> str:
        """The chosen tariffs as one text, which a form sends back as `drawn_for`."""
        return " ".join(self.typed[name] for name in _CHOOSING if name in self.typed)

    def is_ticked(self, name: str) -> bool:
        """Read a tick box as a question will. What is neither yes nor no is refused there."""
        try:
            return _YES_OR_NO.validate_python(self.typed.get(name, False))
        except ValidationError:
            return False

    def require(self, names: Iterable[str]) -> None:
        """Refuse the form if any of these fields is empty."""
        if empty := [name for name in names if name not in self.typed]:
            raise _WrongFields(*(Fault("", 0, name, Message("field_empty")) for name in empty))

    def drop_stale_fields(self, names: Iterable[str]) -> None:
        """Forget these fields if the form that sent them was drawn for other tariffs.

        In any other case a field that does not fit is refused, never dropped.
        """
        if self._drawn_for not in (None, self.choice):
            for name in list(names):
                self.typed.pop(name, None)

    def numbers(self, names: Iterable[str]) -> dict[str, str]:
        """Read the filled fields among `names`, with the decimal mark of the page's language."""
        read, faults, mark = {}, [], _DECIMAL_MARKS[self.language]
        for name in (name for name in names if name in self.typed):
            try:
                read[name] = plain(parse_number(self.typed[name], mark))
            except DoubtfulNumber as doubt:
                cause = Message("doubtful_number_in_form", doubt=doubt.message, mark=mark)
                faults.append(Fault("", 0, name, cause))
            except ValueError as error:
                faults.append(Fault("", 0, name, message_of(error)))
        if faults:
            raise _WrongFields(*faults)
        return read

    def settings(self, view: LedgerView, tariffs: Iterable[str]) -> dict[str, str]:
        """Return the attributes, reading as numbers those that the tariffs' parties declare so."""
        domains = law_for(view, tariffs).vocabulary.domains
        numbers = self.numbers(
            f"{ATTRIBUTE_PREFIX}{name}" for name, domain in domains.items() if domain.ranges
        )
        return self.attributes | {
            name.removeprefix(ATTRIBUTE_PREFIX): v for name, v in numbers.items()
        }

    def show(self, **values: object) -> None:
        """Hand values to the template."""
        self._shown |= values

    def has(self, name: str) -> bool:
        return name in self._shown

    @contextmanager
    def catching_refusals(self, *fields: str) -> Iterator[None]:
        """Keep a refusal of the block, to be shown with all that was found before it.

        A parameter that is not among `fields`, the times or the attributes is refused too. A field
        that ends in `.` or `_` stands for all that start so.
        """
        try:
            yield
            known = {*fields, *TIMES}
            prefixes = (ATTRIBUTE_PREFIX, *(n for n in fields if n.endswith((".", "_"))))
            if unknown := [n for n in self.typed if n not in known and not n.startswith(prefixes)]:
                self._shown.pop("answer", None)
                raise BadInput(
                    "unknown_parameters", names=unknown[:_PARAMETERS_NAMED], count=len(unknown)
                )
        except Refusal as refusal:
            self.refusal = PageRefusal.of(refusal)
        except _WrongFields as wrong:
            self.refusal = PageRefusal.of_fields(wrong.args)
        except HTTPException as refused:
            self.refusal = PageRefusal.of_problem(problem_of_rejection(refused))
        except RequestStopped as stopped:
            self.refusal = PageRefusal.of_problem(stopped.problem)
        except ValidationError as invalid:
            self.refusal = PageRefusal.of_fields(faults_of("", invalid))

    def view(self) -> LedgerView:
        """Return the ledger at the page's times. All later questions use the same position."""
        if self._view is None:
            times = {name: self.typed[name] for name in TIMES if name in self.typed}
            self._view = self.ledger.view(AsOf.model_validate(times))
        return self._view

    @property
    def position(self) -> int | None:
        return self._view.position if self._view else None

    @property
    def issued_by(self) -> date | None:
        return self._view.issued_by if self._view else None

    @property
    def has_times(self) -> bool:
        return any(name in self.typed for name in TIMES)

    def question(self, model: type[Model], *names: str, **fields: object) -> Model:
        """Build a question from the typed fields in `names`, the page's times and `fields`."""
        given = {name: self.typed[name] for name in (*names, "issued_by") if name in self.typed}
        return model.model_validate({**given, "position": self.position, **fields})

    def link(self, path: str, **query: object) -> str:
        """Link to another page, in the same language and at the same times."""
        return self.address(path, {n: self.typed.get(n) for n in TIMES} | query)

    def link_here(self, **changes: object) -> str:
        """Link to this page with some fields changed. None removes a field."""
        return self.link_with_fields(self.path, **changes)

    def link_with_fields(self, path: str, **changes: object) -> str:
        """Link to another page with all of this one's fields, some of them changed."""
        return self.address(path, self.typed | changes)

    @property
    def pinned_link(self) -> str:
        """The whole address of this page at its position."""
        path = self.link_here(position=self.position, recorded_by=None, key=None)
        return f"{self.request.url.scheme}://{self.request.url.netloc}{path}"

    def address(self, path: str, query: Mapping[str, object] | None = None) -> str:
        """Make an address that keeps only the language and the key."""
        kept = {"lang": self.language, "key": self.key or None}
        given = {name: v for name, v in {**kept, **(query or {})}.items() if v is not None}
        return f"{self.url(path)}?{urlencode(given, safe='/')}"

    def redirect(self, path: str, **query: object) -> Response:
        """Send the browser on after a form, so that reloading does not send the form again."""
        return RedirectResponse(self.link(path, **query), 303)

    def url(self, path: str) -> str:
        """Return one of our paths as a browser reaches it. Every address is made through this."""
        return public_path(self.request.scope, path)

    def render(self, name: str) -> HTMLResponse:
        template = environment(self.language).get_template(f"{name}.html")
        html = template.render(page=self, view=name, **self._shown)
        return HTMLResponse(html, self.refusal.status if self.refusal else 200, _HEADERS)


RequestedPage = Annotated[Page, Depends()]
