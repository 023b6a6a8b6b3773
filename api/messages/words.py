"""Putting messages and labels into words, in one language and for one way in.

A template names a parameter as `{name}`, and may give it styles, as in `{names:quoted|or}`. It
names an input as `{option.strict}` and a command as `{command.settle}`, which each channel calls by
its own name. Where a whole sentence differs, the catalog has a further entry, such as `code@page`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from string import Formatter
from typing import Any

from api.messages import catalogs, figures
from api.messages.languages import Language
from api.messages.records import IN_ENGLISH
from api.messages.remedies import CONTROLS, Channel, command_on, flag_for
from events.messages import Message, Param, frozen, translating
from events.periods import Period
from events.quoting import quoted

SEPARATORS = {
    "commas": ", ",
    "semicolons": "; ",
    "colons": ": ",
    "sentences": " ",
    "lines": "\n",
    "times": " × ",
    "bars": "|",
}
"""The styles that join a list. Without one it reads `a, b and c`, and with `or`, `a, b or c`."""

FINISHES: dict[str, Callable[[str], str]] = {
    "capital": lambda text: text[:1].upper() + text[1:],
    "spaced": lambda text: text and f" {text}",
    "below": lambda text: text and f"\n{text}",
    "inline": lambda text: " ".join(text.splitlines()),
}
"""The styles that apply to a whole parameter. An absent one stays empty."""

ITEM_STYLES = ("quoted", "signed", "term", "words", "prose", "option")
"""The styles that apply to a value, or to each item of a list."""


@dataclass(frozen=True)
class Words:
    language: Language = "en"
    channel: Channel = "cli"

    def say(self, message: Message) -> str:
        """Word a message. Its `count` picks the plural form, and its `repeats` follows it."""
        params, code = message.params, message.code
        count = count if isinstance(count := params.get("count"), int) else 1
        found = (
            catalogs.template(c, self.language, count) for c in (f"{code}@{self.channel}", code)
        )
        if (template := next((each for each in found if each is not None), None)) is None:
            return repr(message)  # A newer release has stored it.
        text = self.fill(template, params)
        return f"{text} ({self.value(params['repeats'])})" if params.get("repeats") else text

    def label(self, catalog: str, english: str, /, **params: Param) -> str:
        """Translate a label that is written in English in the code, and fill it in."""
        return self.fill(self.translated(catalog, english), frozen(params))

    def counted(self, catalog: str, one: str, many: str, count: int, /, **params: Param) -> str:
        """Do the same for a label that has plural forms."""
        if self.language == "en":
            template = one if count == 1 else many
        else:
            template = catalogs.labels(catalog).ngettext(one, many, count)
        return self.fill(template, frozen({"count": count, **params}))

    def translated(self, catalog: str, english: str) -> str:
        is_wanted = english and self.language != "en"
        return catalogs.labels(catalog).gettext(english) if is_wanted else english

    def term(self, name: str) -> str:
        """Word a name such as `monthly_fee` or a unit such as `A × month`, if we have the words."""
        if SEPARATORS["times"] in name:
            return SEPARATORS["times"].join(map(self.term, name.split(SEPARATORS["times"])))
        if (found := self.translated("terms", name)) != name:
            return found
        return name.replace("_", " ") if self.channel == "page" else name

    def prose(self, text: str) -> str:
        """Translate a text of the bundled records. A user's own text stays as it is."""
        return self.translated("records", IN_ENGLISH.get(text, text))

    def quoted(self, text: str) -> str:
        return quoted(text, "„“" if self.language == "sk" else "")

    def option(self, field: str) -> str:
        """Name an input: its flag, its field or its control."""
        if self.channel == "cli":
            return flag_for(field)
        if self.channel == "page" and field in CONTROLS:
            return self.say(Message("control", label=self.translated("pages", CONTROLS[field])))
        return f"`{field}`"

    def number(self, value: Decimal | int, *, signed: bool = False) -> str:
        return figures.number(value, self._locale, signed=signed)

    def day(self, value: date) -> str:
        return figures.day(value, self._locale)

    def moment(self, value: datetime) -> str:
        return figures.moment(value, self._locale)

    def fill(self, template: str, params: Mapping[str, Param]) -> str:
        return _Filler(self).vformat(template, (), params)

    def value(self, value: Param, styles: Sequence[str] = ()) -> str:
        """Word one parameter."""
        if isinstance(value, tuple):
            text = self._joined([self._item(item, styles) for item in value], styles)
        else:
            text = self._item(value, styles)
        for style in styles:
            text = FINISHES[style](text) if style in FINISHES else text
        return text

    @property
    def _locale(self) -> str | None:
        """None where figures keep the form that they are typed in: English outside the pages."""
        if self.language == "en":
            return "en_GB" if self.channel == "page" else None
        return self.language

    def _item(self, value: Param, styles: Sequence[str]) -> str:
        match value:
            case None:
                return ""
            case Message():
                return self.say(value)
            case Period():
                return self.say(value.message)
            case datetime():
                return self.moment(value)
            case date():
                return self.day(value)
            case Decimal():
                return self.number(value, signed="signed" in styles)
            case str():
                return self._text(value, styles)
        return str(value)

    def _text(self, text: str, styles: Sequence[str]) -> str:
        named: dict[str, Callable[[str], str]] = {
            "term": self.term,
            "words": lambda name: self.term(name).replace("_", " "),
            "prose": self.prose,
            "option": self.option,
            "quoted": self.quoted,
        }
        for style in styles:
            text = named[style](text) if style in named else text
        return text

    def _joined(self, items: list[str], styles: Sequence[str]) -> str:
        items = list(filter(None, items))
        for style in (style for style in styles if style in SEPARATORS):
            return SEPARATORS[style].join(items)
        if len(items) < 2:
            return items[0] if items else self.say(Message("none"))
        parts = {"others": ", ".join(items[:-1]), "last": items[-1]}
        return self.say(Message("list_or" if "or" in styles else "list_and", **parts))


class _Filler(Formatter):
    def __init__(self, words: Words) -> None:
        self._words = words

    def get_field(self, field_name: str, args: Any, kwargs: Mapping[str, Any]) -> tuple[Any, str]:
        match field_name.split("."):
            case ["option", field]:
                return self._words.option(field), field_name
            case ["command", command]:
                return command_on(self._words.channel, command), field_name
        return kwargs[field_name], field_name

    def format_field(self, value: Any, format_spec: str) -> str:
        return self._words.value(value, format_spec.split("|"))


_CURRENT: ContextVar[Words] = ContextVar("words", default=Words())  # noqa: B039 (it is frozen)


@contextmanager
def speaking(words: Words) -> Iterator[None]:
    """Word all messages and labels inside the block with `words`."""
    token = _CURRENT.set(words)
    try:
        with translating(words.say):
            yield
    finally:
        _CURRENT.reset(token)


def current() -> Words:
    return _CURRENT.get()
