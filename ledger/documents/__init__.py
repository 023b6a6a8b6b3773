"""Invoices and notes to send: as PDF for people, and as UBL for their systems."""
