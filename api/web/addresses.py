"""The addresses of the pages, which may be served under a prefix such as `/ceny`."""

from urllib.parse import quote

from starlette.types import Scope


def public_path(scope: Scope, path: str) -> str:
    """Return the path by which a browser reaches one of ours."""
    return quote(_prefix(scope) + path)


def own_path(scope: Scope) -> str:
    """Return a request's path without the prefix."""
    path: str = scope["path"]
    prefix = _prefix(scope)
    return (path.removeprefix(prefix) or "/") if f"{path}/".startswith(f"{prefix}/") else path


def _prefix(scope: Scope) -> str:
    return str(scope.get("root_path", "")).rstrip("/")
