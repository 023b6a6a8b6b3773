"""The seller and the buyer of a document. Their names never enter the ledger."""

import re
from functools import cache
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, field_validator
from stdnum import bic, iban
from stdnum.eu import vat

from events.fields import Frozen, Label, Text, as_list
from events.messages import InvalidValue

_SLOVAK_DIGITS = {"postcode": 5, "ico": 8, "dic": 10}
_NO_COUNTRIES = {
    *("AC", "CP", "CQ", "DG", "EA", "EU", "EZ", "IC", "QO", "TA", "UN", "XA", "XB", "XK", "ZZ"),
    "SR",  # It is Suriname's code, but whoever writes it here means Slovenská republika.
}


@cache
def _countries() -> frozenset[str]:
    """Return the codes of ISO 3166. Babel's list also has regions and unions."""
    from babel import Locale

    return frozenset(filter(str.isalpha, Locale("en").territories)) - _NO_COUNTRIES


def _country(text: str) -> str:
    if (code := text.upper()) != "SK" and code not in _countries():
        raise InvalidValue("country_malformed", text=text)
    return code


def _vat_id(text: str) -> str:
    """Check the digits of a VAT id of the EU. Of any other, only the country is known."""
    code = re.sub(r"[ .-]", "", text).upper()
    if not re.fullmatch("[A-Z]{2}[0-9A-Z+*]{2,20}", code):
        raise InvalidValue("vat_id_malformed", text=text)
    is_of_the_union = code[:2] == "EL" or code[:2].lower() in vat.MEMBER_STATES
    if not (vat.is_valid(code) if is_of_the_union else code[:2] in _countries()):
        raise InvalidValue("vat_id_malformed", text=text)
    return code


def _iban(text: str) -> str:
    if not (text.isascii() and iban.is_valid(text, check_country=False)):
        raise InvalidValue("iban_malformed", text=text)
    return iban.compact(text)


def _bic(text: str) -> str:
    if not bic.is_valid(text):
        raise InvalidValue("bic_malformed", text=text)
    return bic.compact(text)


class _Particulars(Frozen):
    """Each is optional here, since a format refuses all that it lacks at once."""

    name: Text | None = None
    street: Text | None = None
    town: Text | None = None
    country: Annotated[Label, AfterValidator(_country)] = "SK"
    """Its two letters in ISO 3166."""
    postcode: Label | None = None
    ico: Label | None = None
    dic: Label | None = None
    vat_id: Annotated[Label, AfterValidator(_vat_id)] | None = None

    @field_validator(*_SLOVAK_DIGITS)
    @classmethod
    def _has_all_its_digits(cls, text: str | None, info: ValidationInfo) -> str | None:
        """Count the digits of a Slovak number, since a spreadsheet drops its leading zeros."""
        if text is None or info.data.get("country") != "SK":
            return text
        digits, length = text.replace(" ", ""), _SLOVAK_DIGITS[str(info.field_name)]
        if not re.fullmatch(f"[0-9]{{{length}}}", digits):
            raise InvalidValue("wrong_number_of_digits", text=text, digits=length)
        return text if info.field_name == "postcode" else digits


class Seller(_Particulars):
    """Who issues a document. One with no `vat_id` is not registered for VAT."""

    register_entry: Text | None = Field(None, alias="register")
    """Its entry in the business register."""
    iban: Annotated[Label, AfterValidator(_iban)] | None = None
    bic: Annotated[Label, AfterValidator(_bic)] | None = None
    email: Label | None = None
    phone: Label | None = None
    web: Label | None = None
    due_days: int = Field(14, ge=0, le=365)
    """A document is due this many days after its date."""
    notices: Annotated[tuple[Text, ...], Field(max_length=20), BeforeValidator(as_list)] = ()
    """Paragraphs for the foot of a PDF, such as how to complain or to switch supplier."""


class Buyer(_Particulars):
    """Whom a document is addressed to."""

    reference: Label | None = None
    """What the buyer wants quoted on its invoices. By default it is the customer's id."""
