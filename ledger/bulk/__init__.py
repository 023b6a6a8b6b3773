"""Billing a whole usage file. docs/reference/bulk.md explains the fast path."""
