"""How a PDF copes with long and odd text, and that its bytes never change."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from api.messages import catalogs
from api.messages.words import Words, speaking
from events.refusals import BadInput
from ledger.documents.parties import Buyer, Seller
from ledger.documents.pdf import format as pdf
from ledger.documents.pdf.fonts import font
from tests.ledger.accounts.office import THE_BILL
from tests.ledger.documents.printed import Printed, recorded


@pytest.fixture
def bill(supplier):
    supplier.issue(bill=THE_BILL)
    return recorded()


def sold_to(bill, **particulars):
    return replace(bill, buyer=bill.buyer.model_copy(update=particulars))


def test_the_same_inputs_give_the_same_bytes_whatever_else_is_written(bill):
    def written(document, language="sk"):
        with speaking(Words(language)):
            return pdf.render(document)

    first, other = written(bill), sold_to(bill, name="Ольга Ωμέγα")
    assert written(bill, "en") != first
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(written, [other, bill] * 3)) == [written(other), first] * 3


def test_markup_and_line_breaks_stay_text_and_long_names_wrap(bill):
    name = "<b>A & B</b> (x\\) Tj {0}\nŁódź"
    printed = Printed(sold_to(bill, name=name, street="Ж" * 150, town="Dlhá Ves " * 400))
    assert "<b>A & B</b> (x\\) Tj {0} Łódź" in printed.text
    assert (printed.text.count("Ж"), printed.text.count("Dlhá")) == (150, 400)
    assert "Na úhradu 1 344,00 EUR" in printed.lines
    for letter in (letter for page in printed.pdf.pages for letter in page.chars):
        assert 39 < letter["x0"] <= letter["x1"] < 556
        assert 20 < letter["y0"] < letter["y1"] < 822
        assert letter["size"] > 6


def test_a_character_that_the_font_lacks_is_refused_by_name(bill):
    foreign = sold_to(bill, name="Bistro 東")
    assert [field for field, _ in pdf.unprintable_in(foreign.buyer)] == ["name"]
    for document in (foreign, replace(bill, party_names={"acme": "東"})):
        with pytest.raises(BadInput, match=r"no character U\+6771"):
            pdf.render(document)


def test_a_long_bill_repeats_its_headings_and_numbers_its_pages(bill):
    printed = Printed(replace(bill, lines=[*bill.lines] * 42))
    assert [page[-1] for page in printed.pages] == [
        f"Faktúra B-000001 Strana {number} z 3" for number in (1, 2, 3)
    ]
    assert printed.pages[1][:3] == [
        "Faktúra B-000001",
        "Rozpis položiek Obdobie Množstvo Jednotková cena bez DPH DPH Suma bez DPH (€)",
        "Sadzba T · Acme (pokračovanie)",
    ]
    assert sum(line.startswith(("Energia", "Fee")) for line in printed.lines) == 84


def test_what_is_lacking_is_named_as_the_files_spell_it():
    assert pdf.lacking_in_seller(Seller(name="A", town="B")) == ["street", "postcode", "iban"]
    assert pdf.lacking_in_buyer(Buyer(street="A")) == ["name", "town", "postcode"]


def test_every_label_has_words():
    source = "".join(path.read_text("utf-8") for path in Path(pdf.__file__).parent.glob("*.py"))
    codes = set(re.findall(r'"(pdf_\w+)"', source))
    assert "pdf_invoice" in codes
    assert [code for code in codes if not catalogs.template(code, "sk", 1)] == []


def test_both_weights_of_the_font_have_every_letter_of_the_catalogs_that_are_printed():
    names = ("codes/pdf", "codes/basis", "labels/terms", "labels/records")
    paths = (catalogs.CODES.parent / f"{name}.po" for name in names)
    letters = set("".join(path.read_text("utf-8") for path in paths)) - {"\n"}
    assert letters <= font(False).widths.keys() == font(True).widths.keys()
