"""No Slovak page has an English word, other than in an id or in what the user has typed."""

import re
from datetime import date, timedelta
from functools import cache
from html.parser import HTMLParser

import pytest
from playwright.sync_api import expect

from api.messages import catalogs
from tests.served import serving

COMMON_ENGLISH = {
    *("the", "is", "are", "was", "has", "not", "of", "and", "or", "for", "with", "must", "it"),
    *("in", "at", "be", "this", "that", "should", "input", "month", "day", "year", "usage"),
}
HEADER = "supply_point,tariff,from,to,kwh"
GOOD_ROW = "007,zse-energia/DD2,2017-07-01,2018-06-30,2500"
YEAR = "/bill?tariff=zse-energia/DD2&from=2017-07-01&to=2018-06-30"
REFUSED = [
    *("/?tariff=zse-energia/DD2&on=2022-01-01", "/?tariff=zse-energia/DD2&on=31.2.2018"),
    *("/?tariff=zse-energia/DD22&on=2018-01-01", "/?tariff=spp/DD1&on=2023-02-01"),
    *("/?tariff=spp/DD1&on=2021-02-01&set.area=X", "/?tariff=spp/DD1&on=2021-02-01&set.x=1"),
    *("/?position=99999", "/?position=2", "/?position=-1", "/?position=1&recorded_by=2020-01-01"),
    *("/?recorded_by=včera", "/?cena=1&sadzba=2", "/acts?party=zse", "/acts/0005/2019"),
    *("/acts/zse-energia/0005/2018/E?issued_by=2017-01-01", "/cennik", "/static/nič"),
    *(YEAR, f"{YEAR}&kwh=-1", f"{YEAR}&kwh=2.500", f"{YEAR}&kwh=veľa", f"{YEAR}&m3=1"),
    *(f"{YEAR}&kwh=1&also=zsd/D2", f"{YEAR}&kwh=1&also=zse-energia/DD2"),
    *(f"{YEAR}&kwh=1&vat_date=2001-01-01", f"{YEAR}&kwh=1&other_issued_by=2001-01-01"),
    "/bill?tariff=zse-energia/DD2&from=2018-07-01&to=2018-06-30&kwh=1",
    "/bill?tariff=zse-energia/DD2&from=2018-07-01&kwh=1",
    "/bill?tariff=zse-energia/DD3&from=2018-07-01&to=2018-07-31&kwh=1",
    "/bill?tariff=zse-energia/DMP9&from=2018-07-01&to=2018-07-31&set.use=steady",
    "/bill?tariff=spp/DD1&from=2021-01-01&to=2021-01-31&kwh=1",
    "/bill?tariff=energoblok/heat&from=2022-03-01&to=2022-03-15&kwh=1&set.ordered_kwh=1",
]


def words_in(text):
    return set(re.findall(r"[^\W\d_]{2,}", text.lower()))


@cache
def english_words():
    """Return the commonest, and all that the catalogs' English has and their Slovak lacks."""
    paths = catalogs.CODES.parent.glob("*/*.po")
    entries = [entry for path in paths for entry in catalogs.read(path) if entry.id]
    english, slovak = (
        words_in(re.sub(r"\{.*?\}|`.*?`|\S*_\S*|--\S+", " ", " ".join(map(forms, texts))))
        for texts in ([e.id for e in entries], [e.string for e in entries])
    )
    return english - slovak | COMMON_ENGLISH


def forms(given):
    return given if isinstance(given, str) else " ".join(given)


class PageTexts(HTMLParser):
    """All that a page shows or reads aloud, except what it marks as code or as a user's data."""

    def __init__(self, html):
        super().__init__()
        self.texts, self._is_data = [], False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self._is_data |= tag in ("code", "samp")
        self.texts += [v for name, v in attrs if name in ("aria-label", "placeholder", "title")]

    def handle_endtag(self, tag):
        self._is_data &= tag not in ("code", "samp")

    def handle_data(self, data):
        self.texts += [] if self._is_data else [data]


@pytest.fixture(scope="module")
def http(bundled):
    with serving(str(bundled.location)) as client:
        client.headers["Accept-Language"] = "sk"
        yield client


@pytest.fixture(scope="module")
def tariffs(http):
    return http.get("/v1/tariffs").json()["tariffs"]


@pytest.fixture(scope="module")
def acts(http):
    return http.get("/v1/acts").json()["acts"]


@pytest.fixture(scope="module")
def english_in(tariffs, acts):
    """Give a function that lists the texts of a page that hold an English word."""
    ids = [
        *(name for t in tariffs for name in (t["tariff"], *t["series"])),
        *(t["tariff"].split("/")[1] for t in tariffs),
    ]
    ids += [*(act["number"] for act in acts), *(act["party"] for act in acts), "tariff-ledger"]
    any_id = "|".join(map(re.escape, sorted(ids, key=len, reverse=True)))
    not_ours = re.compile(rf"http://\S+|\*/\S+|\b({any_id})(?!\w)|\S+_\S+")

    def found(html):
        texts = (text.strip() for text in PageTexts(html).texts if text != "English")
        return [text for text in texts if words_in(not_ours.sub(" ", text)) & english_words()]

    return found


@pytest.fixture
def page(browser, http):
    with browser.new_context(base_url=str(http.base_url), locale="sk-SK") as context:
        yield context.new_page()


def upload(page, *rows):
    file = {"name": "spotreba.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}
    page.set_input_files("[name=usage]", file)
    with page.expect_navigation():
        page.get_by_role("button", name="Prepočítať súbor").click()


def test_english_is_found_where_there_is_some(english_in, http):
    assert "Log and checks" in english_in(http.get("/log?lang=en").text)
    slovak = http.get("/?tariff=zse-energia/DD2&on=2018-01-01").text
    for ours, english in [("časť I.2 b)", "part I.2 b)"), ("Prečo platí", "Why it applies")]:
        [text] = english_in(slovak.replace(ours, english))
        assert english in text


def test_the_price_timeline_and_bill_of_every_tariff(english_in, http, tariffs):
    found, billed = [], 0
    for entry in tariffs:
        first = date.fromisoformat(entry["priced"][0]["from"])
        last = (first + timedelta(31)).replace(day=1) - timedelta(1)
        bill = {"from": first, "to": last, **dict.fromkeys(entry["quantities"], 100)}
        bill.pop("intervals", None)
        for each in entry["attributes"]:
            if each["needed_for"] == "price":
                bill[f"set.{each['name']}"] = each["default"] or (*each["values"], 1)[0]
        for path, query in [("/", {"on": first}), ("/timeline", {}), ("/bill", bill)]:
            response = http.get(path, params={"tariff": entry["tariff"], **query})
            assert response.status_code in ((200, 404, 422) if query is bill else (200,))
            found += english_in(response.text)
        billed += response.status_code == 200
    assert billed > 0.9 * len(tariffs)
    assert set(found) == set()


def test_every_act_and_every_party(english_in, http, acts):
    found = []
    for act in acts:
        html = http.get(f"/acts/{act['party']}/{act['number']}").raise_for_status().text
        assert act["number"] in html
        found += english_in(html)
    for party in {act["party"] for act in acts}:
        found += english_in(http.get(f"/acts?party={party}").raise_for_status().text)
    assert set(found) == set()


def test_refusals_of_many_kinds(english_in, http):
    responses = {address: http.get(address) for address in REFUSED}
    assert [a for a, each in responses.items() if each.status_code not in (404, 422)] == []
    assert {text for each in responses.values() for text in english_in(each.text)} == set()


def test_a_walk_through_the_menu(english_in, page, http):
    page.goto(f"{YEAR}&kwh=2500&other_issued_by=2017-11-01")
    expect(page.locator("#difference strong")).to_have_text("+5,06 EUR")
    found = english_in(page.content())
    found += english_in(http.get("/").text) + english_in(http.get("/search?q=202").text)
    for label in ("Cena", "Časová os", "Akty", "Prepočet", "API", "Denník a kontroly"):
        with page.expect_navigation():
            page.get_by_role("navigation").get_by_role("link", name=label, exact=True).click()
        found += english_in(page.content())
    expect(page.get_by_role("heading", name="Zistenia")).to_contain_text("0 chýb")
    expect(page.get_by_role("region", name="Zistenia")).to_contain_text("nemá správny tvar")
    api = http.get("/openapi.json").json()
    assert set(found) - {*api["paths"], *api["components"]["schemas"]} == set()


def test_a_failed_upload_lists_its_faults_and_names_the_control(english_in, page, http):
    page.goto(http.rebill_link)
    upload(page, "supply_point,kwh", "007,1")
    expect(page.get_by_role("alert").get_by_role("listitem").first).to_contain_text("riadok 1")
    found = english_in(page.content())
    upload(page, HEADER, "007,zse-energia/DD2,03/04/2018,05/06/2018,1")
    expect(page.locator("main")).to_contain_text("v poli „03/04 znamená“")
    found += english_in(page.content())
    upload(page, "")
    expect(page.get_by_role("alert")).to_contain_text("spotreba.csv")
    found += english_in(page.content())
    page.goto("/rebill")
    page.get_by_label("Token").fill("pokus")
    upload(page, HEADER, GOOD_ROW)
    expect(page.get_by_role("alert")).to_contain_text("platný token")
    assert found + english_in(page.content()) == []


def test_checking_an_invoice_and_a_file(english_in, http):
    rows = [
        f"{HEADER},Spolu",
        f"{GOOD_ROW},134.76",
        "008,zse-energia/DD2,2022-01-01,2022-01-31,1,1",
    ]
    form = http.rebill_link.replace("/rebill", "/audit")
    columns = http.post(form, files={"invoices": ("a.csv", "\n".join(rows))}).headers["location"]
    findings = columns.replace("/columns", "/findings")
    invoice = f"{YEAR.replace('/bill', '/invoice')}&kwh=2500&billed_gross=134,76"
    addresses = [form, columns, findings, f"{findings}&show=not_checked", invoice]
    pages = [http.get(address).raise_for_status().text for address in addresses]
    assert [text for html in pages for text in english_in(html)] == []


def test_rows_rejected_for_one_reason_are_shown_once(english_in, page, http):
    unpriced = [f"A{n},zse-energia/DD2,2022-01-01,2022-01-{n},1" for n in range(10, 17)]
    unreadable = ["B,zse-energia/DD2,2018-01-01,2018-01-31,veľa"] * 2
    page.goto(http.rebill_link)
    upload(page, HEADER, GOOD_ROW, *unpriced, *unreadable, "C,zse/DD2,2018-01-01,2018-01-31,1")
    lines = page.get_by_role("region", name="Odmietnuté riadky").locator("td:first-child")
    expect(lines).to_have_text(["3, 4, 5, 6, 7, …7 riadkov", "10, 112 riadky", "12"])
    assert english_in(page.content()) == []
    rejects = page.get_by_role("link", name="Odmietnuté riadky").get_attribute("href")
    assert http.get(rejects).text.count("„veľa“ nie je číslo") == 2


def test_a_rejected_row_names_an_attribute_as_its_column_is_written(http):
    usage = f"{HEADER}\nA,spp/DD1,2021-01-01,2021-01-31,1\n"
    html = http.post(http.rebill_link, files={"usage": ("spotreba.csv", usage)}).text
    assert re.search("údaje o odberateľovi: area .* level .*dve-energie", html)
