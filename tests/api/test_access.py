"""Writes and accounts over HTTP."""

import json
from pathlib import Path

import pytest
import yaml

from tests.desk import act_file, schedule
from tests.served import assert_problem, serving

ACTS = "parties: [{id: acme, name: Acme}]\n" + act_file(schedule("A", "2023-01-01", "1.00"))
BILL = {
    "tariffs": ["acme/T"],
    "from": "2023-01-01",
    "to": "2023-01-31",
    "kwh": 100,
    "supply_point": "a/1",
}
PUBLIC_POSTS = {"/v1/quotes", "/v1/batch/prices", "/v1/batch/quotes", "/v1/evidence"}


@pytest.fixture
def http(cli):
    cli("keygen key")
    with serving("tariff-ledger.sqlite", "--sign", "key") as client:
        yield client


def bearer(cli, name, *scopes):
    token = cli(f"token create {name} --json " + " ".join(f"--scope {s}" for s in scopes)).json[
        "token"
    ]
    return {"Authorization": f"Bearer {token}"}


def test_with_no_token_every_write_and_account_is_closed(http):
    paths = http.get("/openapi.json").json()["paths"]
    posts = {path for path, methods in paths.items() if "post" in methods} - PUBLIC_POSTS
    assert len(posts) == 9
    for headers in ({}, {"Authorization": "Bearer "[:-1]}, {"Authorization": "Bearer tl_guess"}):
        for path in posts:
            assert_problem(http.post(path, json={}, headers=headers), 401, "needs a valid token")
        for path in (
            "/v1/statements/a",
            "/v1/impact/spp/ED/01/2023",
            "/v1/notes",
            "/v1/documents/B-000001",
            "/v1/verification",
        ):
            assert_problem(http.get(path, headers=headers), 401, "accounts:read")


def test_a_token_names_the_author_until_it_is_revoked_and_is_stored_nowhere(http, cli):
    clerk = bearer(cli, "clerk", "acts:write")
    assert http.post("/v1/acts", content=ACTS, headers=clerk).status_code == 201
    assert http.get("/v1/acts/acme/A").json()["recordings"][0]["author"] == "clerk"
    assert_problem(http.get("/v1/statements/a", headers=clerk), 403, "lacks the scope")
    cli("token revoke clerk")
    assert http.post("/v1/acts", content=ACTS, headers=clerk).status_code == 401
    assert cli("token create clerk --scope acts:write").status == 1
    traces = b"".join(path.read_bytes() for path in Path().glob("*.sqlite*"))
    assert (
        clerk["Authorization"].split()[1].encode()
        not in traces + (http.log() + cli("token list").out).encode()
    )


def test_a_write_can_be_tried_pinned_and_repeated(http, cli):
    clerk, head = bearer(cli, "clerk", "acts:write"), http.get("/v1/checkpoint").json()["size"]

    def post(query, body=ACTS):
        return http.post(f"/v1/acts?{query}", content=body, headers=clerk)

    assert (post("dry_run=true").json()["position"], post("dry_run=true").status_code) == (
        head,
        200,
    )
    assert_problem(post("dryrun=true"), 422, "dryrun")
    assert_problem(post(f"expected_position={head - 1}"), 409, f"is at position {head}")
    first, again = (post(f"expected_position={head}") for _ in range(2))
    assert [(r.status_code, r.json()["position"]) for r in (first, again)] == [
        (201, head + 2),
        (200, head + 2),
    ]
    assert_problem(post("", ACTS.replace("1.00", "2")), 409, "other content")
    assert_problem(post("", ACTS.replace("1.00", "x")), 422, "body:5: acts[0].prices[0].price")
    assert_problem(post("", b"\xff"), 422, "not utf-8")
    assert_problem(post("", b" " * (16 * 2**20 + 1)), 413, "over 16777216 bytes")


def test_an_account_is_billed_settled_and_read(http, cli):
    office = bearer(cli, "office", "acts:write", "accounts:read", "accounts:write")
    http.post("/v1/acts", content=ACTS, headers=office)
    assert http.post("/v1/bills", json=BILL, headers=office).json()["number"] == "B-000001"
    http.post("/v1/acts?correct=slip", content=ACTS.replace("1.00", "0.90"), headers=office)
    assert http.post("/v1/settlements", json={}, headers=office).json()["net"] == "-10.00"
    assert http.get("/v1/impact/acme/A", headers=office).json() == cli("impact A --json").json
    assert (
        http.post("/v1/cancellations", json={"bill": "B-000001"}, headers=office).status_code == 200
    )
    assert http.get("/v1/statements/a/1", headers=office).json() == cli("statement a/1 --json").json


def test_a_document_is_rendered_for_the_parties_in_the_body(http, cli):
    writer, reader = (
        bearer(cli, "w", "acts:write", "accounts:write"),
        bearer(cli, "r", "accounts:read"),
    )
    http.post("/v1/acts", content=ACTS, headers=writer)
    http.post("/v1/bills", json=BILL, headers=writer)
    described = http.get("/openapi.json").json()["paths"]["/v1/renderings"]["post"]
    body = described["requestBody"]["content"]["application/json"]["example"]

    def post(headers=reader, **changes):
        return http.post("/v1/renderings", json=body | changes, headers=headers)

    Path("s.yaml").write_text(yaml.safe_dump(body["seller"]))
    rows = ["customer", *body["buyer"]], ["a/1", *body["buyer"].values()]
    Path("c.csv").write_text("\n".join(map(";".join, rows)), encoding="utf-8")
    for form, suffix in (("pdf", "pdf"), ("ubl", "xml")):
        answer = post(reader | {"Accept-Language": "en"}, format=form)
        cli(f"document B-000001 --seller s.yaml --customers c.csv --out b.{suffix}")
        assert answer.content == Path(f"b.{suffix}").read_bytes()
        assert answer.headers["content-type"] == f"application/{suffix}"
        assert answer.headers["content-disposition"] == f'attachment; filename="B-000001.{suffix}"'
        assert answer.headers["cache-control"] == "no-store"
    assert post(document_lang="en").content != Path("b.pdf").read_bytes()
    assert_problem(post(writer), 403, "lacks the scope")
    assert_problem(post(number="B-000002"), 404, "B-000002")
    assert_problem(post(seller=body["seller"] | {"iban": "SK00"}), 422, "seller.iban")
    lacking = post(seller=body["seller"] | {"vat_id": None}, buyer=body["buyer"] | {"town": None})
    assert [error["field"] for error in lacking.json()["errors"]] == ["seller.vat_id", "buyer.town"]
    assert "Made-up Pek" not in http.log()


def test_checkpoints_and_proofs_are_public(http, cli):
    Path("kept.json").write_text(http.get("/v1/checkpoint").text)
    for route, asked in (("inclusion?event=5", "--event 5"), ("consistency?since=5", "--since 5")):
        Path("proof.json").write_text(http.get(f"/v1/proofs/{route}").text)
        assert json.loads(Path("proof.json").read_text()) == cli(f"prove {asked}").json
        assert cli("verify-proof proof.json --checkpoint kept.json --key key.pub").status == 0
    assert_problem(http.get("/v1/proofs/inclusion?event=9999"), 422, "The tree has")
