"""An auditor checks invoices in a real browser, in Slovak. The invoices are made up.

ZSE's DD2 cost 0.0452 EUR/kWh and 0.65 EUR a month in 2018, so 2,500 kWh come to 120.80 net and
144.96 gross. At 2017's 0.0418 they come to 134.76, and with 23 % of VAT to 148.58.
"""

from pathlib import Path

import openpyxl
import pdfplumber
import pytest
from playwright.sync_api import expect

from tests.api.browsing import WIDTHS, assert_sound, visiting
from tests.served import serving

MARKUP = "<img src=x onerror=alert(1)>"
YEAR = "DD2;1. 1. 2018;31. 12. 2018;2500"
INVOICES = [
    "Číslo faktúry;EIC;Sadzba;Od;Do;Spotreba;Úhrada;Stredisko",
    f"F-1;A;{YEAR};144,96;Škola",
    f"F-2;B;{YEAR};134,76;{MARKUP}",
    f"F-3;C;{YEAR};148,58;Úrad",
    "F-4;D;DD2;1. 1. 2022;31. 12. 2022;1800;138,00;Štadión",
]


@pytest.fixture(scope="module")
def http(bundled):
    with serving(str(bundled.location)) as client:
        yield client


@pytest.fixture(params=WIDTHS)
def page(request, browser, http):
    with visiting(browser, http, "sk-SK", request.param) as page:
        yield page


def downloaded(page, link, folder):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    download.value.save_as(path := Path(folder, download.value.suggested_filename))
    return path


def test_from_an_upload_to_the_report(page, http, tmp_path):
    page.goto(http.rebill_link)
    page.get_by_role("link", name="Kontrola súboru").click()
    assert_sound(page)
    file = {"name": "faktúry.csv", "mimeType": "text/csv", "buffer": "\n".join(INVOICES).encode()}
    page.get_by_label("Súbor s faktúrami").set_input_files(file)
    page.get_by_label("Dodávateľ", exact=True).select_option(label="ZSE Energia, a.s.")
    page.get_by_role("button", name="Nahrať a pokračovať").click()

    expect(page.get_by_label("EIC")).to_have_value("supply_point")
    page.get_by_role("button", name="Skontrolovať faktúry").click()
    expect(page.get_by_role("alert")).to_contain_text("ktorý stĺpec je „Spolu s DPH, EUR“")
    assert_sound(page)
    page.get_by_label("Úhrada").select_option(label="Spolu s DPH, EUR")
    page.get_by_role("button", name="Skontrolovať faktúry").click()

    expect(page.locator(".totals dd")).to_have_text(["3,62 EUR", "10,20 EUR", "4", "1", "1"])
    old_price = page.locator(".finding").first
    for text in ("F-2", "0,0418", "0027/2017/E", "0005/2018/E", MARKUP):
        expect(old_price).to_contain_text(text)
    expect(old_price.locator("dd")).to_have_text(["134,76 EUR", "144,96 EUR", "10,20 EUR"])
    assert_sound(page)
    page.get_by_role("link", name="Nesprávna sadzba DPH").click()
    expect(page.locator(".finding h3")).to_have_text(["Faktúra F-3"])
    page.get_by_role("link", name="Neskontrolované (1)").click()
    expect(page.locator(".finding")).to_contain_text("F-4")

    with pdfplumber.open(downloaded(page, "Stiahnuť správu", tmp_path)) as report:
        text = " ".join(each.extract_text() for each in report.pages)
    assert [part for part in ("Správa", "F-2", "10,20", "faktúry.csv") if part not in text] == []

    page.get_by_role("link", name="English").click()
    expect(page.locator(".verdict h2")).to_have_text("2 invoices are wrong")
    expect(page.locator(".finding")).to_contain_text("F-4")
    book = openpyxl.load_workbook(downloaded(page, "Download the workbook", tmp_path))
    assert {"F-2", "F-3", MARKUP} <= {cell for row in book["Findings"].values for cell in row}

    result = page.url
    page.get_by_role("button", name="Remove the upload").click()
    expect(page.get_by_role("status")).to_contain_text("removed")
    assert page.goto(result).status == 404


def test_one_invoice_is_typed_in_with_its_readings(page):
    page.goto("/invoice?tariff=zse-energia/DD2")
    page.get_by_text("Zadať stavy meradla").click()
    typed = {"Prvý deň": "1. 1. 2018", "Posledný deň": "31. 12. 2018"}
    typed |= {"Počiatočný stav": "10 000", "Konečný stav": "12 500", "Spolu s DPH": "134,76"}
    for label, value in (typed | {"Energia": "104,50", "Mesačná platba": "7,80"}).items():
        page.get_by_role("textbox", name=label).fill(value)
    page.get_by_role("button", name="Skontrolovať faktúru").click()
    expect(page.locator(".verdict h2")).to_have_text("Faktúra účtuje o 10,20 EUR menej, než má")
    expect(page.locator(".verdict")).to_contain_text("0005/2018/E")
    expect(page.locator(".differs").first.locator("td")).to_have_text(["104,50", "113,00", "-8,50"])
    assert_sound(page)
