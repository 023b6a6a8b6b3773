"""The public routes, on a real server."""

import re
import shutil

import pytest

from ledger.application import Ledger
from tests.desk import act_file, annulment, repeal, schedule, submission
from tests.served import assert_problem, serving

PRICE = "/v1/tariffs/zse-energia/DD2/price"
QUOTE = {"tariffs": ["zse-energia/DD2"], "from": "2017-07-01", "to": "2018-06-30", "kwh": 2500}
JSON = {"content-type": "application/json"}


@pytest.fixture(scope="module")
def served_file(bundled_file, tmp_path_factory):
    return shutil.copy(bundled_file, tmp_path_factory.mktemp("served"))


@pytest.fixture(scope="module")
def http(served_file):
    with serving(served_file) as client:
        yield client


@pytest.mark.parametrize(
    ("route", "command"),
    [
        (f"{PRICE}?on=2017-12-31", "price zse-energia/DD2 --on 2017-12-31"),
        (
            "/v1/tariffs/spp/DD2/price?on=2022-12-31&set=area:ZSD&set=level:dve-energie",
            "price spp/DD2 --on 2022-12-31 --set area=ZSD --set level=dve-energie",
        ),
        ("/v1/tariffs?party=spp", "tariffs spp"),
        (
            "/v1/tariffs/spp/DD2/history?issued_by=2021-01-01",
            "history spp/DD2 --issued-by 2021-01-01",
        ),
        ("/v1/acts?party=spp", "acts spp"),
        ("/v1/check?party=spp", "check spp"),
        (
            "/v1/tariffs/zse-energia/DD2/schedule?from=2017-07-01&to=2022-01-31",
            "schedule zse-energia/DD2 --from 2017-07-01 --to 2022-01-31",
        ),
        ("/v1/acts/zse-energia/0027/2017/E?", "history 0027/2017/E"),
        (
            "/v1/diff?tariff=zse-energia&from=2017-12-31&to=2018-01-01",
            "diff zse-energia --from 2017-12-31 --to 2018-01-01",
        ),
    ],
)
def test_a_route_gives_the_object_that_the_command_prints(http, cli, route, command):
    printed = cli(f"{command} --json").json
    assert http.get(f"{route}&position={printed['position']}").json() == printed


def test_a_quote_is_a_bill(http):
    assert http.post("/v1/quotes", json=QUOTE).json()["gross"] == "139.82"
    earlier = http.post("/v1/quotes", json=QUOTE | {"issued_by": "2017-11-01"})
    assert earlier.json()["gross"] == "134.76"


def test_a_json_number_keeps_every_digit(http):
    body = '{"tariffs": ["kordservice/DD2"], "from": "2020-01-01", "to": "2020-01-31", "kwh": %s}'
    bill = http.post("/v1/quotes", content=body % "123456789012.0000001", headers=JSON).json()
    assert bill["lines"][1]["quantity"] == "123456789012.0000001"


@pytest.mark.parametrize(
    ("route", "status", "detail"),
    [
        (f"{PRICE}?on=2022-01-01", 404, "0005/2018/E"),
        ("/v1/tariffs/zse-energia/DD22/price?on=2018-01-01", 404, "Did you mean"),
        ("/v1/nothing", 404, "nothing at this address"),
        (PRICE, 422, "on: is missing"),
        (f"{PRICE}?on=2018-01-01&issuedby=2017-01-01", 422, "issuedby"),
        (f"{PRICE}?on=2018-01-01&settings=a:b", 422, "settings"),
        (f"{PRICE}?on=2018-01-01&issued_by=", 422, "issued_by"),
        (f"{PRICE}?on=2018-01-01&position=", 422, "position"),
        (f"{PRICE}?on=2018-01-01&on=2017-01-01", 422, "repeats on"),
        (f"{PRICE}?on=2018-01-01&position={10**30}", 422, "past the head"),
        ("/v1/events?after=99999", 422, "past the head"),
    ],
)
def test_a_refusal_is_a_problem(http, route, status, detail):
    assert_problem(http.get(route), status, detail)


@pytest.mark.parametrize(
    ("body", "detail"),
    [
        ("{", "not valid JSON"),
        ("[]", "must be a mapping"),
        ('{"kwh": 1, "kwh": 2}', "repeats 'kwh'"),
        ('{"kwh": NaN}', "kwh: must be a number"),
        ('{"tariffs": ["\\ud800"]}', "tariffs[0]"),
    ],
)
def test_a_bad_body_is_a_problem(http, body, detail):
    assert_problem(http.post("/v1/quotes", content=body, headers=JSON), 422, detail)


def test_a_quote_takes_nothing_from_the_query(http):
    assert_problem(http.post("/v1/quotes?issued_by=2017-11-01", json=QUOTE), 422, "in the body")


def test_another_processes_commit_is_seen_at_the_next_request(http, served_file):
    route, head = "/v1/tariffs/acme/T/price?on=2024-01-01", http.get("/v1/events").json()["next"]
    assert http.get(route).status_code == 404
    acts = [schedule("A", "2023-01-01", "0.1"), repeal("R", "A", "2024-01-01")]
    text = act_file(*acts, schedule("B", "2024-01-01", "0.012345"))
    with Ledger.open(served_file) as ledger:
        ledger.record(submission(f"parties: [{{id: acme, name: Acme}}]\n{text}"), "tester")
        assert http.get(route).json()["prices"][0]["price"] == "0.012345"
        ledger.record(submission(act_file(annulment("N", "R"))), "tester")
    assert_problem(http.get(route), 409, "A and B")
    events = http.get(f"/v1/events?after={head}").json()["events"]
    assert [event["position"] for event in events] == list(range(head + 1, head + 6))
    assert events[3]["data"]["act"]["prices"][0]["price"] == "0.012345"


def test_the_feed_shows_nothing_of_an_account_but_its_position(http, served_file, cli):
    head = http.get("/v1/events").json()["next"]
    bill = "bill kordservice/DD2 --from 2020-01-01 --to 2020-01-31 --kwh 1"
    assert cli(f"{bill} --issue --supply-point secret --ledger {served_file}").status == 0
    assert http.get(f"/v1/events?after={head}").json()["events"] == [{"position": head + 1}]


def test_the_description_is_typed_and_whole(http):
    response = http.get("/openapi.json")
    schemas = response.json()["components"]["schemas"]
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', response.text)) <= schemas.keys()
    assert schemas["Bill"]["properties"]["gross"]["type"] == "string"
    assert '"type":"number"' not in response.text
