"""Bearer tokens. They live beside the log, not in it, and only their hashes are stored."""

import hashlib
import secrets
from datetime import datetime
from typing import Literal

from pydantic import Field

from events.fields import Frozen, Label, Moment
from events.refusals import Conflict, NoAnswer, did_you_mean, nearest
from ledger.store.log import EventLog

Scope = Literal["acts:write", "accounts:read", "accounts:write"]

_COLUMNS = "name, scopes, created_at, revoked_at"


class Grant(Frozen):
    name: Label
    """The author of every commit that is made with the token."""
    scope: tuple[Scope, ...] = Field(min_length=1)


class Token(Grant):
    created_at: Moment
    revoked_at: Moment | None = None


class NewToken(Token):
    token: str
    """It is shown this once."""


class TokenList(Frozen):
    tokens: tuple[Token, ...]


class Tokens:
    def __init__(self, log: EventLog) -> None:
        self._log = log

    def all(self) -> TokenList:
        return TokenList(tokens=self._select("ORDER BY name"))

    def create(self, grant: Grant, now: datetime) -> NewToken:
        if self._select("WHERE name = ?", grant.name):
            raise Conflict("token_name_used", name=grant.name)
        secret = f"tl_{secrets.token_urlsafe(32)}"
        row = _digest(secret), grant.name, " ".join(grant.scope), now.isoformat(), None
        with self._log.store() as recorder, recorder.writing() as transaction:
            transaction.add("access_tokens", [row])
        return NewToken(**dict(grant), created_at=now, token=secret)

    def revoke(self, name: str, now: datetime) -> Token:
        statement = "UPDATE access_tokens SET revoked_at = ? WHERE name = ? AND revoked_at IS NULL"
        with self._log.store() as recorder, recorder.writing() as transaction:
            transaction.execute(statement, (now.isoformat(), name))
        for token in self._select("WHERE name = ?", name):
            return token
        names = (token.name for token in self.all().tokens)
        raise NoAnswer("unknown_token", name=name, hint=did_you_mean(nearest(name, names)))

    def holder(self, secret: str) -> Token | None:
        """The secret is random and long, so a plain hash protects it and timing tells nothing."""
        found = self._select("WHERE sha256 = ? AND revoked_at IS NULL", _digest(secret))
        return found[0] if found else None

    def _select(self, clause: str, *parameters: str) -> tuple[Token, ...]:
        with self._log.store() as recorder:
            rows = recorder.rows(f"SELECT {_COLUMNS} FROM access_tokens {clause}", parameters)
        return tuple(
            Token(name=name, scope=scopes.split(), created_at=created, revoked_at=revoked)
            for name, scopes, created, revoked in rows
        )


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
