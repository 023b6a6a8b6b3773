"""OKTE's day-ahead results. The files are made up, but for the real samples."""

import json
from datetime import date
from pathlib import Path

import pytest

from ledger.intake.act_files import read_act_files
from tests.ledger.intake.made_workbooks import xlsx

DAY = date(2024, 2, 21)
HEADER = ["Delivery day", "Period", "Price SK (EUR/MWh)", "Flow CZ (MWh)", "Publication status"]


def reply(status="final", price=90):
    times = ["2024-02-20T23:00Z", *(f"2024-02-21T{hour:02}:00Z" for hour in range(24))]
    shared = {"deliveryDay": str(DAY), "publicationStatus": status, "price": price}
    rows = [
        {**shared, "period": n + 1, "deliveryStart": times[n], "deliveryEnd": times[n + 1]}
        for n in range(24)
    ]
    return json.dumps(rows).encode()


def results(periods=range(1, 25), status="Final", header=HEADER, before=()):
    rows = ([DAY, number, number - 2.5, 400, status] for number in periods)
    return [header, *before, *rows, [], ["", "", "Base = 10.00"]]


def record(cli, content):
    Path("results").write_bytes(content)
    return cli("record results --series okte/day-ahead")


def figures(path):
    submission = read_act_files([Path(path)], series="okte/day-ahead")
    [written] = submission.acts
    [values] = written.value.values.values()
    return values


@pytest.mark.parametrize("form", ["workbook", "csv"])
def test_a_table_of_results_is_recorded_in_the_order_of_its_periods(cli, form):
    rows = results(range(24, 0, -1))
    text = "\n".join(";".join(map(str, row)).replace(".", ",") for row in rows)
    assert record(cli, xlsx(rows) if form == "workbook" else text.encode()).status == 0
    assert figures("results") == tuple(str(number - 2.5) for number in range(1, 25))


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (reply("preliminary"), "'preliminary'"),
        (reply("preliminary", price=None), "'preliminary'"),
        (b"[ ]\n", "holds no prices"),
        (xlsx([HEADER]), "holds no prices"),
        (xlsx(results(status="Preliminary")), "'Preliminary'"),
        (xlsx(results([*range(1, 24), 25])), "periods from 1 to 24 or 96"),
        (xlsx(results(header=[*HEADER[:2], "Price CZ (EUR/MWh)", *HEADER[3:]])), "Slovak prices"),
        (xlsx(results(before=[["2024-02-20", n, 1, 0, ""] for n in range(1, 97)])), "1 to 96"),
        (xlsx([["tariff", "price"], ["T", 1]]), "not of OKTE's"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_results_that_are_not_final_or_not_whole_are_refused_by_name(cli, content, named):
    ran = record(cli, content)
    assert (ran.status, named in ran.err) == (1, True), ran.err


@pytest.mark.parametrize(
    ("name", "first"),
    [("okte-day-ahead-2023-12-11.json", "42.54"), ("okte-day-ahead-2024-02-21.xlsx", "49.28")],
)
def test_real_results(sample, name, first):
    values = figures(sample(name))
    assert (len(values), values[0]) == (24, first)
