"""The formats of documents. Each is slow to import, and so is loaded only when it is used."""

from importlib import import_module
from pathlib import Path
from typing import Protocol, cast
from urllib.parse import quote

from events.messages import Message
from events.refusals import BadInput
from ledger.documents.content import DocumentContent
from ledger.documents.options import FormatName
from ledger.documents.parties import Buyer, Seller

_SUFFIXES: dict[FormatName, str] = {"pdf": ".pdf", "ubl": ".xml"}


class DocumentFormat(Protocol):
    """What the module of each format has."""

    def lacking_in_seller(self, seller: Seller) -> list[str]: ...

    def lacking_in_buyer(self, buyer: Buyer) -> list[str]: ...

    def render(self, content: DocumentContent) -> bytes: ...


def load_format(name: FormatName) -> DocumentFormat:
    return cast(DocumentFormat, import_module(f"ledger.documents.{name}.format"))


def unprintable_in(form: DocumentFormat, party: Seller | Buyer) -> list[tuple[str, Message]]:
    """List the fields that a format with a font has no letters for, each with the reason."""
    find = getattr(form, "unprintable_in", None)
    return list(find(party)) if find else []


def format_by_suffix(path: Path) -> FormatName:
    for name, suffix in _SUFFIXES.items():
        if path.suffix.lower() == suffix:
            return name
    raise BadInput("document_format_unknown", file=str(path))


def file_name(number: str, name: FormatName) -> str:
    """Name a document's file. No number can make it a path, or end a header that quotes it."""
    return quote(number, safe="") + _SUFFIXES[name]
