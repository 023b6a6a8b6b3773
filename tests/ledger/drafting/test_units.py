"""Units, and what only looks like one."""

import pytest

from tests.ledger.drafting.drafts import drafted, own_prices


@pytest.mark.parametrize("label", ["D3/M3 -", "D3 / M3", "Tarifa M3", "M3:"])
def test_the_code_m3_is_no_cubic_metre(tmp_path, label):
    text = f"Cenník plynu, ceny bez DPH\nD2/M2 - 0,0095  €/kWh\n{label} 0,0092  €/kWh"
    prices = own_prices(drafted(tmp_path / "d", text), "tariff", "price", "unit", "review")
    assert ("M3", "0.0092", "EUR/kWh", None) in prices
    assert {unit for _, _, unit, _ in prices} == {"EUR/kWh"}


@pytest.mark.parametrize("unit", ["€/M3", "EUR / M3", "EUR ZA 1 M3", "eur za M3"])
def test_a_cubic_metre_in_capitals_is_no_tariff(tmp_path, unit):
    found = drafted(tmp_path / "d", f"Cenník\n\nVodné je 1,10 {unit} bez DPH.")
    assert own_prices(found, "tariff", "price", "unit") == {("water", "1.10", "EUR/m3")}
