"""Issued bills, what followed them, and what is still owed on them."""
