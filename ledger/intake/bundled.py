"""Reading the act files that come with the product."""

from pathlib import Path

from ledger.intake.act_files import Revision, Submission, read_act_files

BUNDLED_RECORDS = Path(__file__).parents[1] / "records"


def bundled_records() -> Submission:
    """Recorded in an older ledger, they correct the acts that they now word otherwise."""
    revision = Revision("Updated to the bundled records.", yields=True)
    return read_act_files(sorted(BUNDLED_RECORDS.glob("*.yaml")), revision=revision)
