"""The ledger as it stood at one position: its acts, its names and its accounts."""
