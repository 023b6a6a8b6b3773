"""Invoices in UBL: our own, real ones of other suppliers, and wrong ones."""

from pathlib import Path
from random import Random

import pytest

from api.messages.words import Words, speaking
from ledger.audit.options import AuditOptions
from ledger.audit.running import audit
from ledger.documents.ubl.format import render
from tests.conftest import ROOT
from tests.ledger.documents.random_accounts import VAT, RandomAccount
from tests.ledger.documents.samples import SELLER, content

SAMPLES = ROOT.parent / "shared" / "invoices"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the real invoices are not here")

NAMES = """
tariffs: zse-energia/DD2
lines: {Silová elektrina: energy, Mesačná platba: monthly_fee, Preddavky: advance}"""
ENERGY, FEE = ("Silova elektrina", 2500, "KWH"), ("Mesačná platba", 12, "MON")
"""In 2018 they come to 2,500 × 0.0452 = 113.00 and 12 × 0.65 = 7.80, with 24.16 of VAT."""


def write(name, *lines, net, vat, gross, root="Invoice", more=""):
    """Write a made-up document for 2018 with little but what the audit reads."""
    quantity = "InvoicedQuantity" if root == "Invoice" else "CreditedQuantity"
    items = "".join(
        f'<{root}Line><{quantity} unitCode="{unit}">{count}</{quantity}>'
        f"<LineExtensionAmount>{amount}</LineExtensionAmount><Item><Name>{text}</Name>"
        f"<ClassifiedTaxCategory><Percent>20</Percent></ClassifiedTaxCategory></Item></{root}Line>"
        for text, count, unit, amount in lines
    )
    Path("in").mkdir(exist_ok=True)
    Path("in", f"{name}.xml").write_text(
        f'<{root} xmlns="urn:oasis:names:specification:ubl:schema:xsd:{root}-2"><ID>{name}</ID>'
        "<DocumentCurrencyCode>EUR</DocumentCurrencyCode><InvoicePeriod><StartDate>2018-01-01"
        f"</StartDate><EndDate>2018-12-31</EndDate></InvoicePeriod>{more}"
        f"<TaxTotal><TaxAmount>{vat}</TaxAmount></TaxTotal><LegalMonetaryTotal>"
        f"<TaxExclusiveAmount>{net}</TaxExclusiveAmount><TaxInclusiveAmount>{gross}"
        f"</TaxInclusiveAmount></LegalMonetaryTotal>{items}</{root}>",
        "utf-8",
    )


@pytest.fixture
def audited(cli):
    def run(names=NAMES, files="in"):
        Path("names.yaml").write_text(names, "utf-8")
        return cli(f"audit {files} --names names.yaml --json").json

    return run


def test_a_right_invoice_with_advances(audited):
    advance = "Preddavky", -1, "C62", "-100.00"
    write("A", (*ENERGY, "113.00"), (*FEE, "7.80"), advance, net="20.80", vat="4.16", gross="24.96")
    assert (audited()["invoices"], audited()["right"]) == (1, 1)


def test_a_repealed_price_is_found_and_a_credit_note_mends_it(audited):
    write("A", (*ENERGY, "104.50"), (*FEE, "7.80"), net="112.30", vat="22.46", gross="134.76")
    [finding] = audited()["findings"]
    assert (finding["cause"], finding["difference"]) == ("earlier_law", "-10.20")
    assert [(c["component"], c["billed"], c["net"]) for c in finding["components"]] == [
        ("monthly_fee", "7.80", "7.80"),
        ("energy", "104.50", "113.00"),
    ]
    write("A", (*ENERGY, "123.00"), (*FEE, "7.80"), net="130.80", vat="26.16", gross="156.96")
    refers = "<BillingReference><InvoiceDocumentReference><ID>A</ID></InvoiceDocumentReference>"
    amounts = {"net": "10.00", "vat": "2.00", "gross": "12.00", "root": "CreditNote"}
    write("N", (*ENERGY, "10.00"), **amounts, more=f"{refers}</BillingReference>")
    assert (audited()["invoices"], audited()["right"]) == (1, 1)
    note = Path("in/N.xml")
    note.write_text(note.read_text("utf-8").replace(">EUR<", ">CZK<"), "utf-8")
    assert [each["code"] for each in audited()["not_checked"]] == ["other_currency"]


def test_vat_at_the_rate_of_a_later_tax_date_is_right_with_a_warning(audited):
    lines, sums = [(*ENERGY, "113.00"), (*FEE, "7.80")], {"net": "120.80", "gross": "143.75"}
    write("A", *lines, **sums, vat="22.95")  # 19 %
    assert [finding["cause"] for finding in audited()["findings"]] == ["vat_rate"]
    write("A", *lines, **sums, vat="22.95", more="<TaxPointDate>2025-01-15</TaxPointDate>")
    found = audited()
    assert found["right"] == 1
    assert any("tax date" in warning for warning in found["warnings"])


def test_errors_that_cancel_out_are_still_found(audited):
    write("A", (*ENERGY, "110.00"), (*FEE, "10.80"), net="120.80", vat="24.16", gross="144.96")
    [finding] = audited()["findings"]
    assert (finding["difference"], finding["cause"]) == ("0.00", "unexplained")


def test_lines_that_match_nothing_are_never_right_even_if_they_cancel_out(audited):
    others = ("Poistenie", 1, "C62", "5.00"), ("Zľava", -1, "C62", "-5.00")
    write("A", (*ENERGY, "113.00"), (*FEE, "7.80"), *others, net="120.80", vat=24.16, gross=144.96)
    found = audited()
    assert (found["right"], found["not_checked"][0]["code"]) == (0, "lines_not_matched")
    assert "Poistenie" in found["not_checked"][0]["reason"]


def test_a_document_with_entities_is_not_read_and_the_others_are(audited):
    write("A", (*ENERGY, "113.00"), (*FEE, "7.80"), net="120.80", vat="24.16", gross="144.96")
    text = Path("in/A.xml").read_text("utf-8").replace("<ID>A", "<ID>&own;")
    Path("in/B.xml").write_text(f'<!DOCTYPE Invoice [<!ENTITY own "B">]>{text}', "utf-8")
    found = audited()
    assert (found["right"], found["not_checked"][0]["code"]) == (1, "document_unreadable")


@pytest.mark.parametrize("seed", [0, 2, 9, 19, 23])
def test_our_own_documents_are_right_once_they_are_settled(untaxed, tmp_path, seed):
    ledger, random = untaxed.ledger, Random(seed)
    untaxed.record(VAT)
    accounts = [RandomAccount(ledger, f"p{n}", random) for n in range(8)]
    accounts = [each for each in accounts if not each.is_imported]
    (folder := tmp_path / "sent").mkdir()
    for account in accounts:
        account.live()
        seller = SELLER.model_copy(update={"vat_id": None} if account.no_vat else {})
        for number in (account.number, *account.notes):
            with speaking(Words("en")):
                document = render(content(ledger, number, seller=seller))
            (folder / f"{number}.xml").write_bytes(document)
    found = audit(ledger, [folder], AuditOptions())
    assert [(each.number, str(each.message)) for each in found.findings] == []
    assert [(each.number, str(each.reason)) for each in found.not_checked] == []
    assert found.right == len(accounts)


ENEXIS = {
    "Getransporteerde kWh’s": "0.00880, unit: EUR/kWh",  # noqa: RUF001
    "Systeemdiensten": "0.00101, unit: EUR/kWh",
    "Contract transportvermogen": "15.24, unit: EUR/year, rule: {count: {of: agreed, unit: kW}}",
    "Maximaal afgenomen vermogen": "1.53, unit: EUR/month, rule: {count: {of: peak, unit: kW}}",
    "Vastrecht Transportdienst": "441.00, unit: EUR/year",
    "Vastrecht Aansluitdienst": "678.00, unit: EUR/year",
    "Huur Transformatoren": "83.34, unit: EUR/month",
    "Huur Schakelinstallaties": "190.31, unit: EUR/month",
    "Huur Overige Apparaten": "64.21, unit: EUR/month",
    "Huur Meterdiensten": "64.46, unit: EUR/month",
}
"""The prices that the invoice itself prints."""


@needs_samples
@pytest.mark.parametrize(("rent", "wrong"), [("64.46", []), ("64.00", ["c9"])])
def test_the_ten_lines_of_a_real_invoice_match(cli, audited, rent, wrong):
    prices = (f"{{tariff: T, component: c{n}, price: {p}}}" for n, p in enumerate(ENEXIS.values()))
    Path("acts.yaml").write_text(f"""
parties: [{{id: enexis, name: Enexis}}, {{id: nl, name: The Netherlands}}]
acts:
  - {{kind: tax, party: nl, number: V, rate: 21, from: 2014-08-01, to: 2014-08-31}}
  - {{kind: price_list, party: enexis, number: L, from: 2014-01-01,
     proration: months, attributes: [{{name: agreed, unit: kW}}, {{name: peak, unit: kW}}],
     prices: [{", ".join(prices).replace("64.46", rent)}]}}""")
    assert cli("init --empty --ledger nl.db").status == 0
    assert (ran := cli("record acts.yaml --ledger nl.db")).status == 0, ran.err
    sets = {2: ", sets: agreed", 3: ", sets: peak"}
    lines = (f"{name}: {{component: c{n}{sets.get(n, '')}}}" for n, name in enumerate(ENEXIS))
    names = f"{{supplier: NL809561074B01, tariffs: enexis/T, lines: {{{', '.join(lines)}}}}}"
    found = audited(names, f"{SAMPLES / 'ubl-tc434-example8.xml'} --ledger nl.db")
    checks = [each for finding in found["findings"] for each in finding["components"]]
    assert (found["right"], list(found["not_checked"])) == (0 if wrong else 1, [])
    assert len(checks) == 10 * len(wrong)
    assert [each["component"] for each in checks if each["billed"] != each["net"]] == wrong


@needs_samples
def test_real_invoices_with_no_file_of_names_are_not_checked(cli):
    found = cli(f"audit {SAMPLES} --json").json
    assert (found["invoices"], found["right"], found["unchecked"]) == (6, 0, 6)
