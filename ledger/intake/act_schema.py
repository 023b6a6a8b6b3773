"""The JSON Schema of act files, for an editor.

We read every scalar as text, but an editor's parser types it: to that, `number: 361` is a number.
So the models' own schema is widened to all that a person may type. It checks shape only.
"""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from events.fields import NUMBER_PATTERN
from events.units import OTHER_SPELLINGS, Unit
from ledger.intake.act_files import ActFile
from ledger.intake.price_tables import PriceTable

_TEXT = {"type": ["string", "number", "boolean"]}
_NUMBER = {
    "type": ["number", "string"],
    "pattern": r"^[^A-Za-z]*\d[^A-Za-z]*$",
    "patternErrorMessage": "Write a number, such as 0.0452.",
}
_DAY = {
    "type": "string",
    "pattern": r"^\s*(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?\.\s?\d\d?\.\s?\d{4})([ T][0:.]*)?\s*$",
    "patternErrorMessage": "Write a day, such as 2024-01-31.",
}
_YES_OR_NO = ("true", "false", "yes", "no", "on", "off", "t", "f", "y", "n", "1", "0")


def act_file_schema() -> dict[str, Any]:
    """Return a schema that accepts every act file that `record` can read."""
    schema = ActFile.model_json_schema(schema_generator=_Shorthands)
    table = PriceTable.model_json_schema(schema_generator=_Shorthands)
    table["properties"]["decimal"] = {"enum": ["point", "comma", ".", ",", None]}
    models = schema["$defs"]
    for fields in (model.get("properties", {}) for model in models.values()):
        if prices := fields.get("prices"):
            file = {"type": "string", "description": "The name of a table of prices."}
            fields["prices"] = {"anyOf": [prices, file, {"$ref": "#/$defs/PriceTable"}]}
    models["PriceTable"] = table
    schema = _widened(schema)
    schema["$defs"]["Unit"] = {"anyOf": [models["Unit"], _spelt_unit()]}
    for section in schema["properties"].values():
        section["type"] = ["array", "null"]
    return {
        "$schema": GenerateJsonSchema.schema_dialect,
        **schema,
        "title": "Act file",
        "description": "Parties and acts for `tariff-ledger record`.",
    }


def _spelt_unit() -> dict[str, str]:
    """Match a unit in any letter case, with spaces, and in its other spellings."""
    names = {*(unit.partition("/")[2] for unit in Unit), *OTHER_SPELLINGS} - {""}
    per = "|".join(map(_in_any_case, sorted(names)))
    return {"type": "string", "pattern": rf"^(€|{_in_any_case('EUR')})\s*(/\s*({per}))?$"}


def _in_any_case(word: str) -> str:
    return "".join(f"[{letter.lower()}{letter.upper()}]" for letter in word)


class _Shorthands(GenerateJsonSchema):
    """Allows the short forms that a model's validator spells out before it reads a field."""

    def function_before_schema(
        self, schema: core_schema.BeforeValidatorFunctionSchema
    ) -> JsonSchemaValue:
        full = super().function_before_schema(schema)
        if "items" in full:  # One item needs no brackets.
            return {"anyOf": [full, full["items"]]}
        if "$ref" in full:  # A code stands for the mapping that has only that code.
            return {"anyOf": [full, {"type": "string"}]}
        return full

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def _widened(schema: dict[str, Any]) -> dict[str, Any]:
    """Widen the scalars of a schema and of all the schemas inside it."""
    wide = {k: v for k, v in schema.items() if k not in ("discriminator", "propertyNames")}
    for key, inner in wide.items():
        if key in ("properties", "$defs"):
            wide[key] = {name: _widened(each) for name, each in inner.items()}
        elif key in ("anyOf", "oneOf", "prefixItems"):
            wide[key] = list(map(_widened, inner))
        elif key in ("items", "additionalProperties") and isinstance(inner, dict):
            wide[key] = _widened(inner)
    return _widened_scalar(wide)


def _widened_scalar(schema: dict[str, Any]) -> dict[str, Any]:
    rest = {key: value for key, value in schema.items() if key not in ("type", "format")}
    match schema:
        case {"enum": _} | {"const": _}:
            return schema
        case {"format": "date"}:
            return rest | _DAY
        case {"type": "integer"}:
            return rest | _NUMBER | {"type": ["integer", "string"]}
        case {"pattern": pattern} if pattern == NUMBER_PATTERN:
            return rest | _NUMBER
        case {"type": "string"}:
            return rest | _TEXT
        case {"type": "boolean"}:
            words = "|".join(map(_in_any_case, _YES_OR_NO))
            return rest | {"type": ["boolean", "string"], "pattern": f"^({words})$"}
    return schema
