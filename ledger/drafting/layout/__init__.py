"""Grouping a document's lines into passages, rows and tables."""
