"""Answering every failure with a problem."""

from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from api.messages.problems import Problem, problem, problem_of_invalid, problem_of_refusal
from events.messages import Message, verbatim
from events.refusals import Refusal

MEDIA_TYPE = "application/problem+json"

CLIENT_LEFT = problem(400, Message("client_left")).model_copy(
    update={"title": "Client Closed Request", "status": 499}
)
"""Only the log sees it. The status is the one that nginx logs."""

_OF_THE_FRAMEWORK = {
    400: Message("unreadable_body"),
    404: Message("no_such_route"),
    405: Message("method_not_allowed"),
}


class Rejection(HTTPException):
    """A request that is turned down before the ledger is asked."""

    def __init__(
        self, status: int, message: Message, headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(status, message.code, headers)
        self.message = message


def _described(meanings: Mapping[int, str]) -> dict[int | str, dict[str, Any]]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": text, "content": content} for status, text in meanings.items()}


RESPONSES = _described(
    {
        404: "What was asked for is not on record.",
        409: "The acts on record contradict each other.",
        413: "The body is too large.",
        415: "The body is not JSON.",
        422: "The question is wrong, incomplete, or too much work.",
        503: "The store cannot be used.",
    }
)
GUARDED_RESPONSES = RESPONSES | _described(
    {401: "No valid token was given.", 403: "The token lacks the scope."}
)


def problem_of_rejection(error: HTTPException) -> Problem:
    if isinstance(error, Rejection):
        return problem(error.status_code, error.message)
    known = _OF_THE_FRAMEWORK.get(error.status_code)
    return problem(error.status_code, known or verbatim(error.detail))


def answer_with_problems(app: FastAPI) -> None:
    @app.exception_handler(Refusal)
    async def refused(_: Request, refusal: Refusal) -> Response:
        return response_of(problem_of_refusal(refusal))

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, invalid: RequestValidationError) -> Response:
        return response_of(problem_of_invalid(invalid.errors(), skipped=1))

    @app.exception_handler(HTTPException)
    async def rejected(_: Request, error: HTTPException) -> Response:
        return response_of(problem_of_rejection(error), error.headers)

    @app.exception_handler(ClientDisconnect)
    async def left(_: Request, __: ClientDisconnect) -> Response:
        return response_of(CLIENT_LEFT)

    @app.exception_handler(Exception)
    async def crashed(_: Request, __: Exception) -> Response:
        return response_of(problem(500, Message("server_failed")))


def response_of(found: Problem, headers: Mapping[str, str] | None = None) -> Response:
    return Response(found.model_dump_json(), found.status, headers, MEDIA_TYPE)
