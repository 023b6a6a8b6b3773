"""The pages under a prefix, as behind a proxy, and their static files."""

import re
from hashlib import sha256

import pytest

from tests.served import serving

YEAR = "tariff=zse-energia/DD2&from=2017-07-01&to=2018-06-30&kwh=2500"
PAGES = [
    *("/", "/?tariff=zse-energia/DD2&on=2017-12-31", "/timeline?tariff=zse-energia/DD2", "/acts"),
    *("/acts/zse-energia/0005/2018/E", f"/bill?{YEAR}", "/rebill", "/log", "/docs", "/nothing"),
    *("/search?q=zse", "/audit", f"/invoice?{YEAR}&billed_gross=1"),
]


@pytest.fixture(scope="module")
def http(bundled):
    with serving(str(bundled.location), "--root-path", "/ceny") as client:
        yield client


def test_every_address_on_a_page_has_the_prefix_once(http):
    for address in PAGES:
        response = http.get(address)
        assert response.status_code == (404 if address == "/nothing" else 200), address
        own = re.findall(r'(?:href|src|action)="(?:http://127[^/]*)?(/[^"]*)', response.text)
        assert len(own) > 10
        assert [path for path in own if not re.match("/ceny/(?!ceny)", path)] == [], address
    assert http.get("/v1/nothing").headers["content-type"] == "application/problem+json"


def test_an_upload_s_redirect_and_cookie_have_the_prefix(http):
    key = http.rebill_link.partition("?")[2]
    response = http.post(f"/audit?{key}", files={"invoices": ("a.csv", "a,b")})
    address = response.headers["location"].partition("/columns")[0]
    assert address.startswith("/ceny/audit/")
    assert {"HttpOnly", f"Path={address}"} <= {*response.headers["set-cookie"].split("; ")}


def test_a_static_file_has_one_etag_which_is_its_digest(http):
    response = http.get("/static/site.css")
    tag = f'"{sha256(response.content).hexdigest()[:32]}"'
    assert response.headers.get_list("etag") == [tag]
    assert http.get("/static/site.css", headers={"If-None-Match": tag}).status_code == 304
