"""Government regulations: the caps and levies that they set, and what they amend."""
