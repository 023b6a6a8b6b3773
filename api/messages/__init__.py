"""The words for every message and label, in English and Slovak."""
