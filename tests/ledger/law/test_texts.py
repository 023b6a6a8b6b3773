"""The records of the regulations, held against their texts."""

import re
from decimal import Decimal

import pytest

from ledger.intake.bundled import bundled_records

ACTS = {each.value.number: each.value for each in bundled_records().acts}
REGULATIONS = [a for a in ACTS.values() if a.party == "government" and a.number[0].isdigit()]
MONTHS = "januára februára marca apríla mája júna júla augusta septembra októbra novembra decembra"


def section(text, number):
    """Return a section's text. In an amendment it stands inside a quotation, so take the whole."""
    parts = re.split(r"^#+ § (\d+)$", text, flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True)).get(number, text)


def numbers_in(text):
    return {Decimal(each.replace(",", ".")) for each in re.findall(r"\d+(?:,\d+)?", text)}


def test_all_that_set_a_consumers_price_are_on_record():
    # Of the 37, two are about producers, and four about aid whose annex is missing.
    assert len(REGULATIONS) == 31


@pytest.mark.parametrize("act", REGULATIONS, ids=lambda act: act.number)
def test_its_address_its_promulgation_and_what_it_amends(regulation, act):
    text = regulation(act.number)
    assert f'source: "{act.url}"' in text
    assert f'publication_date: "{act.issued}"' in text
    if act.kind == "amendment":
        assert f"č. {act.amends} Z. z." in text.splitlines()[1]
    if act.kind == "amendment" and act.changes_no_price:
        day = f"{act.start.day}. {MONTHS.split()[act.start.month - 1]} {act.start.year}"
        on_promulgation = act.start == act.issued and "účinnosť dňom vyhlásenia" in text
        assert on_promulgation or f"účinnosť {day}" in text


def test_each_figure_stands_in_its_section(regulation):
    prices = [(act, price) for act in ACTS.values() for price in getattr(act, "prices", ())]
    cited = [
        (act, price) for act, price in prices if act in REGULATIONS or "/20" in price.place[:8]
    ]
    cited = [(act, price) for act, price in cited if "§" in price.place]
    assert len(cited) > 80
    for act, price in cited:
        other = re.search(r"\d+/20\d\d", price.place)
        text = regulation(other[0] if other else act.number)
        own = (
            text if ", by " in price.place else section(text, re.search(r"§ (\d+)", price.place)[1])
        )
        if share := re.search(r"as (a rise of )?(\d+) %", price.place):
            assert f"{share[2]} %" in own
            factor = Decimal(share[2]) / 100
            assert price.price == (1 + factor if share[1] else factor * Decimal("3.27"))
        elif price.price == 1:
            assert "na úrovni" in own
        else:
            assert price.price in numbers_in(own), (act.number, price.place)
        if price.relative and price.relative.at_most:
            ceiling = regulation(act.amends if act.kind == "amendment" else act.number)
            assert f"{price.relative.at_most} eur na MWh vrátane dane" in ceiling
