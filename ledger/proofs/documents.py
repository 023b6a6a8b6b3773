"""Checkpoints and proofs, as they are handed to an outsider."""

from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, Field, computed_field

from events.fields import Frozen, Sha256
from events.messages import Message
from events.notices import Notice, Sentence
from ledger.intake.document import parse_document
from ledger.intake.faults import FileFaults, refusing
from ledger.intake.shapes import Shape
from ledger.intake.text import read_text
from ledger.proofs import merkle

Model = TypeVar("Model", bound=BaseModel)


class Signature(Frozen):
    key: Sha256
    """The Ed25519 public key, in hex."""
    value: str


class Checkpoint(Frozen):
    """The size and the root of the log's tree, which an outsider keeps to check it later."""

    size: int = Field(ge=0)
    """The number of events, which is also the position."""
    root: Sha256
    public_events: int | None = Field(None, ge=0)
    """How many of them are public, so that an export cannot pass an act off as private."""
    signature: Signature | None = None

    @property
    def signed_bytes(self) -> bytes:
        """The text that a signature covers."""
        return (
            f"tariff-ledger checkpoint 1\n{self.size}\n{self.root}\n{self.public_events}\n".encode()
        )


class Inclusion(Frozen):
    """A proof that the event at `position` is in the tree of that size and root."""

    position: int
    size: int
    root: Sha256
    leaf: Sha256
    path: tuple[Sha256, ...]

    @property
    def holds(self) -> bool:
        leaf, root, *path = map(bytes.fromhex, (self.leaf, self.root, *self.path))
        return merkle.is_included(self.position - 1, self.size, leaf, path, root)


class Consistency(Frozen):
    """A proof that the tree of that size and root only adds to the old one."""

    old_size: int
    old_root: Sha256
    size: int
    root: Sha256
    path: tuple[Sha256, ...]

    @property
    def holds(self) -> bool:
        old, root, *path = map(bytes.fromhex, (self.old_root, self.root, *self.path))
        return merkle.is_consistent(self.old_size, self.size, old, root, path)


class Verdict(Frozen):
    """The outcome of a check: what failed, or else what it proved and what it did not."""

    ok: bool
    failures: tuple[Sentence, ...]
    proved: tuple[Sentence, ...]
    not_proved: tuple[Sentence, ...]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def failure_notices(self) -> tuple[Notice, ...]:
        """The same as `failures`, with codes and parameters."""
        return self.failures

    @computed_field  # type: ignore[prop-decorator]
    @property
    def proved_notices(self) -> tuple[Notice, ...]:
        """The same as `proved`, with codes and parameters."""
        return self.proved

    @computed_field  # type: ignore[prop-decorator]
    @property
    def not_proved_notices(self) -> tuple[Notice, ...]:
        """The same as `not_proved`, with codes and parameters."""
        return self.not_proved


def read_document(path: Path, *models: type[Model]) -> Model:
    """Read a file as the first of `models` that has all of its keys."""
    with refusing(Message("file_not_usable", file=str(path))):
        document = parse_document(str(path), read_text(path))
        keys = document.root.keys() if isinstance(document.root, dict) else set()
        model = next((m for m in models if keys <= m.model_fields.keys()), models[0])
        found = Shape[Model](model).fit(document.root, document)
        if found is None or document.faults:
            raise FileFaults(*document.faults)
    return found
