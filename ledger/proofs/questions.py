"""What a proof can be asked for."""

from typing import Annotated

from pydantic import Field

from events.fields import Frozen
from ledger.state.as_of import Position


class InclusionQuestion(Frozen):
    event: Annotated[Position, Field(ge=1)]
    """The event's position."""
    size: Position | None = None
    """The tree's size. Default: the head."""


class ConsistencyQuestion(Frozen):
    since: Annotated[Position, Field(ge=1)]
    """The older tree's size."""
    size: Position | None = None
