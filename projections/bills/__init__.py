"""The arithmetic of a bill. docs/arithmetic.md states the rules."""
