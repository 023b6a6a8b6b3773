"""A page answers from what was typed and from its position, and from nothing else."""

import html
import re

import pytest

from tests.desk import VAT, Desk, annulment, submission
from tests.served import after_running, assert_problem, serving, wait_until

ACTS = """
- {kind: decision, party: acme, number: D, from: 2024-01-01, proration: months,
   attributes: [{name: amperes, unit: A}],
   prices: [{tariff: T, component: energy, price: 0.09, unit: EUR/kWh},
            {tariff: B, component: fee, price: 1, unit: EUR/month, rule: {count: {of: amperes}}}]}
- {kind: price_list, party: acme, number: L, from: 2024-01-01, defaults: {aid: "no"},
   prices: [{tariff: T, component: energy, price: 0.05, unit: EUR/kWh, when: {aid: "yes"}},
            {tariff: T, component: energy, price: 0.08, unit: EUR/kWh, when: {aid: "no"}}]}"""
LATER = """
parties: [{id: aaa, name: A Later Supplier}, {id: acme, name: Acme Renamed}]
acts:
  - {kind: decision, party: aaa, number: X, from: 2024-01-01,
     prices: [{tariff: T, component: energy, price: 1, unit: EUR/kWh}]}
  - {kind: correction, party: acme, corrects: D, reason: a slip,
     act: {kind: decision, party: acme, number: D, from: 2024-01-01,
           prices: [{tariff: T, component: energy, band: VT, price: 0.09, unit: EUR/kWh},
                    {tariff: T, component: energy, band: NT, price: 0.09, unit: EUR/kWh},
                    {tariff: U, component: energy, price: 0.09, unit: EUR/kWh}]}}"""
BANDED = """
- {kind: price_list, party: acme, number: Z, from: 2024-01-01,
   tariffs: [{code: Z, bands: [{name: peak, hours: [{from: "08:00", to: "20:00"}]}, {name: rest}]}],
   prices: [{tariff: Z, component: energy, band: peak, price: 0.20, unit: EUR/kWh},
            {tariff: Z, component: energy, band: rest, price: 0.10, unit: EUR/kWh}]}"""
JANUARY = "from=2024-01-01&to=2024-01-31"
BILL = f"/bill?party=acme&tariff=acme/T&{JANUARY}"
BREAKER = f"/bill?party=acme&tariff=acme/B&{JANUARY}"
PINNABLE = [
    *(f"{BILL}&kwh=1000&set.aid=yes", f"{BREAKER}&set.amperes=25", f"{BILL}&kwh=1&also=acme/U"),
    *("/?", "/?party=acme&tariff=acme/T&on=2024-01-01&set.aid=yes", "/?tariff=acme/U"),
    *("/timeline?party=acme&tariff=acme/T&set.aid=yes", "/acts?", "/acts/acme/L?", "/log?"),
    *("/rebill?", "/v1/tariffs?", "/v1/acts?", "/v1/acts/acme/D?", "/v1/check?"),
    *("/v1/checkpoint?", "/v1/export?", "/v1/diff?tariff=acme&from=2023-01-01&to=2024-01-01"),
    *(f"/v1/tariffs/acme/T/{route}" for route in ("price?on=2024-01-01", "history?", "schedule?")),
]


def made(path):
    desk = Desk(path)
    desk.record(VAT, ACTS)
    return desk


@pytest.fixture(scope="module")
def http(tmp_path_factory):
    desk = made(tmp_path_factory.mktemp("inputs") / "ledger.sqlite")
    with desk.ledger, serving(desk.path) as client:
        yield client


def outcome(response):
    """The totals of the page's bills, or else its refusal."""
    if totals := re.findall(r'class="total">.*class="figure">(.*?)<', response.text):
        return " ".join(total.replace("\N{NO-BREAK SPACE}", " ") for total in totals)
    return html.unescape(re.search(r'role="alert">(.*?)</section>', response.text, re.DOTALL)[1])


def test_nothing_recorded_later_changes_a_pinned_page_or_route(tmp_path):
    desk = made(tmp_path / "ledger.sqlite")
    with desk.ledger, serving(desk.path) as http:
        pinned = [f"{address}&position={desk.head}" for address in PINNABLE]
        before = [http.get(address).text for address in pinned]
        old = desk.head
        desk.record(annulment("N", "L"))
        # 1,000 kWh at 0.05 under the list, and at 0.09 once it is annulled, with 20 % of VAT.
        assert outcome(http.get(pinned[0])) == "60.00"
        both = http.get(f"{PINNABLE[0]}&other_position={old}")
        assert (outcome(both), 'name="set.aid"' in both.text) == ("60.00 108.00", True)
        desk.ledger.record(submission(LATER), "tester")
        assert [a for a, text in zip(pinned, before, strict=True) if http.get(a).text != text] == []


def test_a_field_that_does_not_fit_is_dropped_only_after_a_change_of_tariff(http):
    slip = f"{BILL}&kwh=1000&set.aide=yes"
    for address in (slip, f"{slip}&drawn_for=acme/T"):
        assert "Did you mean aid?" in outcome(http.get(address))
    assert 'name="drawn_for" value="acme/B"' in http.get(BREAKER).text
    assert outcome(http.get(f"{slip}&kwh_vt=5&drawn_for=acme/B")) == "96.00"


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        (f"{BILL}&lang=sk&kwh=2 500", "240,00"),
        (f"{BILL}&lang=sk&kwh=2,500", "0,24"),
        (f"{BILL}&lang=sk&kwh=2.5", "0,24"),
        (f"{BILL}&lang=en&kwh=2.500", "0.24"),
        (f"{BREAKER}&lang=sk&set.amperes=2,500", "3,00"),
    ],
)
def test_a_number_beyond_doubt_in_the_page_s_language_is_read(http, address, expected):
    assert outcome(http.get(address)) == expected


@pytest.mark.parametrize(
    ("address", "field"),
    [
        (f"{BILL}&lang=sk&kwh=2.500", "kwh"),
        (f"{BILL}&lang=en&kwh=2,500", "kwh"),
        (f"{BREAKER}&lang=sk&set.amperes=2.500", "set.amperes"),
        (f"{BILL}&lang=sk&kwh=1&position=2.000", "position"),
        (f"{BILL}&lang=sk&kwh=1&other_position=2.000", "other_position"),
        ("/?tariff=acme/B&on=2024-01-01&lang=sk&set.amperes=2.500", None),
    ],
)
def test_a_doubtful_number_is_named(http, address, field):
    response = http.get(address)
    assert response.status_code == 422
    assert re.search(r"could be 2\.500 or 2500|môže znamenať 2,[05]00 aj 2[05]00", response.text)
    assert not field or re.search(rf'name="{field}"[^>]* aria-invalid', response.text)


def test_a_tariff_with_named_bands_is_asked_for_each(tmp_path):
    desk = made(tmp_path / "ledger.sqlite")
    desk.record(BANDED)
    with desk.ledger, serving(desk.path) as http:
        response = http.get(f"/bill?tariff=acme/Z&{JANUARY}&band_peak=100&band_rest=200")
    # 100 kWh at 0.20 and 200 at 0.10, with 20 % of VAT.
    assert outcome(response) == "48.00"
    assert re.findall(r'name="(band_\w+|kwh)"', response.text) == ["band_peak", "band_rest"]


def test_a_fault_in_a_field_is_named_by_its_label(http):
    shown = outcome(http.get(f"{BREAKER}&lang=sk&other_issued_by=včera&set.amperes=1&vat_date=x"))
    assert "<strong>Jedna sadzba DPH k:</strong>" in shown
    shown = outcome(http.get(f"{BREAKER}&lang=en&set.amperes=many"))
    assert "<strong>amperes:</strong> 'many' is not a number" in shown


@pytest.mark.parametrize("address", ["/", "/nothing", "/v1/nothing"])
def test_an_answer_varies_by_language_and_says_so_once(http, address):
    assert http.get(address).headers.get_list("vary") == ["Accept-Language"]


def test_an_unknown_address_is_a_page_outside_the_api_and_a_problem_inside(http):
    page = http.get("/cennik", headers={"Accept-Language": "en;q=0.5, sk"})
    assert (page.status_code, "Na tejto adrese nič nie je." in outcome(page)) == (404, True)
    page = http.post("/bill?lang=sk")
    assert (page.status_code, page.headers["allow"]) == (405, "GET, HEAD")
    assert "metódu" in outcome(page)
    assert_problem(http.get("/v1/cennik"), 404, "nothing at this address")
    assert_problem(http.post("/healthz"), 405, "method")


def test_a_crash_is_a_page_and_is_logged(tmp_path):
    desk = made(tmp_path / "ledger.sqlite")
    broken = after_running("from ledger.application import Ledger; Ledger.check = lambda *_: 1 / 0")
    with desk.ledger, serving(desk.path, prefix=broken) as http:
        page = http.get("/log?lang=sk", headers={"Connection": "close"})
        assert (page.status_code, "Server zlyhal." in outcome(page)) == (500, True)
        wait_until(lambda: "ZeroDivisionError" in http.log())
        assert_problem(http.get("/v1/check"), 500, "The server failed.")
