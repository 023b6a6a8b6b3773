"""What an invoice says as PDF. Its amounts were calculated by hand."""

from tests.desk import schedule
from tests.ledger.accounts.office import THE_BILL, YEAR
from tests.ledger.documents.printed import Printed, issue_request, recorded
from tests.ledger.documents.samples import SELLER

CAP = """
- {kind: cap, party: rival, number: C1, from: 2024-07-01,
   prices: [{tariff: acme/T, component: energy, price: 0.08, unit: EUR/kWh},
            {tariff: acme/T, component: fee, price: 20, unit: EUR/month}]}"""


def test_an_invoice_has_its_particulars_and_a_code_that_pays_what_is_left(supplier):
    supplier.issue("POINT-1", f"{THE_BILL} --customer C1 --advance 2024-06-15=1200")
    seller = SELLER.model_copy(update={"bic": "TATRSKBX", "notices": ("Reklamujte u nás.",)})
    printed = Printed(recorded(seller=seller))
    assert not printed.lacks(
        "Faktúra B-000001",
        "Vzorová energia, s. r. o. Vzorová pekáreň, a. s.",
        "Vymyslená 1 Dĺžkova 2",
        "000 01 Ľubľana nad Váhom 000 02 Vŕbové",
        "15. 1. 2025 31. 12. 2024 POINT-1 1. 1. 2024 to 31. 12. 2024",
        "C1 10 000 kWh",
        "Sadzba T · Acme 1 120,00",
        "Energia 1. 1. 2024 to 31. 12. 2024 10 000 kWh 0,10 EUR/kWh 20 % 1 000,00",
        "Záloha zaplatená 15. 6. 2024 20 % 1 000,00 200,00 1 200,00",
        "Fakturované spolu 20 % 1 120,00 224,00 1 344,00",
        "Odpočet záloh 20 % -1 000,00 -200,00 -1 200,00",
        "Rozdiel po odpočte zdanených záloh 20 % 120,00 24,00 144,00",
        "Na úhradu 144,00 EUR",
        "Reklamujte u nás.",
        "Faktúra B-000001 Strana 1 z 1",
    )
    for particular in (
        "IČ DPH: SK2020000004",
        "IČO: 00000002",
        "vložka 1/X",
        "Dátum splatnosti 29. 1. 2025",
        "Variabilný symbol 1000000001",
        "SK31 1200 0000 1987 4263 7541",
    ):
        assert particular in printed.text
    assert printed.payments() == [
        {
            "payments": "1",
            "kind": "1",
            "accounts": "1",
            "standing": "0",
            "debit": "0",
            "amount": "144.00",
            "currency": "EUR",
            "due": "20250129",
            "variable": "1000000001",
            "note": "B-000001",
            "iban": "SK3112000000198742637541",
            "bic": "TATRSKBX",
            "payee": "Vzorova energia, s. r. o.",
        }
    ]


def test_no_code_asks_for_a_refund_or_for_nothing(supplier):
    supplier.issue("P", f"{THE_BILL} --advance 2024-06-15=1500")
    supplier.issue("Q", f"{THE_BILL} --advance 2024-06-15=1344")
    refund, even = (Printed(recorded(number), "en") for number in ("B-000001", "B-000002"))
    assert not refund.lacks("Invoice B-000001", "To be refunded 156.00 EUR")
    assert "There is nothing to pay." in even.text
    assert refund.payments() == even.payments() == []


def test_each_rate_has_its_base_and_an_untaxed_advance_reduces_none(supplier):
    request = """
        tariffs: [acme/T]
        from: 2024-12-01
        to: 2025-01-31
        kwh: 620
        advances: [{day: 2024-12-15, gross: 24, number: Z-1}, {day: 2025-01-15, gross: 10, vat: 0}]
    """
    issue_request(supplier, request, "--date 2025-02-05")
    assert not Printed(recorded()).lacks(
        "Záloha zaplatená 15. 12. 2024, doklad Z-1 20 % 20,00 4,00 24,00",
        "Položky 19 % 41,00 7,79 48,79",
        "Položky 20 % 41,00 8,20 49,20",
        "Fakturované spolu 82,00 15,99 97,99",
        "Odpočet záloh nezdanené -10,00 0,00 -10,00",
        "Odpočet záloh 20 % -20,00 -4,00 -24,00",
        "Rozdiel po odpočte zdanených záloh 19 % 41,00 7,79 48,79",
        "Rozdiel po odpočte zdanených záloh 20 % 21,00 4,20 25,20",
        "Na úhradu 63,99 EUR",
    )


def test_a_price_with_vat_is_shown_without_it_beside_a_fee_outside_vat(new_office):
    more = "vat_included: true, outside_vat: [fee]"
    new_office.record(schedule("G", "2023-01-01", "0.10", fee="10", more=more))
    new_office.issue(bill=THE_BILL)
    assert not Printed(recorded()).lacks(
        "Energia (0,10 s DPH) 1. 1. 2024 to 31. 12. 2024 10 000 kWh 0,0833333 EUR/kWh 20 % 833,33",
        "Položky mimo DPH 120,00 0,00 120,00",
        "Položky 20 % 833,33 166,67 1 000,00",
        "Na úhradu 1 120,00 EUR",
    )


def test_a_seller_who_is_not_registered_says_so_and_shows_no_vat(supplier):
    supplier.issue(bill=f"{THE_BILL} --no-vat --advance 2024-06-15=1000")
    printed = Printed(recorded(seller=SELLER.model_copy(update={"vat_id": None})))
    assert [line for line in printed.lines if "DPH" in line or "%" in line] == [
        "Dodávateľ nie je platiteľom DPH."
    ]
    assert not printed.lacks(
        "Fee 1. 1. 2024 to 31. 12. 2024 12 mes. 10 EUR/mesiac 120,00",
        "Fakturované spolu 1 120,00",
        "Odpočet záloh -1 000,00",
        "Na úhradu 120,00 EUR",
    )


def test_a_capped_price_names_its_cap(supplier):
    supplier.record(CAP)
    supplier.issue(bill=f"{YEAR} --kwh 366 --date 2025-01-15")
    assert not Printed(recorded()).lacks(
        "Energia 1. 1. 2024 to 30. 6. 2024 182 kWh 0,10 EUR/kWh 20 % 18,20",
        "Energia (cenový strop C1) 1. 7. 2024 to 31. 12. 2024 184 kWh 0,08 EUR/kWh 20 % 14,72",
        "Fee 1. 1. 2024 to 31. 12. 2024 12 mes. 10 EUR/mesiac 20 % 120,00",
    )


def test_readings_show_a_new_meter_and_each_levy_stands_apart(supplier):
    request = """
        tariffs: [acme/T, government/nuclear-fund]
        from: 2024-01-01
        to: 2024-12-31
        readings:
          - {day: 2022-12-31, kwh_vt: 7, kwh_nt: 7}
          - {day: 2023-12-31, kwh_vt: 100, kwh_nt: 200}
          - {day: 2024-06-30, kwh_vt: 400, kwh_nt: 300, new_meter: {kwh: 5}}
          - {day: 2024-12-31, kwh: 605}
    """
    issue_request(supplier, request, "--date 2025-01-15")
    printed = Printed(recorded())
    assert [line for line in printed.lines if "eradlo" in line] == [
        "Meradlo VT 31. 12. 2023 100 30. 6. 2024 400 300 kWh",
        "Meradlo NT 31. 12. 2023 200 30. 6. 2024 300 100 kWh",
        "Nové meradlo 30. 6. 2024 5 31. 12. 2024 605 600 kWh",
    ]
    assert not printed.lacks(
        "Sadzba T · Acme 220,00",
        "Odvod do Národného jadrového fondu · Vláda Slovenskej republiky 3,27",
    )
