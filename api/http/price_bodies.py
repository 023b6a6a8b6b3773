"""The JSON of a price, kept for all days, positions and values of `issued_by` that share it."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

import orjson

from api.messages.words import current
from ledger.store.history import History
from projections.answers.price import price_on, run_of
from projections.caching import Memo
from projections.prices.law import Law

_BYTES_KEPT = 40 * 2**20
_BYTES_OF_A_KEY = 500
_FIRST_SHARED_FIELD = b',"hypothetical":'


class PriceAsked(NamedTuple):
    """What a question for a price asks, apart from its day and the state of the ledger."""

    tariff: str
    attributes: tuple[tuple[str, str], ...]
    strict: bool


def price_body(
    history: History, law: Law, asked: PriceAsked, day: date, issued_by: date | None
) -> bytes:
    """Return a `PriceAnswer` as JSON. `law` must count the same acts as `issued_by` does."""
    bodies = history.kept(_new_memo)
    key = law.identity, asked, run_of(law, asked.tariff, day), current().language
    shared: bytes | None = bodies.get(key)
    if shared is None:
        law = replace(law, issued_by=issued_by)
        law.check(asked.attributes)
        answer = price_on(law, asked.tariff, day, dict(asked.attributes), strict=asked.strict)
        whole = answer.model_dump_json().encode()
        shared = whole[whole.index(_FIRST_SHARED_FIELD) :]
        bodies.put(key, shared, weight=len(shared) + len(repr(asked)) + _BYTES_OF_A_KEY)
    own = {"tariff": asked.tariff, "on": day, "position": law.position, "issued_by": issued_by}
    return orjson.dumps(own)[:-1] + shared


def _new_memo(_: History) -> Memo:
    return Memo(_BYTES_KEPT)
