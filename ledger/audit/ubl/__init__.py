"""Auditing electronic invoices in UBL."""
