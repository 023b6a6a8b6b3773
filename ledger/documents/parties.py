"""The seller and the buyer of a document. Their names never enter the ledger."""

from pydantic import Field

from events.fields import Frozen, Label, Text


class _Particulars(Frozen):
    """Each is optional here, since a format refuses all that it lacks at once."""

    name: Text | None = None
    street: Text | None = None
    town: Text | None = None
    postcode: Label | None = None
    country: Label = "SK"
    """Its two letters in ISO 3166."""
    ico: Label | None = None
    dic: Label | None = None
    vat_id: Label | None = None


class Seller(_Particulars):
    register_entry: Text | None = Field(None, alias="register")
    """Its entry in the business register."""
    iban: Label | None = None
    bic: Label | None = None
    email: Label | None = None
    phone: Label | None = None
    web: Label | None = None
    due_days: int = Field(14, ge=0, le=365)
    """A document is due this many days after its date."""
    notices: tuple[Text, ...] = Field((), max_length=20)
    """Paragraphs for the foot of a PDF, such as how to complain or to switch supplier."""


class Buyer(_Particulars):
    reference: Label | None = None
    """What the buyer wants quoted on its invoices. By default it is the customer's id."""
