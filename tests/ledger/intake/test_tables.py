"""Tables as people save them. Each gives the clean file's result."""

import csv
import io
import zipfile
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import polars as pl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from ledger.bulk import job
from tests.desk import act_file

HEADER = ["supply_point", "tariff", "from", "to", "kwh"]
SLOVAK = ["Odberné  miesto ", "SADZBA", "Dátum od", "Do", "Spotreba (kWh)"]
TARIFF = "zse-energia/DD2"
ROWS = [
    ["007", TARIFF, date(2017, 7, 1), date(2018, 6, 30), Decimal("2500")],
    ["Ľuboš-Ťažký", TARIFF, date(2018, 3, 4), date(2018, 4, 3), Decimal("1234.5")],
]
# The second: no whole month, so 31 days × 12/365 × 0.65 = 0.66, and 1234.5 × 0.0452 = 55.80.
RESULT = """\
supply_point,from,to,net,vat,gross
007,2017-07-01,2018-06-30,116.52,23.30,139.82
Ľuboš-Ťažký,2018-03-04,2018-04-03,56.46,11.29,67.75
"""


def text(header=HEADER, sep=",", day=str, number=str, above=(), end="\n", rows=ROWS):
    buffer = io.StringIO()
    typed = ([p, t, day(a), day(b), number(q)] for p, t, a, b, q in rows)
    csv.writer(buffer, delimiter=sep, lineterminator=end).writerows([*above, header, *typed])
    return buffer.getvalue()


def slovak(**more):
    def grouped(number):
        return f"{number:,.2f}".replace(",", "\u00a0").replace(".", ",")

    return text(SLOVAK, ";", lambda d: f"{d.day}. {d.month}. {d.year}", grouped, end="\r\n", **more)


def workbook(rows, change=lambda book: None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book)
    book.save(saved)
    return saved.getvalue()


def parquet(columns):
    columns.write_parquet(saved := io.BytesIO())
    return saved.getvalue()


def formatted(cell, value, number_format):
    def change(book):
        book.active[cell], book.active[cell].number_format = value, number_format

    return change


def on_a_later_sheet(book):
    book.create_sheet("Pokyny", 0).append(["sadzba je na faktúre"])
    (hidden := book.copy_worksheet(book["Sheet"])).sheet_state = "hidden"
    hidden["E2"] = 1


def serial(day, zero=date(1899, 12, 30)):
    return (day - zero).days


MAC_ROWS = [[p, t, *(serial(d, date(1904, 1, 1)) for d in (a, b)), q] for p, t, a, b, q in ROWS]
VARIANTS = {
    "clean": text().encode(),
    "UTF-8 with a mark": text().encode("utf-8-sig"),
    "UTF-16 with tabs": text(sep="\t").encode("utf-16"),
    "UTF-16 with no mark": text().encode("utf-16-be"),
    "Windows-1250": slovak().encode("windows-1250"),
    "a sep line": f"sep=;\r\n{slovak()}".encode(),
    "a title and empty rows": (
        slovak(above=[["Spotreba za rok"], [], [""] * 5]) + ";;;;\r\n"
    ).encode(),
    "tabs and three decimals": text(sep="\t").replace("2500", "2500.000").encode(),
    "stray spaces": text().replace(",", " , ").encode(),
    "English thousands": text(number=lambda q: f"{q:,.2f}").encode(),
    "thousands by points": slovak().replace("\u00a0", ".").encode(),
    "Excel's day numbers": text(day=serial).encode(),
    "days with a time": text(day=lambda d: f"{d:%d.%m.%Y} 0:00").encode(),
    "the day first, as one date shows": text(day=lambda d: f"{d:%d/%m/%Y}").encode(),
    "the month first, as one date shows": text(
        day=lambda d: f"{d.month}/{d.day}/{d.year}"
    ).encode(),
    "a workbook": workbook([["Spotreba"], [], SLOVAK, *ROWS, [None] * 5]),
    "a workbook of text": workbook(csv.reader(slovak().splitlines(), delimiter=";")),
    "an id with a format of zeros": workbook([HEADER, *ROWS], formatted("A2", 7, "000")),
    "a number shown rounded": workbook([HEADER, *ROWS], formatted("E3", 1234.5, "#,##0")),
    "a merged tariff": workbook([HEADER, *ROWS], lambda book: book.active.merge_cells("B2:B3")),
    "a later sheet": workbook([HEADER, *ROWS], on_a_later_sheet),
    "days from 1904": workbook(
        [HEADER, *MAC_ROWS], lambda b: setattr(b, "epoch", CALENDAR_MAC_1904)
    ),
    "Parquet": parquet(pl.DataFrame([[*r[:4], float(r[4])] for r in ROWS], SLOVAK, orient="row")),
}


def rebill(cli, content, options=""):
    Path("usage").write_bytes(content)
    return cli(f"rebill usage --out out.csv {options}")


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_clean_files_result(cli, variant):
    assert rebill(cli, VARIANTS[variant]).status == 0
    assert Path("out.csv").read_text(encoding="utf-8") == RESULT
    assert cli("repeat out.csv.manifest.json").status == 0
    assert cli("issue usage --allow-uncertain --json").json["gross"] == "207.57"


def two_sheets(book):
    book.copy_worksheet(book.active).title = "Február"


SECOND = ROWS[1:]


@pytest.mark.parametrize(
    ("content", "doubt", "option"),
    [
        (
            text(day=lambda d: f"{d:%d/%m/%Y}", rows=SECOND).encode(),
            "'04/03/2018' does not show",
            "--dates dmy",
        ),
        (
            text(day=lambda d: f"{d:%m/%d/%Y}", rows=SECOND).encode(),
            "'03/04/2018' does not show",
            "--dates mdy",
        ),
        (
            text(sep=";", rows=SECOND).replace("1234.5", "1.234").encode(),
            "1.234 or 1234",
            "--decimal comma",
        ),
        (text(rows=SECOND).encode("iso-8859-2"), "is not utf-8 text", "--encoding iso-8859-2"),
        (workbook([HEADER, *SECOND], two_sheets), "'Sheet' and 'Február'", "--sheet februar"),
    ],
)
def test_a_doubt_is_named_with_the_option_that_settles_it(cli, content, doubt, option):
    refused = rebill(cli, content)
    assert (refused.status, Path("out.csv").exists()) == (1, False)
    assert doubt in refused.err
    assert option.removesuffix(" februar") in refused.err
    assert rebill(cli, content, option).status == 0
    assert "Ľuboš-Ťažký,2018-03-04,2018-04-03,56.4" in Path("out.csv").read_text(encoding="utf-8")


def test_what_a_late_row_shows_holds_for_the_earlier_ones(cli, monkeypatch):
    monkeypatch.setattr(job, "BATCH_BYTES", 256)
    plain = [["a", *ROWS[1][1:]]] * 3000
    content = text(day=lambda d: f"{d:%m/%d/%Y}", rows=[*plain, *ROWS]).encode("windows-1250")
    assert rebill(cli, content).status == 0
    *_, ours, first, second = Path("out.csv").read_text(encoding="utf-8").splitlines()
    assert [first, second] == RESULT.splitlines()[1:]
    assert ours == second.replace("Ľuboš-Ťažký", "a")


def with_formula(result=0):
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, list(map(str, ROWS[0][:4])))
        sheet.write_formula(1, 4, "=2000+500", value=result)
    return saved.getvalue()


def test_a_formula_gives_its_saved_result(cli):
    assert rebill(cli, with_formula(2500), "--json").json["gross"] == "139.82"


def inflating():
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(2**26 + 1))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: text([*HEADER[:4], "spotrba"]).encode(), "did you mean spotreba?"),
        (lambda: text([*HEADER[:4], "Spotreba TJ"]).encode(), "Spotreba TJ: is in another unit"),
        (
            lambda: text().encode() + "Žilina,x,y,z,1\n".encode("windows-1250"),
            "usage:4: is not utf-8",
        ),
        (
            lambda: (
                text(day=lambda d: f"{d:%d/%m/%Y}").encode()
                + f"c,{TARIFF},1/20/2018,1/21/2018,1".encode()
            ),
            "does not show",
        ),
        (lambda: workbook([HEADER, *ROWS], formatted("E3", 0.5, "0%")), "usage:3: kwh: '50 %'"),
        (
            lambda: workbook(
                [HEADER, *ROWS],
                formatted("C2", datetime.fromisoformat("2017-07-01T06:00"), "d.m.yyyy"),
            ),
            "usage:2: from",
        ),
        (
            lambda: workbook([HEADER, *ROWS], lambda b: b.active.merge_cells("E2:E3")),
            "usage:2: kwh: is merged",
        ),
        (
            lambda: workbook([HEADER, *ROWS], formatted("E2", "2.500", "@")),
            "could be 2.500 or 2500",
        ),
        (
            lambda: text(sep="\t", rows=ROWS[:1]).replace("2500", "2.500").encode(),
            "could be 2.500 or 2500",
        ),
        (lambda: workbook([HEADER, *ROWS], formatted("E2", 2.5, '0.0" MWh"')), "'kWh' and 'MWh'"),
        (lambda: slovak(above=[["Odber v MWh"]]).replace(" (kWh)", "").encode(), "speaks of MWh"),
        (
            lambda: f"{','.join(HEADER)},Jednotka\np,{TARIFF},1.1.2018,2.1.2018,2,MWh".encode(),
            "kwh: is said to be in 'kWh' and 'MWh'",
        ),
        (
            lambda: f"{','.join(HEADER)},Jednotka\np,{TARIFF},1.1.2018,2.1.2018,2,m³".encode(),
            "Jednotka: holds 'm³'",
        ),
        (lambda: text().replace("007", '"2,41235E+15"').encode(), "left of an id"),
        (lambda: workbook([HEADER, *ROWS], formatted("A2", 2.41235e18, "0")), "left of an id"),
        (lambda: text().replace("007", "#N/A").encode(), "left of an id"),
        (
            lambda: (
                text([*HEADER, "note"])
                .replace("2500", '2500,"new')
                .replace("4.5", '4.5,1"')
                .encode()
            ),
            "a stray quote",
        ),
        (with_formula, "formulas with no results"),
        (inflating, "unpacks to over"),
        (lambda: b"\xd0\xcf\x11\xe0", "save it as CSV, or as XLSX"),
    ],
)
def test_what_cannot_be_read_rightly_is_refused(cli, content, cause):
    refused = rebill(cli, content())
    assert (refused.status, cause in refused.err) == (1, True), refused.err


def test_a_workbooks_number_is_the_decimal_that_was_typed(cli):
    quantities = [0.1 + 0.2, 1.234, "1 234,5", 1e-05]
    rows = [["p", TARIFF, "2018-01-01", "2018-01-31", quantity] for quantity in quantities]
    assert rebill(cli, workbook([HEADER, *rows]), "--lines lines.csv").status == 0
    lines = csv.DictReader(Path("lines.csv").read_text().splitlines())
    found = [Decimal(line["quantity"]) for line in lines if line["component"] == "energy"]
    assert found == [Decimal("0.3"), Decimal("1.234"), Decimal("1234.5"), Decimal("0.00001")]


READINGS = [[date(2017, 12, 31), 1000.5], [date(2018, 1, 31), 1100.5]]


@pytest.mark.parametrize(
    "content",
    [
        "Odpočty\r\nDátum;Spotreba;Poznámka\r\n31.12.2017;1 000,5;\r\n31.1.2018;1 100,5;a".encode(
            "cp1250"
        ),
        workbook([["day", "kWh"], *READINGS]),
        parquet(pl.DataFrame(READINGS, ["day", "kwh"], orient="row")),
    ],
    ids=["csv", "xlsx", "parquet"],
)
def test_readings_come_through_the_same_reader(cli, content):
    Path("readings").write_bytes(content)
    bill = cli(f"bill {TARIFF} --from 2018-01-01 --to 2018-01-31 --readings readings --json").json
    assert bill["net"] == "5.17"  # 0.65 + 100 × 0.0452


PRICES = [
    ["Sadzba", "Zložka", "Pásmo", "when.online", "Cena", "Jednotka"],
    ["T", "energy", "VT", "no", 0.012345, "€/kWh"],
    ["T", "energy", "NT", "no", 0.65, "€ / MWh"],
]


def act_with(prices):
    act = (
        f"- {{kind: price_list, party: kordservice, number: P, from: 1. 1. 2031, prices: {prices}}}"
    )
    Path("acts").mkdir(exist_ok=True)
    Path("acts/act.yaml").write_bytes(f"# Cenník\n{act_file(act)}".encode("windows-1250"))
    return "record acts/act.yaml"


def test_an_acts_prices_can_be_in_a_spreadsheet_and_the_event_holds_them(cli):
    command, table = act_with("ceny.xlsx"), Path("acts/ceny.xlsx")
    table.write_bytes(workbook(PRICES, formatted("E3", 0.65, "0.0000")))
    assert cli(command).status == 0
    table.unlink()
    prices = cli("price kordservice/T --on 2031-01-01 --json").json["prices"]
    assert [(p["band"], p["when"], p["price"], p["unit"]) for p in prices] == [
        ("VT", {"online": "no"}, "0.012345", "EUR/kWh"),
        ("NT", {"online": "no"}, "0.6500", "EUR/MWh"),
    ]


def test_a_fault_in_a_table_of_prices_has_its_own_line(cli):
    command, table = act_with("{file: ceny.csv, decimal: comma}"), Path("acts/ceny.csv")
    table.write_text("tariff;component;price;unit\nT;energy;1.234;EUR/MWh\nT;fee;1;EUR/week\n")
    assert "ceny.csv:3: unit: is 'EUR/week'" in cli(command).err
    table.write_text("tariff;component;price;unit;area\nT;energy;1;EUR/MWh;ZSD\n")
    assert "ceny.csv:1: area: is not one of the columns" in cli(command).err
    table.write_text("Ceny s DPH\ntariff;component;price;unit\nT;energy;1;EUR/MWh\n")
    assert "must give `vat_included`" in cli(command).err
    table.write_text("tariff;component;price;unit\nT;energy;1.234;EUR/MWh\n")
    cli(command)
    assert cli("price kordservice/T --on 2031-01-01 --json").json["prices"][0]["price"] == "1234"


def test_a_doubt_in_a_table_of_prices_is_settled_in_the_act_file(cli):
    command, table = act_with("ceny.csv"), Path("acts/ceny.csv")
    table.write_text("tariff;component;price;unit\nT;energy;1.234;EUR/MWh\n")
    said = cli(command).err
    assert ("add `decimal: point`" in said, "--decimal" in said) == (True, False)
