"""Made-up price lists, in the shapes and formats that tables come in."""

import pytest

from tests.ledger.drafting.drafts import FORMATS, LEFT, TEXTS, UP, drafted, own_prices, write

OPENING = [
    "Cenník elektriny č. 7/2031",
    "Platí od 1. marca 2031 do 31. decembra 2032.",
    "Dodávateľ Vymyslená Energia, s. r. o., IČO: 12 345 678",
    "Ceny sú uvedené bez DPH.",
]
FEE, KWH = "EUR/month", "EUR/kWh"
PRICES = {
    ("DD1", None, "1.10", FEE),
    ("DD1", None, "0.0710", KWH),
    ("DD3", None, "1.50", FEE),
    ("DD3", "VT", "0.0840", KWH),
    ("DD3", "NT", "0.0700", KWH),  # A fifth less than VT, as a net figure is than its gross.
    ("DD5", None, "1.50", FEE),
    ("DD5", "VT", "0.0990", KWH),
    ("DD5", "NT", "0.0615", KWH),
}
SHAPES = {
    "one header row": [
        ["Sadzba", "Mesačná platba (€/mes.)", "VT (€/kWh)", "NT (€/kWh)"],
        ["DD1", "1,10", "0,0710", "-"],
        ["DD3", "1,50", "0,0840", "0,0700"],
        ["DD5", "1,50", "0,0990", "0,0615"],
    ],
    "a merged header, and the fee last": [
        ["Sadzba", "Cena za elektrinu €/kWh", LEFT, "Stála platba €/mesiac"],
        [UP, "NT", "VT", UP],
        ["DD1", "", "0,0710", "1,10"],
        ["DD3", "0,0700", "0,0840", "1,50"],
        ["DD5", "0,0615", "0,0990", "1,50"],
    ],
    "net beside gross": [
        ["Sadzba", "Fixná platba €/mes", LEFT, "VT €/kWh", LEFT, "NT €/kWh", LEFT],
        [UP, "bez DPH", "s DPH", "bez DPH", "s DPH", "bez DPH", "s DPH"],
        ["DD1", "1,10", "1,31", "0,0710", "0,0845", "", ""],
        ["DD3", "1,50", "1,79", "0,0840", "0,1000", "0,0700", "0,0833"],
        ["DD5", "1,50", "1,79", "0,0990", "0,1178", "0,0615", "0,0732"],
    ],
    "gross first, known only by its ratio": [
        ["Sadzba", "Fixná platba €/mes", LEFT, "VT €/kWh", LEFT, "NT €/kWh", LEFT],
        ["DD1", "1,32", "1,10", "0,0852", "0,0710", "", ""],
        ["DD3", "1,80", "1,50", "0,1008", "0,0840", "0,0840", "0,0700"],
        ["DD5", "1,80", "1,50", "0,1188", "0,0990", "0,0738", "0,0615"],
    ],
    "a column for one band": [
        ["Sadzba", "Pevná platba €/mesiac", "JT €/kWh", "VT €/kWh", "NT €/kWh"],
        ["DD1", "1,10", "0,0710", "", ""],
        ["DD3", "1,50", "", "0,0840", "0,0700"],
        ["DD5", "1,50", "", "0,0990", "0,0615"],
    ],
    "a row for each price": [
        ["Sadzba", "Položka", "Jednotka", "Cena"],
        ["DD1", "mesačná platba", "€/mesiac", "1,10"],
        [UP, "cena za elektrinu", "€/kWh", "0,0710"],
        ["DD3", "mesačná platba", "€/mesiac", "1,50"],
        [UP, "vysoké pásmo", "€/kWh", "0,0840"],
        [UP, "nízke pásmo", UP, "0,0700"],
        ["DD5", "mesačná platba", "€/mesiac", "1,50"],
        [UP, "vysoké pásmo", "€/kWh", "0,0990"],
        [UP, "nízke pásmo", "€/kWh", "0,0615"],
    ],
    "tariffs across the top": [
        ["Položka", "DD3", "DD5", "DD1"],
        ["Mesačná platba (€/mesiac)", "1,50", "1,50", "1,10"],
        ["Cena vo VT (€/kWh)", "0,0840", "0,0990", "0,0710"],
        ["Cena v NT (€/kWh)", "0,0700", "0,0615", "-"],
    ],
}
FIELDS = ("tariff", "band", "price", "unit")


@pytest.fixture
def draft_of(request, tmp_path):
    def run(form, *parts):
        path = tmp_path / "list"
        return drafted(write(path, form, parts, lambda: request.getfixturevalue("browser")))

    return run


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_in_every_format_gives_the_same_prices(draft_of, shape, form):
    found = draft_of(form, *OPENING, SHAPES[shape])
    assert own_prices(found, *FIELDS) == PRICES, found["text"]
    act = found["acts"][-1]
    assert [act[field] for field in ("kind", "number", "from", "to", "vat_included")] == [
        *("price_list", "7/2031", "2031-03-01", "2032-12-31", "false")
    ]
    assert found["parties"] == [
        {"id": "vymyslena-energia", "name": "Vymyslená Energia, s. r. o.", "ico": "12345678"}
    ]


@pytest.mark.parametrize("form", FORMATS)
def test_periods_in_columns_and_in_titles(draft_of, form):
    columns = [
        ["Položka", "od 1.1.2031", "od 1.7.2031"],
        ["Vodné (€/m3)", "1,2001", "1,3001"],
        ["Stočné (€/m3)", "1,4002", "1,5002"],
    ]
    later = [["Položka", "€/m3 bez DPH"], ["Vodné", "1,6003"], ["Stočné", "1,7004"]]
    found = draft_of(form, "Cenník vody", columns, "Ceny platné od 1. januára 2032", later)
    assert own_prices(found, "component", "price", "from", "to") == {
        ("water", "1.2001", None, "2031-06-30"),
        ("sewage", "1.4002", None, "2031-06-30"),
        ("water", "1.3001", "2031-07-01", "2031-12-31"),
        ("sewage", "1.5002", "2031-07-01", "2031-12-31"),
        ("water", "1.6003", "2032-01-01", None),
        ("sewage", "1.7004", "2032-01-01", None),
    }, found["text"]
    assert (found["acts"][-1]["from"], found["acts"][-1]["commodity"]) == ("2031-01-01", "water")


@pytest.mark.parametrize("form", FORMATS)
def test_gas_by_its_parts(draft_of, form):
    def part(d1, d2):
        header = ["Tarifa", "Fixná mesačná sadzba (€/mesiac)", "Sadzba za odobratý plyn (€/kWh)"]
        return [header, ["D1", *d1], ["D2", *d2]]

    found = draft_of(
        form,
        *(
            "Cenník plynu",
            "1. Cena za služby obchodníka",
            part(["1,00", "0,0201"], ["1,20", "0,0202"]),
        ),
        *("2. Cena za distribúciu", part(["2,00", "0,0103"], ["5,00", "0,0104"])),
        *("3. Celková cena", part(["3,00", "0,0304"], ["6,20", "0,0306"])),
    )
    assert {p for p in own_prices(found, "tariff", "component", "price") if "D2" in p[0]} == {
        *(("D2", "monthly_fee", "1.20"), ("D2", "energy", "0.0202")),
        *(("D2", "distribution_fee", "5.00"), ("D2", "distribution", "0.0104")),
        *(("D2-total", "monthly_fee", "6.20"), ("D2-total", "energy", "0.0306")),
    }, found["text"]


def test_slipped_cells_are_put_back_and_told_of(draft_of):
    rows = [
        ["Sadzba", "VT €/kWh", "NT €/kWh", "Mesačná platba"],
        ["DD1", "0,0710", "1,10", ""],
        *(["DD3", "0,0840", "0,0700", "1,50"], ["DD5", "0,0990", "0,0615", "1,50"]),
    ]
    found = draft_of("bars", *OPENING, rows)
    assert own_prices(found, *FIELDS) == PRICES
    assert "On line 10, cells have slipped out of their columns." in found["acts"][-1]["review"]


@pytest.mark.parametrize(
    ("row", "doubt"),
    [
        (["DD1", "1,10", "1,32", "71,00", "85,20"], "out of scale for its unit"),
        (["DD1", "1,10", "1,32", "0,0710", "0,0952"], "No known rate of VAT"),
        (["DD2", "1,10", "1,32", "0,0710", "0,0852"], "also priced on line 10"),
        (["DD1", "1,10", "1,32", "", "0,0852"], "is not net"),
    ],
)
def test_a_doubtful_price_is_marked(draft_of, row, doubt):
    header = ["Sadzba", "€/mes bez DPH", "€/mes s DPH", "€/kWh bez DPH", "€/kWh s DPH"]
    found = draft_of("tabs", *OPENING, [header, ["DD2", "1,10", "1,32", "0,0500", "0,0600"], row])
    [mark] = [
        price.get("review", "")
        for price in found["acts"][-1]["prices"]
        if price["unit"] == KWH and price["price"] != "0.0500"
    ]
    assert doubt in mark


@pytest.mark.parametrize("form", FORMATS)
def test_titles_tell_like_tables_apart(draft_of, form):
    def table(price, *more):
        return [["Položka", "€/kWh bez DPH", "DPH 20 %"], ["Variabilná zložka", price, *more]]

    north, south = table("0,1000", "0,0200"), table("0,2000", "0,0400")
    found = draft_of(form, "Cenník tepla", "Kotolňa Sever", north, "Kotolňa Juh", south)
    prices = found["acts"][-1]["prices"]
    assert [(p["when"], p["price"]) for p in prices] == [
        ({"section": "sever"}, "0.1000"),
        ({"section": "juh"}, "0.2000"),
    ], found["text"]


@pytest.mark.parametrize("form", ["tabs", "flush left", "single spaces"])
@pytest.mark.parametrize("title", ["{n}. DD{n}-D{n}", "Sadzba DD{n} (D{n})", "D{n} / DD{n}"])
def test_a_distribution_rate_in_a_title_is_no_second_tariff(tmp_path, form, title):
    def section(n, *prices):
        table = "\n".join(TEXTS[form]([["Položka", "bez DPH", "s DPH"], ["Cena €/kWh", *prices]]))
        return f"{title.format(n=n)}\n{table}"

    text = "\n\n".join([*OPENING, section(1, "0,0500", "0,0600"), section(2, "0,0700", "0,0840")])
    found = drafted(tmp_path / "d", text)
    assert own_prices(found, "tariff", "price", "printed_gross", "review") == {
        ("DD1", "0.0500", "0.0600", None),
        ("DD2", "0.0700", "0.0840", None),
    }


def test_an_area_holds_for_rows_that_repeat_no_header(draft_of):
    header = ["Sadzba", "Mesačná platba", "€/MWh"]
    found = draft_of(
        "tabs",
        *(*OPENING, "Územie Západoslovenská distribučná, a.s.", [header, ["DD1", "1,00", "70,10"]]),
        *("Územie Východoslovenská distribučná, a. s.", [["DD1", "1,00", "80,20"]]),
    )
    assert [(p.get("when"), p["price"], p["unit"]) for p in found["acts"][-1]["prices"]] == [
        (None, "1.00", FEE),
        ({"area": "ZSD"}, "70.10", "EUR/MWh"),
        ({"area": "VSD"}, "80.20", "EUR/MWh"),
    ]


def test_cells_that_wrap_onto_the_next_line(tmp_path):
    text = """Cenník elektriny. Produkty: Pokojný Dom (DD2) a Nočný Dom (DD4).

Produkt       Mesačná     VT €/MWh    NT €/MWh
              platba
Pokojný       1,00        70,00
Dom           (1,20)      (84,00)
Nočný         1,50        80,00       50,00
Dom
nevidiaci
"""
    prices = own_prices(drafted(tmp_path / "d", text), "tariff", "band", "price", "printed_gross")
    assert prices == {
        *(("DD2", None, "1.00", "1.20"), ("DD2", None, "70.00", "84.00")),
        *(("DD4", None, "1.50", None), ("DD4", "VT", "80.00", None), ("DD4", "NT", "50.00", None)),
    }
