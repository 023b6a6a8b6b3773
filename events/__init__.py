"""The vocabulary: value types, acts, the events that record them, and their encoding."""
