"""Lists of results that are too long for memory, and writing the answers that hold them."""

import pickle
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from tempfile import SpooledTemporaryFile
from typing import Any, TypeVar, overload

from pydantic import BaseModel

from events.refusals import Unavailable
from events.stopping import stop_if_asked
from events.system_errors import system_cause

T = TypeVar("T")
Raw = TypeVar("Raw")
Model = TypeVar("Model", bound=BaseModel)

_MOST_HELD = 1000
_BYTES_IN_MEMORY = 2**22
_ITEMS_IN_A_CHUNK = 200


class Listing(Sequence[T]):
    """A list that grows by pages. Each is read only when it is asked for."""

    def __init__(self) -> None:
        self._pages: list[Callable[[], Iterable[T]]] = []
        self._length = 0
        self._file = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115 (it lives with the list)
        weakref.finalize(self, self._file.close)

    def add(self, items: Sequence[Raw], finish: Callable[[Raw], T]) -> None:
        """Add a page in a form that is cheap to keep. It goes to a temporary file."""
        if not items:
            return
        try:
            offset = self._file.seek(0, 2)
            pickle.dump(items, self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as error:
            raise Unavailable("no_temporary_space", cause=system_cause(error)) from None
        self.add_source(len(items), partial(_load, self._file, offset, finish))

    def add_source(self, length: int, read: Callable[[], Iterable[T]]) -> None:
        """Add a page that is kept elsewhere."""
        self._pages += [read] if length else []
        self._length += length

    def finished(self) -> Sequence[T]:
        """Return the list for an answer: a tuple, unless it is long."""
        return tuple(self) if len(self) <= _MOST_HELD else self

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        return (item for read in self._pages for item in read())

    @overload
    def __getitem__(self, place: int) -> T: ...

    @overload
    def __getitem__(self, place: slice) -> list[T]: ...

    def __getitem__(self, place: int | slice) -> T | list[T]:
        if isinstance(place, slice):
            return list(islice(self, *place.indices(len(self))))
        return next(islice(self, range(len(self))[place], None))


def _load(
    file: "SpooledTemporaryFile[bytes]", offset: int, finish: Callable[[Any], T]
) -> Iterable[T]:
    file.seek(offset)
    return map(finish, pickle.load(file))


def is_long(answer: BaseModel) -> bool:
    """Say whether an answer holds a `Listing`, and so must be written with `json_chunks`."""
    return bool(_without_listings(answer)[1])


def json_chunks(answer: BaseModel, indent: int | None = None) -> Iterator[str]:
    """Write the same JSON as `model_dump_json`, without holding a long list."""
    short, listings = _without_listings(answer)
    rest = short.model_dump_json(indent=indent)
    for name, items in listings:
        before, key, rest = rest.partition(f'"{name}":{" " if indent else ""}[]')
        yield before + key[:-1]
        margin = before.rpartition("\n")[2]
        inner, separator = ("\n", ",\n") if indent else ("", ",")
        texts = (item.model_dump_json(indent=indent) for item in items)
        while chunk := separator.join(islice(texts, _ITEMS_IN_A_CHUNK)):
            stop_if_asked()
            yield inner + (_indented(chunk, margin + " " * indent) if indent else chunk)
            inner = separator
        yield f"\n{margin}]" if indent else "]"
    yield rest


def _indented(text: str, margin: str) -> str:
    return margin + text.replace("\n", f"\n{margin}")


def _without_listings(answer: Model) -> tuple[Model, list[tuple[str, Listing[Any]]]]:
    """Empty the answer's long lists, and return them with their names, in the order written."""
    changes: dict[str, object] = {}
    found = []
    for name, value in answer:
        if isinstance(value, Listing):
            changes[name] = ()
            found.append((name, value))
        elif isinstance(value, BaseModel):
            changes[name], inner = _without_listings(value)
            found += inner
    return answer.model_copy(update=changes) if found else answer, found
