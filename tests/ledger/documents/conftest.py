from tests.ledger.accounts.conftest import new_office, supplier

__all__ = ["new_office", "supplier"]
