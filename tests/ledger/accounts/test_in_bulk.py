"""The bulk ways against the rules for single bills: the same events, answers and refusals.

Each case runs twice on copies of one ledger. Once it is as a user gets it, and once every bill is
read and goes one by one, with no index to choose it and no mark of an earlier settlement.
"""

import csv
import json
import os
import re
import shutil
from collections import Counter
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from random import Random

import pytest

from events.refusals import Refusal
from ledger.accounts import batches, file_commit, reports, settling, undoing
from ledger.accounts.file_import import FileImport
from ledger.accounts.file_issue import FileIssue
from ledger.accounts.settling_part import PartSettler
from ledger.application import Ledger
from ledger.processes import second
from ledger.reviewing import reviewers, selection
from ledger.state.as_of import AsOf
from ledger.store.history import Reader
from tests.desk import submission
from tests.projections.model import histories
from tests.projections.model.acts import Acts
from tests.projections.model.histories import EDGES, chance

EXCISE = "slovakia/electricity-excise"
DAY = re.compile(r"(from |to |on )?\d{4}-\d\d-\d\d ?")


class Twins:
    """A ledger that works in bulk, and a copy that does not."""

    def __init__(self, desk, folder, monkeypatch):
        self.bulk, self.folder, self.monkeypatch = desk.ledger, folder, monkeypatch
        self.single = Ledger.open(str(shutil.copy(desk.path, folder / "single.sqlite")))
        self.calls = Counter()
        monkeypatch.setattr(reviewers, "FEWEST_FOR_THE_KERNEL", 1)
        monkeypatch.setattr(file_commit, "BATCH_BYTES", 1500)
        for owner, name in ((PartSettler, "_add"), (FileIssue, "_add"), (FileImport, "_add")):
            self._count_calls(owner, name)

    def _count_calls(self, owner, name):
        method = getattr(owner, name)

        def counted(*arguments):
            self.calls[owner] += 1
            return method(*arguments)

        self.monkeypatch.setattr(owner, name, counted)

    @contextmanager
    def one_by_one(self):
        with self.monkeypatch.context() as patched:
            patched.setattr(reviewers, "FEWEST_FOR_THE_KERNEL", 10**9)
            patched.setattr(selection, "BILLS_IN_A_BATCH", 10**6)
            patched.setattr(second, "ITEMS_BEFORE_IT_STARTS", 10**9)
            patched.setattr(Reader, "format", lambda _: 1)
            for owner in (FileIssue, FileImport):
                patched.setattr(owner, "_take", lambda *_: False)
            yield

    def both(self, act, *, same_warnings=True):
        """Do the same in both, compare the answers and the events, and return the first answer."""
        head = self.bulk.log.head()
        first = answer_of(act, self.bulk)
        with self.one_by_one():
            other = answer_of(act, self.single)
        if same_warnings:
            assert first == other
        else:  # The bills that are not looked at again bring no warnings.
            assert first | {"warnings": ()} == other | {"warnings": ()}
            assert len(first.get("warnings", ())) <= len(other.get("warnings", ()))
        assert events_of(self.bulk, head) == events_of(self.single, head)
        return first

    def take(self, command, rows, **options):
        path = self.folder / "usage.csv"
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(n for row in rows for n in row)))
            writer.writeheader()
            writer.writerows(rows)
        given = batches.BatchOptions(**{"decimal": "point"} | options)
        return self.both(lambda ledger: command(ledger, path, given, "test"))

    def settle(self, *, same_warnings=False, **options):
        given = settling.SettleOptions(**options)
        return self.both(
            lambda ledger: settling.settle(ledger, given, "test"), same_warnings=same_warnings
        )


def answer_of(act, ledger):
    try:
        found = act(ledger).model_dump(mode="json", exclude={"notices"})
    except Refusal as refusal:
        return {"refused": str(refusal)}
    # Either may show another bill's days, as the example of a kind of warning.
    return found | {"warnings": sorted(DAY.sub("", text) for text in found.get("warnings", ()))}


def events_of(ledger, after):
    events = map(json.loads, ledger.log.stored(after, ledger.log.head()))
    return [(event["kind"], event["data"]) for event in events]


class TwinActs(Acts):
    """Records each random act in both ledgers, after comparing its dry run."""

    def commit(self, text, number, after):
        twins = self.twins
        twins.both(lambda ledger: ledger.record(submission(text), "test", dry_run=True))
        self.ledger.record(submission(text), "test")
        twins.single.record(submission(text), "test")
        self.model = after
        twins.both(lambda ledger: reports.impact_of(ledger, f"acme/{number}", AsOf()))

    def rows(self, random, count):
        """Make rows that can be billed, with their bills under the acts issued by some day."""
        for _ in range(count):
            inputs, day = histories.inputs(random), random.choice([*EDGES[3:], date(2025, 1, 1)])
            inputs |= {"vat_date": None, "tariff": random.choice("SSDDP")}
            quote = self.quote(inputs)
            self.steps += 1
            with suppress(Refusal):
                self.ledger.bill(quote)
                bill = self.ledger.bill(quote.model_copy(update={"issued_by": day}))
                row = {"supply_point": f"P{self.steps:04}", "tariff": quote.tariffs[0]}
                row |= {name: inputs[name] for name in ("from", "to", "kwh_vt", "kwh_nt")}
                row["customer"] = random.choice(["", "C1", f"C{self.steps}"])
                if inputs["from"].month == inputs["to"].month or chance(random, 4):
                    row["advances"] = random.choice(["", "0", "35", "120.55"])
                yield row | quote.attributes, bill, day

    def issue(self, random):
        if rows := [row for row, _, _ in self.rows(random, 12)]:
            options = {"vat_date": random.choice([None, None, EDGES[2]]), "date": EDGES[4]}
            options |= {"issued_by": random.choice([None, None, None, EDGES[-1]])}
            options |= {"series": random.choice([None, "2026"]), "no_vat": chance(random, 15)}
            self.twins.take(batches.issue_all, rows, allow_uncertain=True, **options)

    def take_over(self, random):
        rows = [
            row
            | {"number": f"X{row['supply_point']}", "date": day, "billed_vat": bill.vat}
            | {"billed_net": bill.net + random.choice([0, 0, 0, 0, 1])}
            for row, bill, day in self.rows(random, 8)
        ]
        if rows:
            self.twins.take(batches.import_all, rows)

    def undo(self, random):
        number = f"{random.randrange(1, 9):06}"
        if chance(random, 50):
            self.twins.both(lambda ledger: undoing.cancel(ledger, f"B-{number}", None, "test"))
        else:
            self.twins.both(lambda ledger: undoing.reverse(ledger, f"N-{number}", None, "test"))

    def settle(self, random):
        options = {name: chance(random, 30) for name in ("allow_uncertain", "mismatches")}
        series = random.choice([None, None, "2026"])
        self.twins.settle(dry_run=chance(random, 20), series=series, **options)


STEPS = {
    Acts.set_prices: 3,
    Acts.amend: 6,
    Acts.repeal: 1,
    Acts.annul: 2,
    Acts.correct_an_act: 3,
    Acts.change_vat: 2,
    Acts.publish_a_series: 1,
    TwinActs.issue: 2,
    TwinActs.take_over: 1,
    TwinActs.undo: 1,
    TwinActs.settle: 5,
}


@pytest.mark.parametrize("seed", range(int(os.environ.get("HISTORIES", "6"))))
def test_random_histories_give_the_same_events_and_answers(untaxed, tmp_path, monkeypatch, seed):
    random, machine = Random(seed), TwinActs(untaxed)
    machine.record_first_acts(random)
    machine.twins = twins = Twins(untaxed, tmp_path, monkeypatch)
    with twins.single:
        steps = random.choices(list(STEPS), list(STEPS.values()), k=12)
        for step in (TwinActs.issue, TwinActs.take_over, *steps, TwinActs.settle):
            step(machine, random)
    assert twins.calls[FileImport] > 0


@pytest.fixture
def twins(stocked, tmp_path, monkeypatch):
    found = Twins(stocked, tmp_path, monkeypatch)
    with found.single:
        yield found


def record(twins, act):
    text = f"acts:\n- {act}"
    twins.both(lambda ledger: ledger.record(submission(text), "test", dry_run=True))
    twins.both(lambda ledger: ledger.record(submission(text), "test"))


def bill_real_tariffs_and_cut_vat(twins, households):
    """The households have breakers, levies, caps and gross prices. Three firms come with them."""
    random, rows = Random(1), []
    for number in range(households):
        row = {"supply_point": f"24Z{number:04}", "kwh_vt": "900.50", "kwh_nt": f"{number}.001"}
        row |= {"from": date(2026, 1, 1) + timedelta(random.randrange(250)), "to": "2026-12-31"}
        row |= {"tariff": f"energetika-slovensko/DD{random.choice('345')}-total+{EXCISE}"}
        row |= {"area": random.choice(["ZSD", "SSD", "VSD"]), "aid": random.choice(["yes", "no"])}
        row |= {"breaker_a": random.choice(["16", "32.5"]), "phases": random.choice("13")}
        rows.append(row | {"distribution_rate": "D4", "household": "no"})
    for number, annual in enumerate(["1", "29999.5", "31"]):
        row = {
            "supply_point": f"Ž {number}",
            "from": "2019-03-05",
            "to": "2020-03-04",
            "kwh": "007",
        }
        row |= {"tariff": "zse-energia/DMP1+urso/tps+government/nuclear-fund", "household": "no"}
        rows.append(
            row | {"advances": number, "annual_kwh": annual, "kwh_two_years_before": annual}
        )
    assert twins.take(batches.issue_all, rows, allow_uncertain=True)["recorded"] == households + 3
    assert twins.take(batches.issue_all, rows)["unchanged"] == households + 3
    tax = twins.bulk.view(AsOf()).vat.on("electricity", date(2026, 9, 1))
    named = f"party: {tax.party}, number: made-up, replaces: ['{tax.number}']"
    record(twins, f"{{kind: tax, {named}, rate: 5, from: 2026-10-01}}")
    assert len(twins.settle(allow_uncertain=True, same_warnings=True)["documents"]) == households


def test_real_tariffs_with_breakers_levies_caps_and_gross_prices(twins):
    bill_real_tariffs_and_cut_vat(twins, 30)
    assert (twins.calls[FileIssue], twins.calls[PartSettler]) == (33, 30)


def test_uncertain_bills_are_refused_and_left_alike(twins):
    row = {"tariff": "zse-energia/DD2", "from": "2017-07-01", "to": "2018-06-30"}
    rows = [row | {"supply_point": f"P{n}", "kwh": n} for n in range(1, 6)]
    assert "inferred" in twins.take(batches.issue_all, rows)["refused"]
    twins.take(batches.issue_all, rows, allow_uncertain=True)
    cut = "{tariff: DD2, component: monthly_fee, price: 0.1, unit: EUR/month}"
    named = "party: zse-energia, number: made-up, issued: 2019-01-01, amends: 0005/2018/E"
    record(twins, f"{{kind: amendment, {named}, from: 2018-01-01, prices: [{cut}]}}")
    for _ in range(2):
        assert [left["cause"] for left in twins.settle()["unsettled"]] == ["uncertain"] * 5
    assert (
        len(twins.settle(allow_uncertain=True, same_warnings=True)["documents"])
        == twins.calls[PartSettler]
        == 5
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("command", [batches.issue_all, batches.import_all])
def test_rows_that_meet_each_other_or_the_record(twins, command, seed):
    """Few ids, tariffs and days, so that rows repeat, overlap and nearly match."""
    random, outcomes = Random(seed), set()
    days = [
        ("2019-01-01", "2019-06-30"),
        ("2019-06-30", "2019-12-31"),
        ("2020-01-01", "2020-12-31"),
    ]
    tariffs = ["zse-energia/DD2", "zse-energia/DD1", "government/nuclear-fund"]
    filler = [
        {
            "supply_point": f"F{n}",
            "tariff": tariffs[0],
            "from": "2018-01-01",
            "to": "2018-12-31",
            "kwh": "1",
        }
        for n in range(30)
    ]
    for _ in range(12):
        rows = [
            {"supply_point": random.choice(["A", "A", "B", "B", "C", "a", "F1", "f 2"])}
            | {"tariff": random.choice(tariffs), "kwh": random.choice(["1", "1", "1.0", "2"])}
            | dict(zip(("from", "to"), random.choice(days), strict=True))
            for _ in range(3)
        ]
        rows[1:1] = filler if chance(random, 50) else []
        if command is batches.import_all:
            for row in rows:
                other = random.choice(["x", "X", "B-000001", *map(str, range(40))])
                number = row["supply_point"] if row in filler else other
                row |= {"number": number, "billed_net": "1.00", "billed_vat": "0.2"}
        found = twins.take(command, rows, allow_overlap=chance(random, 20), allow_uncertain=True)
        outcomes.add("refused" in found)
        if command is batches.issue_all and chance(random, 30):
            number = f"B-{random.randrange(1, 4):06}"
            twins.both(lambda ledger, number=number: undoing.cancel(ledger, number, None, "test"))
    assert outcomes == {True, False}
