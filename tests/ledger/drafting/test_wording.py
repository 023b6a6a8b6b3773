"""Made-up decisions and sentences, and the command."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from api.messages.words import Words, speaking
from events.refusals import BadInput
from tests.ledger.drafting.drafts import drafted, own_prices, settled, write

HEAD = ["ÚRAD PRE REGULÁCIU SIEŤOVÝCH ODVETVÍ", "R O Z H O D N U T I E"]
SUBJECT = (
    "vo veci vymysleného návrhu tak, že pre regulovaný subjekt Teplo Horná Dolná, spol. s r.o., "
    "Krátka 1, 999 99 Horná Dolná, IČO 87 654 321"
)


def decision(number, ruling, *rest):
    place = [f"Číslo: {number}", "Martin 5. novembra 2030", "Číslo spisu: 1-2030-BA"]
    return [*HEAD, *place, "r o z h o d o l", f"{SUBJECT} {ruling}", *rest]


@pytest.mark.parametrize("form", ["tabs", "html", "unruled pdf"])
def test_an_amendment_for_heat(request, tmp_path, form):
    parts = decision(
        "9102/2031/T",
        "m e n í rozhodnutie č. 9001/2029/T z 3. mája 2028 v znení rozhodnutia č. 9050/2030/T "
        "na obdobie od 1. februára do 31. decembra 2031 takto:",
        "variabilná zložka maximálnej ceny tepla 0,0777 €/kWh,",
        "fixná zložka maximálnej ceny tepla 1 222,3333 €/kW.",
        "Uvedené ceny sú bez dane z pridanej hodnoty.",
        "Odôvodnenie:",
        "Palivo by stálo 55,55 €/MWh, a preto úrad zrušuje rozhodnutie č. 9000/2020/T.",
    )
    found = drafted(write(tmp_path / "d", form, parts, lambda: request.getfixturevalue("browser")))
    base, earlier, act = found["acts"]
    assert [act[field] for field in ("kind", "number", "issued", "amends", "from", "to")] == [
        *("amendment", "9102/2031/T", "2030-11-05", "9001/2029/T", "2031-02-01", "2031-12-31")
    ]
    assert (base["issued"], base["commodity"], earlier["amends"]) == (
        "2028-05-03",
        "heat",
        "9001/2029/T",
    )
    assert own_prices(found, "tariff", "component", "price") == {
        *(("heat", "energy", "0.0777"), ("heat", "power", "1222.3333"))
    }
    assert found["parties"][0]["ico"] == "87654321"
    assert "55,55" in found["text"].partition("were not used")[2]


@pytest.mark.parametrize(
    "number", ["9165/2030/v", "9025/2030/E-OZ", "9015/2030/E-PK", "30/15588/31/RR"]
)
@pytest.mark.parametrize("verb", ["r u š í", "z r u š u j e", "zrušuje"])
def test_a_repeal(tmp_path, number, verb):
    parts = decision("9200/2031/V", f"rozhodnutie č. {number} {verb} dňom 1. júla 2031.")
    act = drafted(tmp_path / "d", "\n\n".join(parts))["acts"][-1]
    assert (act["kind"], act["repeals"], act["from"]) == ("repeal", number, "2031-07-01")


@pytest.mark.parametrize(
    ("month", "words"),
    list(
        enumerate(
            [
                "januára",
                "február",
                "marca",
                "aprílom",
                "máji",
                "júna",
                "júl",
                "augusta",
                "septembra",
                "október",
                "novembri",
                "decembra",
            ],
            1,
        )
    ),
)
def test_months_in_their_cases(tmp_path, month, words):
    act = drafted(tmp_path / "d", f"Cenník\n\nPlatí od 2. {words} 2031")["acts"][-1]
    assert act["from"] == f"2031-{month:02}-02"


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (
            "V sadzbe DD4 účtujeme 1,20 € mesačne, 80,5 €/MWh vo VT a 50,25 €/MWh v NT.",
            "DD4 monthly_fee 1.20; DD4 energy VT 80.5; DD4 energy NT 50.25",
        ),
        (
            "Sadzba DD4: vo vysokom pásme 0,08 €/kWh, v nízkom pásme 0,05 €/kWh, "
            "stála platba 2 €/mesiac.",
            "DD4 energy VT 0.08; DD4 energy NT 0.05; DD4 monthly_fee 2",
        ),
        (
            "Vodné je 1,10 €/m³ (1,32 €/m³ s DPH) a stočné 1,50 EUR za 1 m3 (s DPH 1,80 EUR).",
            "water water 1.10; water sewage 1.50",
        ),
        (
            "Cena plynu v tarife M2 sa mení z 0,0400 €/kWh na 0,0450 €/kWh od 1. 5. 2031.",
            "M2 energy 0.0450",
        ),
        (
            "Sadzby DD3 a DD4\n- cena VT/NT: 0,11 / 0,07 EUR/kWh",
            "DD3 energy VT 0.11; DD3 energy NT 0.07; DD4 energy VT 0.11; DD4 energy NT 0.07",
        ),
        (
            "Za teplo je fixná zložka 200,00 €/kW za rok (240,00 € s DPH), nič viac.",
            "heat power 200.00",
        ),
        (
            "Tarifa     M1      M2\nSadzba za odobratý\nplyn       0,05    0,04",
            "M1 energy 0.05; M2 energy 0.04",
        ),
        (
            "Sadzba|Pásmo|€/kWh\nDD4|VT|0,10<br>0,12\n| |NT|0,05<br>0,06",
            "DD4 energy VT 0.10; DD4 energy NT 0.05",
        ),
        ("Cena tepla je 21,50 €/GJ, kedysi bola 450,00 Sk/GJ.", ""),
    ],
)
def test_prices_in_sentences(tmp_path, sentence, expected):
    found = drafted(tmp_path / "d", f"Cenník\n\n{sentence}")
    prices = own_prices(found, "tariff", "component", "band", "price")
    assert {" ".join(filter(None, price)) for price in prices} == {
        *filter(None, expected.split("; "))
    }


def test_a_figure_that_is_not_used_is_listed_with_its_line(tmp_path):
    text = (
        "Cenník tepla\nCena je 21,50 €/GJ.\n\nKoeficient 1,0437 platí podľa bodu 2.3 od 1.1.2031."
    )
    comments = drafted(tmp_path / "d", text)["text"].partition("were not used:\n")[2]
    assert [line.partition(", in")[0] for line in comments.splitlines()] == [
        "# line 2: 21,50",
        "# line 4: 1,0437",
    ]


def test_a_draft_is_recorded_only_once_its_marks_are_gone(cli):
    name = 'Úvodzovky "#{x}: &a, s.r.o.'
    Path("list.txt").write_bytes(
        f"Cenník elektriny: {name}\r\nplatný od 1.1.2031\r\nDD1 0,07 €/kWh".encode("cp1250")
    )
    head, ran = cli("checkpoint").json["size"], cli("draft list.txt --party spp")
    assert "Drafted 1 price" in ran.err
    Path("acts.yaml").write_text(ran.out, encoding="utf-8")
    refused = cli("record acts.yaml")
    assert (refused.status, cli("checkpoint").json["size"]) == (1, head)
    assert "acts[0].review: is an open mark" in refused.err
    Path("acts.yaml").write_text(settled(ran.out).replace("DD1", "X"), encoding="utf-8")
    assert cli("record acts.yaml").status == 0
    assert name in cli("history unnumbered-list-2031 --json").json["act"]["title"]


DOUBTFUL = """\
Cenník elektriny: Vymyslená, s.r.o.
platný od 1.1.2031

DD1 0,07 €/kWh
DD1 0,08 €/kWh

Straty 1,0425 sme len odhadli.
"""


def test_a_slovak_draft_has_slovak_comments_marks_and_places(tmp_path):
    with speaking(Words("sk")):
        found = drafted(tmp_path / "d", DOUBTFUL)
    assert own_prices(found, "price", "place", "review") == {
        ("0.07", "riadok 4", "Tá istá položka má cenu aj na inom mieste (riadok 5)."),
        ("0.08", "riadok 5", "Tá istá položka má cenu aj na inom mieste (riadok 4)."),
    }
    assert "Číslo aktu sa nenašlo." in found["acts"][-1]["review"]
    assert found["text"].startswith("# Návrh vznikol zo súboru d.")
    assert "# riadok 7: 1,0425, v texte: Straty" in found["text"]


def test_a_slovak_draft_is_the_same_act_and_is_refused_for_the_same_marks(cli):
    english = drafted(Path("d"), DOUBTFUL)["text"]
    with speaking(Words("sk")):
        slovak = drafted(Path("d"))["text"]
    assert settled(slovak).replace("riadok", "line") == settled(english)
    Path("acts.yaml").write_text(slovak, encoding="utf-8")
    assert "acts[0].review: is an open mark" in cli("record acts.yaml").err


@pytest.mark.parametrize(
    ("language", "place"),
    [("en", "lines 2, 3, 4, 5, 6, 7 and 2 more"), ("sk", "riadky 2, 3, 4, 5, 6, 7 a ďalšie (2)")],
)
def test_a_price_that_is_printed_many_times_names_its_first_lines(tmp_path, language, place):
    with speaking(Words(language)):
        found = drafted(tmp_path / "d", "Cenník\n" + "DD1 0,07 €/kWh\n" * 8)
    assert own_prices(found, "place") == {(place,)}


def test_a_scan_and_a_damaged_file_are_named_as_such(cli):
    Image.new("L", (200, 200)).save("scan.pdf")
    Path("cut.pdf").write_bytes(Path("scan.pdf").read_bytes()[:60])
    Path("cut.xlsx").write_bytes(b"PK\x03\x04")
    Path("empty.html").write_text("<html><body></body></html>")
    for name, cause in {
        "scan.pdf": "probably a scan",
        "cut.pdf": "cannot be read as a PDF",
        "cut.xlsx": "cannot be read as a workbook",
        "empty.html": "has no text",
        "absent": "cannot be read",
    }.items():
        ran = cli(f"draft {name}")
        assert (ran.status, ran.out) == (1, "")
        assert cause in ran.err


WORDS = (
    *("DD1", "D2", "VT", "NT", "€/kWh", "€", "mesačná platba", "bez DPH", "s DPH", "0,07", "1,20"),
    *(
        "0",
        "1 000,5",
        "00 000",
        "-0,5",
        "12",
        "(",
        ")",
        "+",
        "xI",
        "od 1.1.2031",
        "do 31.2.2031",
        "na rok 2031",
    ),
    *("ROZHODNUTIE", "ruší", "mení", "9001/2030/E", "Cenník", "a.s.", "vodné", "€/kW", "z", "na"),
    *(
        "Odôvodnenie:",
        "1.",
        "#",
        '"',
        "\\",
        "\u2028",
        "|",
        "|",
        "\t",
        "\t",
        "   ",
        "\n",
        "\n",
        "\n",
    ),
)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(WORDS), max_size=60).map(" ".join))
def test_any_text_gives_a_draft_or_a_refusal(tmp_path, text):
    try:
        found = drafted(tmp_path / "d", text)
    except BadInput as refusal:
        assert "has no text" in str(refusal)  # noqa: PT017
    else:
        written = text.replace(",", ".").replace(" ", "")
        assert all(price.lstrip("-") in written for (price,) in own_prices(found, "price"))


WRAPPED = """\
                  ROZHODNUTIE
Číslo: 9300/2031/E                       Nové Mesto nad Váhom 03. 06. 2031

Úrad pre regulovaný subjekt Obec Vymyslená, Dlhá 2, IČO 00 111 222 rozhodnutie
č. 9100/2029/E, ktoré platí na obdobie od 1. januára 2029 do 31. decembra
2033, {verb} s účinnosťou od 1. júla 2031 do konca 9. regulačného obdobia takto:

1. DD2 - jednopásmová sadzba. Od sadzby DD1 sa líši len cenou.
V nej sa slová „cena za elektrinu 71,00 €/MWh“ nahrádzajú slovami „cena za
elektrinu 75,00 €/MWh“. Rozhodnutie č. 9200/2030/E sa nezrušuje.

Odôvodnenie:
Podanie Prišlo 2. 2. 2031
"""


@pytest.mark.parametrize(
    "verb", ["mení", "m e n í", "mení, hoci platilo od 1. 1. 2029 do 31. 12. 2033,"]
)
def test_a_wrapped_amendment_has_its_own_days_and_only_its_new_price(tmp_path, verb):
    found = drafted(tmp_path / "d", WRAPPED.format(verb=verb))
    base, act = found["acts"]
    assert [act.get(field) for field in ("kind", "issued", "amends", "from", "to")] == [
        *("amendment", "2031-06-03", base["number"], "2031-07-01", None)
    ]
    assert act["review"] == [
        "It ends with a regulatory period; give `to`.",
        "It does not say whether all its prices include VAT. They are taken as net.",
    ]
    assert own_prices(found, "tariff", "price", "review") == {("DD2", "75.00", None)}
    assert found["parties"] == [
        {"id": "obec-vymyslena", "name": "Obec Vymyslená", "ico": "00111222"}
    ]
