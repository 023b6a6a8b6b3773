"""Writing result files in the format that was asked for."""
