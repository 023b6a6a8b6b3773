"""A cell's value as the text that was typed, with the unit that its format shows."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache, partial

from events.numbers import plain
from ledger.intake.unit_words import units_in

POINT = "\x1e"
"""The decimal mark of a true number, which unlike that of a text is never in doubt."""

DAY_ZERO = date(1899, 12, 30)
DAY_ZERO_OF_A_MAC = date(1904, 1, 1)

_DIGITS_KEPT_BY_EXCEL = 15
_SECONDS_IN_A_DAY = 86_400
_DAYS_KEPT = 2**14
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[(?![hms]+])[^]]*]|[_*].', re.I)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')


def tidy(text: str) -> str:
    return " ".join(text.split())


def truth(is_true: bool) -> str:
    return "TRUE" if is_true else "FALSE"


def number_writer(number_format: str, day_zero: date) -> Callable[[str | float], str]:
    """Return the function that writes a stored number under one of Excel's number formats."""
    sections = _SECTION.findall(number_format) or [""]
    pattern = _LITERAL.sub("", sections[0]).lower().replace("general", "#")
    if bare := units_in(pattern):  # Some programs write a unit without quotes.
        pattern = pattern.replace(bare[0], "")
    if re.search("[dmyhs]", pattern) and not re.search(r"#|(?<![s.0])\.?0", pattern):
        return lru_cache(_DAYS_KEPT)(partial(_serial_text, pattern=pattern, day_zero=day_zero))
    if "%" in pattern:
        return percent_text
    units = {unit for section in sections if (unit := _unit_shown(section))}
    unit = "".join(f" {each}" for each in sorted(units))
    places = len(found[1]) if (found := re.search(r"\.(0+)", pattern)) else 0
    width = pattern.count("0") if re.fullmatch(r"0[0 -]*", pattern) else 0
    # A comma after the digits shows thousands, and the unit is then that of the figure shown.
    if unit and (commas := re.search(r"[0#](,+)(?![0#,])", pattern)):
        return lambda value: number_text(float(value) / 1000 ** len(commas[1])) + unit
    if unit or places or width > 1:
        return lambda value: number_text(value, width, places) + unit
    return number_text


def _unit_shown(section: str) -> str:
    """Return the words of a format's section, if they name a unit."""
    parts = _LITERAL.split(re.sub("(?i)general", "", section))
    parts[::4] = [re.sub(r"[0#?,.@]", "", code) for code in parts[::4]]
    words = tidy("".join(filter(None, parts)))
    return words.strip("-() ") if units_in(words) else ""


def number_text(value: str | float, width: int = 0, places: int = 0) -> str:
    """Write a number with all of its digits, and with zeros up to `width` and `places`."""
    digits = f"{float(value):.15g}"
    if "e" in digits:
        number = Decimal(digits)
        if isinstance(value, str) and value.isdecimal():
            number = Decimal(value)
        elif abs(number) >= 10**_DIGITS_KEPT_BY_EXCEL:
            return f"{number:E}"  # Its last digits are lost, and it must not pass for whole.
        digits = plain(number)
    if not (width or places):
        return digits.replace(".", POINT)
    whole, _, fraction = digits.partition(".")
    whole, fraction = whole.zfill(width), fraction.ljust(places, "0")
    return f"{whole}{POINT}{fraction}" if fraction else whole


def percent_text(value: str | float) -> str:
    return f"{number_text(float(value) * 100).replace(POINT, '.')} %"


def moment_text(moment: datetime, *, shows_time: bool) -> str:
    moment = (moment + timedelta(seconds=0.5)).replace(microsecond=0)
    return str(moment if shows_time or moment.time() != time.min else moment.date())


def duration_text(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{rest:02}"


def _serial_text(value: str | float, pattern: str, day_zero: date) -> str:
    """Write a count of days as the day, the time or the duration that its format makes of it."""
    days = float(value)
    try:
        if "[" in pattern or 0 <= days < 1 or (days == 1 and not re.search("[dy]", pattern)):
            return duration_text(days * _SECONDS_IN_A_DAY)
        moment = datetime.combine(day_zero, time.min) + timedelta(days)
        return moment_text(moment, shows_time="h" in pattern)
    except (OverflowError, ValueError):
        return "#VALUE!"
