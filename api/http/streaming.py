"""Sending an answer whose lists are too long to hold."""

from typing import TypeVar

from fastapi.responses import StreamingResponse
from pydantic import BaseModel

from ledger.output.listing import is_long, json_chunks

Answer = TypeVar("Answer", bound=BaseModel)


def streamed_if_long(answer: Answer) -> Answer | StreamingResponse:
    if is_long(answer):
        return StreamingResponse(json_chunks(answer), media_type="application/json")
    return answer
