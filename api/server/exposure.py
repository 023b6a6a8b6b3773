"""How the service is reached from outside: its prefix, its proxies and the origins it lets in."""

import re
from ipaddress import ip_network
from typing import Annotated

from pydantic import AfterValidator

from events.fields import Frozen
from events.messages import InvalidValue

_ROOT_PATH = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)
_ORIGIN = re.compile(r"https?://([a-z0-9.-]+|\[[0-9a-f:]+\])(:\d+)?")
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}


def _root_path(text: str) -> str:
    if not _ROOT_PATH.fullmatch(path := text.removesuffix("/")):
        raise InvalidValue("not_a_root_path", text=text)
    return path


def _network(text: str) -> str:
    """Check it here, since the server would take a host's name and then never match it."""
    try:
        return str(ip_network(text))
    except ValueError:
        raise InvalidValue("not_a_network", text=text) from None


def _origin(text: str) -> str:
    """Spell an origin as a browser sends it, since the two are compared letter by letter."""
    if not _ORIGIN.fullmatch(origin := text.lower().removesuffix("/")):
        raise InvalidValue("not_an_origin", text=text)
    return origin.removesuffix(_DEFAULT_PORTS[origin.partition(":")[0]])


class Exposure(Frozen):
    root_path: Annotated[str, AfterValidator(_root_path)] = ""
    """The prefix that a proxy takes off each path, and that our links must have."""
    trusted_proxy: tuple[Annotated[str, AfterValidator(_network)], ...] = ()
    """The addresses whose forwarded headers are believed."""
    cors_origin: tuple[Annotated[str, AfterValidator(_origin)], ...] = ()
