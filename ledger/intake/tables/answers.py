"""Yes and no, as people and spreadsheets write them."""

from ledger.intake.tables.table import heading

_ANSWERS = {
    **dict.fromkeys(("yes", "ano", "true", "pravda"), "yes"),
    **dict.fromkeys(("no", "nie", "false", "nepravda"), "no"),
}


def yes_or_no(text: str) -> str | None:
    """Return `yes` for `áno`, `PRAVDA` and the like, `no` for their opposites, or else None."""
    return _ANSWERS.get(heading(text)) if text[-1:].isalpha() and text[0].isalpha() else None
