"""Reading the seller and the customers, all of whom are made up."""

import tracemalloc

import pytest
from openpyxl import Workbook
from pydantic import ValidationError

from events.faults import cause_of
from ledger.documents.customers import CustomerTable
from ledger.documents.particulars import read_seller
from ledger.documents.parties import Buyer, Seller
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions

SLOVAK = ["Číslo zákazníka", "Názov", "Ulica", "Obec", "PSČ", "IČO", "DIČ", "IČ DPH", "E-mail"]
ROW = ["007", "Pekáreň", "Dlhá 1", "Žilina", "01001", "00000002", "2020000015", "SK2020000015", "x"]
FIELDS = ["name", "street", "town", "postcode", "ico", "dic", "vat_id"]


def table_of(path, text, encoding="utf-8"):
    path.write_text(text, encoding)
    return CustomerTable(path, ReadingOptions())


def test_a_slovak_excel_file_keeps_its_leading_zeros(tmp_path):
    text = "\n".join(map(";".join, [SLOVAK, ROW]))
    table = table_of(tmp_path / "c.csv", text, "windows-1250")
    assert table.find("007") == (2, dict(zip(FIELDS, ROW[1:], strict=False)))
    assert table.find("7") is None


def test_a_workbook_keeps_the_zeros_that_its_formats_show(tmp_path):
    book = Workbook()
    book.active.append(SLOVAK)
    book.active.append([*ROW[:4], 1001, 2, 2020000015, *ROW[7:]])
    book.active["E2"].number_format, book.active["F2"].number_format = "000 00", "00000000"
    book.save(tmp_path / "c.xlsx")
    row = CustomerTable(tmp_path / "c.xlsx", ReadingOptions()).find("007")
    assert row.cells == dict(zip(FIELDS, ROW[1:], strict=False))


def test_supply_points_are_the_ids_of_a_table_without_customers(tmp_path):
    table = table_of(tmp_path / "c.csv", "Odberné miesto,Meno\nOM  1,Anna")
    assert table.find("OM 1").cells == {"name": "Anna"}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            "customer,name\nA,x\nB,y\nA,x",
            ":4: customer: 'A' is repeated; it is first given on line 2",
        ),
        ("customer,name\n,x", ":2: customer: "),
        ("name,town\nx,y", "customer: the column is missing"),
        ("customer,meno,priezvisko\nA,x,y", ":1: priezvisko: "),
        ("customer,name\nA,Firma, a. s.", ":2: "),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, fault):
    with pytest.raises(FileFaults) as raised:
        table_of(tmp_path / "c.csv", text)
    assert [fault in str(each) for each in raised.value.faults] == [True]


def test_no_row_stays_in_memory(tmp_path):
    text = "customer,name\n" + "".join(f"{n},Odberateľ {n}\n" for n in range(5000))
    table_of(tmp_path / "small.csv", "customer,name\nA,x")
    tracemalloc.start()
    try:
        table = table_of(tmp_path / "c.csv", text)
        held, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert table.find("4999").line == 5001
    assert held < len(text)


def test_the_sellers_numbers_stay_text_and_lose_their_spaces(tmp_path):
    path = tmp_path / "s.yaml"
    path.write_text(
        "{ico: 00 000 017, postcode: 01001, iban: sk31 1200 0000 1987 4263 7541, country: sk,"
        " vat_id: SK 2020000004, notices: Just one}"
    )
    assert read_seller(path).model_dump(exclude_unset=True) == {
        "ico": "00000017",
        "postcode": "01001",
        "iban": "SK3112000000198742637541",
        "country": "SK",
        "vat_id": "SK2020000004",
        "notices": ("Just one",),
    }
    path.write_text("name: X\nibam: 1")
    with pytest.raises(FileFaults) as raised:
        read_seller(path)
    assert [(f.line, f.cause.code) for f in raised.value.faults] == [(2, "misspelt_key")]


@pytest.mark.parametrize(
    ("field", "text", "code"),
    [
        ("iban", "SK3112000000198742637542", "iban_malformed"),
        ("bic", "TATRA", "bic_malformed"),
        ("vat_id", "SK2020000005", "vat_id_malformed"),
        ("vat_id", "2020000004", "vat_id_malformed"),
        ("country", "Slovensko", "country_malformed"),
        ("country", "SR", "country_malformed"),
        ("country", "EU", "country_malformed"),
        ("ico", "151653", "wrong_number_of_digits"),
        ("dic", "SK2020000004", "wrong_number_of_digits"),
    ],
)
def test_a_mistyped_particular_is_refused(field, text, code):
    with pytest.raises(ValidationError) as raised:
        Seller.model_validate({field: text})
    assert [cause_of(error).code for error in raised.value.errors()] == [code]


def test_another_countrys_numbers_have_their_own_forms():
    buyer = Buyer(country="ch", postcode="8001", ico="CHE-1", vat_id="CHE-123.456.789 MWST")
    assert (buyer.country, buyer.postcode, buyer.vat_id) == ("CH", "8001", "CHE123456789MWST")
