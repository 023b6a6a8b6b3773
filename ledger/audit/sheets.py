"""An auditor's own table of invoices, under whatever headings it has."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from pathlib import Path

import polars as pl

from events.days import parse_day
from events.fields import Frozen
from events.messages import Message
from events.metering import REGISTERS
from events.quoting import escaped
from events.refusals import BadInput, did_you_mean, nearest
from ledger.audit.cases import Heading
from ledger.audit.options import IGNORED, AuditOptions
from ledger.intake.faults import FileFaults, refusing
from ledger.intake.options import FileOptions
from ledger.intake.tables.headings import column_name
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.table import Row, Table, heading
from ledger.intake.usage import REQUIRED, UsageFile
from ledger.state.view import LedgerView
from projections.audit.billed import Billed

AMOUNTS = ("billed_net", "billed_vat", "billed_gross")
COLUMNS = ("number", "date", *REQUIRED, *REGISTERS, *AMOUNTS, "corrects")
BATCH_BYTES = 2**22

_HEADINGS = {
    "number": "faktura c_faktury cislo cislo_dokladu doklad invoice invoice_number invoice_no",
    "date": "datum datum_faktury datum_vyhotovenia vystavena vystavene invoice_date issued",
    "supply_point": "eic eic_kod kod_eic eic_om eic_odberneho_miesta pod pod_kod",
    "tariff": "produkt kod_sadzby kod_tarify",
    "from": "fakturacne_obdobie_od zuctovacie_obdobie_od dodavka_od zaciatok_obdobia",
    "to": "fakturacne_obdobie_do zuctovacie_obdobie_do dodavka_do koniec_obdobia",
    "billed_net": "zaklad_dane zaklad zaklad_dph bez_dph suma_bez_dph spolu_bez_dph cena_bez_dph "
    "celkom_bez_dph netto net net_amount",
    "billed_vat": "dph dan suma_dph vyska_dph vat vat_amount",
    "billed_gross": "spolu_s_dph s_dph suma_s_dph celkom_s_dph cena_s_dph fakturovane_s_dph spolu "
    "celkom brutto gross gross_amount total",
}
_SPELLINGS = {other: name for name, others in _HEADINGS.items() for other in others.split()}
_UNUSED = "unused "
"""No heading gives a name with a space, so one that starts so is never read."""
_ROWS_PREVIEWED = 5


class Headings:
    """Names an invoice table's columns: as the user maps them, or else as we know them."""

    def __init__(self, options: AuditOptions) -> None:
        self.mapped = {heading(cell): column_name(name) for cell, name in options.columns.items()}
        self._options = options

    def open(self, path: Path) -> Table:
        return open_table(path, self._options, lambda cell: self.name_of(cell) in COLUMNS)

    def name_of(self, cell: str) -> str:
        """A heading that the user has mapped prevails over another that means the same."""
        if (own := heading(cell)) in self.mapped:
            return self.mapped[own] or _UNUSED + own
        name = column_name(cell) if "%" not in cell else _UNUSED + own
        name = _SPELLINGS.get(name, name)
        return _UNUSED + own if name and name in self.mapped.values() else name

    def names_of(self, cells: Sequence[str]) -> list[str]:
        """Where two headings mean one column, one of our own spelling prevails over a vague one."""
        names = list(map(self.name_of, cells))
        exact = {name for name, cell in zip(names, cells, strict=True) if not _is_vague(cell)}
        return [
            _UNUSED + heading(cell) if _is_vague(cell) and name in exact else name
            for name, cell in zip(names, cells, strict=True)
        ]


def _is_vague(cell: str) -> bool:
    return heading(cell) in ("cislo", "datum", "spolu", "celkom", "total", "dan", "produkt")


class InvoiceSheet(UsageFile):
    """A table of invoices whose header has been checked."""

    def __init__(self, path: Path, options: AuditOptions, view: LedgerView, is_local: bool) -> None:
        self._party, self._headings = options.party, Headings(options)
        self._misspelt: list[Message] = []
        super().__init__(path, options, [view], may_name_files=is_local)
        self._check_amounts_and_map(options)
        used = {*COLUMNS, *self.attributes, ""}
        self.passed = [place for place, name in enumerate(self.names) if name not in used]
        """The places of the columns that go through to the report."""
        self.warnings = [w for w in self.warnings if w.code != "column_unused"] + self._misspelt

    def _compares(self) -> bool:
        return False  # Any two of its amounts will do, or the gross alone: see `amounts_in`.

    def _open(
        self, path: Path, options: FileOptions, imported: bool
    ) -> tuple[Table, Sequence[str], Sequence[str]]:
        table = self._headings.open(path)
        return table, COLUMNS, self._headings.names_of(table.header.cells)

    def _tariffs_meant(self, cell: str) -> tuple[str, ...]:
        parts = (part.strip() for part in cell.split("+") if cell)
        named = (f"{self._party}/{p}" if self._party and "/" not in p else p for p in parts)
        return super()._tariffs_meant("+".join(named))

    def _check_spelling(self, name: str, absent: list[str]) -> str | None:
        """An auditor's own column may well be like one of ours, so that only warns."""
        if not name.startswith(_UNUSED) and (close := nearest(name, absent, cutoff=0.75)):
            warning = Message("column_not_read", name=self.heading_of(name), meant=close[0])
            self._misspelt.append(warning)
        return None

    def _check_amounts_and_map(self, options: AuditOptions) -> None:
        line, own = self.table.header.line, set(map(heading, self.table.header.cells))
        known = [*COLUMNS, *self.attributes, *self.bearing]
        for cell, name in options.columns.items():
            if heading(cell) in own and name != IGNORED and column_name(name) not in known:
                hint = did_you_mean(nearest(name, [*COLUMNS, *self.vocabulary.domains]))
                self.fault(line, "", Message("mapped_to_nothing", name=name, hint=hint))
        if lacks_amounts(self.names):
            headings = [escaped(cell[:50]) for cell in self.table.header.cells if cell][:20]
            self.fault(line, "", Message("no_billed_amount", headings=headings))
        if self.faults:
            raise FileFaults(*self.faults)

    @property
    def passed_headings(self) -> list[str]:
        """Their headings, with a number on any that would repeat."""
        seen, found = Counter[str](), []
        for cell in (self.table.header.cells[place] for place in self.passed):
            seen[cell] += 1
            found.append(f"{cell} ({seen[cell]})" if seen[cell] > 1 else cell)
        return found

    def passed_cells(self, lines: pl.Series) -> pl.DataFrame:
        """Read those columns again, on some lines."""
        frames = (pending.parse() for pending in self.frames.batches(BATCH_BYTES))
        return pl.concat(
            frame.cells.with_columns(line=frame.lines)
            .filter(pl.col("line").is_in(lines.implode()))
            .select("line", cells=pl.concat_list(pl.nth(self.passed)))
            for frame in frames
        )

    def heading_in(self, source: int, row: Row) -> Heading:
        """Read what says which invoice a row is, however wrong the rest may be."""
        cells, day = dict(zip(self.names, row.cells, strict=False)), None
        with suppress(ValueError):
            day = parse_day(self.dated(cells.get("date", "")))
        return Heading(source, row.line, cells.get("number"), cells.get("supply_point"), day)

    def amounts_in(self, row: Row) -> Billed | None:
        """Read a row's billed amounts, or else add its faults and return None."""
        count, cells = len(self.faults), dict(zip(self.names, row.cells, strict=False))
        given: list[Decimal | None] = [
            self._amount(row.line, name, cells[name]) if cells.get(name) else None
            for name in AMOUNTS
        ]
        try:
            return Billed.of(*given) if len(self.faults) == count else None
        except BadInput as refusal:
            self.fault(row.line, "", refusal.message)
            return None

    def notes(self) -> Iterator[tuple[str, Row]]:
        """Yield each credit or debit note, with the number of the invoice that it corrects."""
        if "corrects" in self.names:
            place = self.names.index("corrects")
            rows = (row for row in self.table.rows() if self.is_note(row))
            yield from ((row.cells[place], row) for row in rows)


def lacks_amounts(names: Sequence[str]) -> bool:
    return "billed_gross" not in names and not {"billed_net", "billed_vat"} <= {*names}


class Preview(Frozen):
    """A table's first rows, for matching its columns by hand."""

    headings: tuple[str, ...]
    columns: tuple[str | None, ...]
    """The column or the attribute that each heading would be read as."""
    rows: tuple[tuple[str, ...], ...]
    choices: tuple[str, ...]
    """All that a heading can be mapped to."""
    missing: tuple[str, ...]
    """The columns without which the file is refused."""


def preview(view: LedgerView, path: Path, options: AuditOptions) -> Preview:
    """Show how a table's headings would be read."""
    headings = Headings(options)
    with refusing(Message("nothing_audited")):
        table = headings.open(path)
        rows = [tuple(row.cells) for row in islice(table.rows(), _ROWS_PREVIEWED)]
    law = view.law([options.party] if options.party else []).for_bills(options.whole)
    choices = {name: name for name in COLUMNS} | {column_name(n): n for n in law.vocabulary.domains}
    names = headings.names_of(table.header.cells)
    missing = [name for name in REQUIRED if name not in names]
    return Preview(
        headings=tuple(table.header.cells),
        columns=tuple(map(choices.get, names)),
        rows=tuple(rows),
        choices=tuple(choices.values()),
        missing=(*missing, *(["billed_gross"] if lacks_amounts(names) else [])),
    )
