"""The ways in: the command line and HTTP. They hold no rules of their own."""
