"""What is kept is bounded, and is shared only by the questions that it answers."""

from datetime import date

from ledger.state.as_of import AsOf
from projections.caching import Memo
from projections.prices.state import Reversion, reverted
from tests.desk import amendment, correction, schedule


def test_a_memo_forgets_what_is_not_asked_for_and_never_takes_what_is_too_heavy():
    memo = Memo(10)
    memo.put("wanted", "kept")
    for number in range(100):
        memo.put(number, "once", weight=2)
        assert memo.get("wanted") == "kept"
    assert [memo.get(number) for number in range(90)] == [None] * 90
    assert (memo.put("heavy", "given back", weight=11), memo.get("heavy")) == ("given back", None)


def test_days_of_issue_that_count_the_same_acts_share_a_book(desk):
    desk.record(
        schedule("D", "2024-01-01", "0.10"), amendment("A", "D", "2024-06-01", "2024-01-01")
    )
    days = ["2024-01-01", "2024-05-31", "2024-06-01", None]
    first, second, third, last = (desk.ledger.view(AsOf(issued_by=d)).book("acme") for d in days)
    assert (first is second, second is third, third is last) == (True, False, True)


def test_an_earlier_wording_counts_by_the_day_that_was_asked_and_not_by_the_shared_book(desk):
    def issued(day):
        return amendment("A", "D", day, "2024-01-01", "0.09")

    desk.record(schedule("D", "2024-01-01", "0.10"), issued("2024-05-01"))
    desk.record(correction("A", issued("2024-02-01")))
    for day, counted in ((date(2024, 4, 30), {"D"}), (date(2024, 5, 1), {"D", "A"})):
        state = reverted(desk.ledger.view(AsOf(issued_by=day)), [Reversion("acme", "A", 1)])
        assert state.book("acme").lineage.acts.keys() == counted
