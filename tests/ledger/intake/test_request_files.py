from pathlib import Path

import pytest

REQUEST = """
tariffs: [zse-energia/DD2]
from: 1. 7. 2017
to: 2018-06-30
readings: readings.csv
"""
READINGS = "Dátum;Spotreba\n30. 6. 2017;10 000,0\n31. 12. 2017;11 000,0\n30. 6. 2018;12 500,0\n"


@pytest.fixture
def bill(cli):
    def run(request=REQUEST, readings=READINGS, options=""):
        Path("customer").mkdir(exist_ok=True)
        Path("customer/request.yaml").write_text(request, "utf-8")
        Path("customer/readings.csv").write_text(readings, "utf-8")
        return cli(f"bill --request customer/request.yaml --json {options}")

    return run


def test_a_list_may_stand_in_a_csv_file_beside_the_request(bill):
    assert bill().json["net"] == "117.40"  # 7.80 + 1000 * 0.0418 + 1500 * 0.0452


def test_options_override_the_file(bill):
    assert bill(options="--to 2017-12-31").json["net"] == "45.70"
    assert bill(options="--to 2017-13-01").status == 2


def test_the_faults_of_a_request_and_of_its_tables_come_together(bill):
    ran = bill(REQUEST + "vat_dat: 2018-01-01\n", READINGS.replace("11 000,0", "x"))
    assert ran.status == 1
    assert "customer/readings.csv:3: Spotreba: 'x' is not a number" in ran.err
    assert "customer/request.yaml:6: vat_dat: is not a known key; did you mean vat_date" in ran.err


def test_a_column_that_is_not_understood_is_refused(bill):
    assert "kw: is in kW" in bill(readings="day,kw\n2017-06-30,1\n").err


def test_a_numeric_attribute_follows_a_usage_files_decimal_mark(cli):
    header = "supply_point;tariff;from;to;kwh;ordered_kwh\n"
    Path("u.csv").write_text(f"{header}a;energoblok/heat;2022-04-01;2022-04-30;0,0;500.000\n")
    assert "500.000 or 500000" in cli("rebill u.csv --out o.csv").err
    assert cli("rebill u.csv --out o.csv --decimal comma --json").json["net"] == "1393.49"
