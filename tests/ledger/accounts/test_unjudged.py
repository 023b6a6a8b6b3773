"""A charge that cannot be judged is unknown, and unknown is never zero."""

import pytest

BLOCKS = """- {kind: decision, party: acme, number: D, from: 2023-01-01, proration: days/365,
  prices: [
    {tariff: T, component: first, price: 0.10, unit: EUR/kWh,
     rule: {period: month, count: {of: kwh, up_to: 100}}},
    {tariff: T, component: rest, price: 0.20, unit: EUR/kWh,
     rule: {period: month, count: {of: kwh, above: 100}}}]}"""
WITH_FEE = BLOCKS.replace("[", "[{tariff: T, component: fee, price: 1, unit: EUR/month},")
TWENTY_DAYS = "acme/T --from 2024-01-01 --to 2024-01-20 --kwh 150"


@pytest.mark.parametrize("options", ["", "--strict", "--allow-uncertain"])
def test_a_bill_with_nothing_judged_is_not_issued(cli, new_office, options):
    new_office.record(BLOCKS)
    ran = new_office.issue(bill=f"{TWENTY_DAYS} {options}")
    assert (ran.status, "first and rest could not be judged" in ran.err) == (1, True)
    assert "Bill for acme/T from" in cli(f"bill {TWENTY_DAYS}").out


def test_a_bill_of_only_its_fee_is_uncertain(cli, new_office):
    new_office.record(WITH_FEE)
    assert "kWh consumed from 2024-01-01 to 2024-01-20 are not on" in cli(f"bill {TWENTY_DAYS}").err
    assert (
        cli(f"bill {TWENTY_DAYS} --strict").status == new_office.issue("P", TWENTY_DAYS).status == 1
    )
    # 20 days of 12/365 of a month, at 1.00.
    assert new_office.issue("P", f"{TWENTY_DAYS} --allow-uncertain").json["net"] == "0.66"
    # 100 kWh at 0.10, 50 at 0.20, and 31 days of the fee.
    whole = TWENTY_DAYS.replace("01-20", "01-31")
    assert new_office.issue("Q", f"{whole} --strict").json["net"] == "21.02"
