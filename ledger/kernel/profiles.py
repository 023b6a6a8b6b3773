"""The kinds of customer met so far in a usage file, each planned for every position billed."""

from collections.abc import Mapping, Sequence
from threading import Lock

import numpy as np

from events.refusals import BadInput, NoAnswer
from ledger.intake.options import FileOptions
from ledger.intake.usage import UsageFile
from ledger.kernel.calendar import Ints
from ledger.kernel.planning import UNPLANNED_PROFILE, CustomerKind, Planning
from ledger.kernel.price_arrays import PriceArrays
from ledger.state.view import LedgerView
from projections.prices.departure import Departure

UNPLANNED_KIND = 0


class FileProfiles:
    """Numbers a file's kinds of customer. Several threads may ask at once."""

    def __init__(
        self,
        file: UsageFile,
        options: FileOptions,
        views: Sequence[LedgerView],
        liftings: Sequence[frozenset[str]] = (),
    ) -> None:
        """The first of `views` is billed. A second is history, which is never billed strictly.

        The first is also billed, as leniently, without each set of caps in `liftings`.
        """
        self._file, self._options, self.views, self._liftings = file, options, views, liftings
        self._planning, self._lock = Planning(), Lock()
        self.builder = self._planning.builder
        self._kinds = {(UNPLANNED_PROFILE,) * (len(views) + len(liftings)): UNPLANNED_KIND}
        self.tariffs = [""]
        """By kind, as a summary names them."""

    def kind_of(self, cell: str, attributes: Mapping[str, str]) -> int:
        tariffs = self._file.tariffs_in(cell.strip())
        kind = CustomerKind.of_row(tariffs, attributes, self._options)
        lenient = kind._replace(strict=False)
        sides = [*zip(self.views, (kind, lenient), strict=False)]
        sides += [
            (self.views[0], lenient._replace(departure=Departure(caps))) for caps in self._liftings
        ]
        with self._lock:
            try:
                self._file.vocabulary_of(tariffs).check(attributes.items())
            except (BadInput, NoAnswer):
                return UNPLANNED_KIND
            profiles = tuple(self._planning.profile(*side) for side in sides)
            if UNPLANNED_PROFILE in profiles:
                return UNPLANNED_KIND
            if profiles not in self._kinds:
                self._kinds[profiles] = len(self.tariffs)
                self.tariffs.append("+".join(tariffs))
            return self._kinds[profiles]

    def arrays(self) -> tuple[PriceArrays, Ints]:
        """Return the prices, and the profile of each kind, by view or lifting and by kind."""
        with self._lock:
            return self.builder.arrays(), np.array(list(self._kinds), np.int64).T
