"""The findings of a check, the checker's own checkpoint and key, and the check of one proof."""

from dataclasses import dataclass, field
from pathlib import Path

from events.messages import Message
from events.refusals import BadInput
from ledger.proofs.documents import Checkpoint, Consistency, Inclusion, Verdict, read_document
from ledger.proofs.signing import is_valid_signature, public_key_in

FAILURES_KEPT = 50


@dataclass(frozen=True)
class Trust:
    """The checkpoint and the public key that the checker has from an independent source."""

    checkpoint: Checkpoint | None = None
    key: str | None = None

    @classmethod
    def of(cls, checkpoint: Path | None, key: Path | None) -> "Trust":
        """Read them from their files."""
        kept = read_document(checkpoint, Checkpoint) if checkpoint else None
        return cls(kept, public_key_in(key) if key else None)


@dataclass
class Findings:
    """What a check has found so far."""

    failures: list[Message] = field(default_factory=list)
    proved: list[Message] = field(default_factory=list)
    not_proved: list[Message] = field(default_factory=list)

    def fail(self, failure: Message) -> None:
        """Note a failure. Only the first few are kept, since a damaged log can have millions."""
        if len(self.failures) < FAILURES_KEPT:
            self.failures.append(failure)

    def check_signature(self, checkpoint: Checkpoint | None, key: str | None) -> None:
        """Check the checkpoint's signature, and that it was made with `key` if one is given."""
        if checkpoint is None:
            if key:
                raise BadInput("key_needs_checkpoint")
            return
        signature = checkpoint.signature
        if signature and not is_valid_signature(checkpoint, signature):
            self.fail(Message("signature_invalid"))
        elif key and (signature is None or signature.key != key):
            self.fail(Message("not_signed_with_key"))
        elif key:
            self.proved.append(Message("signed_with_key"))
        elif signature:
            self.not_proved.append(Message("signer_not_proved"))

    def verdict(self) -> Verdict:
        """Return the outcome. One failure voids all that seemed proved."""
        return Verdict(
            ok=not self.failures,
            failures=tuple(self.failures),
            proved=() if self.failures else tuple(self.proved),
            not_proved=() if self.failures else tuple(self.not_proved),
        )


def check_proof(path: Path, trust: Trust) -> Verdict:
    """Check a file that holds an inclusion or a consistency proof."""
    shapes: list[type[Inclusion | Consistency]] = [Inclusion, Consistency]
    proof = read_document(path, *shapes)
    findings, trees = Findings(), {(proof.size, proof.root)}
    if isinstance(proof, Inclusion):
        claim = Message(
            "event_included",
            leaf=proof.leaf,
            position=proof.position,
            count=proof.size,
            root=proof.root,
        )
    else:
        claim = Message(
            "trees_consistent",
            old_size=proof.old_size,
            old_root=proof.old_root,
            size=proof.size,
            root=proof.root,
        )
        trees.add((proof.old_size, proof.old_root))
    findings.proved.append(claim)
    if not proof.holds:
        findings.fail(Message("proof_invalid"))
    findings.check_signature(trust.checkpoint, trust.key)
    if trust.checkpoint is None:
        findings.not_proved.append(Message("tree_not_proved"))
    elif (trust.checkpoint.size, trust.checkpoint.root) not in trees:
        findings.fail(Message("proof_for_other_tree"))
    return findings.verdict()
