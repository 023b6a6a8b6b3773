"""The Jinja environment of the pages, which words labels, messages and figures in one language."""

import re
from datetime import date
from decimal import Decimal
from functools import cache, partial
from operator import attrgetter
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from api.messages.languages import LANGUAGES, Language
from api.messages.words import FINISHES, Words
from api.web.controls import ATTRIBUTE_PREFIX, READING_ENDS, column_label, label_of
from api.web.rounding import MARK, RoundingWords
from events.conditions import describe
from events.messages import Message
from events.quoting import printable
from projections.answers.nearest_days import closest_day
from projections.prices.explanations import explain

TEMPLATES = Path(__file__).with_name("templates")


@cache
def environment(language: Language) -> Environment:
    """Make the environment. A template writes a label as `_("From {day}", day=...)`."""
    words, rounding = Words(language, "page"), RoundingWords(language, "page")

    def number(value: Decimal | int | None, signed: bool = False) -> str:
        return "—" if value is None else words.number(value, signed=signed)

    def derived(value: Decimal | None) -> str:
        return number(value) if value is None else rounding.number(value)

    def typed_day(text: str) -> str:
        """Write a day from an address as this language types it."""
        if language == "sk" and (iso := re.fullmatch(r"(\d{4})-0?(\d\d?)-0?(\d\d?)", text)):
            return f"{iso[3]}. {iso[2]}. {iso[1]}"
        return text

    def day(value: date | None) -> str:
        return words.label("pages", "unknown") if value is None else words.day(value)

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
        "control": partial(label_of, words),
        "column_label": partial(column_label, words),
        "languages": LANGUAGES,
        "rounding_mark": MARK,
        "closest_day": closest_day,
        "zip": zip,
    }
    made.filters |= {
        "number": number,
        "derived": derived,
        "working": lambda message: printable(rounding.say(message)),
        "capital": FINISHES["capital"],
        "typed_day": typed_day,
        "attribute_field": lambda name: ATTRIBUTE_PREFIX + name,
        "charge_key": attrgetter("component", "band"),
        "day": day,
        "moment": words.moment,
        "term": words.term,
        "translated_term": partial(words.translated, "terms"),
        "prose": words.prose,
        "describe": describe,
        "explain": explain,
    }
    made.tests["reading"] = lambda field: field.startswith((*READING_ENDS, "multiplier"))
    return made
