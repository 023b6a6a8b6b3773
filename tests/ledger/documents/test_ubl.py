"""Bills and notes as UBL. Every document here passes all three validators."""

from decimal import Decimal
from pathlib import Path

import pytest

from api.messages.words import Words, speaking
from events.refusals import BadInput
from ledger.application import Ledger
from ledger.documents.parties import Buyer, Seller
from ledger.documents.recorded import Addressed, own_document
from ledger.documents.ubl.format import lacking_in_buyer, lacking_in_seller, render
from tests.desk import amendment, schedule
from tests.ledger.accounts.office import CUT, THE_BILL, YEAR
from tests.ledger.documents.samples import BUSINESS, HOUSEHOLD, SELLER, content
from tests.ledger.documents.ubl_validators import (
    en16931_faults,
    peppol_faults,
    schema_faults,
    valid,
)

EIC = "24ZZS0000000001V"
SELLING, BUYING = "AccountingSupplierParty/Party", "AccountingCustomerParty/Party"
VAT_PAYER = BUSINESS.model_copy(update={"vat_id": "SK2020000015"})
UNREGISTERED = SELLER.model_copy(update={"vat_id": None})
WITH_PENALTY = """
- {kind: price_list, party: acme, number: L, from: 2023-01-01, outside_vat: [penalty], prices: [
   {tariff: T, component: energy, price: 0.10, unit: EUR/kWh},
   {tariff: T, component: penalty, price: 5, unit: EUR/month}], proration: months}"""


def xml(number="B-000001", **parties):
    with Ledger.open("tariff-ledger.sqlite") as ledger:
        return render(content(ledger, number, **parties))


def ubl(number="B-000001", **parties):
    return valid(xml(number, **parties))


def refusal(number="B-000001", **parties):
    with pytest.raises(BadInput) as refused:
        xml(number, **parties)
    return refused.value.message


def issue_with(office, *advances):
    Path("bill.yaml").write_text(
        "{tariffs: [acme/T], from: 2024-01-01, to: 2024-12-31, kwh: 10000, "
        f"advances: [{', '.join(advances)}]}}"
    )
    assert office.issue(bill="--request bill.yaml --date 2025-01-15").json


def test_each_validator_can_fail(supplier):
    supplier.issue(bill=THE_BILL)
    good = xml()
    assert "Remark" in schema_faults(good.replace(b"cbc:BuyerReference", b"cbc:Remark"))[0]
    assert en16931_faults(good.replace(b">1344.00</cbc:Pay", b">1344.01</cbc:Pay")) == ["BR-CO-16"]
    assert peppol_faults(good.replace(b">0.10<", b">0.11<")) == ["PEPPOL-EN16931-R120"]


def test_an_invoice_has_the_slovak_particulars(supplier):
    supplier.issue(EIC, f"{THE_BILL} --customer C1")
    more = {"bic": "GIBASKBX", "email": "faktury@example.org", "due_days": 30}
    invoice = ubl(seller=SELLER.model_copy(update=more), buyer=VAT_PAYER)
    assert (invoice.type_code, invoice.text("ID"), invoice.cited) == ("380", "B-000001", [])
    dates = invoice.text("IssueDate"), invoice.text("TaxPointDate"), invoice.due_date
    assert dates == ("2025-01-15", "2024-12-31", "2025-02-14")
    assert invoice.figures == [("10000", "0.10", "1000.00"), ("12", "10", "120.00")]
    assert (invoice.taxes, invoice.payable) == ([("S", "20", "1120.00", "224.00")], "1344.00")
    for path, given in ((SELLING, SELLER), (BUYING, VAT_PAYER)):
        [party] = invoice.all(path)
        assert party.text("EndpointID") == given.dic != given.vat_id[2:]
        assert party.attribute("EndpointID", "schemeID") == "0245"
        assert party.text("PartyLegalEntity/CompanyID") == given.ico
        assert party.attribute("PartyLegalEntity/CompanyID", "schemeID") == "0158"
        assert party.text("PartyTaxScheme/CompanyID") == given.vat_id
        assert party.texts("PostalAddress/*")[:3] == [given.street, given.town, given.postcode]
    assert invoice.text(f"{SELLING}/PartyLegalEntity/CompanyLegalForm") == SELLER.register_entry
    assert invoice.text("PaymentMeans/PayeeFinancialAccount/ID") == SELLER.iban
    assert invoice.text("PaymentMeans/PaymentID") == "1000000001"
    assert invoice.text("AdditionalDocumentReference/ID") == EIC
    assert invoice.attribute("AdditionalDocumentReference/ID", "schemeID") == "AVE"
    assert invoice.text("BuyerReference") == "C1"
    ordered = BUSINESS.model_copy(update={"reference": "PO 7"})
    assert ubl(buyer=ordered).text("BuyerReference") == "PO 7"
    assert xml() == xml()


def test_a_credit_note_states_what_is_credited_and_its_reversal_is_a_debit_note(supplier):
    supplier.issue(bill=THE_BILL)
    supplier.record(CUT)
    supplier.settle("--date 2025-09-10")
    assert supplier.cli("reverse N-000001 --date 2025-09-11").status == 0
    with speaking(Words("sk")):
        credit = ubl("N-000001")
    assert (credit.type_code, credit.cited, credit.due_date) == ("381", ["B-000001"], "2025-09-24")
    assert credit.text("BillingReference/InvoiceDocumentReference/IssueDate") == "2025-01-15"
    assert credit.figures == [("10000", "0.10", "1000.00"), ("-10000", "0.09", "-900.00")]
    assert (credit.taxes, credit.payable) == ([("S", "20", "100.00", "20.00")], "120.00")
    assert credit.text("Note") == (
        "Tento doklad opravuje faktúru B-000001. Faktúru sme prepočítali podľa aktu CUT (Acme)."
    )
    assert "vo váš prospech" in credit.text("PaymentTerms/Note")
    debit = ubl("N-000002")
    assert (debit.type_code, debit.cited) == ("383", ["B-000001", "N-000001"])
    assert debit.figures == [("-10000", "0.09", "-900.00"), ("10000", "0.10", "1000.00")]
    assert debit.text("PaymentTerms/Note") == "Please pay 120.00 EUR by 2025-09-25."


def test_prices_keep_their_units_and_none_is_negative(new_office):
    new_office.record("""
- {kind: price_list, party: acme, number: L, from: 2023-01-01, proration: months, prices: [
   {tariff: T, component: energy, price: 97.10, unit: EUR/MWh},
   {tariff: T, component: fee, price: 24, unit: EUR/year},
   {tariff: T, component: online_bonus, price: -0.50, unit: EUR/month},
   {tariff: T, component: breaker, price: 0.20, unit: EUR/month, rule: {count: {of: a, unit: A}}}],
   attributes: [{name: a, unit: A}]}
""")
    new_office.issue(bill=f"{THE_BILL} --set a=25")
    invoice = ubl()
    found = {
        line.text("Item/Name"): (
            line.attribute("InvoicedQuantity", "unitCode"),
            line.text("Price/BaseQuantity"),
            *figures,
        )
        for line, figures in zip(invoice.lines, invoice.figures, strict=True)
    }
    assert found == {
        "Energy": ("KWH", "1000", "10000", "97.10", "971.00"),
        "Fee": ("MON", "12", "12", "24", "24.00"),
        "Online bonus": ("MON", None, "-12", "0.50", "-6.00"),
        "Breaker": ("C62", None, "300", "0.20", "60.00"),
    }
    assert "A × month" in "".join(invoice.texts("InvoiceLine/Item/Description"))


def test_a_price_with_vat_is_stated_without_it_even_for_a_vast_quantity(new_office):
    new_office.record(schedule("G", "2023-01-01", "0.10", more="vat_included: true"))
    new_office.issue("P", f"{YEAR} --kwh 2500")
    new_office.issue("Q", f"{YEAR} --kwh 3000000000")
    usual, vast = ubl(), ubl("B-000002")
    assert (usual.figures, usual.payable) == ([("2500", "0.0833333333", "208.33")], "250.00")
    assert usual.all("InvoiceLine/AllowanceCharge") == []
    assert vast.figures == [("3000000000", "0.0833333333", "250000000.00")]
    assert vast.text("InvoiceLine/AllowanceCharge/Amount") == "0.10"


def test_taxed_advances_are_lines_with_the_vat_that_was_charged(supplier):
    monthly = (f"{{day: 2024-{m:02}-15, gross: 35, number: Z{m}}}" for m in range(1, 13))
    late, untaxed = "{day: 2025-01-10, gross: 1190}", "{gross: 100, vat: 0}"
    issue_with(supplier, *monthly, late, untaxed)
    invoice = ubl()
    assert invoice.figures[2:] == [*[("-1", "29.17", "-29.17")] * 12, ("-1", "1000.00", "-1000.00")]
    assert invoice.lines[2].text("Item/Name") == "Advance Z1 paid on 2024-01-15"
    # 224.00 less twelve times 5.83, where 20 % of the net would be 153.99.
    assert invoice.taxes == [("S", "19", "-1000.00", "-190.00"), ("S", "20", "769.96", "154.04")]
    assert invoice.cited == [f"Z{month}" for month in range(1, 13)]
    assert invoice.text("LegalMonetaryTotal/PrepaidAmount") == "100.00"
    assert (invoice.type_code, invoice.payable) == ("380", "-366.00")


def test_a_note_on_untaxed_advances_alone_still_has_a_line(supplier):
    issue_with(supplier, "{gross: 100, vat: 0}")
    assert supplier.cli("bill --issue --corrects B-000001 --unset advances").status == 0
    supplier.settle()
    note = ubl("N-000001")
    assert (note.type_code, note.figures) == ("383", [("1", "0.00", "0.00")])
    assert (note.text("LegalMonetaryTotal/PrepaidAmount"), note.payable) == ("-100.00", "100.00")


def test_a_note_covers_the_days_that_it_takes_back(supplier):
    supplier.issue(bill=THE_BILL)
    assert supplier.cli("bill --issue --corrects B-000001 --to 2024-06-30").status == 0
    supplier.settle()
    note = ubl("N-000001")
    assert (note.texts("InvoicePeriod/*"), note.payable) == (["2024-01-01", "2024-12-31"], "72.00")


def test_a_note_on_an_imported_bill_balances_its_lines_unless_the_vat_is_far_off(supplier):
    row = "2025-01-15,{},acme/T,2024-01-01,2024-12-31,10000,1121.00,{},"
    supplier.take_over("F1," + row.format("P", "224.20"), "F2," + row.format("Q", "225.20"))
    supplier.record(CUT)
    supplier.settle()
    note = ubl("N-000001")
    assert (note.cited, note.figures[2:], note.payable) == (
        ["F1"],
        [("1", "1.00", "1.00")],
        "121.20",
    )
    refused = refusal("N-000002")
    assert refused.code == "ubl_vat_unlike_rate"
    assert (refused.params["net"], refused.params["vat"]) == (Decimal(-101), Decimal("-21.20"))


@pytest.mark.parametrize("advance", ["{gross: 120, vat: 10}", "{gross: 120, vat: 0.10, rate: 0}"])
def test_an_advance_whose_vat_does_not_fit_its_rate_is_refused(supplier, advance):
    issue_with(supplier, advance)
    assert refusal().code == "ubl_vat_unlike_rate"


def test_a_seller_who_is_not_registered_names_no_vat_id(supplier):
    supplier.issue("P", f"{THE_BILL} --no-vat --advance 1000")
    for seller in (UNREGISTERED, SELLER):
        invoice = ubl(seller=seller, buyer=VAT_PAYER)
        assert (invoice.taxes, invoice.payable) == ([("O", None, "1120.00", "0.00")], "120.00")
        assert invoice.all("*/Party/PartyTaxScheme") == []


def test_a_charge_outside_vat_keeps_its_category_in_a_note_on_it_alone(new_office):
    new_office.record(WITH_PENALTY)
    new_office.issue(bill=THE_BILL)
    invoice = ubl()
    assert invoice.taxes == [("E", "0", "60.00", "0.00"), ("S", "20", "1000.00", "200.00")]
    assert invoice.text("TaxTotal/*/TaxCategory/TaxExemptionReason") == "Not subject to VAT"
    cut = amendment("CUT", "L", "2025-09-01", "2024-01-01", fee="4")
    new_office.record(cut.replace("component: fee", "component: penalty"))
    new_office.settle()
    assert ubl("N-000001").taxes == [("E", "0", "12.00", "0.00")]


def test_what_is_lacking_is_named_all_at_once(supplier):
    address = ["name", "street", "town", "postcode"]
    assert lacking_in_seller(Seller()) == [*address, "dic", "ico", "register", "iban"]
    assert lacking_in_buyer(Buyer()) == [*address, "dic"]
    assert lacking_in_seller(UNREGISTERED) == lacking_in_buyer(BUSINESS) == []
    supplier.issue(bill=THE_BILL)
    assert str(refusal(buyer=HOUSEHOLD)).endswith("without the buyer's dic.")
    assert refusal(seller=SELLER.model_copy(update={"iban": None})).params["names"] == ("iban",)
    for abroad in ({"country": "DE"}, {"vat_id": "DK13585628"}):
        assert refusal(seller=SELLER.model_copy(update=abroad)).code == "ubl_seller_abroad"
    assert refusal(buyer=BUSINESS.model_copy(update={"country": "CZ"})).code == "ubl_buyer_abroad"


def test_text_stays_text_or_is_refused(supplier):
    supplier.issue("'<P&1>'", THE_BILL)
    name = 'Kováč & syn <b>"s. r. o."</b>\r\n]]> &amp; <!-- 😀'
    invoice = ubl(buyer=BUSINESS.model_copy(update={"name": name}))
    assert invoice.text(f"{BUYING}/PartyLegalEntity/RegistrationName") == name
    assert invoice.text("AdditionalDocumentReference/ID") == "<P&1>"
    for character in "\x00\x1b\ud800\ufffe\uffff":
        refused = refusal(buyer=BUSINESS.model_copy(update={"town": f"Nitra{character}"}))
        assert refused.params["character"] == f"U+{ord(character):04X}"


def test_a_rate_of_zero_is_not_taken_for_a_charge_outside_vat(new_office):
    free = """
- {kind: tax, party: slovakia, number: V0, commodity: water, rate: 0, from: 2025-01-01,
   replaces: [222/2004 §27 water]}"""
    new_office.record(free, WITH_PENALTY.replace("number: L,", "number: L, commodity: water,"))
    new_office.issue(bill="acme/T --from 2025-01-01 --to 2025-01-31 --kwh 100")
    assert ubl().taxes == [("E", "0", "5.00", "0.00"), ("Z", "0", "10.00", "0.00")]


def test_a_note_that_takes_back_all_vat_needs_the_vat_id(supplier):
    supplier.issue(bill=THE_BILL)
    assert supplier.cli("bill --issue --corrects B-000001 --no-vat").status == 0
    supplier.settle()
    note = ubl("N-000001")
    assert note.taxes == [("E", "0", "-1120.00", "0.00"), ("S", "20", "1120.00", "224.00")]
    with Ledger.open("tariff-ledger.sqlite") as ledger:
        assert Addressed.of(own_document(ledger, "N-000001")).charges_vat


def test_a_note_with_no_known_rate_is_refused(supplier):
    bill = "F1,2025-01-15,P,acme/T,2024-01-01,2024-12-31,10000,1120.00,224.00,"
    supplier.take_over(bill, "D1,2025-02-01,P,,,,,-10.00,-2.00,F1")
    assert supplier.cli("reverse D1").status == 0
    assert refusal("N-000001").code == "document_rate_unknown"
