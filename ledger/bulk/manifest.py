"""The record of one run, from which it can be repeated."""

import os
from pathlib import Path
from typing import Literal

from events.fields import Frozen
from ledger.bulk.job import Part
from ledger.bulk.options import RebillOptions
from ledger.bulk.outputs import Digest
from ledger.bulk.summary import Figures
from ledger.intake.document import parse_document
from ledger.intake.faults import FileFaults
from ledger.intake.shapes import Shape
from ledger.intake.text import read_text


class Manifest(Frozen):
    """Its paths are relative to its own folder."""

    format: Literal["tariff-ledger manifest 1"] = "tariff-ledger manifest 1"
    product: str
    arithmetic: int
    position: int
    commit: str | None
    """The id of the commit at that position, which tells this ledger from any other."""
    options: RebillOptions
    supposed: tuple[Digest, ...]
    """The act files of a what-if run."""
    parts: tuple[Part, ...]
    totals: Figures


def manifest_path(out: Path) -> Path:
    return Path(f"{out}.manifest.json")


def placed(digest: Digest, path: Path, manifest: Path) -> Digest:
    relative = os.path.relpath(path.resolve(), manifest.resolve().parent)
    return digest.model_copy(update={"path": Path(relative).as_posix()})


def read_manifest(path: Path) -> Manifest:
    document = parse_document(str(path), read_text(path))
    manifest = Shape[Manifest](Manifest).fit(document.root, document)
    if manifest is None or document.faults:
        raise FileFaults(*document.faults)
    return manifest
