"""Made-up notices that tell of a decision, and decisions as running text."""

import textwrap

import pytest

from tests.ledger.drafting.drafts import drafted, own_prices

FORMS = {
    "as written": str,
    "one line": lambda text: " ".join(text.split()),
    "wrapped": lambda text: "\n".join(textwrap.fill(line, 80) for line in text.split("\n")),
}
PRICE = "Od 1. 3. 2031 je vodné 1,25 €/m3 bez DPH."


@pytest.fixture(params=FORMS)
def draft_of(request, tmp_path):
    return lambda text: drafted(tmp_path / "d", FORMS[request.param](text))


def particulars(found, *fields):
    return " ".join(found["acts"][-1].get(field) or "-" for field in fields)


def unused(found):
    listed = found["text"].partition("were not used:\n")[2].splitlines()
    return [line.split(": ")[1].removesuffix(", in") for line in listed]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (
            "Ceny určil úrad rozhodnutím číslo 9033/2031/V zo dňa 12.2.2031.",
            "decision 2031-02-12 -",
        ),
        ("Platí rozhodnutie č.9033/2031/V ÚRSO z 12. februára 2031.", "decision 2031-02-12 -"),
        ("ÚRSO nám dňa 12. 2. 2031 vydal rozhodnutie č. 9033/2031/V.", "decision 2031-02-12 -"),
        ("Riadime sa rozhodnutím zo dňa 12.2.2031 č. 9033/2031/V.", "decision 2031-02-12 -"),
        ("Dňa 14. 2. 2031 nám bolo doručené rozhodnutie č. 9033/2031/V.", "decision - -"),
        ("Cena sa mení rozhodnutím č. 9033/2031/V.", "decision - -"),
        (
            "Rozhodnutím č. 9033/2031/V z 12.2.2031 úrad zmenil rozhodnutie č. 9004/2030/V.",
            "amendment 2031-02-12 9004/2030/V",
        ),
        (
            "Rozhodnutie č. 9004/2030/V z 1.12.2029 bolo zmenené rozhodnutím č. 9033/2031/V.",
            "amendment - 9004/2030/V",
        ),
        (
            "Účtujeme podľa rozhodnutia č. 9004/2030/V v znení rozhodnutia č. 9033/2031/V.",
            "amendment - 9004/2030/V",
        ),
    ],
)
def test_a_notice_is_drafted_as_the_decision_that_it_quotes(draft_of, words, expected):
    found = draft_of(f"Oznam\n\n{words} {PRICE}")
    assert particulars(found, "kind", "issued", "amends") == expected
    assert particulars(found, "number", "from") == "9033/2031/V 2031-03-01"
    assert own_prices(found, "price", "evidence", "review") == {("1.25", "reported", None)}


def test_a_price_among_several_decisions_is_marked(draft_of):
    found = draft_of(f"Máme rozhodnutie č. 9033/2031/V a rozhodnutie č. 9034/2031/V. {PRICE}")
    [(review,)] = own_prices(found, "review")
    assert "9034/2031/V" in review


def test_a_suppliers_list_stays_one_though_it_quotes_a_decision(tmp_path):
    text = "Cenník elektriny\n\nJe v súlade s rozhodnutím č. 9033/2031/E.\n\nDD1 0,07 €/kWh"
    assert particulars(drafted(tmp_path / "d", text), "kind") == "price_list"


@pytest.mark.parametrize(
    ("words", "left_out"),
    [
        ("sa zvyšuje z 1,08 €/m3 na 1,25 €/m3", "1,08"),
        ("sa zvyšuje z 1,08 na 1,25 €/m3", "1,08"),
        ("rastie z doterajšej sumy 1,08 €/m3 na novú sumu 1,25 €/m3", "1,08"),
        ("rastie z 1,08 €/m3 bez DPH (1,30 € s DPH) na 1,25 €/m3 bez DPH", "1,08 1,30"),
        ("1,08 €/m3 sa mení na 1,25 €/m3", "1,08"),
        ("stúpne o 0,17 €/m3 na 1,25 €/m3", "0,17"),
        ("je 1,25 €/m3 (predtým 1,08 €/m3)", "1,08"),
        ("je 1,25 €/m3 namiesto 1,08 €/m3", "1,08"),
        ("je 1,25 €/m3. Doteraz bolo vodné 1,08 €/m3 a stočné 1,11 €/m3", "1,08 1,11"),
        ("je 1,25 €/m3. Nárast predstavuje 0,17 €/m3", "0,17"),
    ],
)
def test_an_earlier_price_or_a_difference_is_listed_and_not_drafted(draft_of, words, left_out):
    found = draft_of(f"Podľa rozhodnutia č. 9033/2031/V, platného od 1. 3. 2031, vodné {words}.")
    assert own_prices(found, "component", "price", "unit") == {("water", "1.25", "EUR/m3")}
    assert unused(found) == left_out.split()


def test_columns_of_earlier_prices_and_of_differences_are_listed(tmp_path):
    text = "Položka|Pôvodná cena €/m3|Nová cena €/m3|Rozdiel\nVodné|1,00|1,20|0,20"
    found = drafted(tmp_path / "d", text)
    assert own_prices(found, "price", "printed_gross") == {("1.20", None)}
    assert unused(found) == ["1,00", "0,20"]


def test_a_label_may_follow_its_figure(draft_of):
    found = draft_of("Účtujeme 1,10 €/m3 za vodné a 1,32 €/m3 za stočné.")
    assert own_prices(found, "component", "price") == {("water", "1.10"), ("sewage", "1.32")}


def conditions(found):
    return {price["price"]: price.get("when") for price in found["acts"][-1]["prices"]}


@pytest.mark.parametrize(
    "text",
    [
        "Cena tepla je pre odberné miesta v meste Horná 0,05 €/kWh a v obci Dolná Ves 0,06 €/kWh.",
        "Ceny tepla:\n• variabilná zložka 0,05 €/kWh\n pre odberné miesta v meste Horná,\n"
        "• variabilná zložka 0,06 €/kWh\n pre odberné miesta v obci Dolná Ves.",
    ],
    ids=["before", "after"],
)
def test_localities(draft_of, text):
    assert conditions(draft_of(text)) == {
        "0.05": {"locality": "horna"},
        "0.06": {"locality": "dolna-ves"},
    }


def test_volume_bands_are_marked_since_they_may_be_blocks(draft_of):
    found = draft_of(
        "TPS je pri spotrebe za rok 2030 do 2 GWh 20,1 €/MWh, nad 2 do 50 GWh 10,1 €/MWh "
        "a nad 50 GWh 1,1 €/MWh."
    )
    assert conditions(found) == {
        "20.1": {"annual_kwh": {"up_to": "2000000"}},
        "10.1": {"annual_kwh": {"above": "2000000", "up_to": "50000000"}},
        "1.1": {"annual_kwh": {"above": "50000000"}},
    }
    assert all("yearly one" in review for (review,) in own_prices(found, "review"))


AMENDMENT = """\
ÚRAD PRE REGULÁCIU SIEŤOVÝCH ODVETVÍ

R O Z H O D N U T I E

Číslo: 9132/2031/T Bratislava 14. 12. 2030

Číslo spisu: 1-2030-BA

Úrad vo veci zmeny rozhodnutia č. 9050/2029/T z 20. 12. 2028, platného na obdobie od 1. januára \
2029 do 31. decembra 2033, r o z h o d o l tak, že pre regulovaný subjekt Teplo Dolná, s.r.o., \
IČO 87 654 321 m e n í rozhodnutie č. 9050/2029/T s účinnosťou od 1. januára 2031 takto:

V ňom sa slová:
„variabilná zložka ceny tepla 0,0401 €/kWh“
nahrádzajú slovami:
„variabilná zložka ceny tepla 0,0455 €/kWh“.

Uvedené ceny sú bez DPH.

Odôvodnenie: Cena paliva je 0,0250 €/kWh.
"""


def test_a_decision_is_the_same_with_or_without_line_breaks(draft_of):
    found = draft_of(AMENDMENT)
    assert particulars(found, "kind", "number", "issued", "amends", "from", "to") == (
        "amendment 9132/2031/T 2030-12-14 9050/2029/T 2031-01-01 -"
    )
    assert own_prices(found, "price", "evidence", "review") == {("0.0455", None, None)}
    assert unused(found) == ["0,0401", "0,0250"]


def test_a_long_text_on_one_line_is_read(tmp_path):
    found = drafted(tmp_path / "d", "Ďakujeme Vám za pochopenie. " * 400 + PRICE)
    assert own_prices(found, "price", "place") == {("1.25", "line 1")}


STACKED = [
    *("Ceny tepla", "Variabilná\nzložka", "Fixná\nzložka", "€/kWh bez DPH", "€/kW bez DPH"),
    *("od 1. 1. 2031\ndo 30. 6. 2031", "0,0416", "183,70", "od 1. 7. 2031", "0,0450", "190,10"),
]


def test_a_table_with_each_cell_on_its_own_line(tmp_path):
    found = drafted(tmp_path / "d", "\n\n".join(STACKED))
    assert own_prices(found, "component", "price", "from", "to") == {
        *(("energy", "0.0416", None, "2031-06-30"), ("power", "183.70", None, "2031-06-30")),
        *(("energy", "0.0450", "2031-07-01", None), ("power", "190.10", "2031-07-01", None)),
    }


def test_a_table_that_has_lost_its_line_breaks_is_read_and_marked(tmp_path):
    text = (
        f"{'Milí odberatelia, ' * 8}toto sú ceny plynu: Tarifa Fixná mesačná sadzba (€/mesiac) "
        "Sadzba za odobratý plyn (€/kWh) D1 1,00 0,0246 D2 1,10 0,0205 Ceny sú bez DPH."
    )
    found = drafted(tmp_path / "d", text)
    assert own_prices(found, "tariff", "price", "unit") == {
        *(("D1", "1.00", "EUR/month"), ("D1", "0.0246", "EUR/kWh")),
        *(("D2", "1.10", "EUR/month"), ("D2", "0.0205", "EUR/kWh")),
    }
    assert all("lost its line breaks" in review for (review,) in own_prices(found, "review"))


@pytest.mark.parametrize(
    ("words", "figure"),
    [
        ("Vodné 1,18360,0012", "1,18360,0012"),
        ("Vodné je 1,05 m3.", "1,05"),
        ("Cena kapacity je 4500,50 €/MW/mesiac.", "4500,50"),
        ("Stočné je 30 € za osobu za rok.", "30"),
        ("Cena plynu je 4 centy za kWh.", "4"),
    ],
)
def test_a_figure_that_cannot_be_placed_is_listed(tmp_path, words, figure):
    found = drafted(tmp_path / "d", f"Cenník\n\n{words}")
    assert (own_prices(found, "price"), unused(found)) == (set(), [figure])


def test_groups_of_rows_share_the_header_above_a_row_with_one_figure(tmp_path):
    rows = "{}\nfixná zložka v €/rok {}\nvariabilná zložka v €/m3 {}\n"
    text = "Tarifa T1 T2\n" + rows.format("Vodné", "12,00 30,00", "1,40")
    found = drafted(tmp_path / "d", text + rows.format("Stočné", "9,00 20,00", "1,05"))
    assert {p for p in own_prices(found, "tariff", "component", "price") if p[0] == "T2"} == {
        *(("T2", "yearly_fee", "30.00"), ("T2", "water", "1.40")),
        *(("T2", "sewage_fee", "20.00"), ("T2", "sewage", "1.05")),
    }


def test_prices_under_a_title_of_earlier_ones_are_listed(tmp_path):
    text = "Pôvodné ceny:\nvodné 1,01 €/m3\nstočné 1,11 €/m3\n\nNové ceny:\nstočné 1,15 €/m3"
    found = drafted(tmp_path / "d", text)
    assert (own_prices(found, "price"), unused(found)) == ({("1.15",)}, ["1,01", "1,11"])


def test_the_nearest_clause_tells_water_from_sewage(draft_of):
    found = draft_of("Mení sa cena vodného a stočného, stočné bude 1,41 €/m3 natrvalo.")
    assert own_prices(found, "component", "review") == {("sewage", None)}


@pytest.mark.parametrize(
    "words",
    [
        "Cena za vodné a stočné je 2,61 €/m3.",
        "Domácnosť s tarifou D3 zaplatí mesačne 85 eur.",
        "Cena plynu na burze dosiahla 120 €/MWh.",
    ],
)
def test_a_sum_that_may_be_no_price_of_a_tariff_is_marked(draft_of, words):
    [(review,)] = own_prices(draft_of(words), "review")
    assert review
