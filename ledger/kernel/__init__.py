"""A bill's arithmetic on whole arrays of integers, for many bills at once."""
