"""Slovak dates, periods and sentences. The patterns here and elsewhere are for folded text."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

from events.days import FIRST_YEAR

_MONTHS = "januar|februar|mar[ec]|april|maj|jun|jul|august|septemb|oktob|novemb|decemb"
_DAY_AND_MONTH = rf"(?<![\d.,])\d\d?(?:\. ?\d\d?\.|\.? ?(?:{_MONTHS})[a-z]{{0,3}})"
DATE = rf"(?:{_DAY_AND_MONTH} ?\d{{4}}|\d{{4}}-\d\d-\d\d)(?!\d)"

_RANGE = re.compile(rf"({DATE}|{_DAY_AND_MONTH})(?:,? ?(?:do|az|-)(?: dna)? ?| )({DATE})")
_FROM = re.compile(rf"\b(?:odo?|dnom|ucinnost\w*|platnost\w*|k(?= 0?1\.)):?(?: dna)? ?({DATE})")
_TO = re.compile(rf"\bdo:?(?: dna)? ?({DATE})")
_TO_YEAR = re.compile(r"\bdo konca rok[au] (20\d\d)\b")
_YEARS = re.compile(
    r"(?:\b(?:na|pre|v) (?:rok(?:u|y|och)?|(?:\w+ )?obdobie(?: rokov)?) |^(?:\w+ )?(?=\d{4} ?$))"
    r"(20\d\d)(?: ?(?:az|a|-) ?(20\d\d))?\b"
)
_CHANGES = (re.compile(r"\bs ucinnostou\b"), re.compile(r"\bmeni\b"))
_SENTENCE_END = re.compile(r"(?<=[^\s.]{3}[.!?]) +(?=[^\W\d])")


@dataclass(frozen=True)
class StatedPeriod:
    """A period as far as a text gives it."""

    start: date | None = None
    end: date | None = None
    by_year: bool = False
    """Its end is that of a year that the text names."""

    def overlaps(self, other: "StatedPeriod") -> bool:
        return (self.start or date.min) <= (other.end or date.max) and (
            other.start or date.min
        ) <= (self.end or date.max)


@cache
def _folded(character: str) -> str:
    return unicodedata.normalize("NFD", character)[0].lower()[0]


def fold(text: str) -> str:
    """Put a text in lower case and strip its accents, leaving each character in its place."""
    return "".join(map(_folded, text))


def slug(text: str, words: int = 4) -> str:
    """Make an id of a text's first words."""
    return "-".join(re.findall(r"[a-z0-9]+", fold(text))[:words])[:80]


def day_of(folded: str, year: int | None = None) -> date | None:
    """Parse a date whose month is a number or a word. `year` is for one that gives none."""
    numbers = list(map(int, re.findall(r"\d+", folded)))
    if named := next(
        (n for n, stem in enumerate(_MONTHS.split("|"), 1) if re.search(stem, folded)), None
    ):
        numbers.insert(1, named)
    day, month, year = [*(reversed(numbers) if "-" in folded else numbers), year or 0][:3]
    try:
        return date(year, month, day) if FIRST_YEAR <= year < date.max.year else None
    except ValueError:
        return None


def days_in(folded: str) -> StatedPeriod | None:
    """Return the period that a text gives.

    A sentence that changes an act first tells that act's days and then those of the change, so the
    later ones are preferred.
    """
    starts = [found.start() for change in _CHANGES if (found := change.search(folded))]
    return next(filter(None, (_days(folded[start:]) for start in (*starts, 0))), None)


def _days(folded: str) -> StatedPeriod | None:
    if (found := _RANGE.search(folded)) and (last := day_of(found[2])):
        return _forwards(StatedPeriod(day_of(found[1], last.year), last))
    start, end = (day_of(f[1]) if (f := each.search(folded)) else None for each in (_FROM, _TO))
    if not end and (year := _TO_YEAR.search(folded)):
        end = date(int(year[1]), 12, 31)
    if (years := _YEARS.search(folded)) and not end:
        first, last = date(int(years[1]), 1, 1), date(int(years[2] or years[1]), 12, 31)
        if not start or first <= start <= last:
            return _forwards(StatedPeriod(start or first, last, by_year=True))
    return _forwards(StatedPeriod(start, end)) if start or end else None


def _forwards(days: StatedPeriod) -> StatedPeriod | None:
    return days if days.overlaps(days) else None


def sentences(text: str) -> Iterator[tuple[int, str]]:
    """Yield each sentence with its offset. A full stop before a small letter does not end one."""
    start = 0
    for gap in _SENTENCE_END.finditer(text):
        if text[gap.end()].isupper():
            yield start, text[start : gap.start()]
            start = gap.end()
    yield start, text[start:]


def opens_the_reasoning(text: str) -> bool:
    """Tell whether a text is the title of a decision's reasoning, which decides nothing."""
    return bool(re.fullmatch("odovodnenie ?:?", fold(text)))
