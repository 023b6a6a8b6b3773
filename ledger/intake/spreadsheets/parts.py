"""The XML parts of a zipped workbook, read as streams in bounded memory."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat
from zipfile import ZipFile

from events import limits
from events.stopping import stop_if_asked
from ledger.intake.spreadsheets.stored import Damaged, TooLarge

Found = tuple[list[Element], Element]
"""An element's ancestors, and the element."""

_CHUNK_BYTES = 2**13
"""Small enough for its elements to stay in the processor's cache."""
_LONGEST_ELEMENT = 2**24
_DEEPEST = 100


@lru_cache(256)
def local(name: str) -> str:
    """Drop a name's namespace, which differs between ordinary and strict OOXML."""
    return name.rpartition("}")[2]


def elements(
    archive: ZipFile, part: str, names: Collection[str], most: int = limits.FILE_BYTES
) -> Iterator[Found]:
    """Yield each whole element that has one of the local `names`, with its ancestors.

    The tree is built in C and pruned after each chunk, which is twice as quick as `iterparse`.
    """
    if archive.getinfo(part).file_size > most:
        raise TooLarge(most)
    builder, prolog = TreeBuilder(), _Prolog()
    top, parser, unpruned = builder.start("", {}), XMLParser(target=builder), 0
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            stop_if_asked()
            prolog.check(chunk)
            parser.feed(chunk)
            found = _take([top], names, is_whole=False)
            unpruned = 0 if found or not _is_inside(top, names) else unpruned + len(chunk)
            if unpruned > _LONGEST_ELEMENT:
                raise TooLarge(_LONGEST_ELEMENT)
            yield from found
    parser.close()
    yield from _take([top], names, is_whole=True)


def _take(path: list[Element], names: Collection[str], *, is_whole: bool) -> list[Found]:
    """Remove the finished children of the last element in `path`, and return those wanted."""
    if len(path) > _DEEPEST:
        raise Damaged
    parent, end = path[-1], None if is_whole else -1
    found: list[Found] = []
    wanted = None
    for child in parent[:end]:
        if (tag := child.tag) == wanted or local(tag) in names:
            found.append((path, child))
            wanted = tag
        elif len(child):
            found += _take([*path, child], names, is_whole=True)
    del parent[:end]
    if len(parent) and local(parent[0].tag) not in names:
        found += _take([*path, parent[0]], names, is_whole=False)
    return found


def _is_inside(element: Element, names: Collection[str]) -> bool:
    """Tell whether the parser may be inside a wanted element, which cannot be pruned yet."""
    while len(element) and local(element.tag) not in names:
        element = element[-1]
    return local(element.tag) in names


class _Prolog:
    """Refuses a document type, since its entities could multiply the text."""

    def __init__(self) -> None:
        self._parser, self._is_past = expat.ParserCreate(), False
        self._parser.StartDoctypeDeclHandler = self._refuse
        self._parser.StartElementHandler = self._pass

    def check(self, chunk: bytes) -> None:
        if not self._is_past:
            self._parser.Parse(chunk)

    def _refuse(self, *_: object) -> None:
        raise Damaged

    def _pass(self, *_: object) -> None:
        self._is_past = True
