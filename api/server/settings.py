"""What `serve` tells its workers. They are new processes, so it goes through the environment."""

import os
from pathlib import Path

from pydantic import Field

from api.server.exposure import Exposure
from events.fields import Frozen

_VARIABLE = "TARIFF_LEDGER_SERVICE"


class Settings(Frozen):
    location: str = Field(repr=False)
    key: Path | None
    folder: Path
    """Shared by the workers, and removed when the service stops."""
    page_key: str | None = Field(repr=False)
    """On loopback, what the re-billing page takes in place of a token."""
    exposure: Exposure = Exposure()

    def publish(self) -> None:
        os.environ[_VARIABLE] = self.model_dump_json()

    @classmethod
    def published(cls) -> "Settings":
        return cls.model_validate_json(os.environ[_VARIABLE])
