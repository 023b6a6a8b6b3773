"""The Jinja environment of the pages, which words labels, messages and figures in one language."""

from datetime import date
from decimal import Decimal
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from api.messages.languages import LANGUAGES, Language
from api.messages.remedies import CONTROLS
from api.messages.words import Words
from events.conditions import describe
from events.messages import Message
from events.quoting import printable
from projections.prices.explanations import explain

TEMPLATES = Path(__file__).with_name("templates")
ATTRIBUTE_PREFIX = "set."
"""It starts the name of each field that sets an attribute of the customer."""


@cache
def environment(language: Language) -> Environment:
    """Make the environment. A template writes a label as `_("From {day}", day=...)`."""
    words = Words(language, "page")

    def number(value: Decimal | int | None, signed: bool = False) -> str:
        return "—" if value is None else words.number(value, signed=signed)

    def day(value: date | None) -> str:
        return words.label("pages", "unknown") if value is None else words.day(value)

    def control(field: str) -> str:
        """Return the label of a form's field."""
        if field.startswith(ATTRIBUTE_PREFIX):
            return words.term(field.removeprefix(ATTRIBUTE_PREFIX))
        return words.translated("pages", CONTROLS[field]) if field in CONTROLS else field

    def worded(value: object) -> object:
        return printable(words.say(value)) if isinstance(value, Message) else value

    made = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=worded,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.globals |= {
        "_": partial(words.label, "pages"),
        "ngettext": partial(words.counted, "pages"),
        "control": control,
        "languages": LANGUAGES,
    }
    made.filters |= {
        "number": number,
        "day": day,
        "moment": words.moment,
        "term": words.term,
        "translated_term": partial(words.translated, "terms"),
        "prose": words.prose,
        "describe": describe,
        "explain": explain,
    }
    return made
