"""The arithmetic of a bill. docs/reference/arithmetic.md states the rules."""
