import pytest

from tests.desk import amendment, schedule

BASE = schedule("D", "2023-01-01", "0.0452", fee="1.50")
CAP = """- {kind: cap, party: state, number: M, from: 2023-01-01,
    prices: [{tariff: acme/T, component: energy, price: 40, unit: EUR/kWh}]}"""


def change(energy=None, fee=None, unit=("", "")):
    return amendment("M", "D", "2023-06-01", "2023-07-01", energy, fee=fee).replace(*unit)


@pytest.mark.parametrize(
    ("act", "likely"),
    [
        (change("45.2"), "EUR/MWh"),
        (change("0.05", unit=("kWh", "MWh")), "EUR/kWh"),
        (change("4.9"), "cents/kWh"),
        (change(fee="19.20"), "EUR/year"),
        (change(fee="1.60", unit=("month", "year")), "EUR/month"),
        (schedule("M", "2024-01-01", "61", more="replaces: [D]"), "EUR/MWh"),
        (schedule("M", "2024-01-01", "40", kind="price_list"), "EUR/MWh"),
        (schedule("M", "2024-01-01", "40").replace("tariff: T", "tariff: U"), "EUR/MWh"),
        (CAP, "EUR/MWh"),
    ],
)
def test_a_figure_that_suits_another_unit_is_recorded_with_a_warning(desk, act, likely):
    assert desk.record(BASE).warnings == ()
    [warning] = desk.record(act).warnings
    assert warning.endswith(f"Is the figure in {likely}?")


@pytest.mark.parametrize(
    "act",
    [change("0.20", "6"), change("0", "0"), change("45.2", unit=("kWh", "MWh")), change("0.4")],
)
def test_a_price_that_merely_moves_earns_no_warning(desk, act):
    assert desk.record(BASE, act).warnings == ()


def test_a_vat_rate_written_as_a_fraction_earns_a_warning(untaxed):
    tax = "- {kind: tax, party: state, number: V, rate: 0.2, from: 2000-01-01}"
    assert untaxed.record(tax).warnings == ("V sets VAT at 0.2 %. Is 20 % meant?",)
