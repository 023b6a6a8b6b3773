"""Drafts of the five documents, against the bundled records that were made from them."""

import re
from decimal import Decimal

import pytest
import yaml

from events.units import Unit
from ledger.intake.bundled import BUNDLED_RECORDS
from tests.ledger.drafting.drafts import drafted, settled

DOCUMENTS = {
    "urso-0005-2018-E.txt": "zse-energia",
    "spp-cennik-2021.txt": "spp",
    "kordservice-cennik-2017.txt": "kordservice",
    "vse-cennik-2026.txt": "energetika-slovensko",
    "energoblok-cennik-2022.txt": "energoblok",
}
SHARED = ("area", "aid", "blind", "level", "group")
NAMES = {
    "Domov": "Chalupa",
    "Firma": "Dielňa",
    "ŠTANDARD": "POHODA",
    "AKU ": "NOC ",
    "KOMPLET": "TEPLÚČKO",
    "ZSE Energia": "Iná Energia",
    "ENERGOBLOK": "AREÁL JUH",
    "KORDSERVICE": "NITKA",
}


def prices_of(acts):
    return [price | {"act": act} for act in acts for price in act.get("prices", [])]


def printed(party):
    """All but multiples of other prices, exemptions by law and figures that no document prints."""
    text = (BUNDLED_RECORDS / f"{party}.yaml").read_text(encoding="utf-8")
    return [
        price
        for price in prices_of(yaml.load(text, yaml.BaseLoader)["acts"])
        if price["unit"] != "multiple" and price["price"] != "0" and price["place"] != "not printed"
    ]


def agree(recorded, found, change):
    """In tariff, band, digits, unit, days, and the conditions that both name."""
    figure = change(recorded["price"].lstrip("-").replace(".", ","))
    sign = "-" * recorded["price"].startswith("-")
    days = [(p.get("from", "0"), p.get("to", "9")) for p in (recorded, found)]
    when = [p.get("when", {}) for p in (recorded, found)]
    return (
        [
            recorded["tariff"],
            recorded.get("band"),
            recorded["unit"],
            sign + figure.replace(",", "."),
        ]
        == [found["tariff"], found.get("band"), found["unit"], found["price"]]
        and (recorded.get("evidence") == "quoted") == (found.get("evidence") == "quoted")
        and max(start for start, _ in days) <= min(end for _, end in days)
        and all(when[0][name] == when[1][name] for name in SHARED if all(name in w for w in when))
    )


def other_figures(text):
    """Each is tripled, so that a gross figure keeps its ratio."""

    def tripled(found):
        return str(Decimal(found[0].replace(",", ".")) * 3).replace(".", ",")

    return re.sub(r"(?<![\d.,])\d+,\d{2,}(?![\d,]| ?%)", tripled, text)


def other_columns(text):
    """The bands change places, and a fee goes from the last column to the first or back."""

    def reordered(line):
        if len(cells := line.split("\t")) == 7 and not re.search("€/m3|\\d €|zložka|vodné", line):
            order = (0, 1, 6, 4, 5, 2, 3) if "Dve energie" in line else (0, 1, 6, 5, 4, 3, 2)
            return "\t".join(cells[n] for n in order)
        if len(cells) == 5:
            return "\t".join(cells[n] for n in (0, 4, 3, 2, 1))
        if len(cells := line.split("|")) == 9:
            is_top = "koncovej" in line
            order = (1, 5, 6, 7, 2, 3, 4) if is_top else (1, 7, 6, 5, 4, 3, 2)
            return "|".join(["", *(cells[n] for n in order), ""])
        return line

    return "\n".join(map(reordered, text.split("\n")))


def disguised(text):
    for name, other in NAMES.items():
        text = text.replace(name, other)
    return other_columns(other_figures(text))


@pytest.mark.parametrize("changed", [False, True], ids=["as printed", "changed"])
@pytest.mark.parametrize("document", DOCUMENTS)
def test_a_draft_holds_the_recorded_prices_and_marks_any_other(source, tmp_path, document, changed):
    text, change = (
        (disguised(source(document)), other_figures) if changed else (source(document), str)
    )
    found = prices_of(drafted(tmp_path / "document", text)["acts"])
    recorded = printed(DOCUMENTS[document])
    missed = [r for r in recorded if not any(agree(r, price, change) for price in found)]
    wrong = [price for price in found if not any(agree(r, price, change) for r in recorded)]
    print(f"{document}: {len(recorded) - len(missed)} of {len(recorded)}; {len(wrong)} others")
    assert len(missed) <= len(recorded) * 0.05, [{**price, "act": ""} for price in missed]
    assert [{**price, "act": ""} for price in wrong if "review" not in price] == []
    assert all(Unit(price["unit"]) and price["place"] for price in found)


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ("urso-0005-2018-E.txt", "decision 0005/2018/E 2017-11-27 2018-01-01 2021-12-31 false"),
        ("spp-cennik-2021.txt", "price_list ED/01/2021-EV 2020-12-01 2021-01-01 2022-12-31 false"),
        ("vse-cennik-2026.txt", "price_list unnumbered-list-2026 - 2026-01-01 2026-12-31 true"),
    ],
)
def test_a_draft_has_the_acts_particulars(source, tmp_path, document, expected):
    act = drafted(tmp_path / "document", source(document))["acts"][-1]
    fields = ("kind", "number", "issued", "from", "to", "vat_included")
    assert " ".join(act.get(field, "-") for field in fields) == expected
    [recorded] = {p["act"]["number"]: p["act"] for p in printed(DOCUMENTS[document])[-1:]}.values()
    assert (act["replaces"], act["proration"]) == (recorded["replaces"], recorded["proration"])


@pytest.mark.parametrize(
    ("document", "party", "request_"),
    [
        (
            "kordservice-cennik-2017.txt",
            "kordservice",
            "DD2 --from 2020-01-05 --to 2020-12-31 --kwh 900",
        ),
        (
            "spp-cennik-2021.txt",
            "spp",
            "DD4 --from 2021-02-05 --to 2022-01-31 --vt 700 --nt 4000 "
            "--set area=SSD --set level=dve-energie",
        ),
        (
            "vse-cennik-2026.txt",
            "energetika-slovensko",
            "DD3-total --from 2026-01-01 --to 2026-12-31 --vt 900 --nt 2000 "
            "--set area=SSD --set aid=yes --set breaker_a=25 --set phases=3",
        ),
    ],
)
def test_a_reviewed_draft_bills_as_the_bundled_record_does(
    source, cli, tmp_path, document, party, request_
):
    (tmp_path / "document").write_text(source(document), encoding="utf-8")
    (tmp_path / "acts.yaml").write_text(settled(cli("draft document").out), encoding="utf-8")
    cli("init --empty --ledger ours.sqlite")
    [drafted_party] = cli("record acts.yaml --ledger ours.sqlite --json").json["parties"]
    cli(f"record {BUNDLED_RECORDS / 'taxes.yaml'} --ledger ours.sqlite")
    ours = cli(f"bill {drafted_party}/{request_} --json --ledger ours.sqlite").json
    assert ours["gross"] == cli(f"bill {party}/{request_} --json").json["gross"]
