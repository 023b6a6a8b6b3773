"""No request causes work without end, or holds up the others while it is checked."""

import json
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from tests.desk import VAT, Desk
from tests.served import after_running, assert_problem, serving, wait_until

TARIFFS = [f"acme/T{n}" for n in range(50)]
QUOTE = {"tariffs": TARIFFS, "from": "2000-01-01", "to": "2199-12-31", "kwh": 1}
ENDLESS = {"items": [QUOTE] * 1000}
SMALL = {"tariffs": ["acme/T0"], "from": "2000-01-01", "to": "2000-01-31", "kwh": 1}


def with_budget(seconds):
    return after_running(f"from events import limits\nlimits.SECONDS_OF_A_PUBLIC_REQUEST={seconds}")


@pytest.fixture(scope="module")
def location(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("budget") / "ledger.sqlite")
    yearly = "component: fee, price: 1, unit: EUR, rule: {period: year}"
    fees = (f"{{tariff: T{n}, {yearly}}}" for n in range(50))
    with desk.ledger:
        desk.record(
            VAT,
            "- {kind: decision, party: acme, number: A, from: 2000-01-01, proration: days/365,"
            f" prices: [{', '.join(fees)}]}}",
        )
    return desk.path


@pytest.fixture(scope="module")
def http(location):
    with serving(location, prefix=with_budget(3600)) as client:
        yield client


def test_a_request_past_its_budget_is_refused_and_a_token_has_more(location, cli):
    token = cli(f"token create a --scope acts:write --json --ledger {location}").json["token"]
    with serving(location, prefix=with_budget(0.02)) as http:
        assert_problem(http.post("/v1/batch/quotes", json=ENDLESS), 422, "budget of 0.02 seconds")
        assert_problem(http.post("/v1/quotes", json=QUOTE), 422, "budget")
        asked = {"tariff": TARIFFS[0], "also": " ".join(TARIFFS[1:])}
        page = http.get("/bill", params=asked | {"from": QUOTE["from"], "to": QUOTE["to"]})
        assert (page.status_code, "<form" in page.text, "budget" in page.text) == (422, True, True)
        for secret, status in (("a-guess", 422), (token, 200)):
            bearer = {"Authorization": f"Bearer {secret}"}
            assert http.post("/v1/quotes", json=QUOTE, headers=bearer).status_code == status


def test_work_ends_with_its_client(http):
    with pytest.raises(httpx.ReadTimeout):
        http.post("/v1/batch/quotes", json=ENDLESS, timeout=0.5)
    wait_until(lambda: '"route":"/v1/batch/quotes","status":499' in http.log())


def test_a_wait_for_events_ends_with_its_client(http):
    head = http.get("/readyz").json()["position"]
    with pytest.raises(httpx.ReadTimeout):
        http.get(f"/v1/events?after={head}&wait=60", timeout=0.2)
    wait_until(lambda: '"route":"/v1/events"' in http.log(), seconds=30)


def test_work_ends_with_the_service(location):
    hasty = after_running("from api.http import budget\nbudget.GRACE_S = 0.1")
    with serving(location, prefix=hasty) as http, ThreadPoolExecutor() as pool:
        http.get("/healthz")
        endless = pool.submit(http.post, "/v1/batch/quotes", json=ENDLESS)
        for _ in range(5):
            http.post("/v1/quotes", json=SMALL)
        http.process.terminate()
        assert_problem(endless.result(), 503, "The service is stopping")
        assert http.process.wait(60) == 0


def test_a_long_list_is_checked_up_to_its_first_errors(http):
    right, wrong = ({"start": "2000-01-01T00:00", name: 1} for name in ("kwh", "kWh"))
    answer = http.post("/v1/quotes", json=SMALL | {"intervals": [right] * 450 + [wrong] * 300_000})
    assert_problem(answer, 422, "intervals[450].kWh: is not a known key")
    first = answer.json()["errors"][0]
    assert (first["field"], first["cause"]) == ("intervals[450].kWh", "is not a known key")


def test_other_requests_go_on_while_a_body_is_checked(http):
    body = json.dumps(SMALL | {"weights": [{"day": "1.1.2000", "weight": "1,5"}] * 60_000, "x": 1})
    with ThreadPoolExecutor() as pool, httpx.Client(base_url=http.base_url) as other:
        sent = []

        def chunks():
            yield body.encode()
            sent.append(True)

        headers = {"Content-Type": "application/json"}
        slow, meanwhile = pool.submit(http.post, "/v1/quotes", content=chunks(), headers=headers), 0
        wait_until(lambda: sent)
        while not slow.done():
            meanwhile += other.get("/healthz").is_success
    assert_problem(slow.result(), 422, "x: is not a known key")
    assert meanwhile > 5


@pytest.mark.parametrize(
    ("more", "status", "cause"),
    [
        (lambda: {"weights": [0] * 5_000_000}, 413, "over 5000000 values"),
        (lambda: {"weights": [{}] * 1_000_000}, 413, "over 1000000 lists and mappings"),
        (lambda: {"set": dict.fromkeys(map(str, range(1001)), "x")}, 422, "at most 1000 entries"),
        (lambda: {"tariffs": [None] * 60_000}, 422, "tariffs: may have at most 50 entries"),
        (lambda: {"changes": [None] * 60_000}, 422, "changes: may have at most 1000 entries"),
        (lambda: dict.fromkeys(map(str, range(400_001))), 413, "mapping of over 400000 entries"),
        (lambda: dict.fromkeys(map(str, range(60_000))), 422, "has 60000 errors"),
    ],
)
def test_a_flood_gets_a_short_refusal(http, more, status, cause):
    assert_problem(http.post("/v1/quotes", json=SMALL | more()), status, cause)
