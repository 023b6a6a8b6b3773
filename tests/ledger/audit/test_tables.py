"""An auditor's own table, from the command line to the report."""

import csv
import json
import shutil
from pathlib import Path

import openpyxl
import pdfplumber
import pytest

from ledger.output.results import digest_of
from tests.conftest import ROOT
from tests.served import serving

HEADER = "number,supply_point,tariff,from,to,kwh,billed_gross"
YEAR = "zse-energia/DD2,2018-01-01,2018-12-31,2500"
RIGHT = "144.96"
"""12 × 0.65 + 2,500 × 0.0452 is 120.80, with 24.16 of VAT."""


@pytest.fixture
def example(cli):
    shutil.copy(ROOT / "examples" / "faktury.csv", "f.csv")
    return lambda more="": cli(f"audit f.csv --party zse-energia {more}")


def audited(cli, *rows, header=HEADER, options=""):
    Path("i.csv").write_text("\n".join([header, *rows]) + "\n", "utf-8")
    return cli(f"audit i.csv {options} --json")


def test_a_slovak_table_with_bare_codes(example):
    found = example("--json").json
    assert [(f["number"], f["difference"], f["cause"]) for f in found["findings"]] == [
        ("F-002", "-10.20", "earlier_law"),  # 2,500 × (0.0418 - 0.0452), with VAT
        ("F-003", "7.32", "other_tariff"),  # 1,000 × (0.0452 - 0.0391), with VAT
        ("F-004", "2.93", "vat_rate"),  # 3 % of 97.55
        ("F-005", "144.96", "duplicate"),
    ]
    assert (found["invoices"], found["right"], found["unchecked"]) == (6, 1, 1)
    assert found["overcharged"] == {"count": 3, "gross": "155.21"}
    assert found["undercharged"] == {"count": 1, "gross": "10.20"}
    first = found["findings"][0]
    assert "under 0027/2017/E, which 0005/2018/E had repealed from 2018-01-01" in first["message"]
    assert (first["columns"], found["not_checked"][0]["code"]) == (
        {"Stredisko": "Úrad"},
        "no_price",
    )
    [gap] = found["discontinuities"]
    assert (gap["kind"], gap["from"], gap["to"]) == ("gap", "2019-01-01", "2019-01-31")


def test_only_strict_exits_with_1(cli, example):
    assert (example().status, example("--strict").status) == (0, 1)
    assert audited(cli, f"A,P,{YEAR},{RIGHT}", options="--strict").status == 0


@pytest.mark.parametrize("amounts", ["Suma", "Základ dane", "Poznámka"])
def test_a_file_with_no_billed_amount_is_refused(cli, amounts):
    ran = audited(cli, f"A,P,{YEAR},1", header=HEADER.replace("billed_gross", amounts))
    assert json.loads(ran.out)["errors"][0]["code"] == "no_billed_amount"


def test_a_map_names_columns_and_prevails_over_a_known_heading(cli):
    header = "Doklad,Miesto,Sadzba,Od,Do,Spotreba,Spolu s DPH,Suma,Sadzba DPH %,Dátum splatnosti"
    row = f"A,P,{YEAR},24.96,{RIGHT},20,2019-02-01"
    found = audited(
        cli, row, header=header, options="--map Miesto=supply_point --map Suma=billed_gross"
    )
    assert found.json["right"] == 1


@pytest.mark.parametrize(
    ("options", "code"),
    [("--map Cena=kwh", "mapped_heading_absent"), ("--set aera=ZSD", "setting_unused")],
)
def test_an_option_that_would_do_nothing_is_refused(cli, options, code):
    assert json.loads(audited(cli, f"A,P,{YEAR},{RIGHT}", options=options).out)["code"] == code


def test_a_bad_row_is_unchecked_and_a_row_of_totals_is_left_out(cli):
    rows = [
        f"A,P1,{YEAR},{RIGHT} €",
        f"B,P2,{YEAR},",
        f"C,P3,{YEAR.replace('DD2', 'DD9')},1.00",
        f"D,P4,{YEAR.replace('12-31', '13-31')},2.00",
        "Spolu,,,,,10000,147.96",
    ]
    found = audited(cli, *rows).json
    assert (found["invoices"], found["right"], found["findings"]) == (4, 1, [])
    assert [(each["number"], each["code"]) for each in found["not_checked"]] == [
        ("B", "row_unreadable"),
        ("C", "unknown_tariff"),
        ("D", "row_unreadable"),
    ]


def test_an_invoice_whose_own_amounts_do_not_add_up_is_not_right(cli):
    header = f"{HEADER},billed_net,billed_vat"
    found = audited(cli, f"A,P,{YEAR},154.96,120.80,24.16", header=header).json
    assert [(f["cause"], f["difference"]) for f in found["findings"]] == [("unexplained", "10.00")]


def test_notes_count_with_their_invoices(cli):
    rows = [
        f"A,P1,{YEAR},150.00,",
        "N1,P1,,,,,-5.04,A",
        f"B,P2,{YEAR},99.00,",
        "N2,P2,,,,,-99.00,B",
        f"C,P2,{YEAR},{RIGHT},",
        "N3,P3,,,,,-1.00,Z",
    ]
    found = audited(cli, *rows, header=f"{HEADER},corrects").json
    assert (found["findings"], found["right"], found["discontinuities"]) == ([], 3, [])
    assert [each["code"] for each in found["not_checked"]] == ["note_without_invoice"]


def test_the_later_issued_of_two_is_the_duplicate(cli):
    rows = f"A,P,{YEAR},{RIGHT},2019-02-01", f"B,P,{YEAR},{RIGHT},2019-01-15"
    [finding] = audited(cli, *rows, header=f"{HEADER},date").json["findings"]
    assert (finding["number"], finding["gross"]) == ("A", "0.00")
    assert "repeats the invoice B" in finding["message"]


def test_gaps_and_overlaps_are_between_invoices_for_the_same_thing(cli):
    rows = [
        "A,P,zse-energia/DD2,2018-01-01,2018-12-31,1,1",
        "B,P,zse-energia/DD2,2018-03-01,2018-03-31,1,1",
        "C,P,kordservice/DD2,2019-01-01,2019-06-30,1,1",
        "D,P,zse-energia/DD1,2019-07-03,2019-12-31,1,1",
        "E,P,urso/tss,2018-01-01,2019-12-31,1,1",
        "F,Q,zse-energia/DD2,2020-06-01,2020-12-31,1,1",
    ]
    found = audited(cli, *rows).json["discontinuities"]
    assert [tuple(each.values()) for each in found] == [
        ("overlap", "P", "2018-03-01", "2018-03-31", "A", "B"),
        ("gap", "P", "2019-07-01", "2019-07-02", "C", "D"),
    ]


def test_the_reports_hold_the_findings_and_what_repeats_the_audit(cli, example):
    for name in ("r.xlsx", "r.pdf", "r.csv"):
        assert example(f"--out {name} --lang sk").status == 0
    book = openpyxl.load_workbook("r.xlsx")
    assert book.sheetnames == ["Súhrn", "Zistenia", "Neskontrolované", "Medzery a prekrytia"]
    headings, first, *_ = book["Zistenia"].values
    row = dict(zip(headings, first, strict=True))
    assert (row["Faktúra"], str(row["Rozdiel"]), row["Stredisko"]) == ("F-002", "-10.2", "Úrad")
    with pdfplumber.open("r.pdf") as pdf:
        printed = " ".join(page.extract_text() for page in pdf.pages)
    summary = " ".join(str(cell) for row in book["Súhrn"].values for cell in row)
    for text in (printed, summary):
        assert "3 faktúry účtujú spolu o 155,21 EUR" in text
        assert digest_of(Path("f.csv")) in text
        assert cli("checkpoint").json["root"] in text
    with Path("r.csv").open(newline="", encoding="utf-8") as file:
        causes = [row["cause"] for row in csv.DictReader(file)]
    assert causes == ["earlier_law", "other_tariff", "vat_rate", "duplicate", "unchecked", "gap"]
    assert example("--out f.csv").status == example("--out r.docx").status == 1


def test_the_auditors_text_stays_text(cli):
    for name in ("r.csv", "r.xlsx", "r.pdf"):
        ran = audited(
            cli, f"=A1,P,{YEAR},1,@SUM(1) 木", header=f"{HEADER},=x", options=f"--out {name}"
        )
        assert ran.status == 0
    assert [
        c
        for row in csv.reader(Path("r.csv").read_text("utf-8").splitlines())
        for c in row
        if c[:1] in ("=", "@")
    ] == []
    cells = [cell for row in openpyxl.load_workbook("r.xlsx")["Findings"].rows for cell in row]
    assert ("=A1" in [c.value for c in cells], "f" in [c.data_type for c in cells]) == (True, False)


def test_the_route_answers_as_the_command_does(cli, example):
    token = cli("token create auditor --scope accounts:read").out.strip()
    body = Path("f.csv").read_bytes()
    with serving("tariff-ledger.sqlite") as http:
        assert http.post("/v1/audits", content=body).status_code == 401
        http.headers["Authorization"] = f"Bearer {token}"
        answer = http.post("/v1/audits?party=zse-energia", content=body).json()
        report = http.post("/v1/audits?party=zse-energia&report=pdf", content=body)
        refused = http.post("/v1/audits", content=b"a,b\n1,2\n")
    assert answer["findings"] == [
        f | {"file": "invoices"} for f in example("--json").json["findings"]
    ]
    assert report.content.startswith(b"%PDF")
    assert (refused.status_code, refused.json()["errors"][0]["file"]) == (422, "invoices")


def test_the_terminal_shows_only_the_first_findings(cli):
    audited(cli, *(f"F{n},P{n},{YEAR},150.00" for n in range(21)))
    printed = cli("audit i.csv").out
    assert "F19:" in printed
    assert "F20:" not in printed
    assert "Only the first 20 are shown. --out writes them all." in printed
