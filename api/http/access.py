"""Who may do what. Reading tariffs is public; all else needs a bearer token with its scope."""

from collections.abc import Callable
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from ledger.application import Ledger
from ledger.tokens import Scope, Tokens

_BEARER = HTTPBearer(auto_error=False, description="From `tariff-ledger token create`.")


async def _ledger(request: Request) -> Ledger:
    ledger: Ledger = request.app.state.ledger
    return ledger


Served = Annotated[Ledger, Depends(_ledger)]


Credentials = Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]


def may_read_accounts(ledger: Served, given: Credentials) -> bool:
    token = Tokens(ledger.log).holder(given.credentials) if given else None
    return token is not None and "accounts:read" in token.scope


def holder_of(scope: Scope) -> Callable[..., str]:
    """A dependency that gives the token's name, which is the author of what it records."""

    def name(request: Request, given: Credentials) -> str:
        return holder(request, given.credentials if given else None, scope)

    return name


def holder(request: Request, secret: str | None, scope: Scope) -> str:
    """The name of a token that has the scope. Its request gets the larger budget."""
    token = Tokens(request.app.state.ledger.log).holder(secret) if secret else None
    if token is None:
        challenge = {"WWW-Authenticate": f'Bearer scope="{scope}"'}
        raise HTTPException(401, f"This needs a valid token with the scope {scope}.", challenge)
    if scope not in token.scope:
        raise HTTPException(403, f"The token {token.name} lacks the scope {scope}.")
    request.state.budget.trust()
    return token.name


READS_ACCOUNTS = [Depends(holder_of("accounts:read"))]
