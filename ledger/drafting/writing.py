"""Writing a draft as YAML, one price to a line. This is where its messages are worded."""

import json
import re
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from enum import Enum

from events.messages import Message
from events.numbers import plain
from ledger.drafting.reading.lines import tidy

_BARE = re.compile(r"(?!(?:no|yes|null|true|false)$)\w[\w/.+-]*", re.IGNORECASE)
_ALWAYS_SHOWN = ("vat_included",)


def entries(section: str, listed: list[dict[str, object]]) -> Iterator[str]:
    """Yield the lines of one section of an act file, such as `acts`."""
    yield f"{section}:"
    for entry in listed:
        for number, (key, value) in enumerate(_given(entry)):
            opening = f"  {' ' if number else '-'} {key}:"
            if isinstance(value, list) and key != "replaces":
                yield opening
                yield from (f"      - {_flow(item)}" for item in value)
            else:
                yield f"{opening} {_flow(value)}"
        yield ""


def comment(message: Message) -> str:
    """Return a comment on one line, whatever text of the document it quotes."""
    return f"# {tidy(str(message))}"


def _given(entry: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    """Yield the fields that have a value."""
    for key, value in entry.items():
        if value or isinstance(value, str | Decimal) or key in _ALWAYS_SHOWN:
            yield key, value


def _flow(value: object) -> str:
    """Spell a value on one line, quoting any text that YAML could read as something else."""
    match value:
        case dict():
            return "{" + ", ".join(f"{key}: {_flow(item)}" for key, item in _given(value)) + "}"
        case list():
            return "[" + ", ".join(map(_flow, value)) + "]"
        case Message():
            return _flow(str(value))
        case Decimal():
            return plain(value)
        case date():
            return value.isoformat()
        case Enum():
            return _flow(value.value)
        case str() if _BARE.fullmatch(value) and not value.isdigit():
            return value
    return json.dumps(tidy(value) if isinstance(value, str) else value, ensure_ascii=False)
