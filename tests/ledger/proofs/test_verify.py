"""An operator who can write to the database, against an outsider with a checkpoint."""

import hashlib
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from events.packing import unpacked
from tests.desk import act_file, schedule
from tests.ledger.proofs.test_merkle import root_of

BILL = "bill kordservice/DD2 --from 2020-01-01 --to 2020-12-31 --kwh 1000"
REPEAL = """acts:
- {kind: repeal, party: kordservice, number: made-up, repeals: unnumbered-list-2017, from: 1.6.2020}
"""


@pytest.fixture
def kept(cli):
    """A ledger with two issued bills and a later act, a key, and a signed checkpoint of it all."""
    for point in ("first-customer", "second-customer"):
        cli(f"{BILL} --issue --supply-point {point}")
    Path("repeal.yaml").write_text(REPEAL)
    cli("record repeal.yaml")
    cli("keygen key")
    Path("kept.json").write_text(cli("checkpoint --sign key").out)
    return json.loads(Path("kept.json").read_text())


def lines_of(name):
    return Path(name).read_bytes().splitlines()


def write_lines(name, lines):
    Path(name).write_bytes(b"".join(line + b"\n" for line in lines))


def as_operator(*statements):
    with closing(sqlite3.connect("tariff-ledger.sqlite")) as connection, connection:
        for (name,) in connection.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        ).fetchall():
            connection.execute(f"DROP TRIGGER {name}")
        for statement in statements:
            connection.execute(statement)


def rewrite(cli, change):
    """Rebuild the store from changed events, with every stored hash and index row to match."""
    cli("export all.jsonl")
    write_lines("all.jsonl", change(lines_of("all.jsonl")))
    Path("tariff-ledger.sqlite").unlink()
    cli("init --empty")
    assert cli("restore all.jsonl").status == 0


def test_the_root_is_that_of_the_exports_lines(cli, kept):
    cli("export all.jsonl")
    assert (kept["size"], kept["root"]) == (
        len(lines_of("all.jsonl")),
        root_of(lines_of("all.jsonl")).hex(),
    )


def test_an_honest_ledger_passes_and_says_what_is_not_proved(cli, kept):
    assert "not rewritten" in cli("verify --json").json["not_proved"][0]
    assert cli("verify --checkpoint kept.json --key key.pub --json").json["not_proved"] == []
    cli(f"{BILL.replace('2020', '2019')} --issue --supply-point first-customer")
    assert "1 event after it" in cli("verify --checkpoint kept.json").out


EDIT = "UPDATE stored_events SET state = CAST(replace(CAST(state AS TEXT), '{}', '{}') AS BLOB)"


@pytest.mark.parametrize(
    "statements",
    [
        [EDIT.format("0.0452", "0.0425")],
        [EDIT.format("tester", "mallory")],
        ["UPDATE stored_events SET topic = 'tax_set.v1' WHERE originator_version = 1"],
        ["DELETE FROM stored_events WHERE originator_version = 20"],
        ["DELETE FROM stored_events WHERE rowid = (SELECT max(rowid) FROM stored_events)"],
        [
            "INSERT INTO stored_events SELECT 'ledger', count(*) + 1, topic, state"
            " FROM stored_events"
        ],
        [
            f"UPDATE stored_events SET originator_version = {b} WHERE rowid = {a}"
            for a, b in ((20, -1), (21, 20), (20, 21))
        ],
        ["DELETE FROM event_index WHERE subject = 'party:kordservice' AND position > 52"],
        ["DROP TABLE event_index"],
    ],
)
@pytest.mark.usefixtures("kept")
def test_a_crude_change_is_caught_even_without_a_checkpoint(cli, statements):
    as_operator(*statements)
    ran = cli("verify")
    assert (ran.status, "FAILED" in ran.out) == (1, True)


@pytest.mark.usefixtures("kept")
def test_no_answer_is_given_from_a_damaged_event(cli):
    as_operator(EDIT.format("0.0452", "0.0425"))
    assert "is not as it was written" in cli("price zse-energia/DD2 --on 2018-01-01").err


def replacing(old, new):
    return lambda lines: [line.replace(old, new) for line in lines]


def swapped(lines):
    """The first two parties trade places, with their positions to match."""
    first, second = map(json.loads, lines[:2])
    first["data"], second["data"] = second["data"], first["data"]
    return [json.dumps(first).encode(), json.dumps(second).encode(), *lines[2:]]


@pytest.mark.parametrize(
    "change",
    [
        replacing(b"0.0452", b"0.0425"),
        replacing(b"tester", b"mallory"),
        replacing(b'"recorded_at":"20', b'"recorded_at":"19'),
        swapped,
        lambda lines: lines[:-1],
    ],
)
@pytest.mark.usefixtures("kept")
def test_a_consistent_rewrite_is_caught_only_by_a_checkpoint(cli, change):
    rewrite(cli, change)
    assert cli("verify").status == 0
    assert cli("verify --checkpoint kept.json").status == 1


@pytest.mark.usefixtures("kept")
def test_an_issued_bill_is_recomputed(cli):
    rewrite(cli, replacing(b'"kwh":"1000"', b'"kwh":"900"'))
    assert "B-000001 is not what the acts" in cli("verify").out


def as_version_1(lines):
    """Store bills as releases did before messages had codes: with English sentences."""
    for event in map(json.loads, lines):
        if event["kind"] == "bill_issued.v2":
            event["kind"] = "bill_issued.v1"
            event["data"] = unpacked(event["data"])
            event["data"]["figures"]["lines"][0]["basis"] = "The rule, in English."
        yield json.dumps(event, separators=(",", ":")).encode()


@pytest.mark.usefixtures("kept")
def test_bills_of_both_versions_share_one_numbering_and_are_recomputed(cli):
    rewrite(cli, as_version_1)
    cli(f"{BILL.replace('2020', '2019')} --issue --supply-point first-customer")
    proved = {n["code"]: n["params"] for n in cli("verify --json").json["proved_notices"]}
    assert proved["issued_bills_reproduced"] == {"count": 3}
    rewrite(cli, replacing(b'"kwh":"1000"', b'"kwh":"900"'))
    kinds = [json.loads(line)["kind"] for line in lines_of("all.jsonl") if b'"salt"' in line]
    assert kinds == ["bill_issued.v1", "bill_issued.v1", "bill_issued.v2"]
    failures = json.loads(cli("verify --json").out)["failure_notices"]
    assert [n["params"]["bill"] for n in failures] == ["B-000001", "B-000002", "B-000003"]


@pytest.mark.usefixtures("kept")
def test_a_bill_cannot_be_relabelled_as_the_other_version(cli):
    as_operator("UPDATE stored_events SET topic = 'bill_issued.v1' WHERE topic = 'bill_issued.v2'")
    failures = json.loads(cli("verify --json").out)["failure_notices"]
    assert [notice["code"] for notice in failures] == ["stored_event_altered"] * 2


@pytest.mark.parametrize(
    ("line", "code", "text"),
    [
        (b"{", "event_not_json", "Event 1 cannot be read: it is not valid JSON."),
        (
            b'{"kind": "party_registered.v1", "data": {}}',
            "event_undecodable",
            "Event 1 cannot be read: party: is missing.",
        ),
    ],
)
def test_a_failure_is_a_sentence_with_its_code_beside_it(cli, line, code, text):
    write_lines("log.jsonl", [line])
    verdict = json.loads(cli("verify --export log.jsonl --json").out)
    [notice] = verdict["failure_notices"]
    assert verdict["failures"] == [text]
    assert (notice["code"], notice["params"]["position"], notice["text"]) == (code, 1, text)


def test_a_checkpoint_must_be_signed_by_the_expected_key(cli, kept):
    cli("keygen other")
    assert (
        "not signed with the given key" in cli("verify --checkpoint kept.json --key other.pub").out
    )
    Path("kept.json").write_text(json.dumps(kept | {"public_events": None}))
    assert "signature does not fit" in cli("verify --checkpoint kept.json --key key.pub").out
    assert (Path("key").stat().st_mode & 0o077, cli("keygen key").status) == (0, 1)


def test_a_public_export_hides_the_accounts_and_gives_the_same_root(cli, kept):
    cli("export public.jsonl --public")
    assert b"-customer" not in Path("public.jsonl").read_bytes()
    Path("tariff-ledger.sqlite").unlink()
    assert (
        cli("verify --export public.jsonl --checkpoint kept.json --json").json["root"]
        == kept["root"]
    )
    cli("init --empty")
    assert "public export" in cli("restore public.jsonl").err


@pytest.mark.usefixtures("kept")
def test_equal_bills_have_unguessable_leaves(cli):
    cli("export all.jsonl")
    salts = [event["salt"] for event in map(json.loads, lines_of("all.jsonl")) if "salt" in event]
    assert (len(set(salts)), len(salts[0])) == (2, 32)


@pytest.mark.usefixtures("kept")
def test_an_act_cannot_pass_for_a_withheld_account_event(cli):
    cli("export public.jsonl --public")
    *lines, repeal = lines_of("public.jsonl")
    hidden = {"leaf": hashlib.sha256(b"\0" + repeal).hexdigest(), "position": len(lines) + 1}
    write_lines("public.jsonl", [*lines, json.dumps(hidden).encode()])
    assert "public events" in cli("verify --export public.jsonl --checkpoint kept.json").out


def test_proofs_are_made_and_checked_across_many_chunks(cli, kept):
    acts = (f"- {{kind: decision, party: spp, number: made-up-{n}}}" for n in range(700))
    Path("many.yaml").write_text(act_file(*acts))
    cli("record many.yaml")
    cli("export all.jsonl")
    for asked in (
        "--event 1",
        "--event 256",
        "--event 513",
        f"--event 7 --size {kept['size']}",
        f"--since {kept['size']}",
    ):
        Path("proof.json").write_text(cli(f"prove {asked}").out)
        proof = json.loads(Path("proof.json").read_text())
        assert proof["root"] == root_of(lines_of("all.jsonl")[: proof["size"]]).hex()
        assert cli("verify-proof proof.json").status == 0
    assert cli("verify-proof proof.json --checkpoint kept.json").status == 0
    Path("proof.json").write_text(json.dumps(proof | {"path": proof["path"][::-1]}))
    assert cli("verify-proof proof.json").status == 1


@pytest.mark.parametrize(
    ("question", "figure"),
    [
        ("price spp/DD2 --on 2022-12-31 --set area=ZSD", "59.71"),
        (BILL.replace("2020", "2019"), "59.18"),
    ],
)
@pytest.mark.usefixtures("kept")
def test_evidence_is_checked_with_no_ledger(cli, question, figure):
    cli(f"{question} --evidence evidence.json --checkpoint kept.json")
    Path("tariff-ledger.sqlite").unlink()
    saved = Path("evidence.json").read_text("utf-8")
    assert "-customer" not in saved
    ran = cli("verify-evidence evidence.json --key key.pub")
    assert (ran.status, figure in ran.out, "Only an export" in ran.out) == (0, True, True)
    for old, new in ((f'"{figure}"', '"1.00"'), ('\\"rate\\":\\"20\\"', '\\"rate\\":\\"2\\"')):
        Path("evidence.json").write_text(saved.replace(old, new), "utf-8")
        assert cli("verify-evidence evidence.json").status == 1


def test_only_an_export_shows_that_evidence_left_out_a_repeal(cli, kept):
    cli(f"{BILL} --issued-by 2020-05-31 --evidence evidence.json")
    cli("export public.jsonl --public")
    assert (
        cli("verify-evidence evidence.json --export public.jsonl --checkpoint kept.json").status
        == 0
    )
    evidence = json.loads(Path("evidence.json").read_text("utf-8"))
    evidence["question"]["issued_by"] = evidence["answer"]["issued_by"] = None
    evidence["events"].pop()
    Path("evidence.json").write_text(json.dumps(evidence))
    assert cli("verify-evidence evidence.json --checkpoint kept.json").status == 0
    assert "repealed by made-up" in cli("verify-evidence evidence.json --export public.jsonl").out


def test_a_file_is_checked_against_the_digest_in_its_act(cli):
    Path("decision.pdf").write_bytes(b"made up")
    act = schedule("A", "2023-01-01", "1", more=f"sha256: {hashlib.sha256(b'made up').hexdigest()}")
    Path("a.yaml").write_text("parties: [{id: acme, name: Acme}]\n" + act_file(act))
    cli("record a.yaml")
    assert [cli(f"verify-document A {name}").status for name in ("decision.pdf", "a.yaml")] == [
        0,
        1,
    ]
    assert "carries no `sha256`" in cli("verify-document 0005/2018/E decision.pdf").err


@pytest.mark.parametrize("command", ["verify --export", "verify-document 0005/2018/E"])
def test_a_missing_file_is_refused_by_its_name(cli, command):
    ran = cli(f"{command} absent.jsonl")
    assert (ran.status, "absent.jsonl cannot be used" in ran.err) == (1, True)
