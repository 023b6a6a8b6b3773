"""Documents of every format, as lines of cells."""
