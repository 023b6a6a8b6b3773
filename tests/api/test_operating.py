"""The service as its operator meets it."""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import httpx
import pytest

from tests.served import serving

PRICE = "/v1/tariffs/zse-energia/DD2/price?on=2018-01-01"


@pytest.mark.parametrize("workers", ["1", "2"])
def test_it_reports_on_itself_and_stops_cleanly(cli, workers):
    head = cli("checkpoint").json["size"]
    with (
        serving("tariff-ledger.sqlite", "--workers", workers) as http,
        ThreadPoolExecutor() as pool,
    ):
        assert http.get("/healthz").json() == {"status": "alive"}
        assert http.get("/readyz").json() == {"status": "ready", "position": head}
        for _ in range(12):
            assert http.get(PRICE, headers={"Connection": "close"}).status_code == 200
        http.get("/v1/statements/a-customer")
        counted = re.search(r'_count\{.*price",status="200"\} (\S+)', http.get("/metrics").text)
        assert counted[1] == "12.0"
        waiting = pool.submit(http.get, f"/v1/events?after={head}&wait=60")
        assert wait([waiting], timeout=0.5).not_done
        http.process.terminate()
        assert waiting.result().json()["events"] == []
        assert http.process.wait() == 0
        lines = [json.loads(line) for line in http.log().splitlines()[2:]]
        assert "a-customer" not in http.log()
    assert {"event": "request", "route": "/healthz", "status": 200}.items() <= lines[0].items()
    assert {line["event"] for line in lines} == {"request", "stopped"}


def test_a_slow_request_does_not_hold_up_the_others(cli):
    days = {"from": "2017-01-01", "to": "2021-12-31", "kwh": 1}
    batch = {"items": [{"tariffs": ["zse-energia/DD2"], **days}] * 1000}
    with serving("tariff-ledger.sqlite") as http, ThreadPoolExecutor() as pool:
        http.get(PRICE)
        slow, meanwhile = pool.submit(http.post, "/v1/batch/quotes", json=batch), 0
        while not slow.done():
            meanwhile += http.get(PRICE).status_code == httpx.codes.OK
    assert slow.result().status_code == 200
    assert meanwhile > 5


def test_no_generated_request_gets_a_500_or_an_answer_outside_the_schema(cli):
    scopes = "--scope acts:write --scope accounts:read --scope accounts:write"
    token = cli(f"token create fuzzer {scopes} --json").json["token"]
    Path("schemathesis.toml").write_text('[parameters]\n"query.wait" = 0\n')
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    with serving("tariff-ledger.sqlite") as http:
        command = [
            *(
                Path(sys.executable).with_name("schemathesis"),
                "run",
                f"{http.base_url}/openapi.json",
            ),
            *("--header", f"Authorization: Bearer {token}", "--seed", "1", "--max-examples", "8"),
            *("--checks", f"{checks},response_schema_conformance", "--phases", "examples,fuzzing"),
            *("--generation-database", "none", "--suppress-health-check", "all", "--no-color"),
        ]
        ran = subprocess.run(command, capture_output=True, text=True, check=False)
        assert ran.returncode == 0, ran.stdout + ran.stderr
        assert http.log().count('"status":200') > 30
        assert '"status":500' not in http.log()
