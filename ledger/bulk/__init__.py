"""Billing a whole usage file. docs/bulk.md explains the fast path and when a row leaves it."""
