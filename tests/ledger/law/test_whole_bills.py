"""Whole bills and the cost of caps, on the bundled records, through the command line."""

import csv
import json
from pathlib import Path

HOME = "--set area=ZSD --set level=jedna-energia --set household=yes"
YEAR = f"--from 2022-01-01 --to 2022-12-31 --kwh 2500 {HOME}"
BUSINESS = "--set household=no --set annual_kwh=300000"
SPRING = f"--from 2023-01-01 --to 2023-04-30 --kwh 100000 {BUSINESS}"
LEVY = """
acts:
  - {kind: decision, party: government, number: made-up, issued: 2023-03-01, from: 2022-07-01,
     to: 2022-09-30, activity: levy, introduces: true, abolishes: true,
     prices: [{tariff: made-up, component: made_up, price: 10, unit: EUR/MWh}]}
"""


def codes(answer):
    return [notice["code"] for notice in answer["notices"]]


def rows(name):
    with Path(name).open(newline="") as file:
        return list(csv.DictReader(file))


def test_a_whole_household_bill_for_2022(cli):
    bill = cli(f"bill spp/DD2 zsd/D2 --whole {YEAR} --json").json
    assert {(line["tariff"], line["component"]): line["amount"] for line in bill["lines"]} == {
        ("spp/DD2", "monthly_fee"): "9.00",  # 12 × 0.75
        ("spp/DD2", "energy"): "149.28",  # 2.5 × 59.71 = 149.275
        ("zsd/D2", "monthly_fee"): "54.97",  # 12 × 4.5807 = 54.9684
        ("zsd/D2", "distribution"): "32.51",  # 2,500 × 0.013005 = 32.5125
        ("zsd/D2", "losses"): "28.67",  # 2,500 × 0.011466 = 28.665
        ("government/nuclear-fund", "nuclear_fund"): "8.18",  # 2.5 × 3.27 = 8.175
        ("slovakia/electricity-excise", "excise"): "0.00",
        ("urso/tps", "tps"): "39.75",  # 2.5 × 15.9
        ("urso/tss", "tss"): "15.74",  # 2.5 × 6.2976 = 15.744
    }
    assert (bill["net"], bill["vat"], bill["gross"]) == ("338.10", "67.62", "405.72")
    inferred = [n["params"]["charge"]["params"]["component"] for n in bill["notices"]]
    assert inferred == ["monthly_fee", "distribution", "losses"]
    assert cli(f"bill spp/DD2 zsd/D2 --whole {YEAR} --strict").status == 1


def test_a_whole_bill_says_what_it_lacks_or_is_refused(cli):
    assert codes(cli(f"bill spp/DD2 urso/tps --whole {YEAR} --json").json) == [
        "whole_lacks_distribution"
    ]
    gap = cli(f"bill spp/DD2 --whole {YEAR.replace('2022', '2021')}")
    assert (gap.status, "urso/tss" in gap.err) == (1, True)
    alone = cli("bill zsd/D2 --whole --from 2022-01-01 --to 2022-12-31 --kwh 1 --json")
    assert json.loads(alone.out)["code"] == "whole_needs_supply"


def test_a_levy_that_a_supplier_charges_itself_is_not_joined_again(cli):
    acts = """
    parties: [{id: acme, name: Made up}]
    acts:
      - {kind: price_list, party: acme, number: L, from: 2022-01-01, activity: supply,
         tariffs: [T, {code: U, includes: [urso/tss]}],
         prices: [{tariff: T, component: tss, price: 7, unit: EUR/MWh},
                  {tariff: U, component: tss, price: 7, unit: EUR/MWh}]}"""
    Path("acts.yaml").write_text(acts)
    cli("record acts.yaml")
    days = "--whole --from 2022-01-01 --to 2022-12-31 --kwh 1000 --set household=yes --json"
    assert json.loads(cli(f"bill acme/T {days}").out)["code"] == "levy_charged_already"
    assert cli(f"bill acme/U {days}").json["net"] == "26.17"  # 7 + 3.27 + 15.90


def test_a_later_levy_reaches_the_whole_bills_that_were_issued_and_no_others(cli):
    header = "supply_point,tariff,from,to,kwh,area,level,household"
    for name, count in (("whole", 60), ("bare", 2)):
        row = "spp/DD2,2022-01-01,2022-12-31,3650,ZSD,jedna-energia,yes"
        Path(f"{name}.csv").write_text(
            "\n".join([header, *(f"{name}{n},{row}" for n in range(count))])
        )
    assert cli("issue whole.csv --whole").status == cli("issue bare.csv").status == 0
    assert cli(f"bill spp/DD2 --whole {YEAR} --issue --supply-point single").status == 0
    assert cli("settle --json").json["documents"] == []
    Path("levy.yaml").write_text(LEVY)
    assert len(cli("record levy.yaml --dry-run --json").json["effects"]["bills"]) == 61
    cli("record levy.yaml")
    assert len(cli("impact made-up --json").json["bills"]) == 61
    notes = cli("settle --json").json["documents"]
    # 92 days of 10 kWh; and 2,500 × 273 / 365 - 2,500 × 181 / 365 = 1,869.863 - 1,239.726 kWh.
    assert sorted(note["net"] for note in notes) == ["6.30", *["9.20"] * 60]
    assert {tuple(note["acts"]) for note in notes} == {("made-up",)}
    assert cli("verify").status == 0


def test_a_levy_on_a_whole_bill_cannot_be_billed_again_apart(cli):
    cli(f"bill spp/DD2 --whole {YEAR} --issue --supply-point A")
    days = "--from 2022-01-01 --to 2022-12-31 --kwh 2500"
    assert cli(f"bill urso/tss {days} --issue --supply-point A").status == 1
    Path("u.csv").write_text("supply_point,tariff,from,to,kwh\nA,urso/tss,2022-01-01,2022-12-31,1")
    assert cli("issue u.csv").status == 1
    assert cli(f"bill zsd/D2 {days} --issue --supply-point A --allow-uncertain").status == 0


def test_a_correction_keeps_a_bill_whole(cli):
    cli(f"bill spp/DD2 --whole {YEAR} --issue --supply-point A")
    assert cli("bill --kwh 3500 --issue --corrects B-000001").status == 0
    # 208.99 - 149.28, 11.45 - 8.18, 55.65 - 39.75 and 22.04 - 15.74
    assert cli("settle --json").json["documents"][0]["net"] == "85.18"


def test_361_2023_credits_four_months(cli):
    assert cli(f"bill urso/tps {SPRING} --issued-by 2023-05-15 --json").json["net"] == "2548.07"
    Path("old.csv").write_text(
        "number,date,supply_point,tariff,from,to,kwh,household,annual_kwh,billed_net,billed_vat\n"
        "F1,2023-05-15,A,urso/tps,2023-01-01,2023-04-30,100000,no,300000,2548.07,509.61\n"
    )
    assert cli("import old.csv").status == 0
    [note] = cli("settle --json").json["documents"]
    assert (note["net"], note["vat"], note["acts"]) == ("-958.07", "-191.61", ["361/2023"])


def test_what_a_cap_costs_on_one_bill(cli):
    bill = cli(f"bill urso/tps {SPRING} --cap-cost --json").json
    assert (bill["net"], "cap_cost_is_price_difference" in codes(bill)) == ("1590.00", True)
    assert bill["cap_cost"] == {
        "net": "958.07",
        "vat": "191.61",
        "gross": "1149.68",
        "uncapped": {"net": "2548.07", "vat": "509.61", "gross": "3057.68"},
        "by_act": [{"act": "465/2022", "net": "958.07"}],
        "complete": True,
    }
    assert "465/2022 takes 958.07 EUR off" in cli(f"bill urso/tps {SPRING} --cap-cost").out
    assert cli(f"bill urso/tps {SPRING} --cap-cost --issue --supply-point A").status == 2


def test_a_cost_that_is_not_on_record_is_never_given_as_nothing(cli):
    for tariff, why in (("urso/tss", "only_cap_billed"), ("zsd/D2", "listed_at_cap")):
        bill = cli(f"bill {tariff} {SPRING} --cap-cost --json").json
        assert (bill["cap_cost"]["complete"], why in codes(bill)) == (False, True)


def test_what_the_caps_cost_on_a_file(cli):
    Path("usage.csv").write_text(
        "supply_point,tariff,from,to,kwh,household\n"
        "A,urso/tps,2023-01-01,2023-12-31,10000,yes\n"
        "B,urso/tps+urso/tss,2023-01-01,2023-12-31,1000,yes\n"
        "C,urso/tps,2022-01-01,2022-12-31,1000,yes\n"
        "D,urso/tps,2023-01-01,2023-12-31,1000.0000001,yes\n"
    )
    summary = cli("rebill usage.csv --out out.csv --cap-cost --json").json
    names = "net", "uncapped_net", "cap_cost", "cap_cost_465/2022", "cap_cost_472/2023", "complete"
    assert [[row[name] for name in names] for row in rows("out.csv")] == [
        ["159.00", "254.81", "95.81", "95.81", "0.00", "true"],
        ["22.20", "31.78", "9.58", "9.58", "0.00", "false"],
        ["15.90", "15.90", "0.00", "0.00", "0.00", "true"],
        ["15.90", "25.48", "9.58", "9.58", "0.00", "true"],
    ]
    cost = summary["cap_cost"]
    assert (cost["by_act"], cost["complete"]) == ([{"act": "465/2022", "net": "114.97"}], False)
    assert summary["one_by_one"] == 1
    assert cli("repeat out.csv.manifest.json").status == 0
    assert cli("rebill usage.csv --out out.xlsx --cap-cost").status == 0


def test_zsds_business_tariff_with_its_overruns(stocked):
    customer = {"breaker_a": "25", "phases": "3", "reserved_kw": "10", "maximum_kw": "16"}
    bill = stocked.bill(
        "2026-01-01", "2026-01-31", ["zsd/C2-X3"], kwh="1000", peak_kw="18", set=customer
    )
    # 75 × 0.2202, 1,000 × 0.025939 and 0.010468, 6 × 33.1939, and 2 × 99.5818
    assert [str(line.amount) for line in bill.lines] == [
        "16.52",
        "25.94",
        "10.47",
        "199.16",
        "199.16",
    ]
    assert bill.uncertain
