"""Checking a supplier's invoices against the acts, and reporting on them. Nothing is recorded."""
