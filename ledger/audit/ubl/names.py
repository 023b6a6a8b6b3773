"""A supplier's file of names, which says what the lines of its invoices are."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from events.fields import Frozen, Name, Qualified, Text, as_list
from events.messages import Message
from events.prices import Band
from events.requests import Settings
from ledger.audit.ubl.reading import StatedInvoice, StatedLine
from ledger.documents.ubl.items import ADVANCE
from ledger.intake.document import parse_document
from ledger.intake.faults import FileFaults, refusing
from ledger.intake.shapes import Shape
from ledger.intake.tables.table import heading
from ledger.intake.text import read_text


class LineMeaning(Frozen):
    """What one of a supplier's lines is."""

    component: Name
    """Or `advance`, for a line that deducts one. That is no charge, so it is left out."""
    tariff: Qualified | None = None
    """Needed only where two of the tariffs have the component."""
    band: Band | None = None
    sets: Name | None = None
    """The attribute that the line's quantity gives, such as a contracted capacity."""


_MeaningOrComponent = Annotated[
    LineMeaning, BeforeValidator(lambda v: {"component": v} if isinstance(v, str) else v)
]


class SupplierNames(Frozen):
    supplier: Text | None = None
    """Its VAT id, number or name, as its invoices give it. Without one, it is for any invoice."""
    tariffs: Annotated[tuple[Qualified, ...], BeforeValidator(as_list)] = Field(min_length=1)
    whole: bool = False
    attributes: Settings = Field(default_factory=dict, alias="set")
    lines: dict[Text, _MeaningOrComponent]
    """By a line's name, or by the seller's id for it."""

    def meaning_of(self, line: StatedLine) -> LineMeaning | None:
        """Find a line's entry, whatever its accents, spaces and letter case."""
        own = {heading(name): meaning for name, meaning in self.lines.items()}
        return own.get(heading(line.identifier or "")) or own.get(heading(line.name))


def read_names(path: Path) -> SupplierNames:
    with refusing(Message("nothing_audited")):
        document = parse_document(str(path), read_text(path))
        names = Shape[SupplierNames](SupplierNames).fit(document.root, document)
        if names is None or document.faults:
            raise FileFaults(*document.faults)
    return names


def names_for(invoice: StatedInvoice, files: Sequence[SupplierNames]) -> SupplierNames | None:
    """Choose the file of the invoice's supplier. Of several, take the one that knows most lines."""
    known = set(map(heading, invoice.supplier))
    own = [each for each in files if each.supplier and heading(each.supplier) in known]
    fitting = own or [each for each in files if not each.supplier]
    return max(
        fitting, key=lambda f: sum(map(bool, map(f.meaning_of, invoice.lines))), default=None
    )


def own_meaning(line: StatedLine) -> LineMeaning | None:
    """Read a line of one of our own documents, whose id is `party/tariff/component/band`."""
    if line.identifier == ADVANCE:
        return LineMeaning(component=ADVANCE)
    match (line.identifier or "").split("/"):
        case [party, code, component, *band] if len(band) < 2:
            fields = {"tariff": f"{party}/{code}", "component": component}
            try:
                return LineMeaning.model_validate(fields | {"band": next(iter(band), None)})
            except ValueError:
                return None
    return None
