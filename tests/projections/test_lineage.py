"""What acts do to each other."""

import pytest

from events.refusals import Conflict, NoAnswer
from ledger.queries.questions import ListQuestion
from ledger.state.as_of import AsOf
from tests.desk import amendment, annulment, correction, repeal, schedule

A = schedule("A", "2023-01-01", "0.10", fee="1.00", more="issued: 2022-11-01")
B = schedule("B", "2024-01-01", "0.20", more="issued: 2023-11-01, replaces: [A]")
CITED = "- {kind: amendment, party: acme, number: X, amends: A, issued: 2023-02-01}"


def test_a_repeal_leaves_earlier_days_untouched(desk):
    desk.record(A, repeal("R", "A", "2023-07-01"))
    assert desk.figure("2023-06-30") == "0.10"
    with pytest.raises(NoAnswer, match="repealed by R from 2023-07-01"):
        desk.price("2023-07-01")


def test_repealing_a_successor_does_not_revive_what_it_displaced(desk):
    desk.record(A, B, repeal("R", "B", "2024-07-01"))
    with pytest.raises(NoAnswer):
        desk.price("2024-07-01")


def test_repealing_an_amendment_ends_only_the_change(desk):
    desk.record(A, amendment("M", "A", "2023-02-01", "2023-03-01", "0.11"))
    desk.record(repeal("R", "M", "2023-07-01"))
    days = ["2023-02-28", "2023-03-01", "2023-06-30", "2023-07-01"]
    assert [desk.figure(day) for day in days] == ["0.10", "0.11", "0.11", "0.10"]


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_amendments_from_one_day_the_later_issued_wins(desk, order):
    early = amendment("Z", "A", "2023-02-01", "2023-03-01", "0.11")
    late = amendment("M", "A", "2023-02-02", "2023-03-01", "0.12")
    desk.record(A, *[early, late][::order])
    assert desk.figure("2023-03-01") == "0.12"
    assert desk.price("2023-03-01").prices[0].amended_by == ("Z", "M")


def test_amendments_of_different_keys_both_apply(desk):
    desk.record(
        A,
        amendment("M", "A", "2023-02-01", "2023-03-01", fee="2.00"),
        amendment("N", "A", "2023-02-02", "2023-03-01", "0.12"),
    )
    rows = desk.price("2023-03-01").prices
    assert [(str(row.price), row.set_by) for row in rows] == [("0.12", "N"), ("2.00", "M")]


def test_an_amendment_can_withdraw_a_key(desk):
    withdrawal = "withdraws: [{tariff: T, component: fee}]"
    desk.record(A, amendment("M", "A", "2023-02-01", "2023-03-01", more=withdrawal))
    assert [row.component for row in desk.price("2023-03-01").prices] == ["energy"]


def test_only_an_amendment_that_extends_outlives_its_base(desk):
    desk.record(schedule("A", "2023-01-01", "0.10", more="to: 2023-12-31"))
    desk.record(amendment("M", "A", "2023-02-01", "2023-03-01", "0.11"))
    with pytest.raises(NoAnswer):
        desk.price("2024-01-01")
    desk.record(
        amendment("N", "A", "2023-12-01", "2024-01-01", more="extends: true, to: 2024-06-30")
    )
    assert desk.figure("2024-06-30") == "0.11"


def test_an_annulment_revives_what_the_act_displaced(desk):
    desk.record(A, B, annulment("C", "B"))
    assert desk.figure("2024-06-01") == "0.10"
    assert desk.figure("2024-06-01", issued_by="2029-12-31") == "0.20"


def test_a_court_can_bar_the_revival(desk):
    desk.record(A, B, annulment("C", "B", revives=False))
    with pytest.raises(NoAnswer, match="B was annulled by C"):
        desk.price("2024-06-01")


def test_annulling_an_annulment_restores_the_act(desk):
    desk.record(A, B, annulment("C", "B"), annulment("D", "C"))
    assert desk.figure("2024-06-01") == "0.20"


def test_replacement_carries_through_an_annulled_link(desk):
    desk.record(A, B, schedule("C", "2025-01-01", "0.30", more="replaces: [B]"))
    desk.record(annulment("N", "B"))
    assert [desk.figure(day) for day in ("2024-12-31", "2025-01-01")] == ["0.10", "0.30"]


def test_an_overlap_that_an_annulment_causes_refuses_the_question_not_the_ruling(desk):
    desk.record(A, repeal("R", "A", "2024-01-01"), schedule("B", "2024-01-01", "0.20"))
    assert "will be refused" in desk.record(annulment("N", "R")).warnings[0]
    with pytest.raises(Conflict, match="A and B both price"):
        desk.price("2024-01-01")
    assert desk.figure("2023-12-31") == "0.10"
    desk.record(amendment("M", "A", "2023-02-01", "2023-03-01", fee="2.00"))


def test_a_correction_holds_from_its_position_whatever_issued_by_says(desk):
    mistaken = desk.record(schedule("A", "2023-01-01", "0.10")).position
    desk.record(correction("A", schedule("A", "2023-01-01", "0.01", more="to: 2023-06-30")))
    assert desk.figure("2023-06-30", issued_by="2023-01-01") == "0.01"
    with pytest.raises(NoAnswer):
        desk.price("2023-07-01")
    assert desk.figure("2023-07-01", position=mistaken) == "0.10"


def test_a_correction_can_take_back_a_replacement(desk):
    desk.record(A, B)
    other_tariff = schedule("B", "2024-01-01", "0.20").replace("tariff: T", "tariff: U")
    desk.record(correction("B", other_tariff))
    assert desk.figure("2024-06-01") == "0.10"


def test_an_act_without_an_issue_date_counts_as_issued_on_its_first_day(desk):
    desk.record(schedule("A", "2023-01-01", "0.10"))
    assert desk.figure("2023-06-01", issued_by="2023-01-01") == "0.10"
    with pytest.raises(NoAnswer, match="issued after 2022-12-31"):
        desk.price("2023-06-01", issued_by="2022-12-31")


def test_issued_by_does_not_filter_taxes(desk):
    desk.record(
        A,
        "- {kind: tax, party: state, number: V23, rate: 23, issued: 2024-10-01, from: 2025-01-01,"
        " replaces: [V20]}",
    )
    assert desk.price("2025-01-01", issued_by="2023-01-01").prices[0].vat_rate == 23


def test_an_amendment_known_by_citation_hides_the_figures_until_all_are_replaced(desk):
    desk.record(A, CITED, amendment("M", "A", "2023-03-01", "2023-01-01", "0.11"))
    with pytest.raises(NoAnswer, match="in force, but its prices are not on record"):
        desk.price("2023-01-15")
    assert desk.figure("2023-01-15", issued_by="2023-01-31") == "0.10"
    desk.record(
        amendment("N", "A", "2023-04-01", "2023-01-01", "0.12", more="replaces_all_prices: true")
    )
    assert desk.figure("2023-01-15") == "0.12"


def test_every_act_has_a_status(desk):
    desk.record(A, B, amendment("M", "B", "2024-02-01", "2024-03-01", "0.21"), annulment("N", "M"))
    acts = desk.ledger.acts(ListQuestion(party="acme")).acts
    assert {act.number: act.status for act in acts} == {
        "A": "repealed",
        "B": "valid",
        "M": "annulled",
        "N": "valid",
    }


def test_an_acts_history_shows_each_wording(desk):
    desk.record(A)
    desk.record(correction("A", A.replace("0.10", "0.01"), reason="digits swapped"))
    first, second = desk.ledger.act_history("A", AsOf()).recordings
    assert (first.reason, str(first.content.prices[0].price)) == (None, "0.10")
    assert (second.reason, str(second.content.prices[0].price)) == ("digits swapped", "0.01")


def test_an_annulled_extension_extends_nothing(desk):
    desk.record(schedule("A", "2023-01-01", "0.10", more="to: 2023-12-31"))
    desk.record(amendment("N", "A", "2023-12-01", "2024-01-01", more="extends: true"))
    desk.record(annulment("C", "N"))
    with pytest.raises(NoAnswer):
        desk.price("2024-01-01")
