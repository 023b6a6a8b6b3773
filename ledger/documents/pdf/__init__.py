"""Invoices and notes as PDF. `format` is the way in, and each part of the page has a module."""
