"""The form that describes one bill: its tariffs, days, consumption and customer."""

from dataclasses import dataclass
from datetime import date

from api.web import tariff_choice
from api.web.controls import BAND_PREFIX, READING_ENDS
from api.web.page import Page
from events.metering import REGISTERS, SINGLE_QUANTITIES, DayRange
from events.periods import DAY
from ledger.queries.bill_inputs import bill_inputs, tariff_entries
from ledger.queries.joinable import distribution_for, levies_for
from ledger.queries.questions import Quote
from projections.answers.catalogue import TariffEntry

_READINGS = {f"{end}.{register}": register for end in READING_ENDS for register in REGISTERS}
_AS_TYPED = ("from", "to", "vat_date", "whole")

FIELDS = (
    *(*tariff_choice.FIELDS, "distribution", "also", *_AS_TYPED),
    *(*SINGLE_QUANTITIES, *_READINGS, "multiplier", BAND_PREFIX),
)


@dataclass(frozen=True)
class Chosen:
    named: list[TariffEntry]
    levies: list[TariffEntry]

    @property
    def entries(self) -> list[TariffEntry]:
        return self.named + self.levies

    @property
    def bands(self) -> list[str]:
        """The fields for the time bands that have names of their own."""
        needed = (quantity for entry in self.entries for quantity in entry.quantities)
        return [name for name in dict.fromkeys(needed) if name.startswith(BAND_PREFIX)]


def show_form(page: Page) -> Chosen | None:
    """Show what the chosen tariffs need. Return them, if any is chosen."""
    page.show(inputs=bill_inputs([]), networks=[])
    if not (first := tariff_choice.chosen_tariff(page)):
        page.view()
        return None
    view = tariff_choice.view_of_choices(page)
    page.show(inputs=bill_inputs([first]), networks=(networks := distribution_for(view, first)))
    if page.typed.get("distribution") not in {each.tariff for each in networks}:
        page.drop_stale_fields(["distribution"])
    joined = f"{page.typed.get('distribution', '')} {page.typed.get('also', '')}"
    tariffs = [first.tariff, *joined.replace("+", " ").replace(",", " ").split()]
    page.show(inputs=bill_inputs(named := tariff_entries(view, tariffs)))
    levies = levies_for(view, tariffs) if page.is_ticked("whole") else ()
    chosen = Chosen(named, tariff_entries(view, levies) if levies else [])
    page.show(inputs=(inputs := bill_inputs(chosen.entries)), chosen=chosen)
    tariff_choice.drop_stale_attributes(page, inputs.attributes)
    quantities = {name: name for name in SINGLE_QUANTITIES} | _READINGS
    page.drop_stale_fields(n for n, of in quantities.items() if of not in inputs.registers)
    page.drop_stale_fields(
        {BAND_PREFIX + band for band in page.under(BAND_PREFIX)} - {*chosen.bands}
    )
    page.view()
    return chosen


def is_filled(page: Page) -> bool:
    """Whether a bill is asked for, and not only the form for its tariffs."""
    return "from" in page.typed or "to" in page.typed


def quote_of(page: Page, chosen: Chosen, *further_fields: str) -> Quote:
    return page.question(
        Quote,
        *_AS_TYPED,
        *further_fields,
        tariffs=[entry.tariff for entry in chosen.named],
        set=page.settings(page.view(), [entry.tariff for entry in chosen.entries]),
        readings=_readings(page),
        bands=page.numbers_under(BAND_PREFIX) or None,
        **page.numbers(SINGLE_QUANTITIES),
    )


def _readings(page: Page) -> list[dict[str, object]]:
    """Return what the meter showed as the first day began, and as the last one ended."""
    figures = page.numbers([*_READINGS, "multiplier"])
    if not figures:
        return []
    registers = {register for name, register in _READINGS.items() if name in figures}
    page.require(f"{end}.{register}" for register in sorted(registers) for end in READING_ENDS)
    days = DayRange.model_validate({n: page.typed[n] for n in ("from", "to") if n in page.typed})
    eve = max(days.start, date.min + DAY) - DAY
    return [
        {"day": day, "multiplier": figures.get("multiplier")}
        | {register: figures[f"{end}.{register}"] for register in registers}
        for end, day in zip(READING_ENDS, (eve, days.end), strict=True)
    ]
