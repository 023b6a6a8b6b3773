"""Ed25519 keys, which live in files outside the database, and signatures on checkpoints."""

import os
from pathlib import Path

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from events.messages import Message
from events.refusals import BadInput
from events.system_errors import system_cause
from ledger.intake.faults import refusing
from ledger.intake.text import read_text
from ledger.output.results import STANDARD_OUTPUT, refuse_misleading_name
from ledger.proofs.documents import Checkpoint, Signature


def make_key(path: Path) -> Path:
    """Write a private key that only its owner can read, and return the public key's file."""
    if path == STANDARD_OUTPUT:
        raise BadInput("key_to_standard_output")
    refuse_misleading_name(path, Message("key_in_pem_form"), ".pem")
    key, public = Ed25519PrivateKey.generate(), Path(f"{path}.pub")
    private_text = key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption())
    public_text = key.public_key().public_bytes(
        pem.Encoding.PEM, pem.PublicFormat.SubjectPublicKeyInfo
    )
    if path.exists() or public.exists():
        raise BadInput("key_exists", file=str(path), public_file=str(public))
    try:
        for target, text, mode in ((path, private_text, 0o600), (public, public_text, 0o644)):
            with os.fdopen(
                os.open(target, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb"
            ) as file:
                file.write(text)
    except OSError as error:
        failed = str(error.filename or path)
        raise BadInput("cannot_write", file=failed, cause=system_cause(error)) from None
    return public


class Signer:
    """Signs checkpoints with the private key in a file."""

    def __init__(self, path: Path) -> None:
        try:
            key = pem.load_pem_private_key(_read(path), password=None)
        except (ValueError, TypeError, UnsupportedAlgorithm):
            key = None
        if not isinstance(key, Ed25519PrivateKey):
            raise BadInput("not_a_private_key", file=str(path))
        self._key = key

    def sign(self, checkpoint: Checkpoint) -> Checkpoint:
        public, value = (
            self._key.public_key().public_bytes_raw(),
            self._key.sign(checkpoint.signed_bytes),
        )
        signature = Signature(key=public.hex(), value=value.hex())
        return checkpoint.model_copy(update={"signature": signature})


def public_key_in(path: Path) -> str:
    """Read a public key from a file, and return it in hex."""
    try:
        key = pem.load_pem_public_key(_read(path))
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PublicKey):
        raise BadInput("not_a_public_key", file=str(path))
    return key.public_bytes_raw().hex()


def is_valid_signature(checkpoint: Checkpoint, signature: Signature) -> bool:
    """Tell whether the key that the signature names has signed this checkpoint."""
    try:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(signature.key))
        key.verify(bytes.fromhex(signature.value), checkpoint.signed_bytes)
    except (InvalidSignature, ValueError):
        return False
    return True


def _read(path: Path) -> bytes:
    with refusing(Message("key_not_usable")):
        return read_text(path).encode()
