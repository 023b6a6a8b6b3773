"""What a credit or a debit note says as PDF. Its amounts were calculated by hand."""

from tests.desk import amendment, annulment, correction, schedule
from tests.ledger.accounts.office import CUT, THE_BILL
from tests.ledger.documents.printed import Printed, recorded

YEAR = "1. 1. 2024 to 31. 12. 2024"


def next_note(office):
    [note] = office.settle("--date 2025-09-10")
    return Printed(recorded(note["number"]))


def test_a_credit_note_shows_before_and_after_and_its_reversal_asks_for_payment(supplier):
    supplier.issue(bill=THE_BILL)
    supplier.record(CUT)
    credit = next_note(supplier)
    assert not credit.lacks(
        "Dobropis N-000001",
        "Opravný doklad k faktúre B-000001 zo dňa 15. 1. 2025",
        "Dôvodom je zmena CUT (Acme, zo dňa 1. 9. 2025, s účinnosťou od 1. 1. 2024), "
        "ktorou sa mení rozhodnutie D1.",
        "Pred opravou (odpočítavame) -1 000,00",
        f"Energia {YEAR} -10 000 kWh 0,10 EUR/kWh 20 % -1 000,00",
        "Po oprave 900,00",
        f"Energia {YEAR} 10 000 kWh 0,09 EUR/kWh 20 % 900,00",
        "Oprava spolu 20 % -100,00 -20,00 -120,00",
        "Na vrátenie 120,00 EUR",
    )
    assert credit.payments() == []
    supplier.cli("reverse N-000001")
    debit = Printed(recorded("N-000002"))
    assert not debit.lacks(
        "Ťarchopis N-000002", "Rušíme opravný doklad N-000001, ktorý bol vystavený omylom."
    )
    assert [(p["amount"], p["variable"]) for p in debit.payments()] == [("120.00", "2000000002")]


def test_an_annulment_and_a_corrected_record_are_told_as_such(supplier):
    supplier.record(amendment("UP", "D1", "2023-12-01", "2024-01-01", "0.11"))
    supplier.issue(bill=THE_BILL)
    supplier.record(annulment("OFF", "UP", issued="2025-03-01"))
    assert "OFF (Acme, zo dňa 1. 3. 2025), ktorým sa od začiatku ruší zmena UP." in (
        next_note(supplier).text
    )
    supplier.record(correction("D1", schedule("D1", "2023-01-01", "0.10", fee="9")))
    text = next_note(supplier).text
    assert "Dôvodom je rozhodnutie D1 (Acme, s účinnosťou od 1. 1. 2023)." in text
    assert "Záznam o ňom sme v našej evidencii opravili." in text


def test_a_cap_is_not_mistaken_for_an_older_act_with_its_number(supplier):
    supplier.issue(bill=THE_BILL)
    supplier.record("""
        - {kind: cap, party: rival, number: D1, from: 2024-01-01,
           prices: [{tariff: acme/T, component: energy, price: 0.08, unit: EUR/kWh}]}""")
    printed = next_note(supplier)
    assert "Dôvodom je cenový strop D1 (Rival, " in printed.text
    assert [line for line in printed.lines if line.startswith("Energia")] == [
        f"Energia {YEAR} -10 000 kWh 0,10 EUR/kWh 20 % -1 000,00",
        f"Energia {YEAR} 10 000 kWh 0,08 EUR/kWh 20 % 800,00",
    ]


def test_corrected_advances_and_a_cancellation_move_what_is_due(supplier):
    supplier.issue(bill=f"{THE_BILL} --advance 2024-06-15=1200")
    supplier.cli("bill --advance 2024-06-15=600 --issue --corrects B-000001 --date 2025-02-01")
    assert not next_note(supplier).lacks(
        "Opravili sme údaje, z ktorých faktúra vychádzala: zálohy.",
        "Záloha zaplatená 15. 6. 2024 (odpočet sa ruší) 20 % -1 000,00 -200,00 -1 200,00",
        "Záloha zaplatená 15. 6. 2024 20 % 500,00 100,00 600,00",
        "Na úhradu 600,00 EUR",
    )
    supplier.cli("cancel B-000001 --date 2025-09-10")
    assert not next_note(supplier).lacks(
        "Faktúru B-000001 stornujeme v celom rozsahu.",
        "Oprava spolu 20 % -1 120,00 -224,00 -1 344,00",
        "Na vrátenie 744,00 EUR",
    )


def test_a_note_on_an_imported_bill_accounts_for_what_that_bill_had_wrong(supplier):
    supplier.take_over("OLD<1>,,P,acme/T,2024-01-01,2024-12-31,10000,1130.00,226.00,")
    supplier.record(CUT)
    [note] = supplier.settle("--date 2025-09-10")
    printed = Printed(recorded(note["number"]))
    assert "opravuje o -12,00 EUR" in printed.text
    assert not printed.lacks(
        "Opravný doklad k faktúre OLD<1>",
        "Rozdiel oproti fakturovanej sume 20 % -10,00",
        "Oprava spolu 20 % -110,00 -22,00 -132,00",
    )


def test_a_new_rate_of_vat_moves_the_base_from_one_rate_to_the_other(supplier):
    supplier.issue(bill=THE_BILL)
    supplier.record("""
        - {kind: tax, party: slovakia, number: V10, rate: 10, from: 2024-01-01, to: 2024-12-31,
           replaces: [222/2004 §27 electricity 2015]}""")
    printed = next_note(supplier)
    assert "Dôvodom je sadzba DPH 10 % podľa predpisu V10 (Slovenská republika, " in printed.text
    assert not printed.lacks(
        "Položky 10 % 1 120,00 112,00 1 232,00",
        "Položky 20 % -1 120,00 -224,00 -1 344,00",
        "Oprava spolu 0,00 -112,00 -112,00",
    )
