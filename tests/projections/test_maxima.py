"""What a decision's maximum does to a price list, also where it is partly unknown or gone."""

import pytest

from ledger.queries.questions import ListQuestion
from tests.desk import amendment, annulment, repeal, schedule

LIST = schedule("L", "2023-01-01", "0.10", fee="10", kind="price_list")
CITED = "- {kind: decision, party: acme, number: D, from: 2023-01-01, proration: days/365}"
CUT = amendment("M", "D", "2023-06-01", "2023-01-01", "0.09")


def cited_amendment(issued):
    return f"- {{kind: amendment, party: acme, number: X, amends: D, issued: {issued}}}"


def test_an_amendment_of_a_decision_known_by_citation_limits_its_own_keys(desk):
    desk.record(CITED, LIST, CUT)
    assert (desk.figure("2023-03-01"), desk.figure("2023-03-01", "fee")) == ("0.09", "10")
    assert "except for energy, the price list was not held" in desk.price("2023-03-01").warnings[0]


@pytest.mark.parametrize(("issued", "billed"), [("2023-05-31", "0.09"), ("2023-06-02", "0.10")])
def test_a_cited_amendment_hides_only_the_figures_issued_before_it(desk, issued, billed):
    desk.record(schedule("D", "2023-01-01", "0.08", fee="1"), LIST, CUT, cited_amendment(issued))
    assert (desk.figure("2023-03-01"), desk.figure("2023-03-01", "fee")) == (billed, "10")


@pytest.mark.parametrize("kind", ["decision", "price_list"])
def test_a_cap_that_stands_alone_raises_no_figure_that_is_known(desk, kind):
    cap = """- {kind: cap, party: state, number: C, from: 2023-01-01, stands_alone: true,
        prices: [{tariff: acme/T, component: energy, price: 0.2, unit: EUR/kWh}]}"""
    desk.record(CITED.replace("decision", kind), CUT, cap)
    assert desk.figure("2023-03-01") == "0.09"


DECISION = schedule("D", "2023-01-01", "0.09", fee="10")
WITHDRAWAL = """- {kind: amendment, party: acme, number: W, amends: D, from: 2023-07-01,
    withdraws: [{tariff: T, component: energy}]}"""


@pytest.mark.parametrize(
    ("acts", "fate"),
    [
        ([DECISION, annulment("N", "D")], "N annulled. No decision limits its energy and fee now."),
        ([DECISION, repeal("R", "D", "2023-07-01")], "R repealed from 2023-07-01."),
        ([DECISION.replace("from:", "to: 2023-06-30, from:")], "ended on 2023-06-30."),
        (
            [DECISION, WITHDRAWAL],
            "no longer sets all of its prices. No decision limits its energy ",
        ),
    ],
)
def test_a_list_that_loses_its_maximum_is_billed_with_a_warning(desk, acts, fate):
    desk.record(LIST, *acts)
    said = f"price list L was under decision D, which {fate}"
    assert desk.figure("2023-07-01") == "0.10"
    assert said in desk.price("2023-07-01").warnings[0]
    assert said in desk.bill("2023-07-01", "2023-07-31", kwh=1).warnings[0]
    [found] = [f for f in desk.ledger.check(ListQuestion()).findings if f.kind == "lost_ceiling"]
    assert said in str(found.message)


def test_a_list_warns_of_the_annulled_decision_that_it_names_though_an_older_one_revives(desk):
    older = schedule("OLD", "2022-01-01", "0.20", fee="10")
    newer = DECISION.replace("from:", "replaces: [OLD], from:")
    desk.record(older, newer, LIST.replace("from:", "under: [D], from:"), annulment("N", "D"))
    assert desk.price("2023-07-01").warnings == (
        "acme/T: price list L was under decision D, which N annulled.",
    )


def test_a_decision_that_is_replaced_or_ended_before_the_list_is_not_missed(desk):
    first = schedule("A", "2021-01-01", "0.20", fee="10", more="to: 2021-12-31")
    later = schedule("E", "2023-07-01", "0.20", fee="10", more="replaces: [D]")
    desk.record(first, DECISION, later, LIST.replace("2023", "2022"))
    assert desk.price("2022-07-01").warnings == desk.price("2023-07-01").warnings == ()
