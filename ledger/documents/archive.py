"""Saving a document: whole or not at all, and never over another, which may have been sent."""

import os
from pathlib import Path
from typing import Literal
from uuid import uuid4

from events.refusals import BadInput, Conflict, Unavailable
from events.system_errors import system_cause

Saved = Literal["written", "unchanged"]


def save(path: Path, content: bytes) -> Saved:
    """Write a new file, or leave one that has this content. Any other is a `Conflict`."""
    try:
        if not os.path.lexists(path) and _create(path, content):
            return "written"
        if path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content:
            return "unchanged"
    except OSError as error:
        raise Unavailable("cannot_write", file=str(path), cause=system_cause(error)) from None
    raise Conflict("document_file_differs", file=str(path))


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise BadInput("output_not_a_folder", folder=str(path)) from None
    except OSError as error:
        raise BadInput("cannot_write", file=str(path), cause=system_cause(error)) from None


def _create(path: Path, content: bytes) -> bool:
    """Write a hidden file, and then give it its name. False if another run has been quicker."""
    partial = path.with_name(f".{uuid4().hex}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        try:
            path.hardlink_to(partial)  # Unlike renaming, it replaces nothing.
        except OSError:
            if os.path.lexists(path):
                return False
            partial.rename(path)  # Some file systems have no links.
        return True
    finally:
        partial.unlink(missing_ok=True)
