"""Each answer, written out for a person."""
