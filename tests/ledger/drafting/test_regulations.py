"""Made-up government regulations."""

from pathlib import Path

import pytest

from tests.ledger.drafting.drafts import drafted, own_prices, settled
from tests.ledger.drafting.test_notices import FORMS, particulars, unused

CAP = "ustanovujú maximálne ceny plynu"
CHANGE = f"mení nariadenie vlády Slovenskej republiky č. 801/2030 Z. z., ktorým sa {CAP}"
PRINTED = "901/2030 Z. z.\n\nVyhlásené: 20. 12. 2030"
FRONT_MATTER = """\
---
identifier: "ZZ-2030-901"
publication_date: "2030-12-20"
source: "https://example.org/901/"
effective_from: "2031-10-21"
---"""
FEE = "Mesačná platba za odberné miesto je 1,70 eura na mesiac bez dane z pridanej hodnoty."
SECTION = "§ 1\n\nCena plynu pre odberateľov plynu v domácnosti na rok 2031\n\n(1)\n\n"


def regulation(body, title=CAP, head=PRINTED, effect="1. januára 2031"):
    return (
        f"{head}\n\nNARIADENIE VLÁDY\n\nSlovenskej republiky\n\nz 11. decembra 2030,\n\n"
        f"ktorým sa {title}\n\nVláda Slovenskej republiky podľa § 1 zákona č. 700/2029 Z. z. "
        f"nariaďuje:\n\n{body}\n\n§ 9\n\nToto nariadenie vlády nadobúda účinnosť {effect}."
    )


@pytest.fixture(params=FORMS)
def draft_of(request, tmp_path):
    def run(*parts, **named):
        return drafted(tmp_path / "d", FORMS[request.param](regulation(*parts, **named)))

    return run


@pytest.mark.parametrize("head", [PRINTED, FRONT_MATTER], ids=["printed", "front matter"])
def test_maximum_prices_are_a_cap_issued_on_the_day_of_promulgation(draft_of, head):
    found = draft_of(SECTION + FEE, head=head)
    assert particulars(found, "kind", "party", "number", "issued", "from", "to") == (
        "cap government 901/2030 2030-12-20 2031-01-01 2031-12-31"
    )
    [price] = found["acts"][-1]["prices"]
    assert price | {"place": ""} == {
        "tariff": "*/gas-supply",
        "component": "monthly_fee",
        "when": {"household": "yes"},
        "price": "1.70",
        "unit": "EUR/month",
        "place": "",
    }


def test_the_day_of_adoption_is_never_taken_for_that_of_issue(draft_of):
    found = draft_of(SECTION + FEE, head="901/2030 Z. z.", effect="dňom vyhlásenia")
    assert particulars(found, "issued") == "-"
    assert any("day of promulgation" in mark for mark in found["acts"][-1]["review"])


def test_a_cap_does_not_start_before_it_takes_effect(draft_of):
    found = draft_of(SECTION + FEE, effect="18. januára 2031")
    assert particulars(found, "from", "to") == "2031-01-18 2031-12-31"


@pytest.mark.parametrize(
    ("words", "price", "relative"),
    [
        (
            "Sadzba za plyn je násobok sadzby k 31. decembru 2030 a koeficientu vo výške 1,2.",
            "1.2 multiple",
            "times 2030-12-31",
        ),
        ("Schválená cena plynu sa zníži o 9,50 eura na MWh.", "9.50 EUR/MWh", "minus -"),
        ("Limit nárastu ceny plynu je 12 eur na MWh.", "12 EUR/MWh", "plus -"),
    ],
)
def test_a_factor_or_a_difference_is_a_relative_limit_and_is_marked(
    draft_of, words, price, relative
):
    [found] = draft_of(SECTION + words)["acts"][-1]["prices"]
    assert f"{found['price']} {found['unit']}" == price
    assert f"{found['relative']['by']} {found['relative'].get('on', '-')}" == relative
    assert "is no price" in found["review"]


@pytest.mark.parametrize(
    ("words", "figure"),
    [
        ("Kompenzuje sa cena plynu, ktorá je 140 eur na MWh.", "140"),
        ("Cena, ktorá nahrádza burzový priemer, je 70,50 eura na MWh.", "70,50"),
        ("Limit nárastu ceny plynu je 15 %.", "15 %"),
    ],
)
def test_a_figure_that_no_customer_pays_is_listed(draft_of, words, figure):
    found = draft_of(SECTION + words)
    assert (own_prices(found, "price"), unused(found)) == (set(), [figure])


def test_a_limit_without_a_figure_is_marked(draft_of):
    found = draft_of(f"{SECTION}Cena plynu je na úrovni roka 2030.\n\n(2)\n\n{FEE}")
    assert any("set by reference" in mark for mark in found["acts"][-1]["review"])


def test_volume_bands_and_classes_of_customers(draft_of):
    def tariff(whom, price):
        return f"Tarifa za systémové služby na rok 2031 pre {whom} je {price} EUR/MWh bez DPH."

    volume = "koncových odberateľov elektriny so spotrebou za rok 2030"
    found = draft_of(
        f"§ 1\n\n(1) {tariff(f'{volume} do 5 GWh vrátane', '6,1')}\n\n"
        f"(2) {tariff(f'{volume} nad 5 GWh', '0,9')}\n\n§ 2\n\nCena plynu pre odberateľov v "
        "domácnosti a pre malých odberateľov nesmie presiahnuť 90 eur na MWh bez DPH.",
        "ustanovujú výšky taríf",
    )
    assert [
        (price["tariff"], price["when"], price["price"], price.get("review"))
        for price in found["acts"][-1]["prices"]
    ] == [
        ("urso/tss", {"annual_kwh": {"up_to": "5000000"}}, "6.1", None),
        ("urso/tss", {"annual_kwh": {"above": "5000000"}}, "0.9", None),
        ("*/gas-supply", {"household": "yes"}, "90", None),
        ("*/gas-supply", {"household": "no", "small": "yes"}, "90", None),
    ]


def amending(instruction):
    return (
        "Čl. I\n\nNariadenie vlády Slovenskej republiky č. 801/2030 Z. z. v znení nariadenia vlády "
        f"Slovenskej republiky č. 802/2030 Z. z. sa mení takto:\n\n1.\n\n{instruction}"
    )


def test_an_amendment_of_other_words_changes_no_price(draft_of):
    body = amending("V § 4 sa vypúšťa slovo „mesačne“.")
    found = draft_of(body, CHANGE, effect="dňom vyhlásenia")
    assert [act["number"] for act in found["acts"]] == ["801/2030", "802/2030", "901/2030"]
    assert particulars(found, "kind", "amends", "from", "changes_no_price") == (
        "amendment 801/2030 2030-12-20 true"
    )


def test_a_replaced_figure_is_never_taken_for_no_change(draft_of):
    body = amending("V § 1 sa slová „90 eur na MWh“ nahrádzajú slovami „80 eur na MWh“.")
    found = draft_of(body, CHANGE)
    assert (particulars(found, "changes_no_price"), unused(found)) == ("-", ["90", "80"])


def test_a_levy_is_a_decision_and_replaces_what_it_repeals(draft_of):
    found = draft_of(
        "§ 1\n\nSadzba odvodu je 3,50 eura za megawatthodinu elektriny.\n\n§ 2\n\n"
        "Zrušuje sa nariadenie vlády Slovenskej republiky č. 801/2030 Z. z.",
        "ustanovuje odvod pre Národný jadrový fond",
    )
    assert (particulars(found, "kind"), found["acts"][-1]["replaces"]) == ("decision", ["801/2030"])
    assert own_prices(found, "tariff", "price", "unit") == {("nuclear-fund", "3.50", "EUR/MWh")}


def test_a_notice_of_a_regulation_has_no_day_of_issue(tmp_path):
    text = (
        "Nariadením vlády č. 901/2030 Z. z. z 11. decembra 2030 sa od 1. 1. 2031 mení sadzba "
        "odvodu z 3,20 €/MWh na 3,50 €/MWh."
    )
    found = drafted(tmp_path / "d", text)
    assert particulars(found, "party", "number", "issued") == "government 901/2030 -"
    assert own_prices(found, "price", "evidence") == {("3.50", "reported")}


def test_an_amendment_may_set_a_price_for_earlier_days_and_for_one_group(draft_of):
    words = (
        "§ 5 znie: „(1) Tarifa za systémové služby je od 1. októbra 2030 do 31. decembra 2030 pre "
        "koncových odberateľov elektriny skupiny 2 0,70 EUR/MWh bez DPH.“."
    )
    act = draft_of(amending(words), CHANGE, effect="dňom vyhlásenia")["acts"][-1]
    assert (act["from"], act["to"]) == ("2030-10-01", "2030-12-31")
    assert [price["when"] for price in act["prices"]] == [{"customer_group": "2"}]


def test_a_ceiling_beside_a_limit_on_growth_is_a_plain_price(draft_of):
    body = f"{SECTION}Limit nárastu je 9 %.\n\n(2)\n\nCena plynu nemôže presiahnuť 90 eur na MWh."
    found = draft_of(body, "ustanovuje limit nárastu ceny plynu")
    assert own_prices(found, "price", "relative") == {("90", None)}


GAS = """\
parties: [{id: acme, name: Acme}]
acts:
  - {kind: decision, party: acme, number: A, from: 2030-01-01, to: 2030-12-31, commodity: gas,
     activity: supply, prices: [{tariff: D2, component: energy, price: 30, unit: EUR/MWh}]}
  - {kind: decision, party: acme, number: B, from: 2031-01-01, to: 2031-12-31, commodity: gas,
     activity: supply, prices: [{tariff: D2, component: energy, price: 80, unit: EUR/MWh}]}
"""


def test_a_reviewed_draft_of_a_cap_limits_a_bill(cli):
    words = "Sadzba za plyn je násobok sadzby k 31. decembru 2030 a koeficientu vo výške 1,2."
    found = drafted(Path("d"), regulation(SECTION + words, head=FRONT_MATTER))
    assert particulars(found, "url") == "https://example.org/901/"
    Path("cap.yaml").write_text(settled(found["text"]), encoding="utf-8")
    Path("gas.yaml").write_text(GAS, encoding="utf-8")
    assert cli("record cap.yaml gas.yaml").status == 0
    bill = "bill acme/D2 --from 2031-01-01 --to 2031-12-31 --kwh 10000 --json --set household="
    assert [cli(bill + value).json["net"] for value in ("yes", "no")] == ["360.00", "800.00"]
