"""What a check has found so far, and the parts of a check that all of them share."""

from dataclasses import dataclass, field
from pathlib import Path

from events.refusals import BadInput
from ledger.proofs.documents import Checkpoint, Consistency, Inclusion, Verdict, read_document
from ledger.proofs.signing import is_genuine, public_key_in

_FAILURES_KEPT = 50


@dataclass(frozen=True)
class Trust:
    """What the checker has from elsewhere than the thing checked."""

    checkpoint: Checkpoint | None = None
    key: str | None = None

    @classmethod
    def of(cls, checkpoint: Path | None, key: Path | None) -> "Trust":
        kept = read_document(checkpoint, Checkpoint) if checkpoint else None
        return cls(kept, public_key_in(key) if key else None)


@dataclass
class Findings:
    failures: list[str] = field(default_factory=list)
    proved: list[str] = field(default_factory=list)
    not_proved: list[str] = field(default_factory=list)

    def fail(self, what: str) -> None:
        if len(self.failures) < _FAILURES_KEPT:
            self.failures.append(what)

    def check_signature(self, checkpoint: Checkpoint | None, key: str | None) -> None:
        if checkpoint is None:
            if key:
                raise BadInput("A key checks a checkpoint's signature, so give --checkpoint too.")
            return
        signature = checkpoint.signature
        if signature and not is_genuine(checkpoint, signature):
            self.fail("The checkpoint's signature does not fit its content.")
        elif key and (signature is None or signature.key != key):
            self.fail("The checkpoint is not signed with the given key.")
        elif key:
            self.proved.append("The holder of the given key signed the checkpoint.")
        elif signature:
            self.not_proved.append("Who signed the checkpoint: give their public key with --key.")

    def verdict(self) -> Verdict:
        """One failure voids all that seemed proved."""
        return Verdict(
            ok=not self.failures,
            failures=tuple(self.failures),
            proved=() if self.failures else tuple(self.proved),
            not_proved=() if self.failures else tuple(self.not_proved),
        )


def check_proof(path: Path, trust: Trust) -> Verdict:
    shapes: list[type[Inclusion | Consistency]] = [Inclusion, Consistency]
    proof = read_document(path, *shapes)
    findings, trees = Findings(), {(proof.size, proof.root)}
    if isinstance(proof, Inclusion):
        claim = f"The event with the leaf hash {proof.leaf} is at position {proof.position} in"
    else:
        claim = (
            f"The tree of {proof.old_size} events with the root {proof.old_root} is the start of"
        )
        trees.add((proof.old_size, proof.old_root))
    findings.proved.append(f"{claim} the tree of {proof.size} events with the root {proof.root}.")
    if not proof.holds:
        findings.fail("The proof's hashes do not lead to its root.")
    findings.check_signature(trust.checkpoint, trust.key)
    if trust.checkpoint is None:
        findings.not_proved.append("That this is the ledger's tree: give a checkpoint of your own.")
    elif (trust.checkpoint.size, trust.checkpoint.root) not in trees:
        findings.fail("The proof is not about the given checkpoint's tree.")
    return findings.verdict()
