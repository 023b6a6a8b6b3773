"""The service as the examples deploy it: with the unit's options, behind the example's nginx."""

import re
import shlex
import shutil
import ssl
import subprocess
from datetime import UTC, datetime
from html import unescape
from pathlib import Path

import httpx
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from api.server.exposure import Exposure
from tests.conftest import ROOT
from tests.nginx import free_port, nginx
from tests.served import PRODUCT, assert_problem, serving, wait_until

UNIT = (ROOT / "examples/deploy/tariff-ledger.service").read_text()
SITE = (ROOT / "examples/deploy/nginx.conf").read_text()
ORIGIN = "https://portal.example.sk"
PRICE = "/v1/tariffs/zse-energia/DD2/price?on=2018-01-01"
USAGE = b"supply_point,tariff,from,to,kwh\n007,zse-energia/DD2,2017-07-01,2018-06-30,2500\n"


@pytest.fixture(scope="module")
def direct(bundled_file, tmp_path_factory):
    """The service itself, with the unit's options but for its port and workers."""
    path = shutil.copy(bundled_file, tmp_path_factory.mktemp("deployed"))
    options = shlex.split(re.search(r"^ExecStart=.* serve (.*)", UNIT.replace("\\\n", ""), re.M)[1])
    create = [PRODUCT, "token", "create", "t", "--scope", "accounts:read", "--ledger", path]
    token = subprocess.check_output(create, text=True).strip()
    own = "--port", "0", "--workers", "1", "--cors-origin", ORIGIN
    with serving(path, *options, *own) as client:
        client.token = token
        yield client


@pytest.fixture(scope="module")
def site(direct, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()
    write_certificate(folder)
    settings = (
        SITE.replace("listen 443", f"listen 127.0.0.1:{port}")
        .replace("127.0.0.1:8000", f"127.0.0.1:{direct.base_url.port}")
        .replace("/etc/ssl/tariff-ledger", str(folder))
    )
    trust = ssl.create_default_context(cafile=folder / "certificate.pem")
    trust.check_hostname = False
    address = f"https://127.0.0.1:{port}/ceny"
    with (
        nginx(settings, folder),
        httpx.Client(base_url=address, verify=trust, timeout=60, trust_env=False) as client,
    ):
        yield client


def write_certificate(folder):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=test")
    days = datetime(2020, 1, 1, tzinfo=UTC), datetime(2120, 1, 1, tzinfo=UTC)
    made = x509.CertificateBuilder(name, name, key.public_key(), 1, *days).sign(
        key, hashes.SHA256()
    )
    pem, form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    (folder / "certificate.pem").write_bytes(made.public_bytes(pem))
    (folder / "key.pem").write_bytes(key.private_bytes(pem, form, serialization.NoEncryption()))


def links_in(page):
    """The addresses on this site that a page leads to, as a browser resolves them."""
    written = re.findall(r'\b(?:href|src|action)="([^"#]+)', page.text)
    found = {page.url.join(unescape(link)) for link in written}
    return {url for url in found if url.host == page.url.host}


@pytest.mark.parametrize(
    "address",
    [
        "/",
        "/?tariff=zse-energia/DD2&on=2018-01-01",
        "/timeline?tariff=zse-energia/DD2",
        "/bill?tariff=zse-energia/DD2&from=2018-01-01&to=2018-12-31&kwh=1",
        "/acts",
        "/rebill",
        "/docs",
        "/no-such-page",
    ],
)
def test_every_link_and_style_stays_under_the_prefix(site, address):
    links = links_in(site.get(address))
    assert len(links) > 5
    assert [url for url in links if not str(url).startswith(str(site.base_url))] == []


def test_every_link_of_the_first_page_leads_somewhere(site):
    links = links_in(site.get("/"))
    assert {url: site.head(url, follow_redirects=True).status_code for url in links} == (
        dict.fromkeys(links, 200)
    )


def test_redirects_keep_the_scheme_the_host_and_the_prefix(site):
    for address in ("/v1/tariffs", "/timeline"):
        moved = site.get(f"{address}/")
        assert moved.next_request.url == site.build_request("GET", address).url
    assert site.get(str(site.base_url).rstrip("/")).next_request.url == site.base_url


def test_only_a_trusted_proxy_is_believed(direct):
    def scheme_for(address):
        with httpx.Client(transport=httpx.HTTPTransport(local_address=address)) as client:
            forwarded = {"X-Forwarded-Proto": "https"}
            moved = client.get(direct.base_url.join("/v1/tariffs/"), headers=forwarded)
        return moved.next_request.url.scheme

    assert (scheme_for("127.0.0.1"), scheme_for("127.0.0.2")) == ("https", "http")


def test_the_api_answers_and_describes_itself_under_the_prefix(site):
    quote = {"tariffs": ["zse-energia/DD2"], "from": "2017-07-01", "to": "2018-06-30", "kwh": 2500}
    for _ in range(2):  # The second time, by the short cuts.
        assert site.get(PRICE).json()["prices"][1]["price"] == "0.0452"
        assert site.post("/v1/quotes", json=quote).json()["gross"] == "139.82"
    assert site.get("/v1/acts/zse-energia/0027/2017/E").status_code == 200
    assert_problem(site.get("/v1/nothing"), 404, "nothing at this address")
    assert site.get("/openapi.json").json()["servers"] == [{"url": "/ceny"}]
    assert (site.get("/readyz").status_code, site.get("/metrics").status_code) == (200, 404)


def test_a_pinned_answer_is_kept_for_minutes_only(site):
    pinned = site.get(f"{PRICE}&position={site.get(PRICE).json()['position']}")
    assert pinned.headers["cache-control"] == "public, max-age=300, immutable"


def test_a_rebill_larger_than_nginx_takes_by_default_is_fetched_from_its_address(site, direct):
    rows = (b"%06d,zse-energia/DD2,2017-07-01,2018-06-30,2500\n" % n for n in range(25_000))
    token = {"Authorization": f"Bearer {direct.token}"}
    summary = site.post("/v1/rebills", content=USAGE + b"".join(rows), headers=token)
    assert site.get(summary.url.join(summary.json()["out"])).text.endswith(",139.82\n")
    page = site.post(direct.rebill_link, files={"usage": ("usage.csv", USAGE)})
    [result] = (url for url in links_in(page) if url.path.endswith("/result.csv"))
    assert site.get(result).text.endswith(",139.82\n")


@pytest.mark.parametrize("name", ["site.css", "site.js", "icon.svg"])
def test_a_static_file_has_one_etag_and_honours_it(site, name):
    [tag] = site.get(f"/static/{name}").headers.get_list("etag")
    again = site.get(f"/static/{name}", headers={"If-None-Match": tag})
    assert (again.status_code, again.headers.get_list("etag")) == (304, [tag])


@pytest.mark.parametrize(
    "address",
    [PRICE, "/v1/tariffs?party=no", "/v1/notes", "/v1/export", "/", "/static/site.css", "/healthz"],
)
def test_head_gives_the_status_and_the_headers_of_get(direct, address):
    def shown(response):
        own = ("date", "transfer-encoding")
        return response.status_code, {n: v for n, v in response.headers.items() if n not in own}

    head = direct.head(address)
    assert (shown(head), head.content) == (shown(direct.get(address)), b"")
    assert "Traceback" not in direct.log()


def test_head_is_logged_as_head(direct):
    direct.head("/readyz")
    wait_until(lambda: '"method":"HEAD","route":"/readyz","status":200' in direct.log())


@pytest.mark.parametrize(
    ("method", "address", "allowed"),
    [
        ("PUT", "/v1/acts", "GET, HEAD, POST"),
        ("DELETE", "/rebill", "GET, HEAD, POST"),
        ("POST", PRICE, "GET, HEAD"),
        ("OPTIONS", "/static/site.css", "GET, HEAD"),
        ("HEAD", "/v1/quotes", "POST"),
    ],
)
def test_allow_names_every_method_of_a_path(site, method, address, allowed):
    refused = site.request(method, address)
    assert (refused.status_code, refused.headers["allow"]) == (405, allowed)


def test_only_a_named_origin_may_read_answers_and_refusals(site):
    for address in (PRICE, "/v1/notes"):
        for origin, marked in ((ORIGIN, ORIGIN), ("https://other.example", None), (None, None)):
            headers = site.get(address, headers={"Origin": origin} if origin else {}).headers
            assert headers.get("access-control-allow-origin") == marked
            assert sorted(headers["vary"].split(", ")) == ["Accept-Language", "Origin"]
    asking = {
        "Access-Control-Request-Method": "POST",
        "Access-Control-Request-Headers": "authorization, content-type",
    }
    for origin, status in ((ORIGIN, 200), ("https://other.example", 400)):
        assert site.options("/v1/bills", headers=asking | {"Origin": origin}).status_code == status


def test_settings_are_spelt_as_they_will_be_compared():
    typed = Exposure(root_path="/ceny/", cors_origin=["HTTPS://Portal.example.sk:443/"])
    assert (typed.root_path, typed.cors_origin) == ("/ceny", (ORIGIN,))


@pytest.mark.parametrize(
    "option",
    [
        "--root-path ceny",
        "--root-path /ceny/../x",
        "--root-path /cenník",
        "--trusted-proxy localhost",
        "--cors-origin '*'",
        "--cors-origin portal.example.sk",
        "--cors-origin https://portal.example.sk/ceny",
    ],
)
def test_a_setting_that_could_never_work_is_wrong_usage(cli, option):
    ran = cli(f"serve {option} --ledger absent.sqlite")
    assert (ran.status, f"{option.split()[0]}: " in ran.err) == (2, True)


def test_systemd_finds_no_fault_in_the_unit(tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("no systemd found")
    unit = tmp_path / "tariff-ledger.service"
    unit.write_text(UNIT.replace("/opt/tariff-ledger/bin", str(Path(PRODUCT).parent)))
    ran = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (ran.returncode, unit.name in ran.stderr) == (0, False), ran.stderr
