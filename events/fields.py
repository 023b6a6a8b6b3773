"""The frozen base model, and the field types that acts, questions and answers share."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainSerializer,
    PlainValidator,
    SkipValidation,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WithJsonSchema,
    WrapSerializer,
    WrapValidator,
)

from events import limits
from events.days import parse_day, parse_moment
from events.messages import InvalidValue
from events.numbers import cents, parse_number, plain
from events.quoting import CONTROL
from events.stopping import stop_if_asked

_Item = TypeVar("_Item")

NUMBER_PATTERN = r"^-?\d+(\.\d+)?$"
"""How JSON spells a number, for schemas."""

_PORTION = 200
_CODE = r"\w[\w.-]*"
_NAME = re.compile(r"[a-z][a-z0-9_-]*")
_CONTROL = re.compile(rf"{CONTROL}|[\ud800-\udfff]")


class Frozen(BaseModel):
    """An immutable value that accepts only the keys it declares."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        serialize_by_alias=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
        defer_build=True,
    )


def clean_text(text: str) -> str:
    """Normalise text to one line in one Unicode form, so that what looks equal is equal."""
    if len(text) > limits.TEXT_CHARACTERS:
        raise InvalidValue("text_too_long", most=limits.TEXT_CHARACTERS)
    if found := _CONTROL.search(text):
        raise InvalidValue("control_character", character=f"U+{ord(found[0]):04X}")
    cleaned = " ".join(unicodedata.normalize("NFC", text).split())
    if not cleaned:
        raise InvalidValue("empty")
    return cleaned


def _short(text: str) -> str:
    if len(text) > limits.LABEL_CHARACTERS:
        raise InvalidValue("text_too_long", most=limits.LABEL_CHARACTERS)
    return text


def as_list(value: object) -> object:
    """Wrap a lone text in a list, so that one item may be written without brackets."""
    return [value] if isinstance(value, str) else value


def at_most(entries: int, at_least: int | None = None) -> GetPydanticSchema:
    """Bound a list or a mapping. Its length is checked first, and then a portion at a time.

    So the check ends with the first portion that has errors, and can be stopped in between.
    """

    def check(value: object, validate: ValidatorFunctionWrapHandler) -> object:
        if isinstance(value, list | tuple | dict) and len(value) > entries:
            raise InvalidValue("too_many_entries", count=entries)
        if not isinstance(value, list | tuple) or len(value) <= _PORTION:
            return validate(value)
        valid: list[object] = []
        for start in range(0, len(value), _PORTION):
            stop_if_asked()
            portion = value[start : start + _PORTION]
            try:
                valid += validate(portion)
            except ValidationError:
                return validate([*valid, *portion])  # The same errors, at their true places.
        return tuple(valid)

    length = Field(min_length=at_least, max_length=entries)
    return GetPydanticSchema(lambda of, build: build(Annotated[of, length, WrapValidator(check)]))


def _matching(pattern: str, code: str) -> AfterValidator:
    """Make a validator that refuses, with the message `code`, any text not of this pattern."""
    compiled = re.compile(pattern)

    def check(text: str) -> str:
        if not compiled.fullmatch(text):
            raise InvalidValue(code, text=text)
        return text

    return AfterValidator(check)


def checked_name(text: str) -> str:
    """Clean the name of a component or an attribute, or refuse it."""
    if not _NAME.fullmatch(name := _short(clean_text(text))):
        raise InvalidValue("not_a_name", text=name)
    return name


def _number(value: object) -> Decimal:
    if isinstance(value, Decimal) and value.is_finite():
        return value
    if isinstance(value, str | int) and not isinstance(value, bool):
        return parse_number(str(value))
    raise InvalidValue("number_expected")


def _not_negative(value: Decimal) -> Decimal:
    if value < 0:
        raise InvalidValue("negative_number", number=value)
    return value


def _whole_cents(value: Decimal) -> Decimal:
    if (rounded := cents(Fraction(value))) != value:
        raise InvalidValue("amount_not_in_cents", text=plain(value))
    return rounded


def _day(value: object) -> date:
    return value if type(value) is date else parse_day(str(value))


def _moment(value: object) -> datetime:
    return value if isinstance(value, datetime) and value.tzinfo else parse_moment(str(value))


Text = Annotated[str, AfterValidator(clean_text)]
Label = Annotated[Text, AfterValidator(_short)]
Sha256 = Annotated[str, AfterValidator(str.lower), _matching("[0-9a-f]{64}", "not_a_sha256")]
Code = Annotated[Label, _matching(_CODE, "not_a_code")]
Qualified = Annotated[Label, _matching(f"{_CODE}/{_CODE}", "not_party_and_name")]
TariffName = Annotated[Label, _matching(rf"(({_CODE}|\*)/)?{_CODE}", "not_a_code")]
"""A tariff's code; or in a cap, `party/code` or a market such as `*/gas-supply`."""
Url = Annotated[Text, _matching(r"https?://[^\s/]+(/\S*)?", "not_a_url")]
Name = Annotated[str, AfterValidator(checked_name)]
Attributes = Mapping[Name, Text]

Listed = Annotated[
    Sequence[_Item], SkipValidation(), WrapSerializer(lambda items, write: write(list(items)))
]
"""A list in an answer that may be too long to hold in memory."""

Number = Annotated[
    Decimal,
    PlainValidator(_number),
    PlainSerializer(plain, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": NUMBER_PATTERN, "examples": ["0.0452"]}),
]
Quantity = Annotated[Number, AfterValidator(_not_negative)]
Money = Annotated[Quantity, AfterValidator(_whole_cents)]

Day = Annotated[
    date,
    PlainValidator(_day),
    PlainSerializer(date.isoformat, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "format": "date"}),
]
Moment = Annotated[
    datetime,
    PlainValidator(_moment),
    PlainSerializer(
        lambda moment: moment.isoformat(timespec="microseconds").replace("+00:00", "Z"),
        return_type=str,
        when_used="json",
    ),
    WithJsonSchema({"type": "string", "examples": ["2026-03-01T13:30:00Z"]}),
]
