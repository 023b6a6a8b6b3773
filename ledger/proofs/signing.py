"""Ed25519 keys, which live in files outside the database, and signatures on checkpoints."""

import os
from pathlib import Path

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from events.refusals import BadInput
from ledger.intake.faults import refusing
from ledger.intake.text import read_text
from ledger.output.results import STANDARD_OUTPUT, refuse_misleading_name
from ledger.proofs.documents import Checkpoint, Signature


def make_key(path: Path) -> Path:
    """Write a private key that only its owner can read, and return the public key's file."""
    if path == STANDARD_OUTPUT:
        raise BadInput("A key is written to two files, so name one, such as signing.pem.")
    refuse_misleading_name(path, "a key in PEM form", ".pem")
    key, public = Ed25519PrivateKey.generate(), Path(f"{path}.pub")
    private_text = key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption())
    public_text = key.public_key().public_bytes(
        pem.Encoding.PEM, pem.PublicFormat.SubjectPublicKeyInfo
    )
    if path.exists() or public.exists():
        raise BadInput(f"{path} or {public} exists, and a key is never overwritten.")
    try:
        for target, text, mode in ((path, private_text, 0o600), (public, public_text, 0o644)):
            with os.fdopen(
                os.open(target, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb"
            ) as file:
                file.write(text)
    except OSError as error:
        raise BadInput(f"Cannot write {error.filename or path}: {error.strerror}.") from None
    return public


class Signer:
    def __init__(self, path: Path) -> None:
        try:
            key = pem.load_pem_private_key(_read(path), password=None)
        except (ValueError, TypeError, UnsupportedAlgorithm):
            key = None
        if not isinstance(key, Ed25519PrivateKey):
            raise BadInput(f"{path} is not an unencrypted Ed25519 private key in PEM form.")
        self._key = key

    def sign(self, checkpoint: Checkpoint) -> Checkpoint:
        public, value = (
            self._key.public_key().public_bytes_raw(),
            self._key.sign(checkpoint.message),
        )
        signature = Signature(key=public.hex(), value=value.hex())
        return checkpoint.model_copy(update={"signature": signature})


def public_key_in(path: Path) -> str:
    try:
        key = pem.load_pem_public_key(_read(path))
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PublicKey):
        raise BadInput(f"{path} is not an Ed25519 public key in PEM form.")
    return key.public_bytes_raw().hex()


def is_genuine(checkpoint: Checkpoint, signature: Signature) -> bool:
    try:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(signature.key))
        key.verify(bytes.fromhex(signature.value), checkpoint.message)
    except (InvalidSignature, ValueError):
        return False
    return True


def _read(path: Path) -> bytes:
    with refusing("The key cannot be used"):
        return read_text(path).encode()
