"""Days and moments. Every day is a Europe/Bratislava day."""

import re
from datetime import MAXYEAR, UTC, date, datetime, time
from zoneinfo import ZoneInfo

from events.messages import InvalidValue

ZONE = ZoneInfo("Europe/Bratislava")
FIRST_YEAR = 1900

_MIDNIGHT = r"(?:[ T]0?0:00(?::00(?:\.0+)?)?)?"
_YEAR_FIRST = re.compile(r"(?P<y>\d{4})([-/.])(?P<m>\d\d?)\2(?P<d>\d\d?)" + _MIDNIGHT, re.ASCII)
_SLOVAK = re.compile(r"(?P<d>\d\d?)\.\s?(?P<m>\d\d?)\.\s?(?P<y>\d{4})" + _MIDNIGHT)
_SLOVAK_TIME = re.compile(r"(\d\d?\.\s?\d\d?\.\s?\d{4})\s+(\d\d?)(:.+)")
_EITHER_ORDER = re.compile(r"\d\d?([-/])\d\d?\1\d{2,4}" + _MIDNIGHT)


def parse_day(text: str) -> date:
    """Read `2017-07-01` or the Slovak `1. 7. 2017`."""
    text = text.strip()
    match = _YEAR_FIRST.fullmatch(text) or _SLOVAK.fullmatch(text)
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


def parse_clock_time(text: str) -> datetime:
    """Read an ISO time or the Slovak `1. 7. 2017 0:15`, with an offset if one is written."""
    try:
        if slovak := _SLOVAK_TIME.fullmatch(text.strip()):
            moment = datetime.combine(
                parse_day(slovak[1]), time.fromisoformat(f"{slovak[2]:0>2}{slovak[3]}")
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
