"""Every failure as an RFC 9457 problem."""

from collections.abc import Iterable, Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from events.fields import Frozen
from ledger.intake.faults import SHOWN, cause_of, field_name
from projections.refusals import BadInput, Conflict, NoAnswer, Refusal, Unavailable

MEDIA_TYPE = "application/problem+json"

_STATUSES: dict[type[Refusal], tuple[int, str]] = {
    NoAnswer: (404, "What was asked for is not on record."),
    Conflict: (409, "The acts on record contradict each other."),
    BadInput: (422, "The question is wrong or incomplete."),
    Unavailable: (503, "The store cannot be used."),
}


class FieldError(Frozen):
    field: str
    cause: str


class Problem(Frozen):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: tuple[FieldError, ...] = ()
    """Each parameter or field that is wrong."""


def _described(meanings: Iterable[tuple[int, str]]) -> dict[int | str, dict[str, Any]]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": meaning, "content": content} for status, meaning in meanings}


RESPONSES = _described(_STATUSES.values())
GUARDED_RESPONSES = RESPONSES | _described(
    [(401, "No valid token was given."), (403, "The token lacks the scope.")]
)


def answer_with_problems(app: FastAPI) -> None:
    @app.exception_handler(Refusal)
    def refused(_: Request, refusal: Refusal) -> Response:
        return _problem(_STATUSES[type(refusal)][0], str(refusal))

    @app.exception_handler(RequestValidationError)
    def invalid(_: Request, invalid: RequestValidationError) -> Response:
        errors = tuple(
            FieldError(field=field_name(error["loc"][1:]), cause=_printable(cause_of(error)))
            for error in invalid.errors()[:SHOWN]
        )
        detail = "\n".join(f"{e.field}: {e.cause}" if e.field else e.cause for e in errors)
        return _problem(422, detail, errors)

    @app.exception_handler(HTTPException)
    def failed(_: Request, error: HTTPException) -> Response:
        return _problem(error.status_code, error.detail, headers=error.headers)

    @app.exception_handler(Exception)
    def crashed(_: Request, __: Exception) -> Response:
        return _problem(500, "The server failed. Its log has the cause.")


def _problem(
    status: int,
    detail: str,
    errors: tuple[FieldError, ...] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    title = HTTPStatus(status).phrase
    problem = Problem(title=title, status=status, detail=_printable(detail), errors=errors)
    return Response(problem.model_dump_json(), status, headers, MEDIA_TYPE)


def _printable(text: str) -> str:
    """JSON can carry half of a surrogate pair to us, and UTF-8 cannot carry it back."""
    return text.encode(errors="backslashreplace").decode()
