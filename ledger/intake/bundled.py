"""Reading the act files that come with the product."""

from pathlib import Path

from ledger.intake.act_files import Revision, Submission, read_act_files

BUNDLED_RECORDS = Path(__file__).parents[1] / "records"

UPDATE_REASON = "bundled_update"
"""The reason that an update stores in its corrections. It is a code, which `api` words."""
_UPDATE_REASONS = {UPDATE_REASON, "Updated to the bundled records."}
"""Ledgers updated by an earlier release hold the sentence."""


def bundled_records() -> Submission:
    """Read the bundled acts. In an older ledger, they correct those that it words otherwise."""
    revision = Revision(UPDATE_REASON, keeps_corrections=True)
    return read_act_files(sorted(BUNDLED_RECORDS.glob("*.yaml")), revision=revision)


def is_same_reason(one: str, other: str) -> bool:
    """Compare the reasons of two corrections. That of an update has two spellings."""
    return one == other or {one, other} == _UPDATE_REASONS
