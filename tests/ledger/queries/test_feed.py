"""The feed skips the days that a commit cannot have changed, and misses nothing by it."""

from random import Random

import pytest

from ledger.queries.questions import FeedQuestion
from ledger.state.as_of import AsOf
from projections.answers.impact import touched_tariffs
from projections.prices import changes
from projections.prices.book import Book
from tests.made_up import MadeUpActs


@pytest.mark.parametrize("seed", range(8))
def test_a_page_names_what_comparing_every_day_of_each_commit_does(untaxed, seed, monkeypatch):
    ledger = untaxed.ledger
    acts = MadeUpActs(ledger, Random(seed))
    for _ in range(25):
        acts.record_one()
    page, now, before = ledger.feed(FeedQuestion()), ledger.view(AsOf()), 0
    monkeypatch.setattr(changes._Comparison, "_first_difference", lambda *_: changes.date.min)
    monkeypatch.delattr(Book, "inherit")
    assert len(page.changes) > 10
    for commit in page.changes:
        old, new = now.at(before, None), now.at(commit.position, None)
        parties = dict.fromkeys(e.data.party_id for e in page.events[before : commit.position])
        expected = changes.changed_days(old, new, parties, citations=True)
        assert commit.tariffs == touched_tariffs(expected)
        before = commit.position
