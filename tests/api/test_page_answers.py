"""What the pages lead with: the search, today's price, the nearest days and the evidence."""

import re
from datetime import date
from decimal import Decimal
from html import unescape

import pytest

from api.web.rounding import RoundingWords
from tests.served import after_running, serving

TODAY = date(2026, 3, 1)
BILL = "/bill?tariff=zse-energia/DD2&from=2017-07-01&to=2018-06-30&kwh=2500"


@pytest.fixture(scope="module")
def http(bundled):
    clock = (
        "import datetime; from ledger.application import Ledger; "
        f"Ledger.today = lambda _: {TODAY!r}"
    )
    with serving(str(bundled.location), prefix=after_running(clock)) as client:
        yield client


def main_of(response):
    return response.text.partition("<main")[2].partition("</main>")[0]


def text_of(response):
    return " ".join(unescape(re.sub("<[^>]*>", " ", main_of(response))).split())


def links_of(response):
    found = re.findall(r'href="([^"]+)"[^>]*>([^<]+)', main_of(response))
    return {" ".join(unescape(text).split()): unescape(address) for address, text in found}


def test_every_link_on_the_first_page_has_an_answer(http):
    home = http.get("/")
    assert "ZSE Energia, a.s. electricity 10 1 Jan 2017 \N{EN DASH} 31 Dec 2021" in text_of(home)
    links = links_of(home)
    assert sum(text.endswith("?") for text in links) == 4
    assert [text for text, to in links.items() if 'role="alert"' in http.get(to).text] == []


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("nocny prud", "DD3 · DomovNočnýPrúd"),
        ("ZSE, dd2", "DD2 · DomovKlasik"),
        ("5/2018/E", "0005/2018/E"),
        ("361/2023 Z. z.", "361/2023"),
        ("plynárenský", "Slovenský plynárenský priemysel, a.s."),
        ("energoblok plyn", "Plyn"),
    ],
)
def test_the_search_finds_a_supplier_a_tariff_or_an_act(http, typed, found):
    links = links_of(http.get("/search", params={"q": typed, "lang": "sk"}))
    assert http.get(links[found]).status_code == 200


@pytest.mark.parametrize("typed", ["<b>x</b>", "...", "\0", "a/" * 2000])
def test_a_search_for_nonsense_finds_nothing(http, typed):
    response = http.get("/search", params={"q": typed})
    assert "Nothing was found" in text_of(response)
    assert "<b>" not in response.text


def test_the_day_is_today_and_the_pinned_link_names_it(http):
    response = http.get("/price?tariff=energetika-slovensko/DD2")
    assert "Price on 1 Mar 2026" in text_of(response)
    assert re.search(r'id="pinned" href="[^"]*on=2026-03-01', response.text)


def test_a_refusal_offers_the_nearest_days_on_both_sides(http):
    refused = http.get("/price?tariff=urso/tss&on=2021-06-01")
    offered = {text: to for text, to in links_of(refused).items() if text.startswith("Price on")}
    assert refused.status_code == 404
    assert list(offered) == ["Price on 31 Dec 2020", "Price on 1 Jan 2022"]
    assert [http.get(to).status_code for to in offered.values()] == [200, 200]


def test_only_an_act_in_force_today_has_a_green_badge(http):
    expired = http.get("/acts/zse-energia/0005/2018/E")
    assert "no longer in force" in text_of(expired)
    assert "tag good" not in expired.text
    current = http.get("/acts/359/2025")
    assert '"tag good">in force today' in current.text
    assert links_of(current)["The source document"].startswith("https://www.slov-lex.sk/")


def test_a_derived_figure_is_rounded_and_marked_but_a_printed_one_is_not(http):
    shown = text_of(http.get("/price?tariff=energetika-slovensko/DD2-total&set.area=VSD"))
    # 0.2150 / 1.19 = 0.1806722…
    assert "≈ 0.180672 EUR/kWh net 0.2150 with VAT 19 % Without energy aid, eastern" in shown
    assert "rounded for display" in shown
    assert not re.search(r"\.\d{8}", shown + text_of(http.get(BILL)))
    assert "≈" not in text_of(http.get("/price?tariff=zse-energia/DD2&on=2018-01-01"))


@pytest.mark.parametrize(
    ("exact", "shown"),
    [("0.0123456", "0.0123456"), ("1260.2739726027", "≈ 1,260.2740"), ("0.50000000", "0.500000")],
)
def test_rounding_for_display(exact, shown):
    assert RoundingWords("en", "page").number(Decimal(exact)).replace("\xa0", " ") == shown


@pytest.mark.parametrize(
    "address",
    [
        "/price?tariff=energetika-slovensko/DD2&set.aid=yes",
        f"{BILL}&issued_by=2017-11-01",
        f"{BILL}&whole=yes&set.household=yes&cap_cost=yes",
    ],
)
def test_downloaded_evidence_verifies(http, cli, tmp_path, address):
    file = http.get(links_of(http.get(f"{address}&lang=sk"))["Stiahnuť dôkaz"])
    assert file.headers["content-disposition"].startswith("attachment")
    (tmp_path / "evidence.json").write_bytes(file.content)
    checked = cli(f"verify-evidence {tmp_path / 'evidence.json'} --json").json
    assert checked["failures"] == []
    assert checked["answer"]["issued_by"] == ("2017-11-01" if "issued_by" in address else None)


def test_a_cap_shows_its_working_and_its_cost(http):
    capped = "tariff=urso/tss&set.household=yes"
    shown = text_of(http.get("/price?tariff=energetika-slovensko/DD2&set.selected=yes"))
    # 0.1467 / 1.19 - 0.03124 = 0.0920373…
    assert "≈ 0.092037 EUR/kWh net" in shown
    assert "≈ 0.123277 EUR/kWh under unnumbered-list-2026 less 31.24 EUR/MWh" in shown
    bill = http.get(f"/bill?{capped}&from=2023-02-01&to=2023-02-28&kwh=1000&cap_cost=yes")
    assert "The caps may take off more" in text_of(bill)
