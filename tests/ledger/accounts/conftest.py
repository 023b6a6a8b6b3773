import pytest

from tests.ledger.accounts.office import D1, A, Office


@pytest.fixture
def new_office(cli):
    """With no act of acme's yet."""
    return Office(cli)


@pytest.fixture
def office(new_office):
    """With A, which asks 1.00 for a kWh."""
    new_office.record(A)
    return new_office


@pytest.fixture
def supplier(new_office):
    """With D1, which asks 0.10 for a kWh and 10.00 for a month."""
    new_office.record(D1)
    return new_office
