"""Real generators make clients from our OpenAPI document. `make generators` installs them."""

import json
import os
import subprocess
from collections import Counter

import pytest

from tests.conftest import ROOT
from tests.desk import PARTIES, Desk, annulment, correction, repeal, schedule, submission
from tests.served import PRODUCT, serving

GENERATORS = ROOT / "tools/generators"
TYPESCRIPT = """import type { components } from "./ledger";
type Models = components["schemas"];
const quote: Models["QuoteInput"] = { tariffs: ["a/T"], from: "2018-01-01", to: "2018-12-31" };
const settling: Models["SettleOptions"] = {};
const gross = (bill: Models["Bill"]): string => bill.gross;
const reason = (event: Models["PublicEnvelope"]): string =>
  event.kind === "act_corrected.v1" ? event.data.reason : "";
"""
ROUND_TRIP = """import json, sys
from tariff_ledger_client import models
for name, answer in json.load(sys.stdin):
    assert getattr(models, name).from_dict(answer).to_dict() == answer, name
"""


def run(program, *arguments, **options):
    """Run one of the generators' programs, and return all that it printed."""
    if not (found := next(GENERATORS.glob(f"*/*bin/{program}"), None)):
        missing = pytest.fail if os.environ.get("REQUIRE_GENERATORS") else pytest.skip
        missing("no client generators found; run `make generators`")
    ran = subprocess.run([found, *arguments], capture_output=True, text=True, **options)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout + ran.stderr


@pytest.fixture(scope="module")
def http(bundled_file, tmp_path_factory):
    """Besides the bundled records, its log has a correction, an annulment and a customer's bill."""
    desk = Desk(tmp_path_factory.mktemp("served") / "ledger.sqlite", copy_of=bundled_file)
    with desk.ledger:
        desk.ledger.record(submission(PARTIES), "tester")
        desk.record(schedule("A", "2023-01-01", "0.1"), repeal("R", "A", "2024-01-01"))
        desk.record(correction("A", schedule("A", "2023-01-01", "0.2")), annulment("N", "R"))
    bill = "bill kordservice/DD2 --from 2020-01-01 --to 2020-01-31 --kwh 1 --issue --supply-point a"
    subprocess.run([PRODUCT, *bill.split(), "--author", "t", "--ledger", desk.path], check=True)
    with serving(desk.path) as client:
        yield client


@pytest.fixture(scope="module")
def document(http):
    return http.get("/openapi.json").json()


@pytest.fixture(scope="module")
def python_client(document, tmp_path_factory):
    """The environment in which the client can be imported. Any warning fails the test."""
    folder = tmp_path_factory.mktemp("client")
    (folder / "openapi.json").write_text(json.dumps(document))
    (folder / "config.yaml").write_text("post_hooks: []")  # They only format the code.
    options = "--path openapi.json --config config.yaml --meta none --fail-on-warning"
    run("openapi-python-client", "generate", *options.split(), cwd=folder)
    return {"PYTHONPATH": str(folder)}


def test_the_python_client_reads_prices_quotes_a_refusal_and_the_feed(http, python_client):
    example = ROOT / "examples/generated_client.py"
    feed = http.get("/v1/events?limit=10000").json()
    kinds = Counter(event.get("kind", "withheld") for event in feed["events"])
    assert run("python", example, str(http.base_url), env=python_client).splitlines() == [
        "monthly_fee 0.6500 EUR/month by 0005/2018/E",
        "energy 0.0452 EUR/kWh by 0005/2018/E",
        "gross 139.82",
        "refused with no_price",
        f"at position {feed['position']}: {dict(kinds)}",
    ]
    assert (kinds["withheld"], kinds["act_corrected.v1"]) == (1, 1)


def test_the_python_client_loses_nothing_of_an_answer(http, document, python_client):
    answers = [("Feed", http.get("/v1/events?limit=10000").json())]
    for operation in (each for methods in document["paths"].values() for each in methods.values()):
        content = operation["responses"]["200"].get("content", {}).get("application/json", {})
        if "example" in content:
            answers.append((content["schema"]["$ref"].rpartition("/")[2], content["example"]))
    assert len(answers) > 15
    run("python", "-c", ROUND_TRIP, input=json.dumps(answers), env=python_client)


def test_typescript_needs_only_the_required_fields_and_tells_events_apart(document, tmp_path):
    (tmp_path / "openapi.json").write_text(json.dumps(document))
    (tmp_path / "use.ts").write_text(TYPESCRIPT)
    printed = run("openapi-typescript", "openapi.json", "--output", "ledger.ts", cwd=tmp_path)
    assert len(printed.splitlines()) == 2  # Its version and what it wrote, with no warning.
    run("tsc", "--noEmit", "--strict", "--skipLibCheck", "--lib", "es5", "use.ts", cwd=tmp_path)


def test_each_model_has_its_own_name_and_leaves_defaults_to_the_server(document):
    for name, model in document["components"]["schemas"].items():
        assert (model["title"], name.isalnum()) == (name, True)
        assert [f for f, field in model.get("properties", {}).items() if "default" in field] == []
