"""What lets an outsider check the log. docs/proofs.md says what each proof shows."""
