"""Past a limit, and on any input at all, the answer is a short refusal and never a crash."""

import json
import re
from collections import Counter
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from events import limits
from events.days import parse_clock_time, parse_day, parse_moment
from events.numbers import parse_number
from events.refusals import Refusal
from ledger.application import Ledger
from ledger.bulk.job import Job, Task
from ledger.bulk.options import RebillOptions
from ledger.intake.act_files import Submission
from ledger.intake.request_files import read_request
from ledger.intake.sizes import has_too_many_values
from ledger.proofs.exports import verify_export
from ledger.proofs.findings import Trust
from ledger.state import event_cache
from ledger.state.as_of import AsOf
from tests.conftest import ROOT
from tests.desk import act_file, amendment, schedule

BOMB = "a: &a [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 10)}]\n"
    for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)
VARIANTS = "{tariff: T, component: e, price: 1, unit: EUR/kWh}," * 1001


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BOMB, "aliases expand"),
        ("acts: " + "[" * 100_000, "nest"),
        ("acts: [" + "x," * (limits.ACTS_IN_A_COMMIT + 1) + "]", "one commit takes at most"),
        (act_file(schedule("A", "2023-01-01", "9" * 100_000)), "not a number"),
        (act_file(schedule("A", "2023-01-01", "9" * 41)), "at most 40 digits"),
        (act_file(schedule("A", "2023-01-01", "1e999999999")), "not a number"),
        (act_file(schedule("A" * 201, "2023-01-01", "1")), "longer than 200"),
        (
            act_file(schedule("A", "2023-01-01", "1", more=f"note: {'x' * 10_001}")),
            "longer than 10000",
        ),
        (
            f"acts: [{{kind: cap, party: spp, number: A, from: 1.1.2023, prices: [{VARIANTS}]}}]",
            "at most 1000 prices",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_an_act_file_past_a_limit(cli, text, cause):
    Path("a.yaml").write_text(text)
    ran = cli("record a.yaml")
    assert (ran.status, cause in ran.err, len(ran.err) < 1000) == (1, True, True)


def test_a_file_too_large_is_not_read_to_its_end(cli):
    with Path("a.yaml").open("wb") as file:
        file.truncate(2**40)
    assert f"is over {limits.FILE_BYTES} bytes" in cli("record a.yaml").err


@pytest.mark.parametrize(
    ("opening", "entry", "closing"),
    [('{"acts": [', "0,", "0]}"), ("acts:\n", "- 0\n", "- 0\n"), ('["deliveryDay", ', "0,", "0]")],
)
def test_too_many_values_are_refused_before_any_is_built(cli, opening, entry, closing):
    # With the last entry and two more around them, that is one value too many.
    Path("a.json").write_text(opening + entry * (limits.VALUES_IN_A_FILE - 2) + closing)
    assert "a.json: has over 5000000 values" in cli("record a.json --series okte/x").err


@pytest.mark.parametrize(
    "text",
    [
        '{"a": [1, 2, [], {"b": ",,,\\",,["}]}',
        "[1, 1, '2,,,,', [], {b: 1,}]  # ,,,,",
        "# a: b\na:\n  - 1\n\n  - 2\n  - 3\nb: 4\nc: 5\n",
    ],
)
def test_the_values_are_counted_exactly(text, monkeypatch):
    """Each text has seven."""
    monkeypatch.setattr(limits, "VALUES_IN_A_FILE", 7)
    assert not has_too_many_values(text)
    monkeypatch.setattr(limits, "VALUES_IN_A_FILE", 6)
    assert has_too_many_values(text)


def test_reading_stops_at_a_list_that_no_file_can_have(cli):
    Path("a.json").write_text('{"acts": [' + "0," * (limits.ENTRIES_IN_A_BILL + 1) + '"unclosed')
    assert "of over 400000 entries" in cli("record a.json").err


def test_checking_stops_long_after_the_errors_that_are_shown(cli):
    Path("a.yaml").write_text("acts: [" + "x," * 20_000 + "]")
    Path("r.csv").write_text("day,kwh\n" + "2021-01-01,x\n" * 20_000)
    bill = "bill spp/DD2 --from 2021-01-01 --to 2021-01-31 --readings r.csv"
    for ran in (cli("record a.yaml"), cli(bill)):
        assert "the rest of it was not checked" in ran.err.splitlines()[1]


def test_too_many_rows_are_refused_before_any_is_checked(cli):
    Path("r.csv").write_text("day,kwh\n" + "2021-01-01,x\n" * (limits.ENTRIES_IN_A_BILL + 1))
    ran = cli("bill spp/DD2 --from 2021-01-01 --to 2021-01-31 --readings r.csv")
    assert ran.err.splitlines()[1:] == [
        "r.csv:400002: is past the 400000 rows that such a table may have"
    ]


def test_a_period_too_long(cli):
    assert "at most 73200 days" in cli("bill spp/DD2 --from 2021-01-01 --to 9999-12-31").err


def test_many_positions_do_not_grow_a_reader_without_bound(desk, monkeypatch):
    monkeypatch.setattr(event_cache, "_BOOKS_KEPT", 4)
    desk.record(schedule("A", "2023-01-01", "1"))
    with Ledger.open(desk.path) as reader:
        desk.ledger, writer = reader, desk.ledger
        for day in range(1, 20):
            desk.record(amendment(f"M{day}", "A", f"2023-01-{day:02}", "2023-01-01", str(day)))
            assert desk.figure("2023-01-01", position=desk.head) == str(day)
        assert reader._cache._book.cache_info().currsize == 4
    desk.ledger = writer


@given(st.text("0123456789 .,'+-eE\u00a0_x", max_size=12))
def test_a_number_is_refused_or_keeps_all_of_its_digits(text):
    with suppress(ValueError):
        number, mantissa = parse_number(text), re.split("[eE]", text)[0]
        assert int("".join(map(str, number.as_tuple().digits))) == int(re.sub(r"\D", "", mantissa))


@given(st.decimals(-(10**12), 10**12, places=2), st.sampled_from([" .", " ,", ",.", ".,"]))
def test_a_grouped_number_is_read_back(number, marks):
    assert parse_number(f"{number:,f}".translate(str.maketrans(",.", marks))) == Decimal(number)


@given(st.dates(date(1900, 1, 1)), st.text("0123456789-./: TZ+", max_size=25))
def test_a_day_is_read_back_and_no_text_crashes_a_parser(day, text):
    assert parse_day(f"{day.day}. {day.month}. {day.year}") == parse_day(str(day)) == day
    for parse in (parse_day, parse_clock_time, parse_moment):
        for attempt in (text, f"{day}{text}"):
            with suppress(ValueError):
                assert parse(attempt).year >= 1899


ODD = [
    "",
    "0",
    "-1",
    "x",
    "[]",
    "{}",
    "~",
    "true",
    "[x]",
    "{a: b}",
    "1900-01-01",
    "9999-12-31",
    '"\\ud800"',
    '"',
    "\0",
    "*a",
    "kwh",
    "1e-9",
    "\n",
]


@st.composite
def spoilt(draw, text):
    """The text with a few of its words replaced, by odd ones or by its own."""
    words = re.split(r"([\w./-]+)", text)
    for _ in range(draw(st.integers(1, 3))):
        place = draw(st.integers(0, len(words) - 1))
        words[place] = draw(st.sampled_from(ODD) | st.sampled_from(words))
    return "".join(words)


@st.composite
def mistyped(draw, text):
    """The text with one digit changed, which often leaves it valid."""
    place = draw(st.sampled_from([found.start() for found in re.finditer(r"\d", text)]))
    return f"{text[:place]}{draw(st.integers(0, 9))}{text[place + 1 :]}"


def example(page, name):
    return re.search(
        rf"# {name}\n(.*?)```", (ROOT / "docs/reference" / page).read_text("utf-8"), re.DOTALL
    )[1]


def assert_both_outcomes(check, texts, examples):
    """`check` raises a refusal, or else tests the answer. Each text as it is must be answered."""
    outcomes = Counter()

    @settings(max_examples=examples)
    @given(st.one_of(*map(spoilt, texts), *map(mistyped, texts)))
    def attempt(text):
        try:
            check(text)
        except Refusal:
            outcomes["refused"] += 1
        else:
            outcomes["answered"] += text not in texts

    for text in texts:
        check(text)
    attempt()
    assert min(outcomes["refused"], outcomes["answered"]) >= 5, outcomes


def test_a_spoilt_act_file_is_refused_or_can_be_asked(bundled):
    def check(text):
        submission = Submission()
        submission.add_bytes("a", text.encode(), "okte/day-ahead")
        view = bundled.view(AsOf(), submission)
        law = view.law({event.party_id for event in view.supposed})
        assert all(law.spans(tariff) for tariff in law.tariffs())

    texts = [
        example("act-files.md", "acme.yaml"),
        example("rules.md", "rules.yaml"),
        example("rules.md", "made-up-calorific-values.yaml"),
        (ROOT / "examples/made-up-day-ahead.json").read_text(),
    ]
    assert_both_outcomes(check, texts, 400)


def test_a_spoilt_request_is_refused_or_adds_up(bundled, tmp_path):
    def check(text):
        (path := tmp_path / "request.yaml").write_text(text, "utf-8")
        bill = bundled.bill(read_request(path, {}))
        assert sum(line.amount for line in bill.lines) == bill.gross  # Its prices include VAT.

    assert_both_outcomes(check, [example("requests.md", "customer.yaml")], 300)


def test_a_spoilt_usage_file_is_refused_or_loses_no_row(bundled, tmp_path):
    def check(text):
        (path := tmp_path / "usage.csv").write_text(text, "utf-8")
        job = Job(bundled.view(AsOf()), RebillOptions(), keep=False)
        _, tally = job.run(Task(path, Path("out"), Path("lines"), Path("rejects")))
        billed = sum(figures[0] for figures in tally.by_tariff.values())
        rows = sum(bool(line.strip(", ")) for line in text.split("\n")) - 1
        assert '"' in text or billed + tally.counts["rejected"] == rows
        assert billed == rows or text != whole

    whole = (ROOT / "examples/usage.csv").read_text()
    assert_both_outcomes(check, [whole], 150)


EXPORT = (ROOT / "tests/ledger/store/format-1.jsonl").read_text("utf-8")


@settings(max_examples=150)
@given(spoilt(EXPORT))
def test_a_spoilt_export_never_has_the_true_root(tmp_path_factory, text):
    (path := tmp_path_factory.getbasetemp() / "export.jsonl").write_text(text, "utf-8")
    true = json.loads((ROOT / "tests/ledger/store/format-1.checkpoint.json").read_text())["root"]
    assert (verify_export(path, Trust()).root == true) == (
        text.split("\n") in (EXPORT.split("\n"), EXPORT.split("\n")[:-1])
    )
