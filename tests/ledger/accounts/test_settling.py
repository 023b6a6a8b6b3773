import csv
import json
import subprocess
from pathlib import Path

from projections.bills import charges
from tests.desk import amendment, annulment, correction, repeal, schedule
from tests.ledger.accounts.office import JANUARY, A
from tests.served import PRODUCT


def test_each_difference_is_settled_exactly_once(cli, office):
    office.issue()
    office.record(correction("A", A.replace("1.00", "0.90")))
    assert office.nets("--dry-run") == office.nets() == ["-10.00"]
    assert office.nets() == []
    office.record(correction("A", A.replace("1.00", "0.85")))
    assert office.nets() == ["-5.00"]
    statement = cli("statement P --json").json
    assert [(d["number"], d["kind"], d["balance"]) for d in statement["documents"]] == [
        ("B-000001", "bill", "120.00"),
        ("N-000001", "credit_note", "108.00"),
        ("N-000002", "credit_note", "102.00"),
    ]
    assert "102.00" in cli("statement P").out


def test_a_bill_that_comes_to_the_same_cents_gets_no_document(office):
    office.record(amendment("M", "A", "2023-01-01", "2023-01-01", "1.01"))
    assert office.issue(bill=f"{JANUARY} --kwh 0.5").json["net"] == "0.51"
    office.record(amendment("N", "A", "2023-03-01", "2023-01-01", "1.011"))
    assert office.settle() == []


def test_a_note_cites_its_bill_its_acts_and_the_lines_that_moved(office):
    office.record(amendment("FEE", "A", "2023-01-01", "2023-01-01", fee="5"))
    office.issue(bill=f"{JANUARY} --kwh 100 --date 2023-02-05")
    other = amendment("OTHER", "A", "2023-03-01", "2023-01-01", "9").replace(
        "tariff: T", "tariff: U"
    )
    later = amendment("LATER", "A", "2023-03-02", "2023-02-01", "9")
    office.record(other, later, amendment("M", "A", "2023-03-03", "2023-01-01", "1.10"))
    [note] = office.settle("--date 2023-03-04")
    assert (note["type"], note["bill"], note["date"], note["acts"]) == (
        "debit_note",
        "B-000001",
        "2023-03-04",
        ["M"],
    )
    moved = [[line["amount"] for line in note[side]] for side in ("lines_before", "lines_after")]
    assert moved == [["100.00"], ["110.00"]]
    office.record(annulment("COURT", "M"))
    assert [(n["gross"], n["acts"]) for n in office.settle()] == [("-12.00", ["COURT"])]


def test_a_decision_cut_below_the_list_credits_issued_bills(office):
    office.record(schedule("L", "2023-01-01", "0.10", kind="price_list"))
    office.issue()
    office.record(amendment("M", "A", "2023-03-01", "2023-01-01", "0.09"))
    assert [(n["net"], n["acts"]) for n in office.settle()] == [("-1.00", ["M"])]


def test_a_cap_of_another_party_is_settled(office):
    office.issue()
    price = "{tariff: acme/T, component: energy, price: 0.5, unit: EUR/kWh}"
    office.record(
        f"- {{kind: cap, party: government, number: C, from: 2023-01-01, prices: [{price}]}}"
    )
    assert [(n["net"], n["acts"]) for n in office.settle()] == [("-50.00", ["C"])]


def test_a_corrected_series_is_settled_like_a_corrected_act(cli, office):
    series = """- {kind: series, party: okte, number: S, name: day-ahead, unit: EUR/MWh,
        values: {2022-04: 100}}"""
    office.record(series)
    office.issue(
        bill="energoblok/electricity --from 1.4.2022 --to 30.4.2022 --kwh 1000 --set annual_kwh=1"
    )
    office.record(correction("S", series.replace("100", "90")).replace("acme", "okte"))
    assert [(n["net"], n["acts"]) for n in office.settle()] == [("-10.00", ["S"])]
    assert [t["tariff"] for t in cli("impact S --json").json["tariffs"]] == [
        "energoblok/electricity"
    ]


def test_a_note_keeps_its_bills_vat_dates(office):
    winter = "acme/T --from 2024-12-01 --to 2025-01-31 --kwh 200"
    office.issue("by-day", winter)
    office.issue("one-day", f"{winter} --vat-date 2024-12-31")
    office.record(amendment("M", "A", "2026-01-01", "2023-01-01", "2.00"))
    taxes = [[(t["rate"], t["net"], t["vat"]) for t in note["taxes"]] for note in office.settle()]
    assert taxes == [
        [("19", "100.00", "19.00"), ("20", "100.00", "20.00")],
        [("20", "200.00", "40.00")],
    ]


def test_a_bill_with_no_price_is_reported_and_the_others_are_settled(cli, office):
    office.issue("early")
    office.issue("late", "acme/T --from 2023-02-01 --to 2023-02-28 --kwh 1")
    office.record(
        repeal("R", "A", "2023-02-10"), amendment("M", "A", "2023-03-01", "2023-01-01", "2")
    )
    ran = cli("settle --json")
    assert [d["supply_point"] for d in ran.json["documents"]] == ["early"]
    assert [(u["bill"], u["cause"]) for u in ran.json["unsettled"]] == [("B-000002", "no_price")]
    assert "repealed by R" in ran.err


def test_uncertain_figures_are_neither_issued_nor_settled_unasked(cli, office):
    year = "zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500 --issued-by 2017-11-01"
    assert "--allow-uncertain" in office.issue(bill=year).err
    assert office.issue(bill=f"{year} --allow-uncertain").json["gross"] == "134.76"
    ran = cli("settle --json")
    assert (ran.status, json.loads(ran.out)["documents"]) == (1, [])
    assert [(n["gross"], n["acts"]) for n in office.settle("--allow-uncertain")] == [
        ("5.06", ["0005/2018/E"])
    ]


def test_a_new_release_causes_no_note_by_itself(office, monkeypatch):
    office.issue()
    cents = charges.cents
    monkeypatch.setattr(charges, "cents", lambda amount: cents(amount + 1))
    office.record(amendment("M", "A", "2023-03-01", "2023-03-01", "2"))
    assert office.settle() == []
    office.record(amendment("N", "A", "2023-03-02", "2023-01-01", "2"))
    assert office.nets() == ["101.00"]


def test_issuing_again_changes_nothing_and_an_overlap_is_refused(office):
    first = office.issue().json
    office.record(amendment("M", "A", "2023-03-01", "2023-01-01", "2"))
    assert office.issue(bill=f"{JANUARY} --kwh 100.0").json == first | {"outcome": "unchanged"}
    overlap = office.issue(bill="acme/T --from 2023-01-31 --to 2023-02-28 --kwh 1")
    assert "B-000001 already charges P for acme/T on 2023-01-31" in overlap.err
    assert (
        office.issue(bill=JANUARY.replace("acme/T", "government/nuclear-fund --kwh 1")).json[
            "number"
        ]
        == "B-000002"
    )


def test_a_corrected_reading_a_wrong_tariff_and_a_cancellation_are_settled_alike(cli, office):
    office.record(schedule("B", "2023-01-01", "0.50").replace("tariff: T", "tariff: U"))
    office.issue()
    office.issue(bill=f"{JANUARY} --kwh 80 --corrects B-000001")
    assert "due a note of -24.00" in cli("statement P").err
    assert [(n["net"], n["inputs"], n["acts"]) for n in office.settle()] == [
        ("-20.00", ["kwh"], [])
    ]
    office.issue(bill=f"{JANUARY.replace('/T', '/U')} --kwh 80 --corrects B-000001")
    assert [(n["net"], n["inputs"]) for n in office.settle()] == [("-40.00", ["tariffs"])]
    assert [cli("cancel B-000001 --json").json["outcome"] for _ in range(2)] == [
        "cancelled",
        "unchanged",
    ]
    assert [(n["net"], n["cancels"]) for n in office.settle()] == [("-40.00", True)]
    assert (office.settle(), cli("statement P --json").json["balance"]["gross"]) == ([], "0.00")
    assert office.issue().json["number"] == "B-000002"


USAGE = "supply_point,tariff,from,to,kwh\n" + "".join(
    f"P{n},acme/T,2023-01-01,2023-01-31,{n}\n" for n in range(1, 31)
)


def test_a_file_is_issued_whole_and_once(cli, office):
    Path("usage.csv").write_text(USAGE + "P1,acme/T,2023-01-15,2023-02-15,1\n")
    assert "usage.csv:32: Bill B-000001 already charges P1" in cli("issue usage.csv").err
    Path("usage.csv").write_text(USAGE)
    receipt = cli("issue usage.csv --json").json
    assert (receipt["first"], receipt["last"], receipt["net"]) == ("B-000001", "B-000030", "465.00")
    again = cli("issue usage.csv --json").json
    assert (again["position"], again["unchanged"]) == (receipt["position"], 30)


def test_settling_twice_at_once_numbers_each_note_once_and_without_gaps(cli, office):
    Path("usage.csv").write_text(USAGE)
    cli("issue usage.csv")
    office.record(amendment("M", "A", "2023-03-01", "2023-01-01", "2"))
    command = [PRODUCT, "settle", "--json"]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(4)]
    assert sorted(len(json.loads(run.communicate()[0])["documents"]) for run in runs) == [
        0,
        0,
        0,
        30,
    ]
    export = cli("notes --out notes.csv --json").json
    with Path("notes.csv").open(newline="") as file:
        notes = list(csv.DictReader(file))
    assert [note["number"] for note in notes] == [f"N-{n:06}" for n in range(1, 31)]
    assert (export["net"], notes[0]["vat_rate"], notes[0]["acts"]) == ("465.00", "20", "M")
    assert cli(f"notes --out notes.csv --after {export['position']} --json").json["notes"] == 0


IMPORTED = """number,date,supply_point,name,tariff,from,to,kwh,billed_net,billed_vat
2023/1,2023-02-05,P,Made-up Person,acme/T,2023-01-01,2023-01-31,100,100.00,20.00
2023/2,2023-04-05,Q,Made-up Person,acme/T,2023-01-01,2023-01-31,100,90.01,18.00
"""


def test_imported_bills_are_settled_for_the_acts_issued_after_them(cli, office):
    office.record(amendment("M", "A", "2023-03-01", "2023-01-01", "0.90"))
    Path("old.csv").write_text(IMPORTED)
    assert [cli("import old.csv --json").json["recorded"] for _ in range(2)] == [2, 0]
    assert b"Person" not in Path("tariff-ledger.sqlite").read_bytes()
    settled = cli("settle --json").json
    assert [(n["bill"], n["gross"], n["acts"]) for n in settled["documents"]] == [
        ("2023/1", "-12.00", ["M"])
    ]
    assert [(u["bill"], u["cause"]) for u in settled["unsettled"]] == [("2023/2", "mismatch")]
    assert office.nets("--mismatches") == ["-0.01"]
    Path("old.csv").write_text(IMPORTED.replace("100.00", "99.00"))
    assert "2023/1 is on record with other content" in cli("import old.csv").err


def test_impact_lists_the_tariffs_days_and_bills_that_an_act_touches(cli, office):
    office.issue("early")
    office.issue("late", "acme/T --from 2023-02-01 --to 2023-02-28 --kwh 1")
    office.record(amendment("M", "A", "2023-03-01", "2023-02-10", "2", more="to: 2023-06-30"))
    impact = cli("impact M --json").json
    assert impact["tariffs"] == [
        {"tariff": "acme/T", "days": [{"from": "2023-02-10", "to": "2023-06-30"}]}
    ]
    assert [bill["supply_point"] for bill in impact["bills"]] == ["late"]
    assert "10 tariffs and 0 bills" in cli("impact 0005/2018/E").out
    assert "2 bills" in cli("impact '222/2004 §27 electricity 2015'").out
