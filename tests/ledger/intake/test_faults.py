"""A file's faults stay data: each has a place and a code, and reads in either language."""

import io
import zipfile

import polars as pl
import pytest
import yaml

from api.messages.problems import problem_of_refusal
from api.messages.words import Words, speaking
from events.faults import Fault
from events.messages import Message
from events.refusals import BadInput
from ledger.intake import document
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions
from ledger.intake.request_files import read_request
from tests.ledger.intake.test_tables import parquet, workbook

REQUEST = {"tariffs": ["a/T"], "from": "2021-01-01", "to": "2021-01-31", "readings": "r.csv"}


@pytest.fixture
def refused(tmp_path, monkeypatch):
    """The refusal of a request whose table of readings holds the given bytes, or is absent."""
    monkeypatch.chdir(tmp_path)

    def read(content):
        if content is not None:
            (tmp_path / "r.csv").write_bytes(content)
        with pytest.raises(BadInput) as raised:
            read_request(None, REQUEST, ReadingOptions())
        return raised.value

    return read


def test_one_fault_on_500_rows_is_told_once_and_hides_no_other(refused):
    refusal = refused(b"day,kwh\n" + b"2021-01-01,x\n" * 500 + b"2021-01-02\n")
    opening, many, last = str(refusal).splitlines()
    assert opening == "No bill was made: 501 errors."
    assert many.startswith("r.csv:2: kwh: 'x' is not a number")
    assert many.endswith("(500 times, first on lines 2, 3, 4, 5, 6)")
    assert last == "r.csv:502: the header names 2 columns, but this row has 1"
    errors = problem_of_refusal(refusal).errors
    assert [(error.field, error.count, error.lines) for error in errors] == [
        ("kwh", 500, (2, 3, 4, 5, 6)),
        ("", 1, (502,)),
    ]
    assert (errors[1].code, errors[1].params["cells"]) == ("row_of_other_width", 1)


@pytest.mark.parametrize(
    ("header", "columns"),
    [("day,kwh", "2 stĺpce"), ("day,kwh,kwh_vt,kwh_nt,note", "5 stĺpcov")],
)
def test_slovak_has_its_own_plural_for_a_few_and_for_many(refused, header, columns):
    refusal = refused(f"{header}\n".encode() + b"2021-01-01\n" * 4)
    with speaking(Words("sk")):
        assert str(refusal).splitlines() == [
            "Vyúčtovanie sa nevytvorilo: 4 chyby.",
            f"r.csv:2: hlavička má {columns}, ale tento riadok má 1 "
            "(4-krát, najprv v riadkoch 2, 3, 4, 5)",
        ]


@pytest.mark.parametrize("channel", ["http", "page"])
@pytest.mark.parametrize("row", [b"03/04/2021;1", b"2021-01-01;1.234", b"2021-01-01;\xb9"])
def test_only_the_command_line_is_told_of_a_flag(refused, row, channel):
    refusal = refused(b"day;kwh\n" + row)
    assert " --" in str(refusal)
    with speaking(Words("en", channel)):
        assert "--" not in str(refusal)


def test_a_cause_of_several_lines_is_shown_on_one():
    cause = Message("paragraph", lines=["One.", "Two."])
    assert str(Fault("u.csv", 2, "", cause)) == "u.csv:2: One. Two."


def other_archive():
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", "")
    return saved.getvalue()


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (lambda: None, "file_not_found"),
        (lambda: b'day,kwh\n2021-01-01,"1\n', "csv_quote_not_closed"),
        (lambda: b'day,kwh\n2021-01-01,"1"0\n', "csv_text_after_quote"),
        (lambda: b"day,kwh\n2021-01-01," + b"1" * 200_000, "csv_cell_too_long"),
        (lambda: workbook([["day", "kwh"]])[:500], "workbook_damaged"),
        (other_archive, "archive_not_workbook"),
        (lambda: parquet(pl.DataFrame({"day": ["2021-01-01"]}))[:-20], "parquet_damaged"),
    ],
)
def test_a_common_error_of_a_tables_reader_has_a_code_of_ours(refused, content, code):
    assert [fault.cause.code for fault in refused(content()).faults] == [code]


@pytest.mark.parametrize("loader", [document._LOADER, yaml.BaseLoader])
@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a: [1, 2\nb: 3", "yaml_list_not_closed"),
        ('{"a": "1" "b": 2}', "yaml_mapping_not_closed"),
        ('a: "one\nb: 2', "yaml_quote_not_closed"),
        ("a:\n    b: 1\n  c: 2", "yaml_misaligned"),
        ("a:\n  - b: 1\n  c: 2", "yaml_misaligned"),
        ("a: 1\nb\nc: 2", "yaml_colon_missing"),
        ("a: [", "yaml_value_missing"),
        ("title: Decision: gas", "yaml_stray_colon"),
        ("a: - 1", "yaml_stray_dash"),
        ('{"a": 1}}', "yaml_text_after_end"),
        ("a:\n\tb: 1\n  c: 2", "yaml_bad_character"),
        ('file: "C:\\data.csv"', "yaml_bad_escape"),
    ],
)
def test_a_common_slip_in_yaml_has_a_code_of_ours(monkeypatch, loader, text, code):
    monkeypatch.setattr(document, "_LOADER", loader)
    with pytest.raises(FileFaults) as raised:
        document.parse_document("a.yaml", text)
    assert [fault.cause.code for fault in raised.value.faults] == [code]
