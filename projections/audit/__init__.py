"""Whether somebody else's invoice is right, and if not, which mistake gives its amounts."""
