"""Pure functions of events. No I/O and no clock."""
