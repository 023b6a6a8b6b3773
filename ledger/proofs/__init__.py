"""Checkpoints, proofs and their checks. docs/reference/proofs.md says what each of them shows."""
