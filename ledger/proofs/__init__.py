"""Checkpoints, proofs and their checks. docs/proofs.md says what each of them shows."""
