"""Results for spreadsheets."""

from datetime import datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from api.messages.words import Words, speaking
from events.messages import Message
from events.refusals import BadInput
from ledger.output import conversions
from ledger.output.results import staged
from tests.desk import act_file, amendment, schedule

IDS = ["007", "=1+1", "<r><t>x</t></r>", "_x0041_"]


@pytest.fixture
def usage(cli):
    Path("a.yaml").write_text(
        act_file(schedule("A", "2023-01-01", "0.012345")).replace("acme", "kordservice")
    )
    cli("record a.yaml")
    rows = (f"{point},kordservice/T,2023-01-01,2023-01-31,1000.5,20.00,4.00" for point in IDS)
    Path("usage.csv").write_text(
        "\n".join(["supply_point,tariff,from,to,kwh,billed_net,billed_vat", *rows])
    )


def sheets(name):
    return {sheet.title: list(sheet.iter_rows()) for sheet in openpyxl.load_workbook(name)}


def values(row):
    return [cell.value for cell in row]


def test_a_workbook_has_real_numbers_and_dates_and_a_summary(cli, usage):
    assert cli("rebill usage.csv --out out.xlsx --lines lines.xlsx").status == 0
    book, first = sheets("out.xlsx"), datetime.fromisoformat("2023-01-01")
    # 1000.5 × 0.012345 = 12.351…, and its VAT is 2.47.
    assert values(book["Rows"][1])[1:] == [
        first,
        first.replace(day=31),
        12.35,
        2.47,
        14.82,
        -7.65,
        -1.53,
        -9.18,
    ]
    assert [(row[0].value, row[0].data_type) for row in book["Rows"][1:4]] == [
        (i, "s") for i in IDS[:3]
    ]
    assert values(book["Summary"][2])[:5] == ["Total", 4, 49.4, 9.88, 59.28]
    header, line, *_ = sheets("lines.xlsx")["Rows"]
    price = line[values(header).index("price")]
    assert (price.value, price.number_format) == (0.012345, "0.000000")
    assert cli("repeat out.xlsx.manifest.json").status == 0


def test_a_number_too_long_for_excel_keeps_its_digits_as_text(cli, usage):
    Path("usage.csv").write_text(Path("usage.csv").read_text().replace("1000.5", str(10**17 + 100)))
    cli("rebill usage.csv --out out.xlsx")
    assert Decimal(sheets("out.xlsx")["Rows"][1][3].value) == Decimal("1234500000000001.23")


def test_past_the_row_limit_nothing_is_written(cli, usage, monkeypatch):
    monkeypatch.setattr(conversions, "EXCEL_ROWS", 5)
    assert cli("rebill usage.csv --out fits.xlsx").status == 0
    monkeypatch.setattr(conversions, "EXCEL_ROWS", 4)
    assert "it has 4 rows, and a sheet holds 3" in cli("rebill usage.csv --out out.xlsx").err
    assert not list(Path().glob("*out*"))


def test_csv_for_slovak_excel(cli, usage):
    assert cli("rebill usage.csv --out out.csv --format excel-csv").status == 0
    header, _, formula, *_ = Path("out.csv").read_bytes().decode().split("\r\n")
    assert header.startswith("\ufeffsupply_point;from;to;net")
    assert formula == "'=1+1;2023-01-01;2023-01-31;12,35;2,47;14,82;-7,65;-1,53;-9,18"
    assert cli("repeat out.csv.manifest.json").status == 0
    assert "name it .csv" in cli("rebill usage.csv --out out.xlsx --format excel-csv").err


def test_notes_can_be_a_workbook(cli, usage):
    cli("issue usage.csv")
    Path("m.yaml").write_text(
        act_file(amendment("M", "A", "2023-02-01", "2023-01-01", "0.01")).replace(
            "acme", "kordservice"
        )
    )
    cli("record m.yaml")
    cli("settle")
    assert cli("notes --out notes.xlsx").status == 0
    header, *rows = map(values, sheets("notes.xlsx")["Rows"])
    assert {row[header.index("net")] for row in rows} == {-2.34}  # 10.01 less 12.35
    assert "=1+1" in {row[header.index("supply_point")] for row in rows}


def test_a_workbook_is_labelled_in_slovak_and_keeps_its_column_names(tmp_path):
    (path := tmp_path / "out.xlsx").write_text("supply_point,net\nA,1.50\n")
    with speaking(Words("sk")):
        conversions.convert(path, "xlsx", path, [[Message("none"), 1]])
    book = {name: list(map(values, rows)) for name, rows in sheets(path).items()}
    assert book == {"Riadky": [["supply_point", "net"], ["A", 1.5]], "Súhrn": [["žiadne", 1]]}


def test_the_system_s_reason_for_not_writing_is_told_in_slovak(tmp_path):
    with pytest.raises(BadInput) as refused, staged(tmp_path / "absent" / "out.csv"):
        pass
    assert refused.value.message.code == "cannot_write"
    assert Words("sk").say(refused.value.message).endswith("ani priečinok neexistuje.")
