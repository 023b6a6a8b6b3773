"""A refusal as an RFC 9457 problem. A route answers with it, and `--json` prints it."""

from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import Any, ClassVar

from events.faults import SHOWN, Fault, cause_of, field_name
from events.fields import Frozen
from events.messages import Message
from events.notices import Coded, Params, Sentence, shown_params
from events.quoting import printable
from events.refusals import BadInput, Conflict, NoAnswer, Refusal, Unavailable

STATUSES: dict[type[Refusal], int] = {NoAnswer: 404, Conflict: 409, BadInput: 422, Unavailable: 503}


class FieldError(Coded):
    sentence_field: ClassVar[str] = "cause"

    field: str
    cause: Sentence
    file: str | None = None
    line: int | None = None
    count: int = 1
    """How many lines of the file have this fault."""
    lines: tuple[int, ...] = ()
    """The first few of them."""

    @classmethod
    def of(cls, fault: Fault) -> "FieldError":
        return cls(
            field=printable(fault.field),
            cause=fault.cause,
            file=printable(fault.file) or None,
            line=fault.line or None,
            count=fault.count,
            lines=(fault.line, *fault.other_lines) if fault.line else (),
        )


class Problem(Frozen):
    type: str = "about:blank"
    title: str
    status: int
    detail: Sentence
    """For people. Its words may change."""
    code: str
    """For programs. It never changes."""
    params: Params
    errors: tuple[FieldError, ...] = ()
    """Each parameter, field or line that is wrong."""


def problem(
    status: int, message: Message, detail: Message | None = None, faults: Iterable[Fault] = ()
) -> Problem:
    """Make a problem of a message. Its `detail` is that message, unless another is given."""
    return Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=detail or message,
        code=message.code,
        params=shown_params(message),
        errors=tuple(map(FieldError.of, faults)),
    )


def problem_of_refusal(refusal: Refusal) -> Problem:
    return problem(STATUSES[type(refusal)], refusal.message, refusal.explanation, refusal.faults)


def problem_of_invalid(errors: Sequence[Mapping[str, Any]], skipped: int = 0) -> Problem:
    """Make a problem of pydantic's errors, leaving `skipped` steps out of each one's place."""
    return problem_of_fields(
        [Fault("", 0, field_name(e["loc"][skipped:]), cause_of(e)) for e in errors[:SHOWN]]
    )


def problem_of_fields(faults: Sequence[Fault]) -> Problem:
    detail = Message("paragraph", lines=(fault.message for fault in faults))
    return problem(422, Message("invalid_input", count=len(faults)), detail, faults)
