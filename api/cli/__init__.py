"""The `tariff-ledger` command."""
