"""A correction keeps every input that it does not name."""

from pathlib import Path

import pytest

from tests.ledger.accounts.office import JANUARY

HALF_YEAR = "energetika-slovensko/DD2 --from 2026-01-01 --to 2026-06-30"
INDICATIVE = "--allow-uncertain"


def changes(ran):
    return [(change["input"], change["before"], change["after"]) for change in ran.json["changes"]]


@pytest.fixture
def aided(new_office):
    assert new_office.issue(bill=f"{HALF_YEAR} --set aid=yes --kwh 1000 {INDICATIVE}").status == 0
    return new_office


@pytest.mark.parametrize("repeated", [HALF_YEAR, ""])
def test_a_lower_reading_keeps_the_aid_and_is_credited(aided, repeated):
    ran = aided.issue(bill=f"{repeated} --kwh 900 --corrects B-000001 {INDICATIVE}")
    assert changes(ran) == [("kwh", "1000", "900")]
    assert [(note["gross"], note["inputs"]) for note in aided.settle(INDICATIVE)] == [
        ("-10.96", ["kwh"])
    ]


def test_unset_drops_an_input_and_can_be_repeated(cli, aided):
    command = f"bill --kwh 900 --unset aid --issue --corrects B-000001 {INDICATIVE}"
    assert "set.aid: yes → none" in cli(command).out
    assert cli(f"{command} --json").json["outcome"] == "unchanged"
    assert [note["gross"] for note in aided.settle(INDICATIVE)] == ["22.43"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--unset aide", "has no input 'aide'. It has from, to, kwh, tariffs and aid"),
        ("--unset aid --set aid=no", "both gives and drops set.aid"),
        ("--unset from", "cannot do without `from`"),
        ("--unset kwh", "quantity in kWh is missing"),
        ("--date 2015-03-02 --kwh 1", "before bill B-000001"),
    ],
)
def test_a_correction_that_makes_no_sense_is_refused(aided, options, cause):
    ran = aided.issue(bill=f"{options} --corrects B-000001 {INDICATIVE}")
    assert (ran.status, cause in ran.err) == (1, True), ran.err


def test_the_vat_date_and_the_readings_are_kept(office):
    Path("readings.csv").write_text("day,kwh\n2022-12-31,0\n2023-01-15,40\n2023-01-31,100\n")
    office.issue(bill=f"{JANUARY} --readings readings.csv --vat-date 2025-01-15")
    corrected = office.issue(bill="--to 2023-01-15 --corrects B-000001").json
    assert (corrected["net"], corrected["vat"]) == ("40.00", "7.60")
    dropped = office.issue(bill="--unset vat-date --corrects B-000001")
    assert (changes(dropped), dropped.json["vat"]) == ([("vat_date", "2025-01-15", None)], "8.00")


def test_one_band_is_corrected_alone_and_a_total_takes_the_place_of_both(office):
    office.issue(bill=f"{JANUARY} --vt 60 --nt 40")
    assert office.issue(bill="--nt 30 --corrects B-000001").json["net"] == "90.00"
    assert office.issue(bill="--kwh 70 --corrects B-000001").json["net"] == "70.00"


def test_an_attribute_that_only_the_wrong_tariff_used_goes_with_it(office, aided):
    assert ("set.aid", "yes", None) in changes(aided.issue(bill="acme/T --corrects B-000001"))
