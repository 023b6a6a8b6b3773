"""A table of prices, whose headings can say what unit and VAT basis its figures have."""

import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from events import limits
from events.messages import Message
from events.prices import Price
from events.units import Unit
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.answers import yes_or_no
from ledger.intake.tables.headings import column_name
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.table import heading
from ledger.intake.unit_words import split_unit

_NESTED = ("when", "rule", "relative")
_COLUMNS = [f.alias or name for name, f in Price.model_fields.items() if name not in _NESTED]
_REQUIRED = [name for name, field in Price.model_fields.items() if field.is_required()]
_FLAGS = [name for name, field in Price.model_fields.items() if field.annotation is bool]
_NUMBERS = ("price", "printed_gross")
_SPELLINGS: dict[str, Callable[[str], str]] = {
    "component": str.lower,
    "evidence": str.lower,
    "band": lambda band: band.upper() if band.upper() in ("VT", "NT") else band,
}
_WHEN = "when_"
_NET = re.compile(r"(?<![a-z])(?:bez_dph|(?:without|excl|excluding)_vat|net)(?![a-z])")
_GROSS = re.compile(r"(?<![a-z])(?:(?:s|vratane)_dph|(?:with|incl|including)_vat|gross)(?![a-z])")
_UNIT = re.compile(r"(?:\b(?:v|in) )?(?:EUR|€) ?(?:/|za |per ) ?(\w+)\.?", re.IGNORECASE)
_PRICE = re.compile(r"_*(?:jednotkova_|unit_)?(?:cena|price)(?:_+(?:v_|in_)?eur)?_*")


class PriceSheet(Sheet):
    """The prices of one act."""

    def __init__(self, path: Path, options: ReadingOptions, act: Mapping[str, object]) -> None:
        table = open_table(path, options, lambda cell: _name(cell) in _COLUMNS)
        has_net = "price" in map(_name, table.header.cells)

        def name_of(cell: str) -> str:
            is_billed = not has_net and _name(cell) == "printed_gross" != column_name(cell)
            return "price" if is_billed else _name(cell)

        names = list(map(name_of, table.header.cells))
        self._conditions = [name for name in names if name.startswith(_WHEN)]
        super().__init__(table, [*_COLUMNS, *(self._conditions or ["when.NAME"])], options, names)
        self._own_words = set(_texts([act.get("defaults"), act.get("attributes")]))
        self._headings = dict(zip(self.names, table.header.cells, strict=True))
        self._check_basis(act)
        has_unit = _UNIT.search(self._headings.get("price", ""))
        self.check_header(name for name in _REQUIRED if not (name == "unit" and has_unit))

    def prices(self) -> dict[int, dict[str, object]]:
        """Return the fields of each price by its line, or raise `FileFaults`."""
        prices = self.reading(lambda: dict(self._rows()))
        if not (prices or self.faults):
            self.fault(0, "", Message("no_rows"))
        if self.faults:
            raise FileFaults(*self.faults)
        return prices

    def _check_basis(self, act: Mapping[str, object]) -> None:
        """Refuse a table that says otherwise than its act whether the prices include VAT."""
        said, title = heading(self._headings.get("price", "")), heading(self.table.title)
        written = str(act.get("vat_included", "")).lower()
        is_gross = yes_or_no(written) == "yes" or written in ("1", "on", "t", "y")
        line = self.table.header.line
        if act.get("kind") == "amendment" and (_GROSS.search(said) or _NET.search(said)):
            self.fault(line, "price", Message("amendment_heading_speaks_of_vat"))
        elif _GROSS.search(said) and not is_gross:
            self.fault(line, "price", Message("heading_speaks_of_vat"))
        elif is_gross and (
            _NET.search(said) or (_NET.search(title) and not _GROSS.search(f"{title}_{said}"))
        ):
            self.fault(line, "price", Message("table_is_without_vat"))
        elif not (written or _NET.search(said)) and re.search(
            "s_dph|vratane_dph|(?:with|incl|including)_vat", title
        ):
            self.fault(0, "", Message("title_speaks_of_vat"))

    def _rows(self) -> Iterator[tuple[int, dict[str, object]]]:
        for row in self.bounded_rows(limits.PRICES_IN_AN_ACT):
            count = len(self.faults)
            if (given := self.values(row, ())) is None:
                continue
            units = [str(given["unit"])] if "unit" in given else []
            for name in (name for name in _NUMBERS if name in given):
                figure, shown = split_unit(str(given[name]))
                given[name] = self.number(row.line, name, figure.removesuffix("€").strip())
                units += [f"EUR/{unit}" for unit in _UNIT.findall(self._headings[name])]
                units += [shown] if shown else []
            if len(set(map(_known_unit, units))) > 1:
                self.fault(row.line, "price", Message("units_disagree", units=dict.fromkeys(units)))
            given |= {"unit": units[0]} if units else {}
            given |= {n: spelt(str(given[n])) for n, spelt in _SPELLINGS.items() if n in given}
            given |= {n: yes_or_no(str(given[n])) or given[n] for n in _FLAGS if n in given}
            conditions = (name for name in self._conditions if name in given)
            when = {n.removeprefix(_WHEN): self._condition(str(given.pop(n))) for n in conditions}
            if len(self.faults) == count:
                yield row.line, given | {"when": when}

    def _condition(self, text: str) -> str:
        """Write `áno` as `yes`, unless it is how the act itself, or any YAML, spells that value."""
        is_kept = text in self._own_words or text in ("true", "false")
        return text if is_kept else yes_or_no(text) or text


def _name(cell: str) -> str:
    """Name a column. `Cena bez DPH (EUR/MWh)` is a price, and `Cena s DPH` one that is printed."""
    words = heading(_UNIT.sub("", cell))
    if not _PRICE.fullmatch(_GROSS.sub("", _NET.sub("", words))):
        return column_name(cell)
    return "printed_gross" if _GROSS.search(words) else "price"


def _known_unit(text: str) -> str:
    try:
        return Unit(text)
    except ValueError:
        return text


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _texts(each)
    elif isinstance(value, str):
        yield value
