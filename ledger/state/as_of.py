"""Which state of the ledger a question is about."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from events.fields import Day, Frozen, Moment
from events.messages import InvalidValue
from events.numbers import looks_numeric, parse_number


def _position(value: object) -> object:
    if isinstance(value, bool):
        raise InvalidValue("not_a_whole_number")
    if isinstance(value, str) and looks_numeric(value):
        return parse_number(value, None)  # Else pydantic would take 1.000 for 1.
    return value


Position = Annotated[int, Field(ge=0), BeforeValidator(_position)]


class AsRecorded(Frozen):
    position: Position | None = None
    """Answer as the ledger stood at this position."""
    recorded_by: Moment | None = None
    """Answer as the ledger stood at this time. A bare date means the end of that day."""

    @model_validator(mode="after")
    def _names_one_state(self) -> Self:
        if self.position is not None and self.recorded_by is not None:
            raise InvalidValue("position_and_time")
        return self


class AsOf(AsRecorded):
    """Two of the three times. The third, the day of supply, belongs to the question."""

    issued_by: Day | None = None
    """Count only the acts issued by this day."""
