"""What an input or a command is called on the command line, over HTTP and on a page."""

from typing import Literal

Channel = Literal["cli", "http", "page"]

_FLAGS = {
    "kwh_vt": "--vt",
    "kwh_nt": "--nt",
    "bands": "--band",
    "expected_position": "--expect",
    "name": "NAME",
    "tariffs": "TARIFF",
    "tariff": "TARIFF",
}
_ROUTES = {
    "cancel": "POST /v1/cancellations",
    "record": "POST /v1/acts",
    "reverse": "POST /v1/reversals",
    "settle": "POST /v1/settlements",
}
CONTROLS = {
    "party": "Supplier",
    "tariff": "Tariff",
    "also": "Tariffs to join",
    "tariffs": "Tariffs to join",
    "distribution": "Distribution tariff",
    "whole": "Add the levies and the excise",
    "cap_cost": "Show what the price caps take off",
    "opening": "Opening reading",
    "closing": "Closing reading",
    "multiplier": "The meter's multiplier",
    "q": "Supplier, tariff or act number",
    "component": "Charge",
    "on": "Day of supply",
    "from": "First day",
    "to": "Last day",
    "kwh": "Consumption, kWh",
    "kwh_vt": "High band (VT), kWh",
    "kwh_nt": "Low band (NT), kWh",
    "m3": "Consumption, m³",
    "gj": "Consumption, GJ",
    "fed_in_kwh": "Fed into the grid, kWh",
    "kvarh": "Reactive energy taken, kVArh",
    "fed_in_kvarh": "Reactive energy fed in, kVArh",
    "peak_kw": "Highest quarter-hour, kW",
    "vat_date": "One VAT rate, as of",
    "issued_by": "Acts issued by",
    "recorded_by": "Recorded by",
    "position": "Position",
    "other_issued_by": "The other: acts issued by",
    "other_position": "The other: position",
    "usage": "Usage file",
    "invoices": "File of invoices",
    "names": "The supplier's file of names",
    "map": "What the column is",
    "no_vat": "The supplier is not registered for VAT",
    "number": "Invoice number",
    "date": "Date of the invoice",
    "supply_point": "Supply point",
    "corrects": "Number of the corrected invoice",
    "billed_net": "Net amount, EUR",
    "billed_vat": "VAT, EUR",
    "billed_gross": "Total with VAT, EUR",
    "before": "Compare with position",
    "format": "Result",
    "token": "Token",
    "decimal": "Decimal mark",
    "dates": "03/04 means",
    "encoding": "Encoding",
    "sheet": "Sheet",
}
"""The English label of the control that sets a field on the pages."""


def flag_for(field: str) -> str:
    return _FLAGS.get(field, "--" + field.replace("_", "-"))


def command_on(channel: Channel, command: str) -> str:
    """Name a command. One that has no route is for whoever runs the server."""
    if channel == "cli":
        return f"`{command}`"
    return f"`{_ROUTES.get(command, f'tariff-ledger {command}')}`"
