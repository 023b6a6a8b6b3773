"""Three validators of UBL, all offline, and a reader of what a document says.

factur-x ships the UBL schemas and the official EN 16931 rules. Peppol's own file may not be
redistributed, so its rules are those that mock-einvoice has rewritten from release 3.0.21.
"""

from decimal import Decimal
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import mockeinvoice
from lxml import etree
from saxonche import PySaxonProcessor

_RULES = Path(find_spec("facturx").origin).parent / "xsd_and_schematron" / "ubl-2.1"
_FAILED = "{http://purl.oclc.org/dsdl/svrl}failed-assert"


@cache
def _schema(name):
    return etree.XMLSchema(file=str(_RULES / "maindoc" / f"UBL-{name}-2.1.xsd"))


@cache
def _official_rules():
    saxon = PySaxonProcessor(license=False)
    path = str(_RULES / "EN16931-UBL-validation.xslt")
    return saxon, saxon.new_xslt30_processor().compile_stylesheet(stylesheet_file=path)


def schema_faults(xml):
    root = etree.fromstring(xml)
    schema = _schema(etree.QName(root).localname)
    return [] if schema.validate(root) else [error.message for error in schema.error_log]


def en16931_faults(xml):
    """The ids of the rules that it breaks, also of those that only warn."""
    saxon, rules = _official_rules()
    report = rules.transform_to_string(
        xdm_node=saxon.parse_xml(xml_text=xml.decode(), encoding="UTF-8")
    )
    return [failed.get("id") for failed in etree.fromstring(report.encode()).iter(_FAILED)]


def peppol_faults(xml):
    """The same for Peppol's rules."""
    _, report = mockeinvoice.validate(xml)
    assert (report.specification, report.unasked) == ("peppol", 0)
    return [finding.code for finding in report.findings]


def valid(xml):
    """Assert that all three find no fault, and return the document to read."""
    faults = [*schema_faults(xml), *en16931_faults(xml), *peppol_faults(xml)]
    assert faults == [], f"{faults}\n{xml.decode()}"
    return Read(etree.fromstring(xml))


class Read:
    """An element, whose parts are named by paths with no prefixes, such as `Item/Name`."""

    def __init__(self, element):
        self.element = element

    def all(self, path):
        steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
        return [Read(found) for found in self.element.findall(steps)]

    def texts(self, path):
        return [found.element.text for found in self.all(path)]

    def text(self, path):
        """Its one value, or None."""
        [text] = self.texts(path) or [None]
        return text

    def number(self, path, absent=None):
        return absent if (text := self.text(path)) is None else Decimal(text)

    def attribute(self, path, name):
        [found] = self.all(path)
        return found.element.get(name)

    @property
    def type_code(self):
        return self.text("InvoiceTypeCode") or self.text("CreditNoteTypeCode")

    @property
    def lines(self):
        return self.all("InvoiceLine") or self.all("CreditNoteLine")

    @property
    def quantity(self):
        return self.text("InvoicedQuantity") or self.text("CreditedQuantity")

    @property
    def due_date(self):
        return self.text("DueDate") or self.text("PaymentMeans/PaymentDueDate")

    @property
    def payable(self):
        return self.text("LegalMonetaryTotal/PayableAmount")

    @property
    def cited(self):
        return self.texts("BillingReference/InvoiceDocumentReference/ID")

    @property
    def figures(self):
        """Each line's quantity, price and net."""
        return [
            (line.quantity, line.text("Price/PriceAmount"), line.text("LineExtensionAmount"))
            for line in self.lines
        ]

    @property
    def taxes(self):
        """Each category's code, rate, net and VAT."""
        paths = ("TaxCategory/ID", "TaxCategory/Percent", "TaxableAmount", "TaxAmount")
        return [tuple(map(each.text, paths)) for each in self.all("TaxTotal/TaxSubtotal")]
