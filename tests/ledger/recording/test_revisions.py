"""Corrections made on request: of a file, of a series, and of the bundled records."""

import json
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from ledger.intake import bundled
from tests.desk import correction, schedule

SPOT = "bill energoblok/electricity --from 2022-03-27 --to 2022-03-28 --set annual_kwh=1 --json"
MIDNIGHT = datetime(2022, 3, 26, 23, tzinfo=UTC)


def day_ahead(prices, first=0):
    """Made-up hourly rows from 2022-03-27, a day of 23 hours."""
    return [
        {
            "deliveryDay": "2022-03-27" if n < 23 else "2022-03-28",
            "period": n + 1 if n < 23 else n - 22,
            "deliveryStart": f"{MIDNIGHT + timedelta(hours=n):%FT%TZ}",
            "deliveryEnd": f"{MIDNIGHT + timedelta(hours=n + 1):%FT%TZ}",
            "price": price,
            "publicationStatus": "final",
        }
        for n, price in enumerate(prices, first)
    ]


def record_rows(cli, rows, options="--series okte/day-ahead"):
    Path("okte.json").write_text(json.dumps(rows))
    return cli(f"record okte.json {options}")


def test_a_corrected_series_rebills_and_the_old_position_keeps_its_bill(cli):
    hours = "".join(f"{row['deliveryStart']},1000\n" for row in day_ahead([0] * 47))
    Path("meter.csv").write_text(f"start,kwh\n{hours}")
    assert record_rows(cli, day_ahead([-10.5] * 23 + [100] * 24)).status == 0
    old = cli(f"{SPOT} --intervals meter.csv").json
    assert old["lines"][0]["amount"] == "2487.50"  # -241.50 + 2400 + 47 * 7
    mended = day_ahead([101] * 24, first=23)
    assert "give different figures" in record_rows(cli, mended).err
    ran = record_rows(cli, mended, "--series okte/day-ahead --correct republished")
    assert "the figures change on 2022-03-28" in ran.out
    assert cli(f"{SPOT} --intervals meter.csv").json["lines"][0]["amount"] == "2511.50"
    assert cli(f"{SPOT} --intervals meter.csv --position {old['position']}").json == old


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda rows: rows.pop(2), "2022-03-27T03:00+02:00 is missing"),
        (lambda rows: rows.append(rows[0]), "2022-03-27T00:00+01:00 is repeated"),
        (lambda rows: rows[4].update(price=None), "rows[4].price: is empty"),
        (lambda rows: rows[4].update(period=9), "period 9 of 2022-03-27 disagrees"),
    ],
)
def test_a_spoilt_day_ahead_file_is_refused(cli, spoil, cause):
    spoil(rows := day_ahead([1] * 23))
    assert cause in record_rows(cli, rows).err


@pytest.mark.parametrize(
    ("ending", "cause"),
    [('"2022', "it ends too early"), ("1,", "it ends too early"), ("x}]", "from character 18")],
)
def test_a_day_ahead_file_that_is_not_json_is_refused(cli, ending, cause):
    Path("okte.json").write_text('[{"deliveryDay": ' + ending)
    assert cause in cli("record okte.json --series okte/day-ahead").err


def test_a_day_ahead_file_needs_the_name_of_its_series(cli):
    assert "--series" in record_rows(cli, day_ahead([1] * 23), "").err


@pytest.fixture
def older(cli, tmp_path, monkeypatch):
    """A ledger made from bundled records that lacked the levies and had a slip."""
    folder = shutil.copytree(bundled.BUNDLED_RECORDS, tmp_path / "records")
    for name in ("levies", "regulations-energy", "energoblok", "energetika-slovensko"):
        (folder / f"{name}.yaml").unlink()
    slipped = (folder / "kordservice.yaml").read_text("utf-8").replace("44.6856", "44.6865")
    (folder / "kordservice.yaml").write_text(slipped, "utf-8")
    Path("tariff-ledger.sqlite").unlink()
    with monkeypatch.context() as patched:
        patched.setattr(bundled, "BUNDLED_RECORDS", folder)
        cli("init")
    return folder


def figure(cli):
    return cli("price kordservice/DMP1 --on 2020-01-01 --json").json["prices"][1]["price"]


@pytest.mark.usefixtures("older")
def test_update_shows_first_and_then_records(cli):
    shown = cli("update").out
    assert "DMP1 energy: 44.6865 EUR/MWh → 44.6856 EUR/MWh" in shown
    assert "465/2022" in shown
    assert figure(cli) == "44.6865"
    cli("update --apply")
    assert figure(cli) == "44.6856"
    assert cli("update --apply --json").json["events"] == 0


def test_update_leaves_the_users_own_correction_alone(cli):
    own = (bundled.BUNDLED_RECORDS / "kordservice.yaml").read_text("utf-8")
    Path("own.yaml").write_text(own.replace("44.6856", "44.7"), "utf-8")
    assert cli("record own.yaml").status == 1
    cli("record own.yaml --correct 'our copy differs'")
    assert "since been corrected" in cli("update --apply").err
    assert figure(cli) == "44.7"


OLD_REASON = "Updated to the bundled records."


def stored_reasons(cli):
    cli("export log.jsonl")
    events = map(json.loads, Path("log.jsonl").read_text("utf-8").splitlines())
    return [event["data"]["reason"] for event in events if event["kind"] == "act_corrected.v1"]


@pytest.mark.usefixtures("older")
def test_update_stores_a_code_as_its_reason(cli):
    cli("update --apply")
    assert stored_reasons(cli) == ["bundled_update"]


@pytest.mark.usefixtures("older")
def test_a_ledger_that_holds_the_old_reason_is_up_to_date(cli, monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(bundled, "UPDATE_REASON", OLD_REASON)
        cli("update --apply")
    assert cli("update --apply --json").json["events"] == 0
    assert stored_reasons(cli) == [OLD_REASON]


@pytest.mark.parametrize(("reason", "events"), [("bundled_update", 0), ("another reason", 1)])
def test_the_old_reason_of_an_update_is_the_same_as_its_code(desk, reason, events):
    act, mended = (schedule("A", "2023-01-01", price) for price in ("0.10", "0.01"))
    desk.record(act, correction("A", mended, OLD_REASON))
    assert desk.record(correction("A", mended, reason)).events == events
