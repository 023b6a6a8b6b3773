"""One module for each question: its answer, as `--json` and HTTP show it."""
