from pathlib import Path

import pytest

from tests.desk import act_file, amendment, schedule

HEADER = "supply_point,tariff,from,to,kwh\n"
ROW = "007,zse-energia/DD2,2017-07-01,2018-06-30,2500\n"
RESULT = "supply_point,from,to,net,vat,gross\n007,2017-07-01,2018-06-30,116.52,23.30,139.82\n"


@pytest.fixture
def rebill(cli):
    def run(text, options="", encoding="utf-8"):
        Path("usage.csv").write_bytes(text.encode(encoding))
        return cli(f"rebill usage.csv --out out.csv {options}")

    return run


def rows():
    return Path("out.csv").read_text().splitlines()[1:]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + ROW, "utf-8"),
        ("sep=;\r\n" + (HEADER + ROW).replace(",", ";").replace("\n", "\r\n"), "utf-8-sig"),
        (
            "Spotreba za rok\n\nOdberné miesto\tSadzba\tOd\tDo\tSpotreba\n"
            "007\t zse-energia/DD2\t1. 7. 2017\t30. 6. 2018\t2\u00a0500,0\n\t\t\t\t\n",
            "utf-16",
        ),
    ],
)
def test_each_form_of_a_file_gives_the_same_result(rebill, text, encoding):
    assert rebill(text, encoding=encoding).status == 0
    assert Path("out.csv").read_text() == RESULT


def test_a_column_named_after_an_attribute_sets_it(rebill):
    rebill(
        "supply_point,tariff,from,to,kwh,kwh_vt,kwh_nt,area,level\n"
        "a,spp/DD5,2021-03-10,2022-03-09,,900,11000,SSD,jedna-energia\n"
        "b,kordservice/DD2,2019-11-10,2020-11-09,3120,,,,\n"
    )
    assert [row.split(",")[-1] for row in rows()] == ["745.80", "164.82"]


def test_differences_from_what_was_billed(rebill):
    ran = rebill(f"{HEADER[:-1]},billed_net,billed_vat\n{ROW[:-1]},112.30,22.46\n", "--json")
    assert rows()[0].endswith("139.82,4.22,0.84,5.06")
    assert ran.json["delta"] == {"net": "4.22", "vat": "0.84", "gross": "5.06"}


def test_differences_from_an_earlier_position_are_of_rounded_bills(cli, rebill):
    first = "parties: [{id: acme, name: Acme}]\n" + act_file(schedule("A", "2023-01-01", "1.01"))
    Path("a.yaml").write_text(first)
    before = cli("record a.yaml --json").json["position"]
    Path("m.yaml").write_text(act_file(amendment("M", "A", "2023-03-01", "2023-02-01", "0.90")))
    cli("record m.yaml")
    usage = "a,acme/T,2023-01-01,2023-01-31,0.5\nb,acme/T,2023-02-01,2023-02-28,100\n"
    rebill(HEADER + usage, f"--before {before}")
    assert rows() == [
        "a,2023-01-01,2023-01-31,0.51,0.10,0.61,0.00,0.00,0.00",
        "b,2023-02-01,2023-02-28,90.00,18.00,108.00,-11.00,-2.20,-13.20",
    ]


def test_all_bad_rows_are_named_and_an_older_result_is_left_alone(rebill):
    Path("out.csv").write_text("older")
    bad = [ROW.replace("2500", ""), ROW.replace("2018", "2022"), ROW.replace("2500", "-1")]
    ran = rebill(HEADER + ROW + "".join(bad) + ROW.replace("2500", "2500,5"))
    assert ran.status == 1
    assert [line.split(": ")[0] for line in ran.err.splitlines()[1:]] == [
        f"usage.csv:{line}" for line in (3, 4, 5, 6)
    ]
    assert Path("out.csv").read_text() == "older"
    assert not list(Path().glob("*partial"))


def test_a_doubtful_number_names_the_option_that_settles_it(rebill):
    text = (HEADER + ROW).replace(",", ";").replace("2500", "2.500")
    assert "--decimal" in rebill(text).err
    assert rebill(text, "--decimal comma").status == 0
    assert Path("out.csv").read_text() == RESULT


@pytest.mark.parametrize("column", ["Online bonus", "online_bonsu"])
def test_a_column_like_an_attribute_is_understood_or_refused(rebill, column):
    ran = rebill(
        f"{HEADER[:-1]},area,level,{column}\n"
        "a,spp/DD2,2021-01-01,2021-12-31,2500,ZSD,dve-energie,yes\n"
    )
    assert "did you mean online_bonus" in ran.err or rows()[0].endswith("177.71")


def test_an_id_that_starts_like_a_formula_stays_text(rebill):
    rebill(HEADER + ROW.replace("007", "=1+1"))
    assert rows()[0].startswith("'=1+1,")


@pytest.mark.parametrize("target", ["usage.csv", "tariff-ledger.sqlite"])
def test_the_result_never_overwrites_the_input_or_the_ledger(cli, target):
    Path("usage.csv").write_text(HEADER + ROW)
    assert "would overwrite" in cli(f"rebill usage.csv --out {target}").err
