"""The words with which meters' operators mark a figure."""

import re
from collections.abc import Iterable
from functools import lru_cache

from events.metering import INVALID, PRELIMINARY, SUBSTITUTED
from ledger.intake.tables.table import heading

_MEANINGS = {
    None: r"(?:na|od)?meran[aey]|platn[aey]|skutocn[aey]|validovan[aey]|overen[aey]|konecn[aey]"
    r"|finaln[aey]|riadn[aey]|fyzick[aey]|dialkov[aey]|samoodpocet|measured|metered|actual|real"
    r"|valid|validated|final|ok|v|",
    SUBSTITUTED: r"nahrad\w+|odhad\w*|dopocitan[aey]|vypocitan[aey]|substitut\w+|estimate\w*",
    PRELIMINARY: r"predbezn[aey]|docasn[aey]|neoveren[aey]|preliminary|provisional",
    INVALID: r"neplatn[aey]|chybn[aey]|chyba|chybajuc[aei]|nenameran[aey]|invalid|missing|error",
}
_NOUNS = re.compile(r"_(?:hodnot[ay]|udaje?|data|odpocet|values?|reading)$")


@lru_cache(256)
def status_of(text: str) -> str | None:
    """Return None for a measured figure, one of our statuses, or else the text itself."""
    word = _NOUNS.sub("", heading(text))
    if text and not word:
        return text
    return next((status for status, words in _MEANINGS.items() if re.fullmatch(words, word)), text)


def gravest(statuses: Iterable[str | None]) -> str | None:
    """Choose the status that casts the most doubt."""
    ranks = {SUBSTITUTED: 0, INVALID: 2}
    return max(filter(None, statuses), key=lambda status: ranks.get(status, 1), default=None)
