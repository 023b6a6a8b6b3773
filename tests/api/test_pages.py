"""An auditor's tasks, in a real browser."""

import re
import shutil
from pathlib import Path

import pytest
from jinja2 import Environment
from playwright.sync_api import expect

from api.messages import catalogs
from api.messages.remedies import CONTROLS
from api.web.templating import TEMPLATES
from ledger.application import Ledger
from tests.api.browsing import WIDTHS, barriers, clipped_figures, visiting
from tests.desk import act_file, amendment, annulment, schedule, submission
from tests.served import serving

MARKUP = "<img src=x onerror=alert(1)>"
YEAR = "tariff=zse-energia/DD2&from=2017-07-01&to=2018-06-30&kwh=2500"
WHOLE = (
    "tariff=spp/DD2&distribution=zsd/D2&whole=yes&from=2022-01-01&to=2022-12-31&kwh=98765432.1"
    "&set.area=ZSD&set.level=jedna-energia&set.household=yes&cap_cost=yes"
)
PAGES = [
    *("/?tariff=zse-energia/DD2&on=2017-12-31", "/timeline?tariff=energoblok/gas"),
    *("/timeline?tariff=acme/T", "/acts?party=acme", "/acts/acme/A?", "/rebill?", "/log?"),
    *("/acts/spp/ED/01/2021-EV?", f"/bill?{YEAR}&other_issued_by=2017-11-01", "/docs?"),
    *("/?", "/search?q=acme", "/price?party=spp", "/price?tariff=acme/T", f"/bill?{WHOLE}"),
    *("/price?tariff=energetika-slovensko/DD2-total&on=2026-03-01", "/price?tariff=spp/DD1"),
    *("/timeline?tariff=zse-energia/DD2", "/timeline?tariff=urso/tps", "/acts/361/2023?"),
]


@pytest.fixture(scope="module")
def location(bundled_file, tmp_path_factory):
    path = shutil.copy(bundled_file, tmp_path_factory.mktemp("pages"))
    acts = act_file(
        schedule("A", "2023-01-01", "0.012345", more=f'title: "{MARKUP}", note: "{MARKUP}"'),
        amendment("M", "A", "2023-05-01", "2023-06-01", "0.2"),
        annulment("N", "M", issued="2024-02-01"),
    )
    with Ledger.open(path) as ledger:
        ledger.record(submission(f'parties: [{{id: acme, name: "{MARKUP}"}}]\n{acts}'), MARKUP)
    return path


@pytest.fixture(scope="module")
def http(location):
    with serving(location) as client:
        yield client


@pytest.fixture
def page(browser, http):
    with visiting(browser, http, "en-GB") as page:
        yield page


def choose(page, label, value):
    with page.expect_navigation():
        page.get_by_label(label).first.select_option(value)


def test_from_a_price_to_the_act_that_ended_it(page):
    page.goto("/")
    page.get_by_role("link", name="Find a price").click()
    choose(page, "Supplier", "zse-energia")
    choose(page, "Tariff", "zse-energia/DD2")
    page.get_by_label("Day of supply").fill("31. 12. 2017")
    page.get_by_role("button").click()
    expect(page.locator(".charge", has_text="Energy")).to_contain_text("0.0418")
    expect(page.locator("article")).to_contain_text("Earlier days stay under it (ex nunc)")
    page.get_by_role("link", name="Slovensky").click()
    expect(page.locator(".charge", has_text="Energia")).to_contain_text("0,0418")
    expect(page.get_by_role("heading", name="31. 12. 2017")).to_be_visible()
    page.locator("article").get_by_role("link", name="0005/2018/E").click()
    expect(page.locator("h1")).to_have_text("Rozhodnutie 0005/2018/E")
    expect(page.locator("article")).to_contain_text("0027/2017/E")
    expect(page.get_by_role("row", name="DD2 energia")).to_contain_text("0,0452")


def test_by_keyboard_alone_and_as_the_law_stood_then(page):
    page.goto("/?party=zse-energia")
    for key in ["Tab", "Enter", "Tab", "Tab", "ArrowDown", "ArrowDown"]:
        page.keyboard.press(key)
    with page.expect_navigation():
        page.keyboard.press("Tab")
    expect(page.get_by_label("Day of supply")).to_be_focused()
    page.keyboard.type("2018-01-01")
    for key in ["Tab", "Enter", "Tab"]:
        page.keyboard.press(key)
    page.keyboard.type("2017-11-01\n")
    expect(page.locator(".charge", has_text="Energy")).to_contain_text("0.0418")
    expect(page.locator("footer")).to_contain_text("Only acts issued by 1 Nov 2017 count")


def test_a_pinned_link_outlives_a_later_act(page, location):
    page.goto("/?tariff=acme/T&on=2031-01-01&key=secret")
    pinned = page.locator("#pinned").inner_text()
    assert "secret" not in pinned
    with Ledger.open(location) as ledger:
        later = amendment("L", "A", "2030-05-01", "2031-01-01", "0.5")
        ledger.record(submission(act_file(later)), "tester")
    page.goto(pinned)
    expect(page.locator(".amount strong")).to_have_text("0.012345")
    page.get_by_role("link", name="Show the latest").click()
    expect(page.locator(".amount strong")).to_have_text("0.5")


def test_a_timeline_shows_steps_repeals_annulments_and_gaps(page):
    page.goto("/timeline?tariff=zse-energia/DD2")
    expect(page.locator(".line text")).to_have_text(["0.0418", "0.0452"])
    expect(page.locator(".chart")).to_contain_text("no price")
    expect(page.locator(".bar").first).to_have_text(
        "Decision 0027/2017/E · repealed by 0005/2018/E"
    )
    page.goto("/timeline?tariff=acme/T")
    expect(page.locator(".bar.annulled rect.lost")).to_be_visible()
    expect(page.locator(".bar.annulment")).to_contain_text("It annuls M")


def test_a_bill_asks_for_what_it_needs_and_a_refusal_keeps_it(page):
    page.goto("/bill?tariff=spp/DD4")
    fields = page.locator("fieldset .fields :is(input, select):visible").all()
    assert [field.get_attribute("name") for field in fields][3:] == [
        *("from", "to", "kwh_vt", "kwh_nt", "set.area", "set.level", "set.online_bonus")
    ]
    for name, value in {"from": "1.1.2021", "to": "31.1.2021", "kwh_vt": MARKUP}.items():
        page.fill(f"[name={name}]", value)
    page.get_by_role("button").click()
    expect(page.get_by_role("alert")).to_contain_text(MARKUP)
    expect(page.locator("[aria-invalid]")).to_have_value(MARKUP)
    expect(page.get_by_label("First day")).to_have_value("1.1.2021")
    page.goto(f"/bill?{YEAR}&issuedby=2017-11-01")
    expect(page.get_by_role("alert")).to_contain_text("issuedby")
    expect(page.locator(".total")).to_have_count(0)


def test_two_bills_side_by_side_and_on_paper(page):
    page.goto(f"/bill?{YEAR}")
    page.get_by_text("Compare with the same bill").click()
    page.get_by_label("The other: acts issued by").fill("2017-11-01")
    page.get_by_role("button").click()
    expect(page.locator(".total td")).to_have_text(["134.76", "139.82"])
    expect(page.locator("#difference strong")).to_have_text("+5.06 EUR")
    page.emulate_media(media="print")
    expect(page.locator("form")).to_be_hidden()
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 1
    page.get_by_role("link", name="0005/2018/E").first.click()
    expect(page.locator("h1")).to_have_text("Decision 0005/2018/E")


def upload(page):
    rows = [
        "Odberné miesto;Sadzba;Od;Do;Spotreba",
        "007;zse-energia/DD2;1.7.2017;30.6.2018;2 500,0",
        f"{MARKUP};zse-energia/DD2;1.1.2022;31.1.2022;1",
    ]
    file = {"name": "spotreba.csv", "mimeType": "text/csv", "buffer": "\r\n".join(rows).encode()}
    page.set_input_files("[name=usage]", file)
    page.get_by_role("button", name="Re-bill the file").click()


def test_a_usage_file_is_rebilled_and_downloaded(page, http):
    page.goto(f"{http.rebill_link}&lang=sk")
    page.get_by_role("link", name="English").click()
    upload(page)
    expect(page.locator("#pinned")).to_have_count(0)
    expect(page.locator(".totals dd")).to_have_text(["1", "1", "139.82"])
    expect(page.get_by_role("region", name="Rejected rows")).to_contain_text(MARKUP)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the result").click()
    assert (
        "007,2017-07-01,2018-06-30,116.52,23.30,139.82" in Path(download.value.path()).read_text()
    )


def test_without_the_printed_link_a_rebill_needs_a_token(page, location, cli):
    token = cli(f"token create office --scope accounts:read --json --ledger {location}").json
    page.goto("/rebill")
    page.get_by_label("Token").fill("a guess")
    upload(page)
    expect(page.get_by_role("alert")).to_contain_text("needs a valid token")
    page.get_by_label("Token").fill(token["token"])
    upload(page)
    expect(page.locator(".totals")).to_contain_text("139.82")
    assert token["token"] not in page.content()


def test_the_log_shows_the_checkpoint_the_commits_and_the_findings(page, http):
    page.goto("/log")
    expect(page.locator("article")).to_contain_text(http.get("/v1/checkpoint").json()["root"])
    expect(page.get_by_role("region", name="Commits of acts")).to_contain_text(MARKUP)
    expect(page.get_by_role("region", name="Findings")).to_contain_text("0089/201/2017/P")


@pytest.mark.parametrize("language", ["sk", "en"])
def test_every_page_fits_a_narrow_screen_and_keeps_text_as_text(page, language):
    page.set_viewport_size({"width": 360, "height": 640})
    judged = set()
    for address in PAGES:
        response = page.goto(f"{address}&lang={language}")
        assert response.status == 200, address
        assert "default-src 'none'" in response.headers["content-security-policy"]
        assert "unsafe" not in response.headers["content-security-policy"]
        assert page.locator("img").count() == 0
        assert clipped_figures(page) == [], address
        template = page.locator("body").get_attribute("class")
        if language == "sk" and template not in judged:
            judged.add(template)
            assert barriers(page) == [], address


def test_a_clipped_figure_and_a_barrier_are_noticed(page):
    page.set_viewport_size({"width": WIDTHS[1], "height": 640})
    page.goto(f"/bill?{YEAR}")
    page.locator("td.last").first.evaluate("cell => cell.style.width = '1rem'")
    page.locator("label[for=from]").evaluate("label => label.remove()")
    page.locator("#from").evaluate("input => input.placeholder = ''")
    assert any(found.startswith("cut off") for found in clipped_figures(page))
    assert [rule for rule, _ in barriers(page)] == ["label"]


def test_levies_join_by_a_tick_and_readings_stand_for_the_consumption(page):
    page.goto("/bill?tariff=spp/DD2")
    choose(page, "Distribution tariff", "zsd/D2")
    with page.expect_navigation():
        page.get_by_label("Add the levies").check()
    page.get_by_text("Give meter readings").click()
    typed = {"First day": "1.1.2022", "Last day": "31.12.2022", "Opening reading": "10000"}
    for label, value in typed.items():
        page.get_by_label(label).fill(value)
    page.get_by_label("distribution area").select_option(label="western Slovakia (ZSD)")
    page.get_by_label("price level").select_option("jedna-energia")
    page.get_by_label("Is the customer a household?").select_option("yes")
    page.get_by_role("button").click()
    expect(page.get_by_role("alert")).to_contain_text("Closing reading (kWh): must be filled in")
    page.get_by_label("Closing reading").fill("12500")
    page.get_by_role("button").click()
    # 2.5 MWh at 15.90 EUR.
    expect(page.get_by_role("row", name="urso/tps")).to_contain_text("39.75")
    expect(page.locator(".verdict")).to_contain_text("405.72")


def test_the_catalog_has_every_label_and_no_other():
    environment = Environment(extensions=["jinja2.ext.i18n"], autoescape=True)
    sources = [path.read_text() for path in TEMPLATES.iterdir()]
    calls = (call for source in sources for _, _, call in environment.extract_translations(source))
    used = {call if isinstance(call, str) else tuple(filter(None, call)) for call in calls}
    used = {label[0] if len(label) == 1 else label for label in used}
    translated = {entry.id for entry in catalogs.read(catalogs.LABELS / "pages.po") if entry.id}
    assert {*used, *CONTROLS.values(), "unknown"} == translated
