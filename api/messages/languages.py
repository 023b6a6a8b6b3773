"""The languages that the product speaks, and choosing one."""

import re
from functools import lru_cache
from typing import Literal

Language = Literal["en", "sk"]

LANGUAGES: dict[Language, str] = {"sk": "Slovensky", "en": "English"}

_UNDERSTOOD: dict[str, Language] = {"en": "en", "sk": "sk", "cs": "sk"}
_PREFERENCE = re.compile(r"\s*([a-z]+)[\w-]*\s*(?:;\s*q=([01](?:\.\d{0,3})?))?\s*")


@lru_cache(256)
def preferred(accepted: str) -> Language:
    """Choose the best language of an `Accept-Language` header. Czech readers get Slovak."""
    found = filter(None, map(_PREFERENCE.fullmatch, accepted.lower().split(",")))
    weighed = [(float(each[2] or 1), _UNDERSTOOD.get(each[1])) for each in found]
    ours = [(weight, language) for weight, language in weighed if weight and language]
    return max(ours, key=lambda pair: pair[0])[1] if ours else "en"
