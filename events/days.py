"""Days and moments. Every day is a Europe/Bratislava day."""

import re
import unicodedata
from datetime import MAXYEAR, UTC, date, datetime, time
from zoneinfo import ZoneInfo

from events import limits
from events.messages import InvalidValue

ZONE = ZoneInfo("Europe/Bratislava")
FIRST_YEAR = 1900

_MIDNIGHT = r"(?:[ T]0?0:00(?::00(?:\.0+)?)?)?"
_YEAR_FIRST = re.compile(r"(?P<y>\d{4})([-/.])(?P<m>\d\d?)\2(?P<d>\d\d?)" + _MIDNIGHT, re.ASCII)
_SLOVAK = re.compile(r"(?P<d>\d\d?)\.\s?(?P<m>\d\d?)\.\s?(?P<y>\d{4})" + _MIDNIGHT)
_DAY, _MONTH = r"(?P<d>\d\d?)(?:st|nd|rd|th)?", r"(?P<m>[^\W\d_]{3,10})\.?"
_MONTH_SECOND = re.compile(rf"{_DAY}\.?[\s-]?{_MONTH},?[\s-]?(?P<y>\d{{4}}){_MIDNIGHT}")
_MONTH_FIRST = re.compile(rf"{_MONTH}\s{_DAY},?\s(?P<y>\d{{4}}){_MIDNIGHT}")
_DAY_AND_TIME = re.compile(r"(.{4,20}\d{4}),?\s+(\d\d?)(:.+)")
_MONTH_NAMES = (
    "jan january januar januara",
    "feb february februar februara",
    "mar march marec marca",
    "apr april aprila",
    "may maj maja",
    "jun june juna",
    "jul july jula",
    "aug august augusta",
    "sep sept september septembra",
    "oct october okt oktober oktobra",
    "nov november novembra",
    "dec december decembra",
)
_MONTHS = {name: str(n) for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_EITHER_ORDER = re.compile(r"\d\d?([-/])\d\d?\1\d{2,4}" + _MIDNIGHT)


def parse_day(text: str) -> date:
    """Read `2017-07-01`, the Slovak `1. 7. 2017`, or a day with its month's name."""
    text = text.strip()
    match = _YEAR_FIRST.fullmatch(text) or _SLOVAK.fullmatch(text) or _named_month(text)
    if match is None and _EITHER_ORDER.fullmatch(text):
        raise InvalidValue("ambiguous_date", text=text)
    if match is None:
        raise InvalidValue("not_a_date", text=text)
    try:
        day = date(int(match["y"]), int(match["m"]), int(match["d"]))
    except ValueError:
        raise InvalidValue("no_such_day", text=text) from None
    if day.year < FIRST_YEAR:
        raise InvalidValue("day_too_early", text=text, year=FIRST_YEAR)
    return day


def _named_month(text: str) -> dict[str, str] | None:
    """Read the parts of `1. júla 2017`, `1 Jul 2017` or `July 1, 2017`."""
    letters = unicodedata.normalize("NFKD", text[: limits.LABEL_CHARACTERS])
    bare = " ".join("".join(c for c in letters if not unicodedata.combining(c)).lower().split())
    match = _MONTH_SECOND.fullmatch(bare) or _MONTH_FIRST.fullmatch(bare)
    if match is None or match["m"] not in _MONTHS:
        return None
    return match.groupdict() | {"m": _MONTHS[match["m"]]}


def parse_clock_time(text: str) -> datetime:
    """Read an ISO time or the Slovak `1. 7. 2017 0:15`, with an offset if one is written."""
    try:
        if parts := _DAY_AND_TIME.fullmatch(text.strip()):
            moment = datetime.combine(
                parse_day(parts[1]), time.fromisoformat(f"{parts[2]:0>2}{parts[3]}")
            )
        else:
            moment = datetime.fromisoformat(text.strip())
    except ValueError:
        moment = None
    if moment is None or ":" not in text or not FIRST_YEAR <= moment.year < MAXYEAR:
        raise InvalidValue("not_a_time", text=text)
    return moment


def parse_moment(text: str) -> datetime:
    """Read an ISO time. A bare date is that day's end; with no offset, the time is local."""
    if ":" not in text:
        return datetime.combine(parse_day(text), time.max, ZONE).astimezone(UTC)
    # An unescaped "+" reaches us from a URL as a space.
    moment = parse_clock_time(re.sub(r"(T\S+) (\d\d:\d\d)$", r"\1+\2", text.strip()))
    zone = moment.tzinfo or ZONE
    readings = {moment.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1)}
    if len(readings) > 1:
        raise InvalidValue("ambiguous_time", text=text)
    return readings.pop()
