"""Who may do what. Reading tariffs is public; all else needs a bearer token with its scope."""

from collections.abc import Callable
from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from fastapi.security.utils import get_authorization_scheme_param

from api.http.problems import Rejection
from events.messages import Message
from ledger.application import Ledger
from ledger.store.tokens import Scope, Tokens

_BEARER = HTTPBearer(auto_error=False, description="From `tariff-ledger token create`.")


async def _ledger(request: Request) -> Ledger:
    ledger: Ledger = request.app.state.ledger
    return ledger


Served = Annotated[Ledger, Depends(_ledger)]


Credentials = Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]


def has_token(request: Request) -> bool:
    """Whether it shows a valid token, of any scope."""
    _, secret = get_authorization_scheme_param(request.headers.get("authorization"))
    return bool(secret) and Tokens(request.app.state.ledger.log).holder(secret) is not None


def may_read_accounts(ledger: Served, given: Credentials) -> bool:
    token = Tokens(ledger.log).holder(given.credentials) if given else None
    return token is not None and "accounts:read" in token.scope


def holder_of(scope: Scope) -> Callable[..., str]:
    """A dependency that gives the token's name, which is the author of what it records."""

    def name(ledger: Served, given: Credentials) -> str:
        return holder(ledger, given.credentials if given else None, scope)

    return name


def holder(ledger: Ledger, secret: str | None, scope: Scope) -> str:
    token = Tokens(ledger.log).holder(secret) if secret else None
    if token is None:
        challenge = {"WWW-Authenticate": f'Bearer scope="{scope}"'}
        raise Rejection(401, Message("token_needed", scope=scope), challenge)
    if scope not in token.scope:
        raise Rejection(403, Message("token_lacks_scope", name=token.name, scope=scope))
    return token.name


READS_ACCOUNTS = [Depends(holder_of("accounts:read"))]
