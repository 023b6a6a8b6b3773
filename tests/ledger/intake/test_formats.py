"""Each format gives the same cells, and a damaged file is a refusal."""

from datetime import date
from pathlib import Path
from random import Random

import polars as pl
import pytest

from ledger.intake.faults import FileFaults
from ledger.intake.workbooks import POINT, worksheets
from tests.ledger.intake.made_workbooks import FORMATS, Shown, ods, repacked, xlsx
from tests.ledger.intake.test_tables import HEADER, RESULT, ROWS, parquet, rebill, text

YEAR = ["zse-energia/DD2", date(2018, 1, 1), date(2018, 12, 31)]


def cells_of(content, folder):
    (path := folder / "book").write_bytes(content)
    with worksheets(path) as sheets:
        return [[[c.replace(POINT, ".") for c in row] for row in s.rows()] for s in sheets]


@pytest.mark.parametrize("make", FORMATS)
def test_a_workbook_gives_the_clean_files_result(cli, make):
    rows = [["Spotreba"], [], HEADER, ROWS[0], [ROWS[1][0], None, *ROWS[1][2:]]]
    assert rebill(cli, make(rows, merges=[(3, 1, 4, 1)], hidden=[HEADER, *ROWS])).status == 0
    assert Path("out.csv").read_text(encoding="utf-8") == RESULT


@pytest.mark.parametrize("make", FORMATS)
def test_a_cell_keeps_its_typed_decimal_and_its_unit(tmp_path, make):
    expected = {
        0.1 + 0.2: "0.3",
        0.00001: "0.00001",
        True: "TRUE",
        date(2018, 3, 4): "2018-03-04",
        Shown(7, "000", "007"): "007",
        Shown(0.65, "0.0000", "0,6500"): "0.6500",
        Shown(1234.5, "#,##0", "1 235"): "1234.5",
        Shown(2500, "#,##0", "2,500"): "2500",
        Shown(2.5, r'0.0\ "MWh/rok"', "2,5 MWh/rok"): "2.5 MWh/rok",
        Shown(2.5, r"General\ \M\W\h", "2,5 MWh"): "2.5 MWh",
        Shown(2.5, "0.0 [$MWh]", "2,5 MWh"): "2.5 MWh",
        Shown(2.5, '"MWh "0.0', "MWh 2,5"): "2.5 MWh",
        Shown(2.5, '0.0" m3"', "2,5 m3"): "2.5 m3",
        Shown(2.5, '0.0" tis. kWh"', "2,5 tis. kWh"): "2.5 tis kWh",
        Shown(9.9, '#,##0.00" €";[Red]-#,##0.00" €"', "9,90 €"): "9.90",
    }
    [[row]] = cells_of(make([list(expected)]), tmp_path)
    assert [cell.replace("tis.", "tis") for cell in row] == list(expected.values())


def test_a_format_that_shows_thousands_keeps_the_quantity(tmp_path):
    assert cells_of(xlsx([[Shown(2512, '0.0,"MWh"', "")]]), tmp_path) == [[["2.512 MWh"]]]


@pytest.mark.parametrize("make", FORMATS)
def test_a_damaged_workbook_is_read_or_refused(tmp_path, make):
    whole, random = make([HEADER, *ROWS]), Random(1)

    def spoilt(content):
        place = random.randrange(len(content))
        return content[:place] + random.randbytes(1) + content[place + 1 :]

    with pytest.raises(FileFaults, match="damaged"):
        cells_of(whole[: len(whole) // 2], tmp_path)
    for turn in range(60):
        if turn % 2 and whole.startswith(b"PK"):
            damaged = repacked(
                whole, lambda _, part: spoilt(part) if random.random() < 0.3 else part
            )
        else:
            damaged = spoilt(whole)
        try:
            cells_of(damaged, tmp_path)
        except FileFaults as refused:
            assert refused.faults[0].cause.code.startswith(("workbook_", "archive_"))  # noqa: PT017


@pytest.mark.parametrize(
    ("make", "old", "new", "code"),
    [
        (xlsx, b"<worksheet ", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet ', "workbook_damaged"),
        (xlsx, b'<row r="2"', b'<row r="4000000000"', "workbook_damaged"),
        (xlsx, b"<sheetData>", b"<sheetData>" + b"<a>" * 50_000, "workbook_damaged"),
        (
            ods,
            b"<table:table-row><table:table-cell ",
            b'<table:table-row table:number-rows-repeated="1000000">'
            b'<table:table-cell table:number-columns-repeated="9000" ',
            "workbook_too_large",
        ),
    ],
    ids=["entities", "a far row", "nesting", "repeats"],
)
def test_a_small_workbook_cannot_ask_for_endless_work(tmp_path, make, old, new, code):
    content = repacked(make([HEADER, *ROWS]), lambda _, part: part.replace(old, new))
    with pytest.raises(FileFaults, match="book") as refused:
        cells_of(content, tmp_path)
    assert refused.value.faults[0].cause.code == code


def frame(point, **more):
    return parquet(pl.DataFrame(dict(zip(HEADER, [point, *YEAR, 2500], strict=True)) | more))


@pytest.mark.parametrize(
    ("content", "point"),
    [
        (lambda: xlsx([HEADER, ["OM-1\r", *YEAR, 2500]]), "OM-1"),
        (lambda: xlsx([HEADER, ["OM_x0041_", *YEAR, 2500]]), "OM_x0041_"),
        (lambda: frame(3100123456.0), "3100123456"),
        (lambda: frame("A", tags=[["a"]], more=[{"b": 1}], raw=[b"\xff"]), "A"),
        (lambda: text(rows=[["x^1", *YEAR, 2500]]).encode(), "x^1"),
    ],
    ids=["escaped", "like an escape", "float", "beside lists", "like zlib"],
)
def test_an_id_comes_through_as_it_was_typed(cli, content, point):
    assert rebill(cli, content()).status == 0
    # 12 × 0.65 + 2500 × 0.0452
    assert f"\n{point},2018-01-01,2018-12-31,120.80," in Path("out.csv").read_text()


@pytest.mark.parametrize("point", [pl.Series([2.41e17]), pl.Series([3100123456], dtype=pl.Float32)])
def test_a_float_that_has_lost_digits_is_no_id(cli, point):
    assert "left of an id" in rebill(cli, frame(point)).err
