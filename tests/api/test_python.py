"""`import tariff_ledger`, as a script or a notebook uses it."""

import os
import subprocess
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import numpy as np
import polars as pl
import pytest
import tariff_ledger
from tariff_ledger import LedgerWarning, Refusal

from tests.conftest import ROOT

DD2 = "zse-energia/DD2"
YEAR = {"start": date(2018, 1, 1), "end": date(2018, 12, 31)}
USAGE = pl.DataFrame(
    {"supply_point": ["007", "=1+1"], "tariff": DD2, "from": YEAR["start"], "to": YEAR["end"]}
).with_columns(kwh=pl.Series([1000, 2000]))


@pytest.fixture
def ledger(cli):
    with tariff_ledger.open(Path("tariff-ledger.sqlite")) as opened:
        yield opened


def python(code):
    """Run code in a process where nothing has chosen a language."""
    path = {"PYTHONPATH": f"{ROOT}{os.pathsep}{ROOT / 'api/public'}"}
    command, env = [sys.executable, "-c", code], os.environ | path
    return subprocess.run(command, capture_output=True, text=True, env=env, timeout=60)


def refusal_of(ask, *arguments, **keywords):
    with pytest.raises(Refusal) as raised:
        ask(*arguments, **keywords)
    return raised.value


@pytest.mark.usefixtures("cli")
def test_the_examples_in_the_docs_give_what_they_show():
    text = next(ROOT.glob("docs/**/python.md")).read_text("utf-8")
    Path("page.txt").write_text(text.replace("```", "\n"), "utf-8")
    ran = python("import doctest; print(*doctest.testfile('page.txt', False, encoding='utf-8'))")
    *_, failed, tried = ran.stdout.split()
    assert (failed, int(tried) > 10) == ("0", True), ran.stdout


@pytest.mark.usefixtures("cli")
def test_messages_are_in_words_with_no_setup_and_a_price_loads_no_heavy_library():
    ran = python(f"""
import sys, threading, tariff_ledger
ledger = tariff_ledger.open("tariff-ledger.sqlite")
answer = ledger.price("{DD2}", "2017-12-31")
(thread := threading.Thread(target=lambda: print(answer.warnings[0]))).start(), thread.join()
tariff_ledger.set_language("sk")
print(answer.notices[0].text)
tariff_ledger.set_language("en")
print(sorted({{"polars", "fastapi", "typer"}} & set(sys.modules)))
ledger.price("zse-energia/DD22", "2018-01-01")""")
    english, slovak, heavy = ran.stdout.splitlines()
    assert ("is inferred" in english, "0,65" in slovak, heavy) == (True, True, "[]")
    assert "No tariff 'zse-energia/DD22' is on record" in ran.stderr.splitlines()[-1]


@pytest.mark.usefixtures("cli")
def test_a_script_that_never_closes_its_ledger_ends():
    """It ends just while a timer is closing an idle connection, which is made slow here."""
    Path("slow.py").write_text("""
import threading, time
from eventsourcing.sqlite import SQLiteConnection as Connection
close, closing = Connection._close, threading.Event()
Connection._close = lambda self: (closing.set(), time.sleep(0.5), close(self))""")
    ran = python(f"""
import tariff_ledger, slow
ledger = tariff_ledger.open("tariff-ledger.sqlite")
ledger.price("{DD2}", "2018-01-01"), slow.closing.clear(), ledger.position
slow.closing.wait()""")
    assert (ran.returncode, ran.stderr) == (0, "")


def test_answers_are_those_of_the_commands(ledger, cli):
    customer = {"area": "ZSD", "level": "dve-energie"}
    options = "--set area=ZSD --set level=dve-energie --issued-by 2021-12-31 --json"
    for answer, command in [
        (ledger.price("spp/DD2", "2021-05-01", set=customer, issued_by="2021-12-31"),
         "price spp/DD2 --on 2021-05-01"),
        (ledger.schedule("spp/DD2", end=date(2021, 5, 1), set=customer, issued_by="2021-12-31"),
         "schedule spp/DD2 --to 2021-05-01"),
        (ledger.bill("spp/DD2", start="2021-01-01", end="2021-05-01", kwh=Decimal("1.234"),
                     set=customer, issued_by=date(2021, 12, 31), vat_date=date(2025, 1, 1)),
         "bill spp/DD2 --from 2021-01-01 --to 2021-05-01 --kwh 1.234 --vat-date 2025-01-01"),
    ]:  # fmt: skip
        assert answer.model_dump(mode="json") == cli(f"{command} {options}").json


@pytest.mark.parametrize(
    "kwh", [1000, "1000", np.int64(1000), Decimal("1E+3"), Decimal("1000.000")]
)
def test_a_quantity_is_any_exact_number(ledger, kwh):
    assert ledger.bill(DD2, **YEAR, kwh=kwh).gross == Decimal("63.60")  # (7.80 + 45.20) × 1.2


def test_a_request_adds_fields_and_overrides_none(ledger):
    paid = {"advances": [{"day": date(2018, 6, 1), "gross": Decimal("60.00")}]}
    assert ledger.bill(DD2, **YEAR, kwh=1000, request=paid).due == Decimal("3.60")
    with pytest.raises(TypeError, match="kwh"):
        ledger.bill(DD2, **YEAR, kwh=1000, request={"kwh": 1})


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"kwh": 0.1}, "kwh: is a float"),
        ({"request": {"advances": [{"gross": 1.1}]}}, "advances[0].gross: is a float"),
        ({"kwh": Decimal("NaN")}, "kwh: "),
        ({"kwh": Decimal("1E+400")}, "kwh: "),
        ({"start": "January"}, "start: 'January' is not a date"),
        ({"issuedby": "2017-11-01"}, "issuedby: "),
        ({"set": {"aid": True}}, "set.aid: must be text"),
    ],
)
def test_a_wrong_argument_is_a_refusal_that_names_it(ledger, wrong, said):
    refusal = refusal_of(ledger.bill, DD2, **YEAR | {"kwh": 1} | wrong)
    assert (refusal.code, said in str(refusal)) == ("invalid_input", True), str(refusal)


def test_opening_creates_no_ledger(tmp_path):
    assert refusal_of(tariff_ledger.open, tmp_path / "no.sqlite").code == "no_ledger_file"
    assert list(tmp_path.iterdir()) == []


def test_a_later_commit_is_seen_and_an_earlier_position_stays(ledger, cli):
    before = ledger.position
    assert cli(f"record {ROOT}/examples/made-up-cut.yaml --author t").status == 0
    assert ledger.bill(DD2, **YEAR, kwh=1000).gross == Decimal("57.36")  # (7.80 + 40.00) × 1.2
    assert ledger.bill(DD2, **YEAR, kwh=1000, position=before).gross == Decimal("63.60")
    deltas = ledger.rebill(USAGE, before=before)["delta_gross"]
    assert deltas.to_list() == [Decimal("-6.24"), Decimal("-12.48")]


def test_a_frame_a_file_and_a_folder_give_the_same_bills_and_leave_no_file(ledger):
    Path("usage").mkdir()
    USAGE.write_csv("usage/a.csv")
    files = set(Path().rglob("*"))
    floats = USAGE.cast({"kwh": pl.Float64}).lazy()
    for usage in (USAGE, floats, "usage/a.csv", Path("usage")):
        assert ledger.rebill(usage).select("supply_point", "to", "gross").rows() == [
            ("007", YEAR["end"], Decimal("63.60")),
            ("=1+1", YEAR["end"], Decimal("117.84")),
        ]
    assert set(Path().rglob("*")) == files


def test_the_warnings_of_a_table_reach_the_callers_line(ledger):
    with pytest.warns(LedgerWarning, match="is inferred") as caught:
        ledger.rebill(USAGE.with_columns(pl.lit(date(2017, 7, 1)).alias("from")))
    assert (caught[0].message.code, caught[0].filename) == ("price_inferred", __file__)


def test_a_bad_row_refuses_the_table_and_is_named(ledger):
    refusal = refusal_of(ledger.rebill, USAGE.with_columns(kwh=pl.Series([1, None])))
    assert (refusal.code, "\nframe:2: " in str(refusal)) == ("file_faults", True)


def test_an_audit_has_the_rows_of_the_commands_report(ledger, cli):
    invoices = ROOT / "examples/faktury.csv"
    assert cli(f"audit {invoices} --party zse-energia --out report.csv").status == 0
    found = ledger.audit([invoices], party="zse-energia")
    spelt = found.with_columns(pl.col("acts").list.join("; "), pl.col("also").list.join(" "))
    report = pl.read_csv("report.csv", infer_schema=False).fill_null("")
    assert spelt.cast(pl.String).fill_null("").to_dicts() == report.to_dicts()
    assert {"earlier_law", "unchecked", "gap"} <= set(found["cause"])


def test_an_audit_of_a_frame_keeps_text_as_it_is_and_names_the_row(ledger):
    invoices = USAGE.with_columns(billed_gross=pl.Series(["63.60", "109.68"]), acts=pl.lit("own"))
    [found] = ledger.audit(invoices).to_dicts()
    # (7.80 + 2000 × 0.0418) × 1.2 is what the repealed decision gave, and 117.84 is right.
    assert (found["difference"], found["cause"]) == (Decimal("-8.16"), "earlier_law")
    assert (found["supply_point"], found["file"], found["line"]) == ("=1+1", "frame", 2)
    assert found["acts (input)"] == "own"
    clean = ledger.audit(invoices.head(1))
    assert (len(clean), clean.schema["difference"]) == (0, pl.Decimal(38, 2))
    assert "\nframe: " in str(refusal_of(ledger.audit, USAGE))
    assert refusal_of(ledger.audit, []).code == "no_invoices_at_all"
