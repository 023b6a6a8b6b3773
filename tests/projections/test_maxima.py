"""What a decision's maximum does to a price list, also where it is partly unknown or gone."""

import pytest

from tests.desk import amendment, schedule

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
