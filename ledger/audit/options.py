"""What can be chosen for one audit."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from events.fields import Text
from events.messages import InvalidValue
from events.requests import Settings
from ledger.intake.options import FileOptions
from ledger.queries.questions import CustomerQuestion
from ledger.state.as_of import AsOf

ReportFormat = Literal["xlsx", "pdf", "csv"]

IGNORED = "-"
"""What a heading is mapped to if its column must not be read."""


class AuditOptions(FileOptions, AsOf):
    party: Text | None = None
    """The supplier whose tariffs the file names by their codes alone."""
    columns: Settings = Field(default_factory=dict, alias="map")
    """Our name for each heading that we would not know, or `-` to leave its column alone."""
    attributes: Settings = Field(default_factory=dict, alias="set")
    """The attributes of all customers whose invoices do not give them."""


def _pairs(typed: list[str]) -> list[str]:
    for text in typed:
        if not all(map(str.strip, text.rpartition("="))):
            raise InvalidValue("mapping_malformed", text=text)
    return typed


class TypedAuditOptions(FileOptions, CustomerQuestion):
    """The same, as the command line and a query take them."""

    party: Text | None = None
    """The supplier whose tariffs the file names by their codes alone."""
    columns: Annotated[list[Text], AfterValidator(_pairs)] = Field([], alias="map")
    """A heading and what it means, as `HEADING=COLUMN`. May be repeated."""

    def parsed(self) -> AuditOptions:
        pairs = (text.rpartition("=") for text in self.columns)
        own = {"map": {cell: name for cell, _, name in pairs}, "set": self.attributes}
        shared = {
            name: getattr(self, name) for name in (*FileOptions.model_fields, *AsOf.model_fields)
        }
        return AuditOptions.model_validate({**shared, **own, "party": self.party})
