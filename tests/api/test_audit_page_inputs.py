"""Who may read an upload, how long it stays, and what the pages that check invoices refuse."""

import io
import re
from html import unescape
from pathlib import Path

import httpx
import openpyxl
import pytest

from tests.served import after_running, serving

EXAMPLES = Path(__file__).parents[2] / "examples"
YEAR = "zse-energia/DD2,2018-01-01,2018-12-31,2500"
HEADER = "number,supply_point,tariff,from,to,kwh,gross"
RIGHT = f"{HEADER}\nF-1,A,{YEAR},144.96\n"
INVOICE = "/invoice?tariff=zse-energia/DD2&from=2018-01-01&to=2018-12-31&kwh=2500"
LOWER_LIMITS = (
    "from api.http import uploads; from api.web import audit_results; "
    "uploads._MOST_KEPT, audit_results.MOST_BROWSED = 3, 30"
)


@pytest.fixture(scope="module")
def http(bundled):
    with serving(str(bundled.location), prefix=after_running(LOWER_LIMITS)) as client:
        yield client


def sent(http, *contents, name="faktury.csv"):
    """Upload files, and return their address."""
    files = [("invoices", (name, content)) for content in contents]
    response = http.post(http.rebill_link.replace("/rebill", "/audit"), files=files)
    assert response.status_code == 303
    return response.headers["location"].partition("/columns")[0]


def said(response):
    """The page's refusal, or else its verdict."""
    shown = re.search(r'class="(?:refusal|verdict)[^>]*>(.*?)</section>', response.text, re.DOTALL)
    return " ".join(unescape(re.sub("<[^>]*>", " ", shown[1])).split())


def test_an_upload_needs_a_token_or_the_printed_link(http):
    for address in ("/audit", "/audit?key=guess"):
        response = http.post(address, files={"invoices": ("a.csv", RIGHT)}, data={"token": "guess"})
        assert (response.status_code, "set-cookie" in response.headers) == (401, False)


def test_only_the_browser_that_sent_a_file_can_read_or_remove_it(http):
    address = sent(http, RIGHT)
    with httpx.Client(base_url=http.base_url, trust_env=False) as other:
        other.rebill_link = http.rebill_link
        sent(other, RIGHT)
        for cookie in ({}, {"Cookie": f"audit={other.cookies['audit']}"}):
            for path in ("columns", "findings", "report.csv"):
                assert other.get(f"{address}/{path}", headers=cookie).status_code == 404
            assert other.post(f"{address}/removal", headers=cookie).status_code == 404
    own = http.get(f"{address}/findings")
    assert said(own).startswith("Every invoice has the right amounts")
    assert own.headers["cache-control"] == "no-store"


def test_only_the_latest_uploads_are_kept(http):
    addresses = [sent(http, RIGHT) for _ in range(4)]
    assert [http.get(f"{each}/columns").status_code for each in addresses] == [404, 200, 200, 200]


def test_a_long_list_comes_in_parts_and_the_report_has_all_of_it(http):
    rows = (f"F-{n},P{n},{YEAR},{1000 + n}" for n in range(40))
    address = sent(http, "\n".join([HEADER, *rows]))
    last = http.get(f"{address}/findings?part=2").text
    assert re.findall("<samp>(F-.*?)<", last) == [f"F-{n}" for n in range(14, 9, -1)]
    assert "The pages list 30 of 40" in last
    assert http.get(f"{address}/report.csv").text.count("F-") == 40


def test_a_column_is_read_only_as_the_form_shows_it(http):
    address = sent(http, f"{HEADER},Spolu\nF-1,A,{YEAR},1.00,144.96\n")
    findings = f"{address}/findings?column.gross="
    assert "Say which column is “Total with VAT, EUR”" in said(http.get(f"{findings}-"))
    assert "the same thing" in said(http.get(f"{findings}billed_gross&column.Spolu=billed_gross"))
    assert "Every invoice" in said(http.get(f"{findings}-&column.Spolu=billed_gross"))
    assert "1 invoice is wrong" in said(http.get(f"{address}/findings"))


@pytest.mark.parametrize("content", [b"", b"PK\3\4 broken", b"\xff\0\xfe" * 9, b"<a>", HEADER])
def test_a_useless_file_is_never_right_and_the_server_s_folder_is_not_named(http, content):
    address = sent(http, content)
    response = http.get(f"{address}/findings")
    assert response.status_code == 422 or "Not every invoice" in said(response)
    assert "results/" not in response.text


def test_what_the_tariffs_need_is_asked_once_for_all_customers(http):
    # The whole bill of the guide: 338.10 net.
    address = sent(http, f"{HEADER}\nF-1,A,DD2+zsd/D2,2022-01-01,2022-12-31,2500,405.72\n")
    chosen = "party=spp&whole=yes"
    form = http.get(f"{address}/columns?{chosen}").text.partition("<details")[0]
    assert {"area", "level", "household"} <= {*re.findall(r'name="set\.(\w+)', form)}
    assert "Not every invoice" in said(http.get(f"{address}/findings?{chosen}"))
    answers = "set.area=ZSD&set.level=jedna-energia&set.household=yes"
    assert "Every invoice" in said(http.get(f"{address}/findings?{chosen}&{answers}"))


def test_electronic_invoices_need_no_matching(http, cli):
    year = "--from 2018-01-01 --to 2018-12-31 --kwh 2500 --date 2019-01-15"
    cli(f"bill zse-energia/DD2 {year} --issue --supply-point A --customer made-up-bakery")
    parties = f"--seller {EXAMPLES}/seller.yaml --customers {EXAMPLES}/customers.csv"
    cli(f"documents {parties} --out sent --format ubl")
    own = Path("sent/B-000001.xml").read_bytes()
    assert "Every invoice" in said(http.get(f"{sent(http, own, name='a.xml')}/findings"))
    address = sent(http, own.replace(b">113.00<", b">114.00<"), b"<a/>", name="a.xml")
    assert "Confirm what is checked" in http.get(f"{address}/columns").text
    assert "Energy: 114.00 EUR net on the invoice" in http.get(f"{address}/findings").text


def test_two_tables_are_refused(http):
    assert "one table at a time" in said(http.get(f"{sent(http, RIGHT, RIGHT)}/findings"))


@pytest.mark.parametrize("language", ["sk", "en"])
def test_the_template_is_read_with_no_matching(http, language):
    book = openpyxl.load_workbook(
        io.BytesIO(http.get(f"/audit/template.xlsx?lang={language}").content)
    )
    book.active.append(["1", "A", *YEAR.split(",")[:3], 2500, None, None, 120.8, 24.16, 144.96])
    book.save(filled := io.BytesIO())
    address = sent(http, filled.getvalue(), name="template.xlsx")
    assert http.get(f"{address}/columns").text.count(" selected") == book.active.max_column
    assert "Every invoice" in said(http.get(f"{address}/findings"))


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("billed_gross=144.96", "The amounts are right"),
        ("billed_net=120.80&billed_vat=27.78", "3.62 EUR too much A wrong rate of VAT"),
        ("billed_gross=144.96&line.energy.zse-energia/DD2=100", "right, but not its parts"),
        ("billed_gross=144.96&billed_net=120", "right, but not its parts"),
        ("billed_gross=144.96&line.enrgy.zse-energia/DD2=100", "unknown parameter"),
        ("billed_gross=144.964", "Total with VAT, EUR:"),
        ("billed_net=120.80", "The gross amount is needed"),
    ],
)
def test_a_typed_invoice_is_right_only_if_all_that_was_typed_is(http, typed, expected):
    assert expected in said(http.get(f"{INVOICE}&{typed}"))
