"""What an input or a command is called on the command line, over HTTP and on a page."""

from typing import Literal

Channel = Literal["cli", "http", "page"]

_FLAGS = {
    "kwh_vt": "--vt",
    "kwh_nt": "--nt",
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
CONTROLS: dict[str, str] = {}
"""The English label of the control that sets a field on the pages."""


def flag_for(field: str) -> str:
    return _FLAGS.get(field, "--" + field.replace("_", "-"))


def command_on(channel: Channel, command: str) -> str:
    """Name a command. One that has no route is for whoever runs the server."""
    if channel == "cli":
        return f"`{command}`"
    return f"`{_ROUTES.get(command, f'tariff-ledger {command}')}`"
