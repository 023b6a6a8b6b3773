"""Bills with peaks, reactive energy, energy fed in, named bands, days and GJ, from end to end."""

import csv
import json
from pathlib import Path

import pytest

from ledger.documents.ubl.format import render
from tests.ledger.documents.printed import Printed, issue_request, recorded
from tests.ledger.documents.ubl_validators import valid
from tests.projections.test_metered_charges import ACT
from tests.projections.test_metering import intervals

FEBRUARY = "--from 2026-02-01 --to 2026-02-28"
EVERYTHING = (
    f"acme/FOUR acme/PEAK acme/COILS acme/SOLAR {FEBRUARY} --date 2026-03-05 --set reserved_kw=50 "
    "--band weekend=200 --band peak=100 --band night=300 --band day=400 "
    "--peak-kw 52.4 --kvarh 500 --fed-in-kvarh 200 --fed-in-kwh 300"
)
"""10 + 30 + 24 + 80 for energy, 79.67 for the peak, 3.40 + 9.70 reactive, and 12 credited."""
CHEAPER = """
- {kind: amendment, party: acme, number: M, amends: L, issued: 2026-04-01, from: 2026-01-01,
   prices: [{tariff: PEAK, component: overrun, price: 30, unit: EUR/kW},
            {tariff: SOLAR, component: feed_in, price: -0.05, unit: EUR/kWh},
            {tariff: FOUR, component: energy, band: peak, price: 0.25, unit: EUR/kWh}]}"""


@pytest.fixture
def office(new_office):
    new_office.record(ACT)
    return new_office


def test_such_a_bill_is_issued_corrected_settled_and_verified(office, cli):
    issued = office.issue(bill=EVERYTHING).json
    assert (issued["net"], issued["vat"], issued["warnings"]) == ("224.77", "44.99", [])
    corrected = cli("bill --issue --corrects B-000001 --band night=200 --kvarh 467 --json")
    assert corrected.json["net"] == "216.77"  # With 100 kWh fewer, 33 kVArh fewer are free.
    assert office.nets() == ["-8.00"]
    office.record(CHEAPER)
    assert office.nets() == ["-15.67"]  # 7.67 for the peak, 3 for energy fed in, 5 for the band.
    assert cli("verify").status == 0
    for number in ("B-000001", "N-000001", "N-000002"):
        valid(render(recorded(number)))
    text = Printed(recorded(), "en").text
    for shown in ("Energy weekend", "2.4 kW 33.1939 EUR/kW", "170 kVArh", "fed into the grid"):
        assert shown in text


def test_documents_show_heat_in_gigajoules(office):
    issue_request(
        office,
        """{tariffs: [acme/HEAT], from: 2026-02-01, to: 2026-02-28, readings: [
        {day: 2026-01-31, gj: 100, multiplier: 2}, {day: 2026-02-28, gj: 105.25}]}""",
    )
    text = Printed(recorded(), "en").text
    for shown in ("10.5 GJ 20.01 EUR/GJ", "210.11", "28 d 0.115 EUR/day", "Meter × 2", "105.25"):
        assert shown in text
    xml = render(recorded())
    valid(xml)
    assert (b'unitCode="GV">10.5<' in xml, b"BaseQuantity" in xml) == (True, False)


def test_a_file_of_such_rows_is_rebilled_and_issued_like_single_bills(office, cli):
    Path("usage.csv").write_text(
        """supply_point,tariff,from,to,kwh,gj,fed_in_kwh,peak_kw,reserved_kw,kvarh,\
band_weekend,band_peak,band_night,band_day
A,acme/T,2026-02-01,2026-02-28,1000,,,,,,,,,
B,acme/T+acme/SOLAR,2026-02-01,2026-02-28,1000,,300,,,,,,,
C,acme/T+acme/PEAK,2026-02-01,2026-02-28,1000,,,52.4,50,,,,,
D,acme/HEAT,2026-02-01,2026-02-28,,0.5,,,,,,,,
E,acme/HEAT,2026-02-01,2026-02-28,2500,,,,,,,,,
F,acme/FOUR,2026-02-01,2026-02-28,,,,,,,200,100,300,400
G,acme/T,2026-02-01,2026-02-28,,9,,,,,,,,
H,acme/T,2026-02-01,2026-02-28,1000,,,,,77,,,,
"""
    )
    ran = cli("rebill usage.csv --out bills.csv")
    assert "77 kVArh" in ran.err
    nets = [row["net"] for row in csv.DictReader(Path("bills.csv").read_text().splitlines())]
    assert nets == ["100.00", "88.00", "179.67", "13.23", "183.31", "144.00", "250.00", "100.00"]
    assert "77 kVArh" in cli("issue usage.csv").err
    office.record(CHEAPER)
    assert office.nets() == ["-3.00", "-7.67", "-5.00"]


@pytest.mark.parametrize(
    ("tariffs", "header", "cells", "expected"),
    [
        ("acme/T+acme/SOLAR", "kwh,fed_in_kwh,multiplier", "25,7.5,40", ",88.00,"),
        ("acme/T", "band_a,band_b,unit", "1,2,MWh", ",300.00,"),
        ("acme/T", "Spotreba (GJ)", "9", ",250.00,"),
        ("acme/T", "gj,unit", "9,MWh", "MWh"),
        ("acme/T", "gj", "9 kWh", "kWh"),
        ("acme/T", "kwh,gj", "2500,9", "not both"),
    ],
)
def test_a_rows_unit_and_multiplier_bear_on_them(office, cli, tariffs, header, cells, expected):
    row = f"A,{tariffs},2026-02-01,2026-02-28,{cells}"
    Path("usage.csv").write_text(f"supply_point,tariff,from,to,{header}\n{row}")
    ran = cli("rebill usage.csv --out bills.csv")
    assert expected in (ran.err if ran.status else Path("bills.csv").read_text())
    assert ran.status == (0 if expected.startswith(",") else 1)


def test_a_row_that_lacks_what_its_tariff_bills_is_refused(office, cli):
    row = "A,acme/T+acme/SOLAR,2026-02-01,2026-02-28,1000"
    Path("usage.csv").write_text(f"supply_point,tariff,from,to,kwh\n{row}")
    assert "kWh fed in is missing" in cli("rebill usage.csv --out bills.csv").err


def test_preliminary_figures_are_issued_only_on_purpose(office):
    request = """{tariffs: [acme/T], from: 2026-02-01, to: 2026-02-28, readings: [
    {day: 2026-01-31, kwh: 0}, {day: 2026-02-28, kwh: 10, status: preliminary}]}"""
    Path("request.yaml").write_text(request)
    assert "'preliminary'" in office.issue(bill="--request request.yaml").err
    assert issue_request(office, request, "--allow-uncertain")["net"] == "1.00"


def test_corrected_hours_of_a_band_move_the_bills_that_they_sorted(office):
    """An hour's 4 kWh go from the day's 0.20 to the peak's 0.30."""
    day = "2026-01-05"
    request = {"tariffs": ["acme/FOUR"], "from": day, "to": day, "intervals": intervals(day, 96)}
    issue_request(office, json.dumps(request))
    assert office.nets() == []
    longer = ACT.replace("9:30", "10:30")
    preview = office.record(longer, options="--correct slip --dry-run")["effects"]
    assert [each["tariff"] for each in preview["tariffs"]] == ["acme/FOUR"]
    office.record(longer, options="--correct slip")
    assert office.nets() == ["0.40"]
