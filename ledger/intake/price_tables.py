"""An act's prices, kept in a spreadsheet that its act file names."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from events import limits
from events.faults import Fault, FieldPath
from events.fields import Text
from events.messages import Message
from events.prices import Price
from ledger.intake.document import Document
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions
from ledger.intake.shapes import Shape
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Sheet, column_name
from ledger.intake.tables.table import heading

_COLUMNS = [f.alias or n for n, f in Price.model_fields.items() if n not in ("when", "rule")]
_REQUIRED = [name for name, field in Price.model_fields.items() if field.is_required()]
_NUMBERS = ("price", "printed_gross")
_WHEN = "when_"
_REMEDIES = {
    "decimal_mark_needed": "decimal_key_needed",
    "date_order_needed": "dates_key_needed",
    "sheet_needed": "sheet_key_needed",
}


class _Reference(ReadingOptions):
    """How an act file names a table of prices, and how that table is to be read."""

    file: Text


_REFERENCE = Shape[_Reference](_Reference)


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
                rows = _read(file := folder / reference.file, reference, "vat_included" in act)
            except FileFaults as unreadable:
                raise FileFaults(*map(_with_remedy, unreadable.faults)) from None
            act["prices"] = list(rows.values())
            document.included |= {(*here, n): (str(file), line) for n, line in enumerate(rows)}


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


def _read(path: Path, options: ReadingOptions, has_basis: bool) -> dict[int, dict[str, object]]:
    """Read a table of prices, and return the fields of each price by its line."""
    table = open_table(path, options, lambda cell: column_name(cell) in _COLUMNS)
    conditions = [name for name in map(column_name, table.header.cells) if name.startswith(_WHEN)]
    sheet = Sheet(table, [*_COLUMNS, *(conditions or ["when.NAME"])], options)
    if "s_dph" in heading(table.title) and not has_basis:
        sheet.fault(0, "", Message("title_speaks_of_vat"))
    sheet.check_header(_REQUIRED)
    prices = sheet.reading(lambda: dict(_prices(sheet, conditions)))
    if not (prices or sheet.faults):
        sheet.fault(0, "", Message("no_rows"))
    if sheet.faults:
        raise FileFaults(*sheet.faults)
    return prices


def _prices(sheet: Sheet, conditions: list[str]) -> Iterator[tuple[int, dict[str, object]]]:
    for row in sheet.bounded_rows(limits.PRICES_IN_AN_ACT):
        if (given := sheet.values(row, _NUMBERS)) is not None:
            when = {
                name.removeprefix(_WHEN): given.pop(name) for name in conditions if name in given
            }
            yield row.line, given | {"when": when}
