"""What can be chosen for one recording of acts."""

from events.fields import Frozen, Text
from ledger.state.as_of import Position


class RecordOptions(Frozen):
    dry_run: bool = False
    expected_position: Position | None = None
    """Refuse to record anything new unless this is the head."""
    correct: Text | None = None
    """The reason for recording, as corrections, the acts that are on record with other content."""
    series: Text | None = None
    """The series of a file of day-ahead prices."""
