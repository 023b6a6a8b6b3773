import csv
import io
import json
import os
import pty
import subprocess
from datetime import date, datetime
from decimal import Decimal
from hashlib import sha256
from pathlib import Path

import polars as pl
import pytest

from ledger.bulk import job
from tests.desk import act_file, amendment, schedule
from tests.served import PRODUCT

HEADER = "supply_point,tariff,from,to,kwh\n"
ROW = "007,zse-energia/DD2,2017-07-01,2018-06-30,2500\n"
RESULT = "supply_point,from,to,net,vat,gross\n007,2017-07-01,2018-06-30,116.52,23.30,139.82\n"


@pytest.fixture
def rebill(cli):
    def run(text, options="", encoding="utf-8"):
        Path("usage.csv").write_bytes(text.encode(encoding))
        return cli(f"rebill usage.csv --out out.csv {options}")

    return run


def rows():
    return Path("out.csv").read_text().splitlines()[1:]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + ROW, "utf-8"),
        ("sep=;\r\n" + (HEADER + ROW).replace(",", ";").replace("\n", "\r\n"), "utf-8-sig"),
        (
            "Spotreba za rok\n\nOdberné miesto\tSadzba\tOd\tDo\tSpotreba\n"
            "007\t zse-energia/DD2\t1. 7. 2017\t30. 6. 2018\t2\u00a0500,0\n\t\t\t\t\n",
            "utf-16",
        ),
    ],
)
def test_each_form_of_a_file_gives_the_same_result(rebill, text, encoding):
    assert rebill(text, encoding=encoding).status == 0
    assert Path("out.csv").read_text() == RESULT


def test_a_column_named_after_an_attribute_sets_it(rebill):
    rebill(
        "supply_point,tariff,from,to,kwh,kwh_vt,kwh_nt,area,level\n"
        "a,spp/DD5,2021-03-10,2022-03-09,,900,11000,SSD,jedna-energia\n"
        "b,kordservice/DD2,2019-11-10,2020-11-09,3120,,,,\n"
    )
    assert [row.split(",")[-1] for row in rows()] == ["745.80", "164.82"]


def test_differences_from_what_was_billed(rebill):
    ran = rebill(f"{HEADER[:-1]},billed_net,billed_vat\n{ROW[:-1]},112.30,22.46\n", "--json")
    assert rows()[0].endswith("139.82,4.22,0.84,5.06")
    assert ran.json["delta"] == {"net": "4.22", "vat": "0.84", "gross": "5.06"}


def test_differences_from_an_earlier_position_are_of_rounded_bills(cli, rebill):
    first = "parties: [{id: acme, name: Acme}]\n" + act_file(schedule("A", "2023-01-01", "1.01"))
    Path("a.yaml").write_text(first)
    before = cli("record a.yaml --json").json["position"]
    Path("m.yaml").write_text(act_file(amendment("M", "A", "2023-03-01", "2023-02-01", "0.90")))
    cli("record m.yaml")
    usage = "a,acme/T,2023-01-01,2023-01-31,0.5\nb,acme/T,2023-02-01,2023-02-28,100\n"
    rebill(HEADER + usage, f"--before {before}")
    assert rows() == [
        "a,2023-01-01,2023-01-31,0.51,0.10,0.61,0.00,0.00,0.00",
        "b,2023-02-01,2023-02-28,90.00,18.00,108.00,-11.00,-2.20,-13.20",
    ]


def test_all_bad_rows_are_named_and_an_older_result_is_left_alone(rebill):
    Path("out.csv").write_text("older")
    bad = [ROW.replace("2500", ""), ROW.replace("2018", "2022"), ROW.replace("2500", "-1")]
    ran = rebill(HEADER + ROW + "".join(bad) + ROW.replace("2500", "2500,5"))
    assert ran.status == 1
    assert [line.split(": ")[0] for line in ran.err.splitlines()[1:]] == [
        f"usage.csv:{line}" for line in (3, 4, 5, 6)
    ]
    assert Path("out.csv").read_text() == "older"
    assert not list(Path().glob("*partial"))


def test_a_doubtful_number_names_the_option_that_settles_it(rebill):
    text = (HEADER + ROW).replace(",", ";").replace("2500", "2.500")
    assert "--decimal" in rebill(text).err
    assert rebill(text, "--decimal comma").status == 0
    assert Path("out.csv").read_text() == RESULT


WITH_BONUS = (
    "supply_point,tariff,from,to,kwh,area,level,{}\n"
    "a,spp/DD2,2021-01-01,2021-12-31,2500,ZSD,dve-energie,yes\n"
)


def test_a_column_spelt_like_an_attribute_sets_it(rebill):
    assert rebill(WITH_BONUS.format("Online bonus")).status == 0
    assert rows()[0].endswith("177.71")


def test_a_column_that_is_a_slip_for_an_attribute_is_refused(rebill):
    ran = rebill(WITH_BONUS.format("online_bonsu"))
    assert (ran.status, "did you mean online_bonus" in ran.err) == (1, True)
    assert not Path("out.csv").exists()


def test_an_id_that_starts_like_a_formula_stays_text(rebill):
    rebill(HEADER + ROW.replace("007", "=1+1"))
    assert rows()[0].startswith("'=1+1,")


@pytest.mark.parametrize("target", ["usage.csv", "tariff-ledger.sqlite"])
def test_the_result_never_overwrites_the_input_or_the_ledger(cli, target):
    Path("usage.csv").write_text(HEADER + ROW)
    assert "would overwrite" in cli(f"rebill usage.csv --out {target}").err


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(job, "BATCH_BYTES", 256)


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_rows_keep_their_order_and_their_lines_across_batches(rebill, encoding):
    ids = [f"Ž{n}" if n % 7 else f'a "{n}",\nb' for n in range(60)]
    text = io.StringIO()
    writer = csv.writer(text)
    for point in ids:
        writer.writerows([[point, *ROW.strip().split(",")[1:]], *[[]] * point.endswith("3")])
    whole = HEADER + text.getvalue()
    assert rebill(whole, encoding=encoding).status == 0
    with Path("out.csv").open(encoding="utf-8", newline="") as file:
        assert [(r[0], r[5]) for r in csv.reader(file)][1:] == [(point, "139.82") for point in ids]
    assert (
        f"usage.csv:{whole.count(chr(10)) + 1}:" in rebill(f"{whole}x,y\n", encoding=encoding).err
    )


@pytest.mark.usefixtures("small_batches")
def test_a_late_decimal_comma_puts_an_early_number_in_doubt(rebill):
    text = HEADER + ROW.replace("2500", "2.500") + ROW * 50 + ROW.replace("2500", '"2500,5"')
    assert "usage.csv:2: kwh: '2.500' could be" in rebill(text).err


def test_a_long_row_does_not_make_up_for_a_short_one(rebill):
    ran = rebill(f"{HEADER[:-1]},m3\n{ROW}{ROW[:-1]},,7\n")
    assert "2 of the rows cannot be billed" in ran.err


def test_rows_in_equal_rows_out_plus_rejects(rebill):
    bad = [
        ROW.replace("2500", "-1"),
        ROW.replace("DD2", "=DD9"),
        "short,row\n",
        ROW.replace("007", ""),
    ]
    ran = rebill(HEADER + ROW + "".join(bad) + ",,,,\n" + ROW, "--rejects bad.csv --json")
    assert (ran.json["rows"], ran.json["rejected"], len(rows())) == (2, 4, 2)
    with Path("bad.csv").open(newline="") as file:
        rejected = list(csv.DictReader(file))
    assert [row["line"] for row in rejected] == ["3", "4", "5", "6"]
    assert (rejected[0]["kwh"], rejected[0]["reason"]) == ("-1", "kwh: -1 is negative")


def test_the_summary_counts_by_tariff_and_names_the_largest_changes(rebill):
    billed = ["112.30,22.46", "116.52,23.30", "216.52,23.30", "116.51,23.30"]
    text = "".join(f"{n}{ROW[:-1]},{amounts}\n" for n, amounts in enumerate(billed))
    other = "k,kordservice/DD2,2019-11-10,2020-11-09,3120.0000001,137.35,27.47\n"
    summary = rebill(f"{HEADER[:-1]},billed_net,billed_vat\n{text}{other}", "--json").json
    assert (summary["pay_more"], summary["pay_less"], summary["one_by_one"]) == (2, 1, 1)
    assert [
        (t["tariff"], t["rows"], t["gross"], t["delta"]["gross"]) for t in summary["by_tariff"]
    ] == [
        ("kordservice/DD2", 1, "164.82", "0.00"),
        ("zse-energia/DD2", 4, "559.28", "-94.93"),
    ]
    assert [c["delta_gross"] for c in summary["largest_changes"]] == ["-100.00", "5.06", "0.01"]


@pytest.mark.parametrize("kwh", [2500, 2500.0, Decimal("2500.000"), "2500"], ids=repr)
def test_parquet_goes_in_and_out_with_exact_amounts(cli, kwh):
    days = {"from": [date(2017, 7, 1)], "to": [datetime.fromisoformat("2018-06-30")]}
    usage = {"supply_point": ["=007"], "tariff": ["zse-energia/DD2"], **days, "kwh": [kwh]}
    pl.DataFrame(usage).write_parquet("usage[1].parquet")
    assert cli("rebill usage[1].parquet --out out.parquet --lines lines.parquet").status == 0
    amounts = map(Decimal, ("116.52", "23.30", "139.82"))
    assert pl.read_parquet("out.parquet").rows() == [
        ("=007", date(2017, 7, 1), date(2018, 6, 30), *amounts)
    ]
    assert pl.read_parquet("lines.parquet")["amount"].sum() == Decimal("116.52")
    assert cli("repeat out.parquet.manifest.json").status == 0


def test_a_broken_parquet_file_is_named(rebill):
    assert "cannot be read as a table in Parquet" in rebill("PAR1 and no more").err


PROPOSAL = """acts:
  - {kind: amendment, party: zse-energia, number: made-up, amends: 0005/2018/E, from: 2018-01-01,
     prices: [{tariff: DD2, component: energy, price: 0.0418, unit: EUR/kWh}]}"""


def test_what_if_answers_say_so_and_record_nothing(cli, rebill):
    Path("proposal.yaml").write_text(PROPOSAL)
    head = cli("acts --json").json["position"]
    price = cli("price zse-energia/DD2 --on 2018-01-01 --with proposal.yaml --json").json
    year = "bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500"
    bill = cli(f"{year} --with proposal.yaml --json").json
    summary = rebill(HEADER + ROW, f"--with proposal.yaml --before {head} --json").json
    assert (price["prices"][1]["price"], bill["gross"], summary["delta"]["gross"]) == (
        "0.0418",
        "134.76",
        "-5.06",
    )
    for answer in (price, bill, summary):
        assert (answer["hypothetical"], answer["position"]) == (True, head)
        assert "hypothetical" in answer["warnings"][0]
    assert cli("repeat out.csv.manifest.json").status == 0
    assert cli(f"{year} --json").json["gross"] == "139.82"
    assert cli(f"{year} --with proposal.yaml --issue --supply-point a").status == 2


def test_a_run_is_repeated_from_its_manifest_whatever_was_recorded_since(cli, rebill):
    rebill(HEADER + ROW + "bad,row\n", "--rejects bad.csv --lines lines.csv --issued-by 2020-01-01")
    manifest = json.loads(Path("out.csv.manifest.json").read_text())
    for role, name in (("source", "usage.csv"), ("result", "out.csv")):
        assert manifest["parts"][0][role]["sha256"] == sha256(Path(name).read_bytes()).hexdigest()
    Path("proposal.yaml").write_text(PROPOSAL)
    cli("record proposal.yaml")
    assert cli("repeat out.csv.manifest.json --json").json["identical"]


@pytest.mark.parametrize(
    ("name", "old", "new", "finding"),
    [
        ("out.csv", "139.82", "139.83", "out.csv has been changed"),
        ("usage.csv", "2500", "2501", "usage.csv is missing, or has changed"),
        ("out.csv.manifest.json", '"139.82"', '"139.83"', "totals differ"),
        (
            "out.csv.manifest.json",
            '"issued_by": null',
            '"issued_by": "2017-11-01"',
            "comes out differently",
        ),
        ("out.csv.manifest.json", '"commit": "', '"commit": "0', "another ledger"),
    ],
)
def test_repeating_notices_any_change(cli, rebill, name, old, new, finding):
    rebill(HEADER + ROW)
    Path(name).write_text(Path(name).read_text().replace(old, new))
    ran = cli("repeat out.csv.manifest.json")
    assert (ran.status, finding in ran.out + ran.err) == (1, True)


def test_a_folder_is_billed_whole_or_not_at_all(cli):
    Path("usage").mkdir()
    Path("usage/a.csv").write_text(HEADER + ROW)
    Path("usage/b.csv").write_text(HEADER + "bad,row\n")
    before = sorted(Path().iterdir())
    assert cli("rebill usage --out bills").status == 1
    assert sorted(Path().iterdir()) == before
    assert cli("rebill usage --out bills --rejects bad --json").json["rejected"] == 1
    assert Path("bills/a.csv").read_text() == RESULT
    assert cli("repeat bills.manifest.json").status == 0
    assert "new or an empty folder" in cli("rebill usage --out bills").err


def test_a_terminal_gets_a_progress_bar(cli):
    Path("usage.csv").write_text(HEADER + ROW)
    ours, theirs = pty.openpty()
    command = [
        PRODUCT,
        "rebill",
        "usage.csv",
        "--out",
        "o.csv",
    ]
    subprocess.run(command, stderr=theirs, check=True, env=os.environ | {"TERM": "xterm"})
    assert b"Billing" in os.read(ours, 2**16)
    assert "Billing" not in cli("rebill usage.csv --out o.csv").err
