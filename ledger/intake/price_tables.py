"""An act's prices, kept in a spreadsheet that its act file names."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from events.faults import Fault, FieldPath
from events.fields import Text
from events.messages import Message
from ledger.intake.document import Document, Origin
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions
from ledger.intake.price_sheets import PriceSheet
from ledger.intake.shapes import Shape

_REMEDIES = {
    "decimal_mark_needed": "decimal_key_needed",
    "date_order_needed": "dates_key_needed",
    "sheet_needed": "sheet_key_needed",
}


class PriceTable(ReadingOptions):
    """How an act file names a table of prices, and how that table is to be read."""

    file: Text


_REFERENCE = Shape[PriceTable](PriceTable)


def fill_in_prices(document: Document, folder: Path | None) -> None:
    """Replace the name of each table of prices with its rows. With no folder, refuse the name."""
    for path, act in _acts(document):
        named = act.get("prices")
        if isinstance(named, str) or (isinstance(named, dict) and "file" in named):
            here, given = (*path, "prices"), {"file": named} if isinstance(named, str) else named
            if folder is None:
                raise FileFaults(document.fault(here, Message("request_names_file")))
            if (reference := _REFERENCE.fit(given, document, here)) is None:
                raise FileFaults(*document.faults)
            try:
                sheet = PriceSheet(file := folder / reference.file, reference, act)
                rows = sheet.prices()
            except FileFaults as unreadable:
                raise FileFaults(*map(_with_remedy, unreadable.faults)) from None
            act["prices"] = list(rows.values())
            for number, line in enumerate(rows):
                document.included[*here, number] = Origin(str(file), line, sheet.heading_of)


def _with_remedy(fault: Fault) -> Fault:
    """Send the user to the act file, since no option of the command settles this table's doubts."""
    if code := _REMEDIES.get(fault.cause.code):
        return replace(fault, cause=Message(code, **fault.cause.params))
    return fault


def _acts(document: Document) -> Iterator[tuple[FieldPath, dict[str, object]]]:
    """Yield each act with its path, also an act that stands inside a correction."""
    entries = document.root.get("acts") if isinstance(document.root, dict) else None
    for number, entry in enumerate(entries if isinstance(entries, list) else ()):
        if isinstance(entry, dict):
            is_correction = isinstance(entry.get("act"), dict)
            yield (
                (("acts", number, "act"), entry["act"])
                if is_correction
                else (("acts", number), entry)
            )
