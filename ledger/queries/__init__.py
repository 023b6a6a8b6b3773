"""The questions that only read the ledger, and their answers."""
