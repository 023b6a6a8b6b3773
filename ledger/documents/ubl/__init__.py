"""Invoices and notes in UBL 2.1, as Peppol BIS Billing 3 and EN 16931 define them."""
