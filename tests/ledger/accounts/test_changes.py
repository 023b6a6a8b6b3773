"""A dry run, an act's impact, the feed and a note's causes all agree with what is settled."""

import pytest

from ledger.application import Ledger
from ledger.queries.questions import FeedQuestion
from tests.desk import amendment, annulment, correction, schedule
from tests.ledger.accounts.office import CUT, D1, THE_BILL, YEAR

OLD_VAT = "222/2004 §27 electricity 2015"
CITED = "- {kind: decision, party: acme, number: D1, from: 2023-01-01, tariffs: [T]}"
LIST = schedule("L", "2023-01-01", "0.10", fee="10", kind="price_list", more="under: [D1]")


def vat(number, rate, start, end, replaces):
    return f"""- {{kind: tax, party: slovakia, number: {number}, rate: {rate}, from: {start},
        to: {end}, replaces: ["{replaces}"]}}"""


def assert_all_name_it(cli, office, act, number, gross):
    assert [bill["delta_gross"] for bill in office.preview(act)] == [gross]
    office.record(act)
    assert [bill["number"] for bill in cli(f"impact {number} --json").json["bills"]] == ["B-000001"]
    assert [(note["gross"], note["acts"]) for note in office.settle()] == [(gross, [number])]
    assert len(cli(f"impact {number} --json").json["bills"]) == 1


def test_a_cut_in_a_decision_known_by_citation_is_credited(cli, new_office):
    new_office.record(CITED, LIST)
    new_office.issue(bill=THE_BILL)
    assert_all_name_it(cli, new_office, CUT, "CUT", "-120.00")


@pytest.mark.parametrize(
    ("old", "new", "gross"),
    [
        # The 1,120.00 now holds its VAT.
        ("to:", "vat_included: true, to:", "-224.00"),
        # 366 days are 12.0329 months: 120.33 in fees, and 224.07 of VAT.
        ("months+days/365", "days/365", "0.40"),
    ],
)
def test_a_correction_that_leaves_the_printed_figures_is_named(cli, supplier, old, new, gross):
    supplier.issue(bill=THE_BILL)
    assert_all_name_it(cli, supplier, correction("D1", D1.replace(old, new)), "D1", gross)


def test_a_corrected_commodity_is_named(cli, supplier):
    supplier.issue(bill=THE_BILL.replace("2025", "2026").replace("2024", "2025"))
    # In 2025 gas bears 23 % and electricity 19 %.
    gas = correction("D1", D1.replace("to:", "commodity: gas, to:"))
    assert_all_name_it(cli, supplier, gas, "D1", "44.80")


def test_a_rate_on_the_vat_date_is_named(cli, supplier):
    supplier.issue(bill=f"{THE_BILL} --vat-date 2025-01-15")
    [tax] = cli(f"bill {YEAR} --kwh 1 --vat-date 2025-01-15 --json").json["taxes"]
    act = vat("V23", 23, "2025-01-10", "2025-12-31", tax["acts"][0])
    assert_all_name_it(cli, supplier, act, "V23", "44.80")


def test_the_rate_inside_a_gross_price_is_named_though_it_is_of_other_days(cli, new_office):
    first = vat("V20", 20, "2023-01-01", "2023-12-31", OLD_VAT)
    later = vat("V24", 20, "2024-01-01", "2024-12-31", "V20")
    new_office.record(first, later, D1.replace("to:", "vat_included: true, to:"))
    new_office.issue(bill=THE_BILL)
    # 1,120.00 with 12 % in it are 892.86 + 107.14 net, and 1,200.00 with 20 %.
    lower = correction("V20", first.replace("rate: 20", "rate: 12")).replace("acme", "slovakia")
    assert_all_name_it(cli, new_office, lower, "V20", "80.00")


def test_a_note_cites_only_the_acts_without_which_it_would_differ(supplier):
    supplier.issue(bill=THE_BILL)
    overridden = amendment("EARLIER", "D1", "2025-03-01", "2024-01-01", "0.12")
    fee = amendment("FEE", "D1", "2025-04-01", "2024-07-01", fee="9")
    undone = amendment("UNDONE", "D1", "2025-05-01", "2024-01-01", fee="1")
    supplier.record(overridden, fee, undone, annulment("COURT", "UNDONE", "2025-06-01"), CUT)
    assert [(note["net"], note["acts"]) for note in supplier.settle()] == [
        ("-106.00", ["FEE", "CUT"])
    ]


def test_a_dry_run_leaves_out_a_note_that_is_due_whatever_it_records(supplier):
    supplier.issue(bill=THE_BILL)
    supplier.record(CUT)
    assert supplier.preview(amendment("M", "D1", "2025-10-01", "2026-01-01", "0.2")) == []


def test_a_move_between_rates_is_settled_though_the_totals_stay(supplier):
    first = vat("V0", 0, "2024-01-01", "2024-12-31", OLD_VAT)
    supplier.record(first.replace("rate: 0", "rate: 20"))
    supplier.issue(bill="acme/T --from 2024-01-01 --to 2024-01-01 --kwh 0")
    # One day's fee is 0.33, and its VAT is 0.07 at either rate.
    supplier.record(
        correction("V0", first.replace("rate: 0", "rate: 21")).replace("acme", "slovakia")
    )
    [note] = supplier.settle()
    assert [(tax["rate"], tax["net"]) for tax in note["taxes"]] == [("20", "-0.33"), ("21", "0.33")]


def test_the_feed_names_the_days_that_only_a_cap_prices(cli, new_office):
    head = cli("checkpoint").json["size"]
    new_office.record(vat("V10", 10, "2023-06-01", "2024-12-31", OLD_VAT))
    with Ledger.open("tariff-ledger.sqlite") as ledger:
        [commit] = ledger.feed(FeedQuestion(after=head)).changes
    [days] = [entry.days for entry in commit.tariffs if entry.tariff == "urso/tss"]
    assert str(days[0].start) == "2023-06-01"


def test_a_vanished_ceiling_is_debited_with_a_warning(new_office):
    new_office.record(D1.replace("0.10", "0.09"), LIST)
    new_office.issue("P", THE_BILL)
    new_office.issue("Q", f"{YEAR} --kwh 0")
    new_office.record(annulment("COURT", "D1", "2025-06-01"))
    settlement = new_office.settlement()
    assert [(note["net"], note["acts"]) for note in settlement["documents"]] == [
        ("100.00", ["COURT"])
    ]
    [warning] = settlement["warnings"]
    assert "D1, which COURT annulled" in warning
    assert warning.endswith("(in 2 of 2 bills)")
