"""Messages as data: a stable code with typed parameters. Only `api` has the words for them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from events.periods import Period

Param: TypeAlias = "str | int | Decimal | date | Period | Message | Iterable[Param] | None"
Translator = Callable[["Message"], str]


class Message:
    """A refusal, a warning or a finding, or a part of one. It is immutable.

    `str()` puts it into words, in the language that `api` has chosen with `translating`.
    """

    __slots__ = ("code", "params")

    def __init__(self, code: str, /, **params: Param) -> None:
        self.code = code
        self.params: Mapping[str, Param] = frozen(params)

    @property
    def text(self) -> str:
        """Its words, as a notice has them in JSON."""
        return str(self)

    def adding(self, **params: Param) -> "Message":
        """Return the same message with further parameters."""
        return Message(self.code, **{**self.params, **params})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.code, self.params) == (other.code, other.params)

    def __hash__(self) -> int:
        return hash((self.code, frozenset(self.params.items())))

    def __str__(self) -> str:
        return _TRANSLATOR.get(_default)(self)

    def __repr__(self) -> str:
        return f"{self.code}({', '.join(f'{name}={v!r}' for name, v in self.params.items())})"


class InvalidValue(ValueError):
    """A value that a parser or a model's validator does not accept, and the reason."""

    def __init__(self, code: str, /, **params: Param) -> None:
        super().__init__(code)
        self.message = Message(code, **params)

    def __str__(self) -> str:
        return str(self.message)


def verbatim(text: str) -> Message:
    """Wrap words that are not ours to translate: a library's, or those in an old event."""
    return Message("verbatim", text=text)


def message_of(error: Exception) -> Message:
    """Return the message of one of our errors, or else the error's own words."""
    message = getattr(error, "message", None)
    return message if isinstance(message, Message) else verbatim(str(error))


_TRANSLATOR: ContextVar[Translator] = ContextVar("translator")
_default: Translator = repr


def translate_by_default(translator: Translator) -> None:
    """Word messages with `translator` in all threads, wherever `translating` has chosen none."""
    global _default
    _default = translator


@contextmanager
def translating(translator: Translator) -> Iterator[None]:
    """Word messages with `translator` inside the block, and in what copies its context."""
    token = _TRANSLATOR.set(translator)
    try:
        yield
    finally:
        _TRANSLATOR.reset(token)


def translator() -> Translator:
    """Return the translator in use, for work that another process will do."""
    return _TRANSLATOR.get(_default)


def frozen(params: Mapping[str, Param]) -> dict[str, Param]:
    """Return parameters that can be compared, hashed and read more than once."""
    return {name: _fixed(value) for name, value in params.items()}


def _fixed(value: Param) -> Param:
    """Turn any collection or iterator into a tuple."""
    if isinstance(value, str) or not isinstance(value, Collection | Iterator):
        return value
    return tuple(map(_fixed, value))
