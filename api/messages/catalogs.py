"""Reading the gettext catalogs. Each is parsed only when one of its entries is first needed.

In `codes/`, an entry's context is a message's code, its id the English and its string the Slovak.
In `labels/`, an entry has no context: its English is written in the code, a page or the records.
"""

import io
import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from api.messages.languages import Language

if TYPE_CHECKING:
    from babel.messages import Catalog
    from babel.support import Translations

CODES = Path(__file__).with_name("codes")
LABELS = Path(__file__).with_name("labels")

_CONTEXT = re.compile(r'^msgctxt "(.+)"$', re.MULTILINE)


def template(code: str, language: Language, count: int) -> str | None:
    """Return the words for a code, in the form for `count`; None if no catalog has the code."""
    if (path := _files_by_code().get(code)) is None:
        return None
    singular, plural = _english(path)[code]
    if language == "en":
        return plural if plural and count != 1 else singular
    if plural:
        return str(_slovak(path).npgettext(code, singular, plural, count))
    return str(_slovak(path).pgettext(code, singular))


def labels(name: str) -> "Translations":
    """Return the Slovak for one catalog of labels, such as `pages`."""
    return _slovak(LABELS / f"{name}.po")


@cache
def read(path: Path) -> "Catalog":
    from babel.messages.pofile import read_po

    with path.open("rb") as file:
        return read_po(file, "sk", abort_invalid=True)


@cache
def _files_by_code() -> dict[str, Path]:
    texts = {path: path.read_text(encoding="utf-8") for path in CODES.glob("*.po")}
    return {code: path for path, text in texts.items() for code in _CONTEXT.findall(text)}


@cache
def _english(path: Path) -> dict[str | None, tuple[str, str | None]]:
    return {
        entry.context: (entry.id, None) if isinstance(entry.id, str) else (entry.id[0], entry.id[1])
        for entry in read(path)
    }


@cache
def _slovak(path: Path) -> "Translations":
    from babel.messages.mofile import write_mo
    from babel.support import Translations

    write_mo(compiled := io.BytesIO(), read(path))
    compiled.seek(0)
    return Translations(compiled)
