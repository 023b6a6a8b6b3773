"""Slovak and English: the words, the dates and the numbers."""

from datetime import date, datetime
from decimal import Decimal, localcontext
from functools import cache
from pathlib import Path

from babel import Locale, dates, numbers
from babel.messages.pofile import read_po
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from events.conditions import describe
from events.days import ZONE
from events.limits import DIGITS
from events.numbers import DecimalMark
from projections.prices.explanations import explain

LANGUAGES = {"sk": "Slovensky", "en": "English"}
DECIMAL_MARKS: dict[str, DecimalMark] = {"sk": ",", "en": "."}

_HERE = Path(__file__).parent
_LOCALES = {"sk": Locale("sk"), "en": Locale("en", "GB")}


def preferred(accepted: str) -> str:
    """The first of the browser's languages that we have. Czech readers get Slovak."""
    for tag in accepted.lower().split(","):
        if (code := tag.strip()[:2].replace("cs", "sk")) in LANGUAGES:
            return code
    return "en"


def slovak_words() -> dict[str, str]:
    with (_HERE.parent / "messages/labels/pages.po").open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


@cache
def templates(language: str) -> Environment:
    locale, words = _LOCALES[language], slovak_words() if language == "sk" else {}

    def translated(text: str) -> str:
        return words.get(text, text)

    def word(name: str) -> str:
        """For a name from the records, which may have no translation."""
        return translated(name.replace("_", " "))

    def number(value: Decimal | int | None, signed: bool = False) -> str:
        """With exactly its own digits."""
        if value is None:
            return "—"
        places = max(0, -int(Decimal(value).as_tuple().exponent))
        pattern = f"#,##0{'.' * bool(places)}{'0' * places}"
        with localcontext(prec=10 * DIGITS):
            return numbers.format_decimal(
                value, f"+{pattern};-{pattern}" if signed and value else pattern, locale
            )

    def day(value: date | None) -> str:
        if value is None:
            return translated("unknown")
        return dates.format_date(value, "medium", locale).replace(" ", "\N{NO-BREAK SPACE}")

    def moment(value: datetime) -> str:
        return dates.format_datetime(value, "medium", ZONE, locale)

    environment = Environment(
        loader=FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        extensions=["jinja2.ext.i18n"],
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.install_gettext_callables(translated, None, newstyle=True)  # type: ignore[attr-defined]
    environment.filters |= {"number": number, "day": day, "moment": moment, "word": word}
    environment.filters |= {"describe": describe, "explain": explain}
    return environment
