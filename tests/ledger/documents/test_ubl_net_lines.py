"""Lines without VAT add up to the stored net, though each is rounded by itself."""

import pytest

from ledger.application import Ledger
from tests.desk import amendment
from tests.ledger.accounts.office import JANUARY
from tests.ledger.documents.samples import content


def fees_with_vat(*fees):
    prices = (
        f"{{tariff: T, component: {name}, price: {fee}, unit: EUR/month}}"
        for name, fee in zip(("fee", "meter", "post"), fees, strict=False)
    )
    return f"""
- {{kind: price_list, party: acme, number: L, from: 2023-01-01, vat_included: true,
   proration: months, prices: [{", ".join(prices)}]}}"""


def nets(number):
    with Ledger.open("tariff-ledger.sqlite") as ledger:
        return [(line.side, str(line.net)) for line in content(ledger, number).lines]


@pytest.mark.parametrize(
    ("fees", "expected"),
    [
        # 0.8417, 0.8333 and 0.8833 round to 2.55, but the net of 3.07 is 2.56.
        (("1.01", "1.00", "1.06"), ["0.84", "0.84", "0.88"]),
        # 0.8667, 0.875 and 0.8583 round to 2.61, but the net of 3.12 is 2.60.
        (("1.04", "1.05", "1.03"), ["0.87", "0.87", "0.86"]),
    ],
)
def test_the_odd_cent_goes_to_the_line_that_rounding_moved_most(new_office, fees, expected):
    new_office.record(fees_with_vat(*fees))
    new_office.issue(bill=JANUARY)
    assert nets("B-000001") == [("bill", net) for net in expected]


def test_a_line_of_nothing_gets_no_cent(new_office):
    """The net goes from 0.87 of 1.05 to 1.71 of 2.05, though 1.00 alone holds 0.8333."""
    new_office.record(fees_with_vat("0", "1.05"))
    new_office.issue(bill=JANUARY)
    new_office.record(amendment("UP", "L", "2023-06-01", "2023-01-01", fee="1.00"))
    new_office.settle()
    assert nets("N-000001") == [("before", "0.00"), ("after", "0.84")]
