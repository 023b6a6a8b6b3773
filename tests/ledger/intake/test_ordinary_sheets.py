"""What ordinary spreadsheets hold beside the rows is used or refused, by both readers alike."""

from datetime import date
from pathlib import Path

import numpy as np
import pytest

from events.days import parse_day
from ledger.kernel.decoding import Decoder
from tests.ledger.intake.made_workbooks import FORMATS, Shown, xlsx
from tests.ledger.intake.test_tables import act_with, rebill

TOP = "OM;Sadzba;Od;Do"
YEAR = "zse-energia/DD2;1.1.2018;31.12.2018"
# 12 × 0.65 + 0.0452 a kWh: 2,500 kWh is 120.80 + 24.16, and 1,000 kWh is 53.00 + 10.60.
BILLS = ["A,2018-01-01,2018-12-31,120.80,24.16,144.96", "B,2018-01-01,2018-12-31,53.00,10.60,63.60"]
CELLS = ["zse-energia/DD2", date(2018, 1, 1), date(2018, 12, 31)]


def sheet(headings="Spotreba", a="2500", b="1000", above="", between="", below=""):
    return f"{above}{TOP};{headings}\n{between}A;{YEAR};{a}\nB;{YEAR};{b}\n{below}".encode()


def in_format(make, code, shown, heading="Spotreba"):
    figures = [Shown(2.5, code, f"2,5 {shown}"), Shown(1, code, f"1,0 {shown}")]
    rows = ([point, *CELLS, figure] for point, figure in zip("AB", figures, strict=True))
    return make([[*TOP.split(";"), heading], *rows])


def two_header_rows(make):
    upper, lower = ["OM", "Sadzba", "Obdobie", None, "Spotreba"], [None, None, "od", "do", "MWh"]
    rows = [upper, lower, ["A", *CELLS, 2.5], ["B", *CELLS, 1], ["Spolu", None, None, None, 3.5]]
    return make(rows, merges=[(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 0, 3), (4, 0, 4, 3)])


SAME = {
    "MWh in the heading": lambda: sheet("Spotreba [MWh]", "2,5", "1"),
    "Wh in the heading": lambda: sheet("Wh", "2500000", "1 000 000"),
    "MWh above the header": lambda: sheet(a="2,5", b="1", above="Jednotka:;MWh\n"),
    "a limit in the title": lambda: sheet(above="Odberatelia do 30 MWh, ceny v EUR/MWh\n"),
    "a row of units": lambda: sheet(between="-;;dd.mm.rrrr;dd.mm.rrrr;[kWh]\n"),
    "a row with MWh": lambda: sheet(a="2,5", b="1", between=";;;;MWh\n"),
    "a column of units": lambda: sheet("Spotreba;MJ", "2,5;MWh", "1000;kWh"),
    "units in the cells": lambda: sheet(a="2,5 MWh", b="1 000 kWh"),
    "a multiplier": lambda: sheet("Spotreba;Násobiteľ", "2500;", "25;40"),
    "a multiplier of MWh": lambda: sheet("MWh;multiplier", "5;0,5", "0,025;×40"),
    "direction and status": lambda: sheet("kWh;Smer;Status", "2500;Odber;Nameraná", "1000;A+;"),
    "a total": lambda: sheet(below="Spolu;;;;3 500,00\n"),
    "a total on top": lambda: sheet(between=";;;Celkom:;3500\n"),
    "a total with no label": lambda: sheet(below=";;;;3500\n"),
    "subtotals": lambda: sheet(a="2500\nA Total;;;;2500", below="B Total;;;;1000\nTotal;;;;3500"),
    "a multiplied total": lambda: sheet(
        "kWh;multiplier", "2500;1", "25;40", below="Spolu;;;;3500;"
    ),
    "a header in two languages": lambda: sheet(between="supply_point;tariff;from;to;kwh\n"),
    "groups above the header": lambda: sheet(above="Zákazník;;Obdobie;;Hodnoty\n"),
    "months by name": lambda: (
        sheet().replace(b"31.12.2018", b"31. decembra 2018").replace(b"1.1.2018", b"Jan 1, 2018")
    ),
    "a tariff in another case": lambda: sheet().replace(b"zse-energia/DD2", b"ZSE-Energia/dd2", 1),
    "harmless other columns": lambda: sheet("kWh;PSČ;Suma", "2500;81101;1,5", "1000;04001;2,5"),
    "thousands, as a later cell shows": lambda: sheet(a="2.500", b="1.000,0"),
    "a remark and a service": lambda: sheet("kWh;Poznámka;Služba", "2500;1,5;dodávka", "1000;;"),
    "a code fence": lambda: sheet(above="```csv\n", below="```\n"),
    **{
        f"MWh in a format, {m.__name__}": lambda m=m: in_format(m, '0.0" MWh"', "MWh")
        for m in FORMATS
    },
    **{f"two header rows, {m.__name__}": lambda m=m: two_header_rows(m) for m in FORMATS},
}


def one_by_one(monkeypatch):
    decode = Decoder.decode

    def nothing_understood(self, frame):
        decoded = decode(self, frame)
        np.copyto(decoded.understood, False)
        return decoded

    monkeypatch.setattr(Decoder, "decode", nothing_understood)


@pytest.mark.parametrize("case", SAME)
def test_both_readers_give_the_clean_files_bills(cli, monkeypatch, case):
    for singly in (0, 2):
        assert rebill(cli, SAME[case](), "--json").json["one_by_one"] == singly
        assert Path("out.csv").read_text().splitlines()[1:] == BILLS
        issued = cli("issue usage --allow-uncertain --json").json
        assert (issued["gross"], issued["unchanged"]) == (("0.00", 2) if singly else ("208.56", 0))
        one_by_one(monkeypatch)


REFUSED = {
    "5: Spotreba: the total is 3600, but the rows add up to 3500": sheet(below="\nSpolu;;;;3600"),
    "4: Od: is empty": sheet(below="Total Energies;zse-energia/DD2;;31.12.2018;3500"),
    "Spotreba: is in 'MWh/rok'": xlsx(
        [[*TOP.split(";"), "Spotreba"], ["A", *CELLS, Shown(2.5, r'0.0\ "MWh/rok"', "")]]
    ),
    "kwh (MWh): is said to be in 'kWh' and 'MWh'": sheet("kwh", between=";;;;MWh\n"),
    "kWh: is said to be in 'kWh' and 'MWh'": sheet("kWh", above="Jednotka: MWh\n"),
    "kwh: the title speaks of MWh": sheet("kwh", above="Všetky hodnoty sú v MWh\n"),
    "Spotreba: is in 'kVArh'": sheet(above="Jednotka;kVArh\n"),
    "Spotreba: the title speaks of tis": sheet(above="Odber v tis. kWh\n"),
    "Spotreba (kW): is in another unit": sheet(between=";;;;kW\n"),
    "Spotreba: the title speaks of MWh": sheet(above="Spotreba za rok 2018;MWh\n"),
    "Spotreba: the title speaks of x 1000": sheet(above="Hodnoty x 1000\n"),
    "1: V čom: holds 'MWh'": sheet("Spotreba;V čom", "2500;kWh", "1;MWh"),
    "1: Typ: holds 'dodávka'": sheet("kWh;Typ", "1;odber", "1;dodávka"),
    "1: Druh: holds 'Odhad'": sheet("kWh;Druh", "1;odpočet", "1;Odhad"),
    "4: Spotreba: '#REF!' is not a number": sheet(below="Spolu;;;;#REF!"),
    "4: is neither a row of data nor a total": sheet(below=";;;;3600"),
    "NT: has no unit": sheet("VT;NT", "1;1", "1;1", between=";;;;MWh;\n"),
    "1: 'Násobiteľ: 40' above the header": sheet(above="Násobiteľ:;40\n"),
    "1: 'Dodávka' above the header": sheet("kWh", above=";;;;Dodávka\n"),
    "3: Smer: 'Dodávka' is not energy taken": sheet("kWh;Smer", "1;odber", "1;Dodávka"),
    "3: direction: 'A-' is not": sheet("kWh;direction", "1;A+", "1;A-"),
    "3: Status: 'Náhradná' does not mark": sheet("kWh;Status", "1;platná", "1;Náhradná"),
    "3: Odhad: 'áno' does not mark": sheet("kWh;Odhad", "1;nie", "1;áno"),
    "3: Násobiteľ: ": sheet("kWh;Násobiteľ", "1;1", "1;0"),
    "2: Násobiteľ: '1.200' could be": sheet("kWh;Násobiteľ", "1;1.200", "1;1"),
    "3: Do: '31. smarca 2018' is not": sheet(b="1").replace(b"31.12.2018;1", b"31. smarca 2018;1"),
    "usage: has no header with the columns": b"Tajomstvo,42\n" * 50,
    "1: the columns from and to are missing": b"OM;Sadzba;kWh\nA;zse-energia/DD2;1",
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_not_used_is_refused_in_one_message_and_the_files_words(cli, message):
    for ran in (rebill(cli, REFUSED[message]), cli("issue usage --allow-uncertain")):
        assert (ran.status, len(ran.err.splitlines())) == (1, 2), ran.err
        assert message in ran.err
        assert "Tajomstvo" not in ran.err


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Koeficient", "40"), ("Prevod MTP", "200/5"), ("Dodávka (kWh)", "24"), ("xyz", "1,05")],
)
def test_an_unknown_quantity_or_factor_is_never_recorded(cli, heading, cell):
    more = f"kWh;{heading};number;billed_net;billed_vat"
    content = sheet(more, f"1;{cell};F1;1;0", "1;;F2;1;0")
    for command in ("issue", "import"):
        Path("usage").write_bytes(content)
        assert f"{heading}: looks like a quantity" in cli(f"{command} usage").err


def test_bands_under_one_upper_heading_share_its_unit(cli):
    header = "OM;Sadzba;Obdobie;;Spotreba (MWh);\n;;od;do;VT;NT"
    row = "A;zse-energia/DD4;1.1.2018;31.12.2018"
    converted = rebill(cli, f"{header}\n{row};1;5\n".encode(), "--json").json
    assert converted == rebill(cli, f"{TOP};VT;NT\n{row};1000;5000\n".encode(), "--json").json


def test_yes_and_no_may_be_in_slovak_or_a_spreadsheets_own(cli, monkeypatch):
    def bills(*answers):
        half = ["energetika-slovensko/DD2", date(2026, 1, 1), date(2026, 6, 30), 1000]
        rows = ([str(number), *half, answer] for number, answer in enumerate(answers))
        assert rebill(cli, xlsx([[*TOP.split(";"), "kWh", "Aid"], *rows])).status == 0
        return Path("out.csv").read_text()

    clean = bills(*["yes", "no"] * 4)
    for _ in range(2):
        assert bills("áno", "Nie", "PRAVDA", "NEPRAVDA", True, False, "YES", "No") == clean
        one_by_one(monkeypatch)


def test_a_tariffs_case_matters_where_two_fit(cli):
    prices = (f"{{tariff: {t}, component: energy, price: 1, unit: EUR/kWh}}" for t in ("Ab", "aB"))
    assert cli(act_with(f"[{', '.join(prices)}]")).status == 0
    row = f"{TOP};kWh\nA;kordservice/ab;1.1.2031;2.1.2031;1".encode()
    assert "kordservice/ab" in rebill(cli, row).err


@pytest.mark.parametrize(
    "text", ["1. júla 2017", "1.júl 2017", "1. JULA 2017", "01-Jul-2017", "July 1st, 2017"]
)
def test_a_month_can_be_named(text):
    assert parse_day(text) == date(2017, 7, 1)


def recorded(cli, table, more=""):
    command = act_with(f"ceny{more}")
    Path("acts/ceny").write_bytes(table if isinstance(table, bytes) else table.encode())
    return cli(command)


@pytest.mark.parametrize(
    "table",
    [
        "Sadzba;Zložka;when.online;Cena bez DPH;Jednotka\nT;Energy;áno;45,20;€/MWh",
        "Sadzba;Zložka;when.online;Cena s DPH;Cena bez DPH (€/MWh)\nT;energy;PRAVDA;55,60;45,20",
        "Sadzba;Zložka;when.online;Cena\n;;;EUR/MWh\nT;energy;yes;45,20",
        "Sadzba;Zložka;when.online;Cena v €/MWh;\n;;;bez DPH;s DPH\nT;energy;yes;45,20;55,60",
    ],
)
def test_a_table_of_prices_may_have_a_price_lists_headings(cli, table):
    assert (ran := recorded(cli, table)).status == 0, ran.err
    [price] = cli("price kordservice/T --on 2031-01-01 --json").json["prices"]
    found = price["when"], price["price"], price["unit"], price["vat_included"]
    assert found == ({"online": "yes"}, "45.20", "EUR/MWh", False)


@pytest.mark.parametrize(
    ("headings", "cells", "more", "message"),
    [
        (["Cena s DPH"], [1], "", "Cena s DPH: holds prices with VAT"),
        (["Cena bez DPH"], [1], ", vat_included: true", "Cena bez DPH: holds prices without VAT"),
        (["Cena (€/MWh)"], [1], "", "is said to be in 'EUR/kWh' and 'EUR/MWh'"),
        (["Cena"], [Shown(1, '0" €/MWh"', "")], "", "is said to be in 'EUR/kWh' and '€/MWh'"),
        (["Cena", "Od"], [1, "zajtra"], "", "ceny:2: Od: 'zajtra'"),
    ],
)
def test_a_table_of_prices_must_agree_with_itself_and_its_act(cli, headings, cells, more, message):
    table = xlsx([["Sadzba", "Zložka", "MJ", *headings], ["T", "energy", "EUR/kWh", *cells]])
    assert message in recorded(cli, table, more).err


def test_an_act_file_may_be_pasted_from_a_chat_or_a_page(cli):
    Path("a.yaml").write_text("```yaml\nparties:\n\t- id:\u00a0acme\n\t\tname: Acme\n```\n")
    assert cli("record a.yaml").status == 0


def test_a_table_of_intervals_may_have_units_and_a_total(cli):
    def billed(total):
        hours = "".join(f"1. januára 2018 {hour}:00;0,01\n" for hour in range(24))
        Path("hours").write_text(f"Začiatok;Spotreba\n;MWh\n{hours}Spolu;{total}")
        return cli(
            "bill zse-energia/DD2 --from 2018-01-01 --to 2018-01-01 --intervals hours --json"
        )

    assert billed("0,24").json["net"] == "10.87"  # 0.65 × 12/365 + 240 × 0.0452
    assert "the rows add up to 0.24" in billed("0,25").err


def test_rejected_rows_keep_the_unit_that_the_title_gave(cli):
    rebill(cli, sheet(a="2,5", b="jeden", above="Jednotka: MWh\n"), "--rejects bad.csv")
    assert rebill(cli, Path("bad.csv").read_bytes().replace(b";jeden", b";1")).status == 0
    assert Path("out.csv").read_text().splitlines()[1:] == BILLS[1:]
