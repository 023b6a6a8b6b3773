"""Reading documents of every format as lines of cells."""
