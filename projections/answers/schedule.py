"""A tariff's prices over a range of days, for loading into a billing system."""

from collections.abc import Iterator, Mapping

from events.conditions import spell
from events.fields import Day, Frozen
from events.periods import Period
from projections.answers.tariff_history import Stretch, stretches
from projections.prices.law import Law

COLUMNS = (
    *("tariff", "from", "to", "component", "band", "when", "price", "unit", "vat_included"),
    *("net", "gross", "vat_rate", "basis", "act", "set_by", "evidence", "refusal", "position"),
)


class TariffSchedule(Frozen):
    tariff: str
    position: int
    issued_by: Day | None
    periods: tuple[Stretch, ...]
    """Every day of the range is in exactly one. Days with no price have a `refusal`."""

    def rows(self) -> Iterator[dict[str, str]]:
        """Yield the CSV's rows: one for each price of each period, or one if it has none."""
        for stretch in self.periods:
            shared = {"tariff": self.tariff, "position": self.position}
            shared |= stretch.model_dump(mode="json", exclude={"prices"})
            own = [p.model_dump(mode="json") | {"when": spell(p.when)} for p in stretch.prices]
            for row in (shared | price for price in own or [{}]):
                yield {name: _cell(row.get(name)) for name in COLUMNS}


def _cell(value: object) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def schedule_of(
    law: Law, tariff: str, attributes: Mapping[str, str], days: Period
) -> TariffSchedule:
    periods = stretches(law, tariff, attributes, days)
    return TariffSchedule(
        tariff=tariff, position=law.position, issued_by=law.issued_by, periods=periods
    )
