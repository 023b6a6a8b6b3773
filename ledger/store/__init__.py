"""The event log on disk, and the index that finds one party's events in it."""
