"""What can be chosen for one re-billing."""

from ledger.intake.options import FileOptions
from ledger.output.options import Format
from ledger.state.as_of import AsOf, Position


class RebillOptions(FileOptions, AsOf):
    before: Position | None = None
    cap_cost: bool = False
    """Add the amounts without the government's caps, and what each cap takes off."""
    format: Format | None = None
    """The result's. Default: by its name."""
