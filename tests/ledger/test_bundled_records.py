"""Each figure is read out of its document again, and looked up in the ledger."""

import re
from decimal import Decimal

from ledger.intake.bundled import bundled_records
from ledger.queries.questions import PriceQuestion

FIGURE = r"\d+,\d+"


def digits(text):
    return [figure.replace(",", ".") for figure in re.findall(FIGURE, text)]


def rows(ledger, tariff, on, **attributes):
    settings = [f"{name}={value}" for name, value in attributes.items()]
    return ledger.price(tariff, PriceQuestion(on=on, set=settings)).prices


def printed(*arguments, **attributes):
    return [str(row.price) for row in rows(*arguments, **attributes)]


def test_every_price_says_where_it_stands():
    prices = [p for act in bundled_records().acts for p in getattr(act.value, "prices", ())]
    assert prices
    assert [price.key for price in prices if not price.place] == []


def test_the_decisions_prices(bundled, source):
    table = r"(?P<code>DD\d|DMP\d+)[^\n]*\n(?:(?![^\n]*D(?:D|MP)\d)[^\n]*\n){0,4}?"
    table += r"(?P<figures>a\) mesačnej[^\n]*\n(?:[^\n]*\t0,\d+\n)+)"
    found = list(re.finditer(table, source("urso-0005-2018-E.txt")))
    assert len(found) == 9
    for match in found:
        tariff = f"zse-energia/{match['code']}"
        assert printed(bundled, tariff, "2018-01-01") == digits(match["figures"])


def test_the_prices_that_the_decision_quotes(bundled, source):
    lines = [line for line in source("urso-0005-2018-E.txt").splitlines() if "zvýšenie o" in line]
    count = 0
    for line in (line for line in lines if line.startswith("- sadzba")):
        tariff = "zse-energia/" + re.search(r"DD\d|DMP\d+", line)[0]
        old = digits(line)[::3]
        assert printed(bundled, tariff, "2017-12-31")[1:] == old
        count += len(old)
    assert count == 14


def test_spps_83_pairs_of_net_and_gross(bundled, source):
    text, count = source("spp-cennik-2021.txt"), 0
    for line in re.findall(r"^.*\tDD\d\t.*$", text, re.MULTILINE):
        name, code, cells = line.split("\t", 2)
        if name:
            area = f"{name[0]}SD"
        figures = list(map(Decimal, digits(cells)))
        *energy, fee = zip(figures[::2], figures[1::2], strict=True)
        half = len(energy) // 2
        for level, pairs in [("dve-energie", energy[:half]), ("jedna-energia", energy[half:])]:
            found = rows(bundled, f"spp/{code}", "2021-06-01", area=area, level=level)
            assert [(row.net, row.gross) for row in found] == [fee, *pairs]
        count += len(energy) + 1
    assert count == 83
    bonus = rows(bundled, "spp/DD1", "2021-06-01", online_bonus="yes")[-1]
    assert digits(re.search("vo výške .*DPH", text)[0]) == [str(-bonus.net), str(-bonus.gross)]


def test_kordservices_prices(bundled, source):
    tariffs = [f"kordservice/{code}" for code in ("DD1", "DD2", "DMP1")]
    recorded = [figure for tariff in tariffs for figure in printed(bundled, tariff, "2017-01-01")]
    assert recorded == digits(source("kordservice-cennik-2017.txt"))


def rows_of_the_2026_list(text):
    """Each table row: its tariff, a day on which it holds, its attributes and its figures."""
    codes = dict(re.findall(r"\*\*([A-ZŠ ]+) \((DD\d)\)", text))
    aid, area = "no", None
    for line in text.splitlines():
        aid = "yes" if line.startswith("### III.") else aid
        area = match[1] if (match := re.search(r"územie.*\((\wSD)\)", line)) else area
        if line.startswith("|") and (names := [name for name in codes if name in line]):
            blind = "yes" if "nevidiaci" in line else "no"
            day = "2026-07-01" if "od 1.7." in line else "2026-06-30"
            yield codes[names[0]], day, {"aid": aid, "blind": blind}, area, line


def test_energetika_slovenskos_end_prices(bundled, source):
    for code, day, attributes, area, line in rows_of_the_2026_list(source("vse-cennik-2026.txt")):
        rate = {"distribution_rate": "D8" if "D8" in line else "D4"}
        tariff = f"energetika-slovensko/{code}-total"
        found = rows(bundled, tariff, day, area=area, **attributes, **rate)
        assert [str(row.price) for row in found] == digits(line)[2 if code < "DD3" else 3 :]
        counts = [(row.rule.count.of, *row.rule.count.times) for row in found if row.rule]
        by_phases = [("breaker_a", "phases")] if "xIF" in line else [("breaker_a",)]
        assert counts == (by_phases if "xI" in line else [])


def test_energobloks_prices(bundled, source):
    text = source("energoblok-cennik-2022.txt")
    groups = re.findall(r"^(\d+)\t(\d+,\d\d\t.*)$", text, re.MULTILINE)
    assert len(groups) == 10
    for group, cells in groups:
        found = rows(bundled, "energoblok/gas", "2022-03-01", group=group)
        own = {row.component: str(row.price) for row in found if row.when == {"group": group}}
        order = ["monthly_fee", "capacity", "capacity_above_1m", "distribution"]
        assert [own[name] for name in order if name in own] == digits(cells)
    parts = re.split(r"^#+ \**[1-4]\./.*$", text, flags=re.MULTILINE)[1:]
    for code, part in zip(("electricity", "gas", "heat", "water"), parts, strict=True):
        in_euros = {figure.replace(",", ".") for figure in re.findall(r"([\d,]+) ?€", part)}
        found = rows(bundled, f"energoblok/{code}", "2022-03-01")
        others = (row for row in found if "group" not in row.when and row.unit != "multiple")
        assert {str(row.price) for row in others if row.price} == in_euros


def test_energetika_slovenskos_supply_prices(bundled, source):
    found = list(rows_of_the_2026_list(source("vse-cennik-2026.txt")))
    assert len(found) == 2 * (8 + 12 + 7)
    for code, day, attributes, _, line in found:
        supply = digits(line)[: 2 if code in ("DD1", "DD2") else 3]
        assert printed(bundled, f"energetika-slovensko/{code}", day, **attributes) == supply
