"""Every failure as an RFC 9457 problem."""

from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from events.fields import Frozen
from events.refusals import BadInput, Conflict, NoAnswer, Refusal, Unavailable
from ledger.intake.faults import SHOWN, cause_of, field_name

MEDIA_TYPE = "application/problem+json"

_STATUSES: dict[type[Refusal], tuple[int, str]] = {
    NoAnswer: (404, "What was asked for is not on record."),
    Conflict: (409, "The acts on record contradict each other."),
    BadInput: (422, "The question is wrong, incomplete, or too much work."),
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


CLIENT_LEFT = Problem(title="Client Closed Request", status=499, detail="The client has left.")
"""Only the log sees it. The status is the one that nginx logs."""


def _described(meanings: Iterable[tuple[int, str]]) -> dict[int | str, dict[str, Any]]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": meaning, "content": content} for status, meaning in meanings}


RESPONSES = _described(
    [*_STATUSES.values(), (413, "The body is too large."), (415, "The body is not JSON.")]
)
GUARDED_RESPONSES = RESPONSES | _described(
    [(401, "No valid token was given."), (403, "The token lacks the scope.")]
)


def problem(status: int, detail: str, errors: tuple[FieldError, ...] = ()) -> Problem:
    title = HTTPStatus(status).phrase
    return Problem(title=title, status=status, detail=_printable(detail), errors=errors)


def problem_of_refusal(refusal: Refusal) -> Problem:
    return problem(_STATUSES[type(refusal)][0], str(refusal))


def problem_of_invalid(found: Sequence[Mapping[str, Any]], skipped: int = 0) -> Problem:
    """`skipped` steps are left out of each error's place, such as "query" or "body"."""
    errors = tuple(
        FieldError(field=field_name(error["loc"][skipped:]), cause=_printable(cause_of(error)))
        for error in found[:SHOWN]
    )
    return problem_of_fields(errors)


def problem_of_fields(errors: tuple[FieldError, ...]) -> Problem:
    detail = "\n".join(f"{e.field}: {e.cause}" if e.field else e.cause for e in errors)
    return problem(422, detail, errors)


def answer_with_problems(app: FastAPI) -> None:
    @app.exception_handler(Refusal)
    async def refused(_: Request, refusal: Refusal) -> Response:
        return response_of(problem_of_refusal(refusal))

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, invalid: RequestValidationError) -> Response:
        return response_of(problem_of_invalid(invalid.errors(), skipped=1))

    @app.exception_handler(HTTPException)
    async def failed(_: Request, error: HTTPException) -> Response:
        return response_of(problem(error.status_code, error.detail), error.headers)

    @app.exception_handler(ClientDisconnect)
    async def left(_: Request, __: ClientDisconnect) -> Response:
        return response_of(CLIENT_LEFT)

    @app.exception_handler(Exception)
    async def crashed(_: Request, __: Exception) -> Response:
        return response_of(problem(500, "The server failed. Its log has the cause."))


def response_of(found: Problem, headers: Mapping[str, str] | None = None) -> Response:
    return Response(found.model_dump_json(), found.status, headers, MEDIA_TYPE)


def _printable(text: str) -> str:
    """JSON can carry half of a surrogate pair to us, and UTF-8 cannot carry it back."""
    return text.encode(errors="backslashreplace").decode()
