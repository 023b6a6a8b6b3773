"""Whatever the service keeps or shares, it answers with the bytes of code that keeps nothing."""

import sqlite3
from collections import Counter
from contextlib import closing
from random import Random

import pytest

from api.messages.problems import problem_of_refusal
from api.messages.words import Words, speaking
from events.refusals import Refusal
from ledger.queries import asking
from ledger.queries.questions import PriceQuestion, Quote
from ledger.state.event_cache import EventCache
from ledger.state.view import LedgerView, position_for
from projections.acts.lineage import Lineage
from projections.acts.register import Register
from projections.caching import Memo
from projections.prices.book import Book
from tests import made_up
from tests.desk import amendment, correction, schedule
from tests.served import after_running, assert_problem, serving

PRICE = "/v1/tariffs/acme/T/price"
YEAR = {"tariffs": ["acme/T"], "from": "2024-01-01", "to": "2024-12-31", "kwh": "1000"}
COUNTING_ROUTES = """
import os
from api.http import routes, shortcuts
shortcuts.LONGEST_S = {seconds}
read = routes._law_for
routes._law_for = lambda *given: os.write(2, b"<routed>") and read(*given)
"""


def served(desk, seconds=60):
    """Its log shows each price and quote that took no short cut."""
    return serving(desk.path, prefix=after_running(COUNTING_ROUTES.format(seconds=seconds)))


def routed(http):
    return http.log().count("<routed>")


class Forgetful(EventCache):
    """It keeps the events, and nothing that follows from them."""

    def __init__(self, source):
        super().__init__(source)
        self.memo = Memo(0)

    def book(self, party, position, issued_by=None):
        events = (envelope.data for envelope in self.about(f"party:{party}", position))
        return Book(Lineage(Register.of(events), issued_by))


def plainly(view, language, ask, *question):
    with speaking(Words(language, "http")):
        try:
            return 200, ask(view, *question).model_dump_json().encode()
        except Refusal as refusal:
            problem = problem_of_refusal(refusal)
            return problem.status, problem.model_dump_json().encode()


@pytest.mark.parametrize("seed", range(3))
def test_random_questions_get_the_plain_bytes_after_every_commit(untaxed, seed):
    random, statuses = Random(seed), Counter()
    acts, heads = made_up.MadeUpActs(untaxed.ledger, random), []
    log = untaxed.ledger.log
    events = Forgetful(log)

    def view(question):
        return LedgerView(events, position_for(log, question), question.issued_by)

    with served(untaxed) as http:
        for _ in range(5):
            for _ in range(5):
                acts.record_one()
            heads.append(untaxed.head)
            for _ in range(60):
                language = random.choice(["en", "sk"])
                headers = {"Accept-Language": language}
                pinned = {"position": random.choice(heads)} if random.random() < 0.1 else {}
                tariff, fields = made_up.price_question(random)
                path = f"/v1/tariffs/{tariff}/price"
                got = http.get(path, params=fields | pinned, headers=headers)
                asked = PriceQuestion.model_validate(fields | pinned)
                expected = plainly(view(asked), language, asking.price, tariff, asked)
                assert (got.status_code, got.content) == expected
                statuses["price", got.status_code] += 1

                fields = made_up.quote(random) | pinned
                got = http.post("/v1/quotes", json=fields, headers=headers)
                asked = Quote.model_validate(fields)
                expected = plainly(view(asked), language, asking.bill, asked)
                assert (got.status_code, got.content) == expected
                statuses["quote", got.status_code] += 1
        assert min(statuses[kind, s] for kind in ("price", "quote") for s in (200, 404)) > 0
        assert statuses.total() - routed(http) > 100


@pytest.fixture
def amended(desk):
    desk.record(
        schedule("D", "2024-01-01", "0.10", more="issued: 2023-12-01"),
        amendment("A", "D", "2024-06-01", "2024-01-01", "0.09"),
    )
    return desk


def test_days_of_issue_that_count_the_same_acts_share_their_work_but_not_their_echo(amended):
    with served(amended) as http:
        for day, price, net in [
            ("2024-01-01", "0.10", "100.00"),
            ("2024-05-31", "0.10", "100.00"),
            ("2024-06-01", "0.09", "90.00"),
            ("2030-01-01", "0.09", "90.00"),
        ]:
            answer = http.get(PRICE, params={"on": "2024-03-01", "issued_by": day}).json()
            bill = http.post("/v1/quotes", json=YEAR | {"issued_by": day}).json()
            assert (answer["issued_by"], answer["prices"][0]["price"]) == (day, price)
            assert (bill["issued_by"], bill["net"]) == (day, net)
        assert routed(http) == 2
        for day in ("2023-01-01", "2023-11-30"):
            early = http.get(PRICE, params={"on": "2024-03-01", "issued_by": day})
            assert_problem(early, 404, day)


def test_a_question_that_looks_like_a_known_one_is_still_refused(amended):
    with served(amended) as http:
        for known in ("", "&issued_by=2024-01-01", "&issued_by=1.1.2024"):
            assert http.get(f"{PRICE}?on=2024-03-01{known}").is_success
        assert http.get(f"{PRICE}?on=2024-04-01&issued_by=1.1.2024").json()["issued_by"] == (
            "2024-01-01"
        )
        for wrong in (
            "on=2024-02-30",
            "on=2024-03-01&on=2024-03-02",
            "on=2024-03-01&issued_by=2024-13-01",
            "on=2024-03-01&issued_by=2024-01-01&issued_by=2024-07-01",
            "on=2024-03-01&issued_by=2024-01-01&issued_by=1.1.2024",
            "issued_by=2024-01-01",
        ):
            assert http.get(f"{PRICE}?{wrong}").status_code == 422
        assert http.post("/v1/quotes", json=YEAR).is_success
        assert http.post("/v1/quotes?strict=true", json=YEAR).status_code == 422
        assert http.post("/v1/quotes", json=YEAR | {"set": {"zone": "x"}}).status_code == 422
        assert http.post("/v1/quotes", json=YEAR | {"tariffs": ["acme/U"]}).status_code == 404


def test_nothing_is_kept_past_a_commit_or_a_restore(amended, tmp_path):
    def copy(source, target):
        with closing(sqlite3.connect(source)) as one, closing(sqlite3.connect(target)) as other:
            one.backup(other)

    def figures():
        answers = [http.get(PRICE, params={"on": "2024-03-01"}).json() for _ in range(2)]
        bills = [http.post("/v1/quotes", json=YEAR).json() for _ in range(2)]
        return {a["prices"][0]["price"] for a in answers} | {bill["net"] for bill in bills}

    def correct(price):
        amended.record(correction("A", amendment("A", "D", "2024-06-01", "2024-01-01", price)))

    copy(amended.path, tmp_path / "backup")
    with served(amended) as http:
        assert figures() == {"0.09", "90.00"}
        correct("0.08")
        assert figures() == {"0.08", "80.00"}
        copy(tmp_path / "backup", amended.path)
        correct("0.07")
        assert figures() == {"0.07", "70.00"}


def test_a_quote_that_outlasts_its_turn_on_the_event_loop_goes_to_a_thread(amended):
    with served(amended, seconds=-1) as http:
        assert [http.post("/v1/quotes", json=YEAR).json()["net"] for _ in range(3)] == ["90.00"] * 3
        assert routed(http) == 3
