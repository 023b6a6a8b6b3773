"""Converting a result from plain CSV, which is what gets digested, to the format asked for."""

import csv
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from events.messages import Message, verbatim
from events.refusals import BadInput
from events.stopping import stop_if_asked
from ledger.output.cells import CellWriter
from ledger.output.options import Format
from ledger.output.results import refuse_misleading_name, refuse_undecodable_name, staged

Summary = Sequence[Sequence[Message | str | int | Decimal | date]]
"""The rows of a workbook's summary sheet."""

SUFFIXES: dict[Format, str] = {
    "csv": ".csv",
    "excel-csv": ".csv",
    "xlsx": ".xlsx",
    "parquet": ".parquet",
}
EXCEL_ROWS = 1_048_576

_AMOUNTS = {"net", "vat", "gross", "delta_net", "delta_vat", "delta_gross", "amount"}
_AMOUNTS |= {"advances_net", "advances_vat", "due"}
_AMOUNTS_START_WITH = "uncapped_", "cap_cost"
_OTHER_NUMBERS = {"line", "quantity", "price", "vat_rate"}
_DAYS = {"from", "to", "date", "vat_date"}


def format_of(path: Path, asked: Format | None = None) -> Format:
    """Return the format in which to write `path`, and refuse a name that suggests another."""
    refuse_undecodable_name(path)
    form, suffix = asked or format_by_name(path), path.suffix.lower()
    if not asked and suffix not in (*SUFFIXES.values(), ".txt", ""):
        choices = dict.fromkeys(SUFFIXES.values())
        raise BadInput("unknown_result_format", file=str(path), suffix=suffix, choices=choices)
    refuse_misleading_name(path, form, SUFFIXES[form])
    return form


def format_by_name(path: Path) -> Format:
    """Return the format that the name's ending stands for, or else CSV."""
    return next((name for name, own in SUFFIXES.items() if own == path.suffix.lower()), "csv")


def is_csv(form: Format) -> bool:
    """Tell whether the format is a CSV, whose untyped cells a spreadsheet may run as formulas."""
    return SUFFIXES[form] == ".csv"


def convert(rows: Path, form: Format, name: Path, summary: Summary = ()) -> None:
    """Convert the plain CSV file `rows` in place. Refusals call it by its final `name`.

    A workbook gets `summary` as a second sheet. Sheet names and the summary's messages are worded
    in the current language, and column names never are.
    """
    if form == "csv":
        return
    import polars as pl

    cells = pl.scan_csv(rows, infer_schema=False, glob=False)
    columns = set(cells.collect_schema().names())
    with staged(rows) as converted:
        try:
            if form == "excel-csv":
                commas = pl.col(_numbers(columns)).str.replace(".", ",", literal=True)
                cells.with_columns(commas).sink_csv(
                    converted, separator=";", include_bom=True, line_terminator="\r\n"
                )
            elif form == "parquet":
                cells.with_columns(
                    pl.col(_amounts(columns)).cast(pl.Decimal(38, 2)),
                    pl.col(columns & _DAYS).str.to_date("%Y-%m-%d"),
                    pl.col(columns & {"line"}).cast(pl.Int64),
                    pl.col(columns & {"vat_included", "complete"}) == "true",
                ).sink_parquet(converted)
            elif (count := cells.select(pl.len()).collect().item()) >= EXCEL_ROWS:
                raise BadInput(
                    "too_many_rows_for_sheet", file=str(name), count=count, most=EXCEL_ROWS - 1
                )
            else:
                _write_workbook(rows, converted, summary)
        except pl.exceptions.PolarsError as error:
            cause = verbatim(str(error).splitlines()[0].rstrip("."))
            raise BadInput("cannot_write", file=str(name), cause=cause) from None


def _amounts(columns: set[str]) -> set[str]:
    return {name for name in columns if name in _AMOUNTS or name.startswith(_AMOUNTS_START_WITH)}


def _numbers(columns: set[str]) -> set[str]:
    return _amounts(columns) | (columns & _OTHER_NUMBERS)


def _write_workbook(rows: Path, target: Path, summary: Summary) -> None:
    from xlsxwriter import Workbook

    with (
        rows.open(encoding="utf-8", newline="") as source,
        target.open("wb") as file,
        TemporaryDirectory(prefix="tariff-ledger-") as scratch,
    ):
        # Not as a context manager, which would pack the whole workbook even after a failure.
        book = Workbook(file, {"constant_memory": True, "tmpdir": scratch})
        reader, write = csv.reader(source), CellWriter(book)
        header, sheet = next(reader), book.add_worksheet(str(Message("sheet_name_rows")))
        sheet.set_column(0, len(header) - 1, 14)
        sheet.set_column(0, 0, 22)
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, header, book.add_format({"bold": True}))
        numbers = _numbers(set(header))
        kinds = [
            Decimal if n in numbers else date.fromisoformat if n in _DAYS else str for n in header
        ]
        for row, texts in enumerate(reader, 1):
            stop_if_asked()
            write(
                sheet, row, [text and kind(text) for kind, text in zip(kinds, texts, strict=True)]
            )
        sheet.autofilter(0, 0, sheet.dim_rowmax, len(header) - 1)
        if summary:
            sheet = book.add_worksheet(str(Message("sheet_name_summary")))
            sheet.set_column(0, 0, 32)
            sheet.set_column(1, max(map(len, summary)), 14)
            for row, values in enumerate(summary):
                write(sheet, row, values)
        book.close()
