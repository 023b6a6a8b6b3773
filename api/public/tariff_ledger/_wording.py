"""Putting messages into words for a Python caller."""

from api.messages.languages import LANGUAGES, Language
from api.messages.words import Words
from events.messages import Message, translate_by_default
from events.refusals import BadInput


class LedgerWarning(UserWarning):
    """A warning about a result that is a frame, and so has no place for it."""

    def __init__(self, notice: Message) -> None:
        super().__init__(notice)
        self.code, self.params = notice.code, notice.params


def set_language(language: Language) -> None:
    """Word all refusals and warnings in `en` or `sk` from now on, in the whole process."""
    if language not in LANGUAGES:
        raise BadInput("unknown_language", name=str(language), choices=sorted(LANGUAGES))
    translate_by_default(Words(language, "http").say)  # Inputs are named as fields, not as flags.
