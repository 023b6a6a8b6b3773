"""Numbers and days as a locale writes them. With no locale, they are as the ledger reads them."""

from datetime import date, datetime
from decimal import Decimal, localcontext

from events.days import ZONE
from events.limits import DIGITS
from events.numbers import plain


def number(value: Decimal | int, locale: str | None, *, signed: bool = False) -> str:
    """Write a number with exactly its own digits."""
    exact = Decimal(value)
    if locale is None:
        return f"{'+' if signed and exact > 0 else ''}{plain(exact)}"
    from babel.numbers import format_decimal

    places = max(0, -int(exact.as_tuple().exponent))
    pattern = f"#,##0{'.' * bool(places)}{'0' * places}"
    with localcontext(prec=10 * DIGITS):
        return format_decimal(
            exact, f"+{pattern};-{pattern}" if signed and exact else pattern, locale
        )


def day(value: date, locale: str | None) -> str:
    if locale is None:
        return value.isoformat()
    from babel.dates import format_date

    return format_date(value, "medium", locale).replace(" ", "\N{NO-BREAK SPACE}")


def moment(value: datetime, locale: str | None) -> str:
    if locale is None:
        return value.isoformat()
    from babel.dates import format_datetime

    return format_datetime(value, "medium", ZONE, locale)
