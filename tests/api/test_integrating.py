"""What a supplier's system builds on: caching, batches, schedules and the feed."""

import csv
import json
import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import date, timedelta

import pytest

from events.refusals import Refusal
from ledger.state.as_of import AsOf
from projections.answers.price import price_on
from tests.conftest import ROOT
from tests.desk import act_file, amendment, annulment, correction, repeal, schedule
from tests.served import assert_problem, serving

PRICE = "/v1/tariffs/acme/T/price?on=2024-01-01"
BASE = schedule("A", "2023-01-01", "0.10", more="to: 2024-12-31")


@pytest.fixture
def http(desk):
    desk.record(BASE)
    with serving(desk.path) as client:
        yield client


@pytest.fixture(scope="module")
def public(bundled_file, tmp_path_factory):
    with serving(shutil.copy(bundled_file, tmp_path_factory.mktemp("served"))) as client:
        yield client


def figure(response):
    return response.json()["prices"][0]["price"]


def test_a_pinned_price_is_immutable_and_an_unpinned_one_never_stale(http, desk):
    pinned_route = f"{PRICE}&position={desk.head}"
    first, pinned = http.get(PRICE), http.get(pinned_route)
    assert first.headers["cache-control"] == "no-cache"
    assert "immutable" in pinned.headers["cache-control"]
    held = {"If-None-Match": first.headers["etag"]}
    unchanged = http.get(PRICE, headers=held)
    assert (unchanged.status_code, unchanged.content) == (304, b"")
    for step in range(11, 20):
        desk.record(amendment(f"M{step}", "A", f"2023-02-{step}", "2023-06-01", f"0.{step}"))
        assert figure(http.get(PRICE, headers=held)) == f"0.{step}"
        assert http.get(pinned_route).content == pinned.content
    ahead = http.get(f"{PRICE}&position={desk.head + 1}")
    assert (ahead.status_code, ahead.headers["cache-control"]) == (422, "no-store")
    assert "immutable" not in http.get(f"{PRICE}&recorded_by=2999-01-01").headers["cache-control"]


@pytest.mark.parametrize(
    ("tariff", "settings"),
    [
        ("zse-energia/DD4", {}),
        ("energoblok/gas", {}),
        ("urso/tps", {}),
        ("energetika-slovensko/DD3-total", {"area": "SSD"}),
    ],
)
def test_a_remembered_price_is_the_one_worked_out_afresh(public, bundled, tariff, settings):
    law = bundled.view(AsOf()).law([tariff.partition("/")[0]])
    firsts = [date(year, month, 1) for year in range(2016, 2028) for month in (1, 3, 7)]
    answered = 0
    for day in (first + timedelta(offset) for first in firsts for offset in (-1, 0, 1)):
        query = {"on": str(day), "set": [f"{name}:{value}" for name, value in settings.items()]}
        response = public.get(f"/v1/tariffs/{tariff}/price", params=query)
        try:
            expected = price_on(law, tariff, day, settings).model_dump(mode="json")
        except Refusal:
            assert response.status_code == 404
        else:
            answered += 1
            assert response.json() == expected
    assert answered > 3


def test_a_batch_has_one_position_and_an_error_for_each_item_that_fails(public):
    item = {"tariff": "zse-energia/DD2", "on": "2017-12-31"}
    items = [item, item | {"on": "2022-01-01"}, item | {"position": 1}, 7, item]
    batch = public.post("/v1/batch/prices", json={"items": items}).json()
    statuses = [each["error"] and each["error"]["status"] for each in batch["items"]]
    assert statuses == [None, 404, 422, 422, None]
    assert batch["items"][4]["answer"]["prices"][1]["price"] == "0.0418"
    assert batch["items"][0]["answer"]["position"] == batch["position"]
    quote = {"tariffs": ["zse-energia/DD2"], "from": "2017-07-01", "to": "2018-06-30", "kwh": 2500}
    body = {"issued_by": "2017-11-01", "items": [quote | {"kwh": None}, quote]}
    lacking, billed = public.post("/v1/batch/quotes", json=body).json()["items"]
    assert (lacking["error"]["status"], billed["answer"]["gross"]) == (422, "134.76")
    assert_problem(public.post("/v1/batch/prices", json={"items": [item] * 1001}), 422, "1000")


def test_a_schedule_accounts_for_every_day_of_its_range(public):
    route = "/v1/tariffs/zse-energia/DD2/schedule?from=2016-12-01&to=2022-01-31&format=csv"
    rows = [r for r in csv.DictReader(public.get(route).text.splitlines()) if r["price"] != "0.65"]
    assert [(r["from"], r["to"], r["price"], r["set_by"], bool(r["refusal"])) for r in rows] == [
        ("2016-12-01", "2016-12-31", "", "", True),
        ("2017-01-01", "2017-12-31", "0.0418", "16/15588/17/RR", False),
        ("2018-01-01", "2021-12-31", "0.6500", "0005/2018/E", False),
        ("2018-01-01", "2021-12-31", "0.0452", "0005/2018/E", False),
        ("2022-01-01", "2022-01-31", "", "", True),
    ]


def test_the_feed_pages_without_gaps_and_names_the_days_that_changed(http, desk):
    desk.record(amendment("M", "A", "2023-02-01", "2023-06-01", "0.2", more="to: 2023-06-30"))
    desk.record(repeal("R", "A", "2024-07-01"), schedule("B", "2025-01-01", "0.3"))
    desk.record(annulment("N", "M"))
    desk.record(repeal("R", "V20", "2026-01-01").replace("acme", "state"))
    positions, changes, after = [], [], 0
    while after < desk.head:
        page = http.get(f"/v1/events?after={after}&limit=1").json()
        positions += [event["position"] for event in page["events"]]
        changes += [
            [(days["from"], days["to"]) for entry in commit["tariffs"] for days in entry["days"]]
            for commit in page["changes"]
        ]
        after = page["next"]
    assert positions == list(range(1, desk.head + 1))
    assert changes[2:] == [
        [("2023-01-01", "2024-12-31")],
        [("2023-06-01", "2023-06-30")],
        [("2024-07-01", None)],
        [("2023-06-01", "2023-06-30")],
        [("2026-01-01", None)],
    ]


def test_readers_wait_for_a_commit_without_holding_up_others(http, desk):
    head = desk.head
    with ThreadPoolExecutor(50) as pool:  # More than the server has threads.
        waiting = [pool.submit(http.get, f"/v1/events?after={head}&wait=50") for _ in range(50)]
        assert [http.get(f"{PRICE}&position={n}").status_code for n in (0, head)] == [404, 200]
        assert not any(reader.done() for reader in waiting)
        desk.record(repeal("R", "A", "2024-07-01"))
        assert {reader.result().json()["next"] for reader in waiting} == {head + 1}


@contextmanager
def mirroring(http, path):
    command = [sys.executable, ROOT / "examples" / "mirror.py", str(http.base_url), path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as client:
        try:
            yield client.stdout.readline
        finally:
            client.kill()


def mirrored(path, tariff="acme/T"):
    with closing(sqlite3.connect(path)) as mirror:
        [(periods,)] = mirror.execute("SELECT periods FROM schedules WHERE tariff = ?", [tariff])
    return [(p["from"], p["prices"][0]["price"]) for p in json.loads(periods) if p["prices"]]


def test_the_example_client_keeps_a_mirror_and_resumes(http, desk, tmp_path):
    path = tmp_path / "mirror.sqlite"
    with mirroring(http, path) as progress:
        assert progress().startswith(f"At position {desk.head}; 1 ")
        desk.record(amendment("M", "A", "2023-02-01", "2023-06-01", "0.2"))
        assert progress().startswith(f"At position {desk.head}; 1 ")
    assert mirrored(path) == [("2023-01-01", "0.10"), ("2023-06-01", "0.2")]
    desk.record(annulment("N", "M"), correction("A", BASE.replace("0.10", "0.11")))
    with mirroring(http, path) as progress:
        assert progress().startswith(f"At position {desk.head}; 1 ")
    assert mirrored(path) == [("2023-01-01", "0.11")]
    desk.record(correction("A", BASE.replace("tariff: T", "tariff: U")))
    with mirroring(http, path) as progress:
        assert progress().startswith(f"At position {desk.head}; 2 ")
    assert (mirrored(path), mirrored(path, "acme/U")) == ([], [("2023-01-01", "0.10")])


def test_a_what_if_and_a_rebill_give_the_commands_objects(cli, tmp_path):
    cut = act_file(amendment("M", "0005/2018/E", "2018-02-01", "2018-01-01", "0.01"))
    cut = cut.replace("acme", "zse-energia").replace("tariff: T", "tariff: DD2")
    (tmp_path / "cut.yaml").write_text(cut)
    token = cli("token create t --scope acts:write --scope accounts:read --json").json["token"]
    usage = shutil.copy(ROOT / "examples" / "usage.csv", tmp_path / "usage")
    with serving("tariff-ledger.sqlite") as http:
        http.headers["Authorization"] = f"Bearer {token}"
        act = {"kind": "amendment", "party": "zse-energia", "number": "M", "from": "2018-01-01"}
        price = {"tariff": "DD2", "component": "energy", "price": "0.01", "unit": "EUR/kWh"}
        act |= {"amends": "0005/2018/E", "issued": "2018-02-01", "prices": [price]}
        question = {"tariff": "zse-energia/DD2", "on": "2018-01-01"}
        supposed = http.post("/v1/what-if", json={"with": {"acts": [act]}, "question": question})
        command = "price zse-energia/DD2 --on 2018-01-01 --with cut.yaml --json"
        assert supposed.json() == cli(command).json
        summary = http.post("/v1/rebills", content=usage.read_bytes()).json()
        printed = cli("rebill usage --out out.csv --json").json
        assert summary | {"out": "out.csv", "manifest": "out.csv.manifest.json"} == printed
        assert http.get(summary["out"]).content == (tmp_path / "out.csv").read_bytes()
        assert_problem(http.post("/v1/rebills", content=b"a,b\n"), 422, "\nusage: has no header")


def test_the_guides_requests_are_answered(public):
    guide = next(ROOT.glob("docs/**/connect-a-billing-system.md")).read_text("utf-8")
    commands = re.findall(r"^curl .*", guide.replace("\\\n", ""), re.MULTILINE)
    assert len(commands) == 3
    for command in commands:
        words = shlex.split(command.replace("http://127.0.0.1:8000", ""))
        given = dict(zip(words[2::2], words[3::2], strict=True))
        headers = [given["-H"].split(": ")] if "-H" in given else []
        method, body = "POST" if "-d" in given else "GET", given.get("-d")
        assert public.request(method, words[1], content=body, headers=headers).status_code == 200
