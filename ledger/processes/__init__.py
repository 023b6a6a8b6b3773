"""Other processes that do part of a long job, since Python computes on one core in each."""
