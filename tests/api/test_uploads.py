"""Who may re-bill a file, and what becomes of an upload."""

import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event

import httpx
import pytest

from tests.nginx import free_port, nginx
from tests.served import serving, wait_until

USAGE = b"supply_point,tariff,from,to,kwh\n007,zse-energia/DD2,2017-07-01,2018-06-30,2500\n"


@pytest.fixture
def http(cli, monkeypatch):
    """Its temporary files are in `scratch`."""
    Path("scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(Path("scratch").resolve()))
    with serving("tariff-ledger.sqlite") as client:
        client.token = cli("token create a --scope accounts:read --json").json["token"]
        yield client


@pytest.fixture
def proxied(http, tmp_path):
    """The same server behind an nginx that adds no header."""
    port = free_port()
    site = f"server {{ listen 127.0.0.1:{port}; location / {{ proxy_pass {http.base_url}; }} }}"
    with (
        nginx(site, tmp_path),
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=60) as client,
    ):
        yield client


def send_form(client, address="/rebill", **fields):
    return client.post(address, files={"usage": ("usage.csv", USAGE)}, data=fields)


def test_behind_a_bare_proxy_a_rebill_needs_a_token(http, proxied):
    assert send_form(proxied).status_code == 401
    assert http.rebill_link.partition("=")[2] not in proxied.get("/rebill").text
    assert "139.82" in send_form(proxied, token=http.token).text


def test_only_the_printed_key_stands_in_for_a_token_and_only_on_the_page(http):
    for address in ("/rebill", "/rebill?key=", "/rebill?key=ž", http.rebill_link[:-1]):
        assert send_form(http, address).status_code == 401
    assert "139.82" in send_form(http, http.rebill_link).text
    assert http.post(f"/v1{http.rebill_link.replace('?', 's?')}", content=USAGE).status_code == 401


def test_an_upload_that_many_others_overtake_finishes(http):
    http.headers["Authorization"], overtaken = f"Bearer {http.token}", Event()

    def slowly():
        yield USAGE[:40]
        overtaken.wait(60)
        yield USAGE[40:]

    with ThreadPoolExecutor() as pool:
        slow = pool.submit(http.post, "/v1/rebills", content=slowly())
        wait_until(lambda: list(Path("scratch").rglob("usage")))
        others = [http.post("/v1/rebills", content=USAGE).json()["out"] for _ in range(22)]
        overtaken.set()
    assert http.get(slow.result().json()["out"]).text.endswith("116.52,23.30,139.82\n")
    assert [http.get(out).status_code for out in others] == [404] * 3 + [200] * 19


def test_an_upload_that_is_broken_off_leaves_nothing(http):
    with socket.create_connection((http.base_url.host, http.base_url.port)) as connection:
        head = f"Host: a\r\nAuthorization: Bearer {http.token}\r\nContent-Length: 9999\r\n\r\n"
        connection.sendall(b"POST /v1/rebills HTTP/1.1\r\n" + head.encode() + USAGE)
        wait_until(lambda: list(Path("scratch").rglob("usage")))
    wait_until(lambda: '"route":"/v1/rebills"' in http.log())
    assert ("Traceback" in http.log(), list(Path("scratch").rglob("usage"))) == (False, [])
