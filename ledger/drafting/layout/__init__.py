"""A document's lines, grouped into passages, rows and tables."""
